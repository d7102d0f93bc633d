"""What the headings of a table say of its columns."""
