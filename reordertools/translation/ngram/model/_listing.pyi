from collections.abc import Iterator

from reordertools.base.formats._text import Sentences
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.storage.mapped import Arrays
from reordertools.translation.ngram.model._model import Model
from reordertools.translation.ngram.model._trie import TrieWriter

def read_listing(name: str, blocks: list[Sentences], tokens: Vocabulary, tables: int, trie: TrieWriter) -> Arrays: ...
def listing_lines(model: Model) -> Iterator[bytes]: ...
def tuple_tokens(model: Model) -> Vocabulary: ...
