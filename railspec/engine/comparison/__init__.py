"""Which variant of a line is the best."""
