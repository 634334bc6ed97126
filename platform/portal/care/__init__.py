"""Patients, devices, the exercise library and plans."""
