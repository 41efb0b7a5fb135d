"""Rates at a temperature: parent sums and integrals, closed forms, and the table of rates."""
