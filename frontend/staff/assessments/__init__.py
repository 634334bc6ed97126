"""Timed tests and ranges: running one, reviewing it, and following them over time."""
