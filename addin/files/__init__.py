"""Users' files: reading tables as people save them, and writing without ever losing the old file."""
