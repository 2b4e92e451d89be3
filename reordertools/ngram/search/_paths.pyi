from collections.abc import Iterable

from reordertools.formats._text import Sentences
from reordertools.formats.decoded import Decoded, Forced
from reordertools.ngram.search._search import Search

def best_translations(
    search: Search, sentences: Sentences, line: int, count: int, linked: list[Decoded] | None = None
) -> list[tuple[bytes, bytes, float]]: ...
def linked_translation(search: Search, sentences: Sentences, line: int, forced: Iterable[Forced]) -> Decoded: ...
