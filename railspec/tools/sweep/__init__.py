"""`railspec sweep`: one file, calculated again for each variant of some of its values."""
