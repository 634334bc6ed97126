"""How well each repetition was done. A class rests on that one repetition and nothing else."""
