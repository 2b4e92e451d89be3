"""An ARPA model as an automaton that compiled searches can query without calling into Python.

In: the file's lines. Out: an `ArpaModel`, whose `step` takes a state and a word to a score and a new state.
Each n-gram below the top order is a state. A word that does not follow it pays the back-off, and tries a shorter one:

    -0.3  we must  -0.1         step(`we must`, tackle) is -0.2, and leads to `must tackle`
    -0.2  we must tackle        step(`we must`, go) is -0.1 + step(`must`, go)
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memchr

from reordertools.formats._text cimport Sentences
from reordertools.formats.numbers cimport read_logarithm

import re

from reordertools.errors import InputError

cdef enum:
    MAX_ORDER = 16
    FIRST_ROOM = 2_000_000  # n-grams
    ROOM_GROWTH = 6
    LOG_ZERO = -99  # as ARPA files write it
    UNSEEN_SCORE = -100  # KenLM's, for a model without <unk>


def read_arpa(str name, blocks):
    cdef _Reader reader = _Reader()
    for block in blocks:
        reader.read(block)
    if not reader.ended:
        raise InputError(name, None, "the ARPA model has no \\end\\ line; it is cut short, or not an ARPA file")
    return reader.finish(name)


@cython.final
cdef class _Reader:
    cdef ArpaModel model
    cdef list sizes
    cdef int order
    cdef int64_t left
    cdef bint ended
    cdef vector[char] extended  # whether each context has a longer n-gram
    cdef vector[int] above      # the words of the line before

    def __init__(self):
        self.model, self.sizes = ArpaModel(), []
        self.above.assign(MAX_ORDER, -1)

    cdef int read(self, block) except -1:
        cdef bytes data = block.data
        cdef const char* at = data
        cdef const char* end = at + len(data)
        cdef const char* line_end
        cdef Py_ssize_t line = 0
        while at < end and not self.ended:
            line_end = <const char*>memchr(at, b"\n", end - at)
            fault = None
            if self.left and at < line_end:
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
        size = re.fullmatch(rb"ngram +(\d+) *= *(\d{1,10})", line)
        if size and not self.order and int(size[1]) == len(self.sizes) + 1 and int(size[2]) < 1 << 31:
            self.sizes.append(int(size[2]))
        elif line == b"\\%d-grams:" % (self.order + 1) and self.order < len(self.sizes):
            self.left = self.sizes[self.order]
            self.order += 1
            self.model.order = len(self.sizes)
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
            number = self.model.words.add(word, at - word) if self.order == 1 else self._number(i, word, at - word)
            if number < 0:
                return "a word is not among the unigrams"
        at = _skip_blanks(at, end)
        if at < end and read_logarithm(at, &backoff, LOG_ZERO) == NULL:
            return "the back-off weight is not a number"
        if self.order == 1 and <size_t>number != self.model.unigrams.size():
            return "the word comes twice"
        self._add(context, number, score, backoff)
        return None

    cdef inline int _number(self, int place, const char* word, size_t size) noexcept:
        """-1 for an unknown word. The lines are mostly sorted, so the word above is tried first."""
        if self.above[place] < 0 or not self.model.words.is_word(self.above[place], word, size):
            self.above[place] = self.model.words.find(word, size)
        return self.above[place]

    cdef State _longer(self, State context, uint32_t word) noexcept:
        """The state of a context and a word, or NO_CONTEXT if they are not an n-gram."""
        if context == NO_CONTEXT:
            return self.model.unigrams[word].state
        cdef Gram* gram = self.model.gram(context, word)
        return gram.value.state if gram.code else <State>NO_CONTEXT

    cdef int _add(self, State context, uint32_t word, double score, double backoff) except -1:
        cdef ArpaModel model = self.model
        cdef State shorter = NO_CONTEXT
        if context != NO_CONTEXT:
            self.extended[context] = True
            shorter = model.step(model.contexts[context].shorter, word).state
        cdef Step step = Step(score, shorter)
        if self.order < model.order:
            step.state = model.contexts.size()
            model.contexts.push_back(Context(backoff, shorter))
            self.extended.resize(model.contexts.size())
        if context == NO_CONTEXT:
            model.unigrams.push_back(step)
            return 0
        # Room grows with the n-grams really read, so that a wrong count at the top cannot ask for all memory.
        if model.grams.size() == model.grams.capacity():
            model.grams.reserve(min(sum(self.sizes[1:]), max(<size_t>FIRST_ROOM, ROOM_GROWTH * model.grams.size())))
        model.grams.fill(model.gram(context, word), two_halves(context, word), step)
        return 0

    cdef ArpaModel finish(self, str name):
        cdef ArpaModel model = self.model
        cdef size_t i
        if min(model.words.find("<s>", 3), model.words.find("</s>", 4)) < 0:
            raise InputError(name, None, "the ARPA model lacks <s> or </s>; estimate it again")
        model.unknown, model.end = model.words.add("<unk>", 5), model.words.find("</s>", 4)
        model.unigrams.resize(model.words.count(), Step(UNSEEN_SCORE, 0))
        # A context that nothing extends and that costs nothing to leave is as good as its shorter one.
        cdef vector[State] least = vector[State](model.contexts.size())
        for i in range(1, least.size()):
            model.contexts[i].shorter = least[model.contexts[i].shorter]
            least[i] = i if self.extended[i] or model.contexts[i].backoff else model.contexts[i].shorter
        for i in range(model.unigrams.size()):
            model.unigrams[i].state = least[model.unigrams[i].state]
        for i in range(model.grams.slots.size()):
            model.grams.slots[i].value.state = least[model.grams.slots[i].value.state]
        model.start = model.unigrams[model.words.find("<s>", 3)].state
        return model


cdef inline const char* _skip_blanks(const char* at, const char* end) noexcept:
    while at < end and (at[0] == b" " or at[0] == b"\t"):
        at += 1
    return at


cdef inline const char* _skip_word(const char* at, const char* end) noexcept:
    while at < end and at[0] != b" " and at[0] != b"\t":
        at += 1
    return at


@cython.final
cdef class ArpaModel:
    def __init__(self):
        self.words = Vocabulary()
        self.contexts.push_back(Context(0, 0))

    def scores(self, Sentences sentences not None):
        """Each sentence's log10 probability, between <s> and </s>."""
        cdef Py_ssize_t line
        cdef size_t token
        cdef Step step
        cdef double total
        scores = []
        for line in range(sentences.count()):
            step, total = Step(0, self.start), 0
            for token in range(sentences.first[line], sentences.first[line + 1]):
                step = self.step(step.state, self.number(sentences.token(token), sentences.size(token)))
                total += step.score
            scores.append(total + self.ending(step.state))
        return scores
