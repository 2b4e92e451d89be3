"""Carrying labels and tags onto a translation. `project.py` is the command, and `choice.py` is the method."""
