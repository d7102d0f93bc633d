"""Tells syntax errors apart by the mistakes that people make."""
