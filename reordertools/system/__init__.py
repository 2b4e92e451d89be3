"""The system that an experiment keeps.

Start with `translator.py`, which runs it through `pipeline.py`. `folder.py` stores it.
"""
