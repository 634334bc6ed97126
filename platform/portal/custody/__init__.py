"""Keeping data: backing up, restoring and checking it, and one patient's rights over theirs."""
