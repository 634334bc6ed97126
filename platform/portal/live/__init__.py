"""Streams: sets that are counted while they are done."""
