"""What a line costs to build and to run."""
