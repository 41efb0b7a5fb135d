"""Formulas in LaTeX or plain text, read by a grammar. Nothing is evaluated as Python."""
