"""Reminders as notifications on the patient's own phone."""
