"""The files that a source reads: tables and terrain."""
