"""The reader and the writer of ARPA files.

In: the file's lines, whose n-grams may come in any order within a section. Out: its words, and the rows of
`_automaton.pyx`. Other toolkits' habits are accepted: text before the model, spaces for tabs, and a rounded 0.
While the file is read, each n-gram below the top order is a context, and a hash table finds what follows it:

    -0.3  we must  -0.1         the context `we must`, with the back-off -0.1 and the shorter context `must`
    -0.2  we must tackle        follows it with the score -0.2, and leads to `must tackle`
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memchr, memcpy
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.base.formats.numbers cimport put_general, read_logarithm
from reordertools.text.lm._automaton cimport END, MAX_ORDER, NO_CONTEXT, START, Automaton, Context, Follower, State
from reordertools.base.runtime.hash_table cimport HashTable, Slot
from reordertools.base.runtime.hashing cimport two_halves
from reordertools.base.storage._mapped cimport is_score

import re

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.streams import name_of

MARKERS = ("<unk>", "<s>", "</s>")  # in the order of their numbers

cdef enum:
    FIRST_ROOM = 2_000_000  # n-grams
    ROOM_GROWTH = 6
    LOG_ZERO = -99  # as ARPA files write it
    UNSEEN_SCORE = -100  # KenLM's, for a model without <unk>
    PIECE_BYTES = 1 << 20

cdef double LARGEST_ROUNDING = 1e-4  # of a log probability of 0

cdef struct Step:
    float score
    State state

ctypedef Slot[uint64_t, Step] Entry


def load_arpa(file):
    """Return an ARPA file's vocabulary, and the rows of its `Automaton` in batches."""
    cdef _Reader reader = _Reader()
    name = name_of(file)
    for block in read_blocks(LineReader(file)):
        reader.read(block)
    if not reader.begun:
        raise InputError(name, 1, "this is not an ARPA model, since no line says \\data\\; make one with reorder-lm")
    if not reader.ended:
        raise InputError(name, None, "the ARPA model has no \\end\\ line; it is cut short")
    if not (reader.is_listed[START] and reader.is_listed[END]):
        raise InputError(name, None, "the ARPA model lacks <s> or </s>; estimate it again")
    return reader.words, reader.rows()


