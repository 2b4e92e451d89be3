from collections.abc import Sequence

from reordertools.ngram.model._trie import TrieWriter
from reordertools.phrases._lexicon import Lexicon
from reordertools.sorting._rows import Rows
from reordertools.sorting._runs import Merge

class TupleScorer:
    def __init__(self, lexicon: Lexicon, overall: Sequence[int], cuts: int, trie: TrieWriter) -> None: ...
    def write(self, records: Merge, target_totals: Rows) -> None: ...
