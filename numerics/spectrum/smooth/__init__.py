"""The resonances of a smooth well, by finite elements and by shooting, each on its own contour."""