@cython.final
cdef class _Reader:
    """Reads an ARPA file. Until `rows` gives states their final places, a state is an index into `contexts`."""

    cdef Vocabulary words
    cdef vector[char] is_listed  # whether each word has had its line
    cdef vector[Step] unigrams
    cdef HashTable[uint64_t, Step] grams  # the longer ones, by context and word
    cdef vector[Context] contexts
    cdef list sizes
    cdef int order
    cdef int64_t left
    cdef bint begun, ended
    cdef vector[int] above  # the words of the line before

    def __init__(self):
        self.words, self.sizes = Vocabulary(MARKERS), []
        self.is_listed.resize(len(MARKERS))
        self.unigrams.assign(len(MARKERS), Step(UNSEEN_SCORE, NO_CONTEXT))
        self.contexts.resize(1)
        self.above.assign(MAX_ORDER, -1)

    cdef int read(self, block) except -1:
        cdef bytes data = block.data
        cdef const char* at = data
        cdef const char* end = at + len(data)
        cdef const char* line_end
        cdef Py_ssize_t line = 0
        while at < end and not self.ended:
            line_end = <const char*>memchr(at, b"\n", end - at)
            at, fault = _skip_blanks(at, line_end), None
            if not self.begun:
                words = at[:line_end - at].split()
                if words[:1] in ([b"iARPA"], [b"qARPA"]):
                    cause = f"this is IRSTLM's {words[0].decode()}, whose numbers are not ARPA's"
                    raise block.error(line, f"{cause}; convert it with `compile-lm --text=yes IN OUT`")
                self.begun = words == [b"\\data\\"]
            elif self.left and at < line_end:
                fault = self._gram(at, line_end)
                self.left -= 1
            elif at < line_end:
                fault = self._heading(at[:line_end - at].strip())
            if fault:
                raise block.error(line, f"{fault}; the ARPA model is damaged, so estimate it again")
            if len(self.sizes) > MAX_ORDER:
                raise block.error(line, f"the model's order is over the limit of {<int>MAX_ORDER}; give a lower one")
            at = line_end + 1
            line += 1
        return 0

    cdef str _heading(self, bytes line):
        size = re.fullmatch(rb"ngram\s+(\d+)\s*=\s*(\d{1,10})", line)
        if size and not self.order and int(size[1]) == len(self.sizes) + 1 and int(size[2]) < 1 << 31:
            self.sizes.append(int(size[2]))
        elif line == b"\\%d-grams:" % (self.order + 1) and self.order < len(self.sizes):
            self.left = self.sizes[self.order]
            self.order += 1
        elif line == b"\\end\\" and self.order == len(self.sizes) > 0:
            self.ended = True
        elif self.sizes and line:
            return "this line is not where the counts at the top say it should be"
        return None

    cdef str _gram(self, const char* at, const char* end):
        """Read `score words [back-off]`. Returns what is wrong with the line, if anything."""
        cdef double score, backoff = 0
        cdef const char* word
        cdef int i, number = 0
        cdef State context = NO_CONTEXT
        at = read_logarithm(at, &score, LOG_ZERO)
        for i in range(self.order):
            word = _skip_blanks(at, end) if at else end
            if word >= end:
                return f"expected a score and {self.order} words"
            if i:
                context = self._longer(context, number)
                if context == NO_CONTEXT:
                    return "the n-gram's context is not in the model"
            at = _skip_word(word, end)
            number = self.words.add(word, at - word) if self.order == 1 else self._number(i, word, at - word)
            if number < 0:
                return "a word is not among the unigrams"
        at = _skip_blanks(at, end)
        if at < end and read_logarithm(at, &backoff, LOG_ZERO) == NULL:
            return "the back-off weight is not a number"
        if not (is_score(MAX_ORDER * score) and is_score(MAX_ORDER * backoff)):
            return "a number is far too large for a logarithm"
        if score > LARGEST_ROUNDING:
            return f"the log probability {score:g} is positive"
        if self.order == 1 and self._list(number):
            return "the word comes twice"
        self._add(context, number, min(score, 0.0), backoff)
        return None

    cdef int _list(self, int word) except -1:
        """Note that the word has had its unigram line, and return whether it had one before."""
        self.is_listed.resize(self.words.count())
        self.unigrams.resize(self.words.count())
        cdef bint before = self.is_listed[word]
        self.is_listed[word] = True
        return before

    cdef inline int _number(self, int place, const char* word, size_t size) noexcept:
        """-1 for an unknown word. The lines are mostly sorted, so the word above is tried first."""
        if self.above[place] < 0 or not self.words.is_word(self.above[place], word, size):
            self.above[place] = self.words.find(word, size)
        return self.above[place] if self.above[place] >= 0 and self.is_listed[self.above[place]] else -1

    cdef State _longer(self, State context, uint32_t word) noexcept:
        """The state of a context and a word, or NO_CONTEXT if they are not an n-gram."""
        if context == NO_CONTEXT:
            return self.unigrams[word].state
        cdef Entry* gram = self.grams.find(two_halves(context, word))
        return gram.value.state if gram.code else <State>NO_CONTEXT

    cdef int _add(self, State context, uint32_t word, double score, double backoff) except -1:
        cdef State shorter = NO_CONTEXT, rest = context
        while rest != NO_CONTEXT and shorter == NO_CONTEXT:
            rest = self.contexts[rest].shorter
            shorter = self._longer(rest, word)
        cdef Step step = Step(score, shorter)
        if self.order < len(self.sizes):
            step.state = self.contexts.size()
            self.contexts.push_back(Context(0, backoff, shorter))
        if context == NO_CONTEXT:
            self.unigrams[word] = step
            return 0
        # Room grows with the n-grams really read, so that a wrong count at the top cannot ask for all memory.
        if self.grams.size() == self.grams.capacity():
            self.grams.reserve(min(sum(self.sizes[1:]), max(<size_t>FIRST_ROOM, ROOM_GROWTH * self.grams.size())))
        cdef Entry* gram = self.grams.find(two_halves(context, word))
        self.contexts[context].followers += not gram.code
        self.grams.fill(gram, two_halves(context, word), step)
        return 0

    def rows(self):
        """Yield the automaton's rows, a batch at a time.

        A context that has no followers and no back-off cost is replaced by its shorter context.
        """
        cdef vector[State] places = vector[State](self.contexts.size())
        cdef vector[Follower] rows
        cdef Context context
        cdef Entry gram
        cdef size_t i, size = 0
        self.contexts[NO_CONTEXT].followers = self.unigrams.size()
        rows.resize(self.contexts.size() + self.unigrams.size() + self.grams.size())
        for i in range(self.contexts.size()):
            context = self.contexts[i]
            context.shorter = places[i] = places[context.shorter]
            if context.followers or context.backoff:
                places[i] = size
                memcpy(&rows[size], &context, sizeof(Context))
                size += 1 + context.followers
        for i in range(self.unigrams.size()):
            rows[1 + i] = Follower(i, self.unigrams[i].score, places[self.unigrams[i].state])
        for i in range(self.grams.slots.size()):
            gram = self.grams.slots[i]
            if gram.code:
                rows[places[gram.code >> 32] + self.contexts[gram.code >> 32].followers] = Follower(
                    <uint32_t>gram.code, gram.value.score, places[gram.value.state]
                )
                self.contexts[gram.code >> 32].followers -= 1
        _sort_followers(rows.data(), size)
        size *= sizeof(Follower)
        for i in range(0, size, PIECE_BYTES):
            yield (<const char*>rows.data())[i:min(size, i + PIECE_BYTES)]


cdef void _sort_followers(Follower* rows, size_t size) noexcept:
    cdef Context context
    cdef size_t at = 0
    while at < size:
        memcpy(&context, rows + at, sizeof(Context))
        sort(rows + at + 1, rows + at + 1 + context.followers, _has_lower_word)
        at += 1 + context.followers


