"""Muscle activity from surface EMG, raw or as an envelope."""
