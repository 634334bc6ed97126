"""Tell which exercise a set is, and use its movement to count it."""
