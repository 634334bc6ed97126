"""Protocols: templates with phases, which fall due by a patient's surgery or onset date."""
