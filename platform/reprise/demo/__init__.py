"""A clinic of made-up patients whose simulated recordings go through the real pipeline."""
