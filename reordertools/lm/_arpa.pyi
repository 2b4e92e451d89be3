from collections.abc import Iterable

from reordertools.formats._text import Sentences
from reordertools.formats._vocabulary import Vocabulary
from reordertools.formats.blocks import Block

class ArpaModel:
    words: Vocabulary
    order: int
    def scores(self, sentences: Sentences) -> list[float]: ...

def read_arpa(name: str, blocks: Iterable[Block]) -> ArpaModel: ...
