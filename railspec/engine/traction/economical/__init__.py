"""Driving that arrives on time for the least energy or fuel."""
