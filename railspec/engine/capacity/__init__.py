"""The capacity of a line or a section."""
