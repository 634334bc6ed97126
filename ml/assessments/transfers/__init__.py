"""Find each time that somebody stands up or sits down."""
