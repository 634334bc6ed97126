"""A clinic's exercises: its copy of the library, its own, and their words."""
