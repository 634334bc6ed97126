"""Sessions, executions, their files, analyses and annotations."""
