"""The solvers for a polynomial well with one escape channel: the survey, and the two methods."""
