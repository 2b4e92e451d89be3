"""The tuples as a list in text, which is how a model of version 1 holds them. A line is:

    neemt_aan|adopts   2      2         1         neemt aan   adopts   0 1 -0.3 ...
    its token          gaps   sources   targets   the words            the stored features, then each table's scores

Bit n of `gaps` says that other words may stand before source word n. An embedded word's token is <unk>.
So is that of the last line, which has no words and gives the scores of an unknown word.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport strtoull
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport Sentences, end_line
from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.base.formats.numbers cimport append_int, put_general, read_logarithm
from reordertools.text.lm._automaton cimport UNKNOWN
from reordertools.translation.ngram.model._model cimport Model
from reordertools.translation.ngram.model._trie cimport PASSING, SCORES, Prefix, Trie, TrieWriter, Tuple
from reordertools.translation.ngram.model.records cimport LONGEST_TUPLE, Phrase
from reordertools.reorder.tuples.tokens cimport append_escaped
from reordertools.reorder.tables.orientation._rule cimport COUNTS
from reordertools.base.storage._mapped cimport Array, is_score

from reordertools.base.errors import InputError
from reordertools.text.lm._arpa import MARKERS

cdef enum Column:
    TOKEN, GAPS, SOURCES, TARGETS, FIRST_WORD

cdef enum:
    PIECE_BYTES = 1 << 20

_NO_LINE = "this is not a line of a tuple vocabulary; train the model again"


def read_listing(str name, list blocks, Vocabulary tokens not None, size_t tables, TrieWriter trie not None):
    """Add the lines of these `Sentences` to the trie. `tokens` are the tuple model's. Returns each table's array."""
    cdef vector[pair[string, pair[int, int]]] lines  # by source phrase, and then as they come
    cdef vector[string] table_arrays = vector[string](tables)
    cdef vector[float] scores = vector[float](SCORES + COUNTS * tables)
    cdef Sentences block
    cdef Phrase source, target
    cdef size_t i, table, row
    cdef int number, line
    for number, block in enumerate(blocks):
        for line in range(block.count()):
            if not _find_words(block, line, scores.size(), &source, &target):
                raise block.block.error(line, _NO_LINE)
            lines.resize(lines.size() + 1)
            lines.back().first.assign(source.text, source.size)
            lines.back().second = pair[int, int](number, line)
    sort(lines.begin(), lines.end())
    if lines.empty() or not lines[PASSING].first.empty():
        raise InputError(name, None, "the tuple vocabulary has no line for unknown words; train the model again")
    for i in range(lines.size()):
        PyErr_CheckSignals()
        block, line = blocks[lines[i].second.first], lines[i].second.second
        row = block.first[line]
        _find_words(block, line, scores.size(), &source, &target)
        number = max(<int>UNKNOWN, tokens.find(block.token(row + TOKEN), block.size(row + TOKEN)))
        if not _read_scores(block, line, scores) or not trie.add(
            source, target, number, strtoull(block.token(row + GAPS), NULL, 10), scores.data()
        ):
            raise block.block.error(line, _NO_LINE)
        for table in range(tables):
            table_arrays[table].append(<const char*>&scores[SCORES + COUNTS * table], COUNTS * sizeof(float))
    return [[array] for array in table_arrays]


cdef bint _find_words(Sentences lines, Py_ssize_t line, size_t scores, Phrase* source, Phrase* target) noexcept:
    """Find a line's source and target words, and return whether it has as many fields as its counts say."""
    cdef size_t row = lines.first[line], end = lines.first[line + 1], first = row + FIRST_WORD
    if end < first:
        return False
    cdef uint64_t sources = strtoull(lines.token(row + SOURCES), NULL, 10)
    cdef uint64_t targets = strtoull(lines.token(row + TARGETS), NULL, 10)
    if sources > LONGEST_TUPLE or targets > end or first + sources + targets + scores != end:
        return False
    source[0] = Phrase(lines.token(first), lines.start[first + sources] - lines.start[first])
    target[0] = Phrase(lines.token(first + sources), lines.start[end - scores] - lines.start[first + sources])
    return sources or not targets


cdef bint _read_scores(Sentences lines, Py_ssize_t line, vector[float]& scores) noexcept:
    cdef size_t first = lines.first[line + 1] - scores.size(), i
    cdef double score
    for i in range(scores.size()):
        if not read_logarithm(lines.token(first + i), &score, -INFINITY) or not is_score(score):
            return False
        scores[i] = score
    return True


