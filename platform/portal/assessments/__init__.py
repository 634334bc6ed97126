"""Timed tests and ranges of motion: taking them in, analysing them and reading them back."""
