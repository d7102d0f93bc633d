"""Elevation grids and spot heights, from files to the model. It needs the extra `terrain`."""
