"""The pages that a patient uses on their phone."""
