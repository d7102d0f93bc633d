"""Answers for the terminal and the editor: where a figure came from, and what a name means."""
