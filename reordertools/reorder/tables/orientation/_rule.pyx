"""The rule in `_rule.pxd`, for Python."""


def orientation(before, after):
    """0 to 3 for monotone, swap, left and right. A span starts with its first and its last source position."""
    return <int>orientation_of(Span(before[0], before[1]), Span(after[0], after[1]))
