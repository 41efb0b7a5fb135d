"""SymPy expressions: evaluating, comparing, dimensions, usual slips and typesetting."""
