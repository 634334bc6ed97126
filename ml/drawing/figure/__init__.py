"""The person in a picture."""
