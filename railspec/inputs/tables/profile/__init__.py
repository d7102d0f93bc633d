"""What the rows of a profile hold in any layout: grades, curves and stations."""
