"""The rate formulas side by side for a user's well, and the best rate with its uncertainty."""
