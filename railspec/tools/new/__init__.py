"""`railspec new`: a commented file for each assignment, in each language."""
