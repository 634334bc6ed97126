"""Split a whole session into its sets."""
