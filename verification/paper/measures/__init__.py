"""What the claims are measured with: sample points, values of parents, and shared readings."""
