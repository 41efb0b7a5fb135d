"""Running claims: worker processes, shared quantities, results and the baseline."""
