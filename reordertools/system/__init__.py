"""The system that an experiment keeps: `folder.py` stores it, and `translator.py` runs it."""
