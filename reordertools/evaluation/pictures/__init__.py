"""Trees, links, graphs and spans as terminal text or SVG. `drawing.py` has what they share."""
