"""Daily arm use: whole days from a wrist sensor, their labels, and each patient's model."""
