"""The syntax in a message, which its translation must keep. Start with `scanner.py`, and then `check.py`.

`accelerators.py` removes a label's keyboard mark before the message is scanned.
"""
