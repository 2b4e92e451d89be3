"""What every tool needs and that knows no method: errors, `options.py`, files, formats, storage and workers."""
