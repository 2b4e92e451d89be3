"""Text with labelled spans: as columns of tokens, as JSON Lines, or with inline tags. Start with `files.py`."""
