"""What a table of flows holds in any layout: counts of wagons, and their period."""
