"""Methods that exist only to check the others. Nothing else in `numerics` imports them."""
