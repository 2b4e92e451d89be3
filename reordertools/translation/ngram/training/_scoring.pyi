from collections.abc import Sequence

from reordertools.base.sorting._rows import Rows
from reordertools.base.sorting._runs import Merge
from reordertools.reorder.tables.phrases._lexicon import Lexicon
from reordertools.translation.ngram.model._trie import TrieWriter

class TupleScorer:
    def __init__(self, lexicon: Lexicon, overall: Sequence[int], cuts: int, trie: TrieWriter) -> None: ...
    def write(self, records: Merge, target_totals: Rows) -> None: ...
