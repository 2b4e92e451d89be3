from reordertools.base.formats._links import Links

HEURISTICS: tuple[str, ...]

def symmetrise(forward: Links, reverse: Links, heuristic: str) -> Links: ...
