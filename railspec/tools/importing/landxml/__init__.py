"""LandXML: a `line` for each alignment."""
