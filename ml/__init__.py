"""Signals in, results out. Private: outside programs use the names in `reprise`."""
