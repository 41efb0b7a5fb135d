"""From the characters of a formula, in any of its languages, to its tokens."""
