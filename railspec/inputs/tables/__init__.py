"""A CSV file or a workbook, as people really keep one, to rows that remember their cells."""