def listing_lines(Model model not None):
    """Yield the listing of a model's tuples in batches of lines, without those that the search cannot use."""
    cdef _Walk walk = _Walk(model.trie)
    cdef string out
    while walk.advance():
        if 0 < walk.entry.sources <= LONGEST_TUPLE:
            _append_line(out, model, walk)
        if out.size() >= PIECE_BYTES:
            yield <bytes>out
            out.clear()
    walk = _Walk(model.trie)
    if walk.advance():
        _append_line(out, model, walk)
    yield <bytes>out


def tuple_tokens(Model model not None):
    """The words of the tuple model, in the order of their numbers."""
    cdef Vocabulary tokens = Vocabulary(MARKERS)
    cdef _Walk walk = _Walk(model.trie)
    while walk.advance():
        model.trie.tuples.require(<uint32_t>tokens.add(walk.token.data(), walk.token.size()) == walk.entry.token)
    return tokens


cdef int _append_line(string& out, Model model, _Walk walk) except -1:
    cdef uint64_t[3] sizes = [walk.entry.gaps, walk.entry.sources, walk.entry.count]
    cdef Array table
    cdef int i
    out.append(walk.token).push_back(b" ")
    for i in range(3):
        append_int(out, sizes[i])
        out.push_back(b" ")
    out.append(walk.source).append(walk.target)
    _append_scores(out, walk.entry.scores, SCORES)
    for table in model.tables:
        _append_scores(out, <const float*>table.item(walk.number), COUNTS)
    return end_line(out)


cdef int _append_scores(string& out, const float* scores, int count) except -1:
    cdef char text[24]
    cdef int i
    for i in range(count):
        out.append(text, put_general(text, scores[i], 7)).push_back(b" ")
    return 0


# A prefix that the walk has yet to reach, and how much of the present source phrase comes before its word.
cdef struct Waiting:
    const Prefix* prefix
    size_t before


@cython.final
cdef class _Walk:
    """Visits each tuple in the trie's order, and keeps track of its words."""

    cdef Trie trie
    cdef vector[pair[uint32_t, size_t]] children
    cdef vector[Waiting] waiting
    cdef uint64_t end, visits
    # The present tuple.
    cdef int64_t number
    cdef const Tuple* entry
    cdef string source, target, token

    def __init__(self, Trie trie not None):
        self.trie, self.number = trie, -1
        self._enter(trie.root)

    cdef int advance(self) except -1:
        cdef Waiting following
        PyErr_CheckSignals()
        self.number += 1
        while <uint64_t>self.number == self.end:
            if self.waiting.empty():
                return 0
            following = self.waiting.back()
            self.waiting.pop_back()
            self.source.resize(following.before)
            self.trie.words.append_word(following.prefix.word, self.source)
            self._enter(following.prefix)
        self.entry = self.trie.entry(self.number)
        self.target.clear()
        self.trie.append_target(self.entry, self.target)
        self.trie.words.decoded(self.source)  # which checks it
        self.trie.target.words.decoded(self.target)
        return self._spell_token()

    cdef int _enter(self, const Prefix* prefix) except -1:
        """Start to visit a prefix. Its own tuples come first, and then those of each child."""
        cdef const Prefix* children = <const Prefix*>self.trie.prefixes.items(prefix.first_child, prefix.children)
        cdef size_t i
        self.visits += prefix.children
        self.trie.prefixes.require(self.visits < self.trie.prefixes.count and prefix.first_tuple == self.end)
        self.end += prefix.tuples
        self.children.clear()
        for i in range(prefix.children):
            self.children.push_back(pair[uint32_t, size_t](children[i].first_tuple, i))
        sort(self.children.begin(), self.children.end())
        for i in reversed(range(self.children.size())):
            self.waiting.push_back(Waiting(&children[self.children[i].second], self.source.size()))
        return 0

    cdef int _spell_token(self) except -1:
        self.token.clear()
        if self.entry.token == UNKNOWN:
            self.token.append(b"<unk>")
            return 1
        append_escaped(self.token, self.source.data(), self.source.size() - (not self.source.empty()))
        self.token.push_back(b"|")
        append_escaped(self.token, self.target.data(), self.target.size() - (not self.target.empty()))
        return 1
