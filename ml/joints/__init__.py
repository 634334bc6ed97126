"""A joint's angle, from a sensor on each side of it, or from one and the exercise's movement."""
