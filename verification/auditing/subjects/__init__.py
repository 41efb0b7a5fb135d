"""The thing under audit: a formula from text, or a Python function and how it is found."""
