from collections.abc import Sequence

from reordertools.base.formats._links import Links
from reordertools.base.formats._text import Sentences

MAX_PHRASE_PAIRS: int

class Observer: ...

class Occurrences:
    def __init__(self, source: Sentences, target: Sentences, links: Links, max_length: int) -> None: ...
    def collect(self, memory: int, observers: Sequence[Observer] = ()) -> bool: ...
