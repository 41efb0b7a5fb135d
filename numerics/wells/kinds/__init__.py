"""The ways to give a smooth well, one file a kind: formula, junction, function and table."""
