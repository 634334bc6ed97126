"""The joint angles of sets: which are shown, how they are measured again, and their words."""
