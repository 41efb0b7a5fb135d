"""The `gamow` command: arguments in, exit status out."""

from gamow.cli.entry import main

__all__ = ["main"]
