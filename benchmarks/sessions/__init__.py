"""Splitting whole sessions into their sets."""
