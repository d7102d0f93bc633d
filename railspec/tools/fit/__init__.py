"""`railspec fit`: the design line of least earthworks that keeps to the norms."""
