"""Single rates at a temperature: parent sums and integrals, closed forms, free-energy rates."""
