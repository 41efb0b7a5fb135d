"""Rigorous enclosures in ball arithmetic. docs/certification.md has the argument."""
