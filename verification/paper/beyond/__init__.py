"""Results of our own, which the paper does not claim. Their ids start with `beyond.`."""