cdef bint _has_lower_word(const Follower& one, const Follower& other) noexcept:
    return one.word < other.word


cdef inline const char* _skip_blanks(const char* at, const char* end) noexcept:
    while at < end and (at[0] == b" " or at[0] == b"\t"):
        at += 1
    return at


cdef inline const char* _skip_word(const char* at, const char* end) noexcept:
    while at < end and at[0] != b" " and at[0] != b"\t":
        at += 1
    return at


# How a context is spelt: as the one at `row`, and then `word`.
cdef struct Spelling:
    State row
    uint32_t word
    int length  # 0 until it is known


def write_arpa(Automaton model not None, Vocabulary words not None, write):
    """Pass the model to `write` as an ARPA file, a batch of lines at a time. `words` spells its word numbers."""
    cdef vector[Spelling] spellings
    cdef size_t row = 0, i
    cdef const Context* context
    model.rows.require(words.count() == model.words)
    cdef ArpaWriter writer = ArpaWriter(words, _spell_contexts(model, spellings), write)
    while row < model.rows.count:
        context = <const Context*>model.rows.item(row)
        if row == NO_CONTEXT or spellings[row].length:
            writer.start(spellings[row].length + 1, 0)
            for i in range(row + 1, row + 1 + context.followers):
                _write_follower(writer, model, spellings, row, <const Follower*>model.rows.item(i))
        row += <size_t>1 + context.followers
    writer.finish()


cdef list _spell_contexts(Automaton model, vector[Spelling]& spellings):
    """The first row that leads to a context is its own n-gram. Returns the number of n-grams of each order."""
    cdef const Context* context
    cdef const Follower* follower
    cdef size_t row = 0, i
    cdef vector[size_t] sizes = vector[size_t](2)
    spellings.resize(model.rows.count)
    while row < model.rows.count:
        PyErr_CheckSignals()
        context = <const Context*>model.rows.item(row)
        if row == NO_CONTEXT or spellings[row].length:
            model.rows.require(spellings[row].length < MAX_ORDER)
            sizes.resize(max(sizes.size(), <size_t>spellings[row].length + 1))
            sizes[spellings[row].length] += context.followers
            for i in range(row + 1, row + 1 + context.followers):
                follower = <const Follower*>model.rows.item(i)
                model.rows.require(follower.word < model.words and follower.state < model.rows.count)
                if follower.state > row and not spellings[follower.state].length:
                    spellings[follower.state] = Spelling(row, follower.word, spellings[row].length + 1)
        row += <size_t>1 + context.followers
    return sizes


cdef int _write_follower(
    ArpaWriter writer, Automaton model, vector[Spelling]& spellings, State row, const Follower* follower
) except -1:
    cdef uint32_t[MAX_ORDER] words
    cdef Spelling following = spellings[follower.state]
    cdef Gram gram
    gram.words, gram.order, gram.score, gram.backoff = &words[0], 1, follower.score, 0
    if following.length and following.row == row and following.word == follower.word:
        gram.backoff = (<const Context*>model.rows.item(follower.state)).backoff
    words[0] = follower.word
    while row != NO_CONTEXT:
        words[gram.order], row = spellings[row].word, spellings[row].row
        gram.order += 1
    return writer.add(&gram)


cdef class Sink:
    """Receives a model's n-grams, one order after another."""

    cdef int start(self, int order, uint64_t places) except -1:
        raise NotImplementedError

    cdef int add(self, const Gram* gram) except -1:
        raise NotImplementedError


@cython.final
cdef class ArpaWriter(Sink):
    """`sizes` has the number of n-grams of each order."""

    cdef Vocabulary words
    cdef int order, top_order
    cdef object write
    cdef string out

    def __init__(self, Vocabulary words not None, list sizes, write):
        self.words, self.top_order, self.write = words, len(sizes), write
        listed = sizes if len(sizes) > 1 else [*sizes, 0]  # KenLM wants a section for bigrams
        self.out = b"\\data\\\n" + b"".join([b"ngram %d=%d\n" % size for size in enumerate(listed, 1)])

    cdef int start(self, int order, uint64_t places) except -1:
        while self.order < order:
            self.order += 1
            self.out.append(<bytes>(b"\n\\%d-grams:\n" % self.order))
        return 0

    cdef int add(self, const Gram* gram) except -1:
        cdef int i
        self._append_number(gram.score)
        self.out.push_back(b"\t")
        for i in range(gram.order - 1, -1, -1):
            self.out.append(self.words.word(gram.words[i]), self.words.size(gram.words[i]) + (i > 0))
        if gram.order < self.top_order:
            self.out.push_back(b"\t")
            self._append_number(gram.backoff)
        self.out.push_back(b"\n")
        if self.out.size() > PIECE_BYTES:
            self.write(self.out)
            self.out.clear()
        return 0

    cdef inline int _append_number(self, double number) except -1:
        cdef char text[24]
        if number:
            self.out.append(text, put_general(text, number, 8))
        else:
            self.out.push_back(b"0")
        return 0

    def finish(self):
        self.start(2, 0)
        self.write(<bytes>self.out + b"\n\\end\\\n")
