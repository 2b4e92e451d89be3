from reordertools.base.formats._links import Links

def phrase_spans(
    links: Links, line: int, source_length: int, target_length: int, max_length: int
) -> list[tuple[int, int, int, int]]: ...
