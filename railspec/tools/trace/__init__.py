"""`railspec trace`: variants of a route over a terrain."""
