"""What a recording is, and how it is put on an even clock."""
