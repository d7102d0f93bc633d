"""Limits on input, far above real use. `docs/files.md` lists them."""

FILE_BYTES = 16 * 2**20
TERRAIN_BYTES = 256 * 2**20
TERRAIN_CELLS = 64_000_000
SPOTS = 1_000_000
"""Of a terrain whose points are scattered."""
UNPACKED_BYTES = 128 * 2**20
LINES = 300_000
"""Of a `.rail` file; also the rows of a table."""
COLUMNS = 256
CELLS = 4_000_000
"""In the rectangle that a sheet's cells span."""
TOKENS = 3_000_000
OPERATORS = 100
"""In one entry. It bounds the depth of every expression, and so every recursion over one."""
BLOCK_DEPTH = 30
"""The language itself goes five deep. The parser keeps its state for each open block."""
FORMULA_PARTS = 250
"""With the formulas that it calls written out."""
CHAIN = 30
"""Of declarations that each wait for a later one."""
USE_DEPTH = 50
YAML_DEPTH = 30
"""And that of XML."""
XML_TAGS = 400_000
YAML_ALIASES = 1000
VARIANTS = 200_000
"""Of a sweep."""
MISTAKES = 200
"""Checking stops after so many: the file is probably not a source at all."""
