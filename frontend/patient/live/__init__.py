"""What a phone needs while a set is done: its counter, its timer and its stream."""
