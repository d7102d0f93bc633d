"""A new line in plan and over the ground: curves, working heights, structures."""
