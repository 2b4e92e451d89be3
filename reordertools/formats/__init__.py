"""Bytes to values and back, with one reader for each format.

Start with `blocks.py`, which cuts any input into blocks of lines, and `output.py`, through which all is written.
`pairs.py` leads to the readers of a corpus's many forms.
"""
