"""Trees, links, graphs and comparisons drawn as terminal text, SVG and HTML.

Start with `sentence.py`, which chooses one sentence's pictures, or with `report.py` for an experiment's page.
"""
