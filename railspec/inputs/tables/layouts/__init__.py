"""One file for each way that people lay a table out. `catalogue` says which columns make which."""
