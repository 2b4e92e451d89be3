"""Trees, links, graphs and comparisons drawn as terminal text, SVG and HTML."""
