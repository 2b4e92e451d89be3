"""Reading and writing any file of lines, whatever the lines hold.

Start with `blocks.py`, which cuts any input into blocks of lines, and `output.py`, through which all is written.
"""
