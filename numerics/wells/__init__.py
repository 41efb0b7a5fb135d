"""What a well is: its curve, its minimum and its two sides; a polynomial's geometry."""
