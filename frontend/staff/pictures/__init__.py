"""Drawings that a page fetches."""
