"""Reviews, training runs, model versions and their scores."""
