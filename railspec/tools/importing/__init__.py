"""Spreadsheets and other programs' formats to `.rail`."""
