from reordertools.base.formats._text import Sentences
from reordertools.translation.interfaces import Constraints, Decoded
from reordertools.translation.ngram.search._search import Search

def best_translations(
    search: Search, sentences: Sentences, line: int, count: int, linked: list[Decoded] | None = None
) -> list[tuple[bytes, bytes, float]]: ...
def linked_translation(search: Search, sentences: Sentences, line: int, forced: Constraints) -> Decoded: ...
