"""Physical constants, quantities with units, and lists of temperatures."""
