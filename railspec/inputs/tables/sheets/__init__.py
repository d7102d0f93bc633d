"""A file as grids of cells, and the part of one that is to be read."""
