"""Precision, error estimates and refusals; adaptive sums and integrals; Taylor steps."""
