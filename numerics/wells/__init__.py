"""What a well is, one file for each kind; its geometry and its turning points."""
