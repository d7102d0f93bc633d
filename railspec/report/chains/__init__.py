"""Where a figure came from: for `explain`, and for the HTML report."""
