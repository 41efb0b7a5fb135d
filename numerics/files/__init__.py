"""Users' files, read as people save them, and ours, written whole or not at all."""
