"""Checks, pass-through forces, workbooks and the HTML page. Knows nothing of the command line."""
