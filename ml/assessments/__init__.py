"""Clinical tests. `base` is their interface, and `protocols` has one module for each."""
