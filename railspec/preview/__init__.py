"""A report that follows its source: in the browser, and beside the editor."""
