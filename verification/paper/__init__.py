"""All that is particular to this paper: its printed formulas, claims, figures and maps."""
