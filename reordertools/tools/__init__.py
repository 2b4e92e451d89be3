"""One library function a tool: each opens the files, runs a method on chunks and writes the result.

Start with `permute.py`, which is short and has the same shape as the others.
"""
