"""`TargetModels.estimate` for many phrases at once, in an order that sweeps through the models' files.

In: phrases of target words. Out: the score that each of the two models gives each phrase, with nothing before it.

A model may be many times the memory budget, and then a question at a random place costs a page fault. So all phrases
take their first word, then all take their second, and so on. Each time the questions are sorted by their state,
which is its place in the file:

    phrases  `we must`, `go`, `a plan`        first  we, go, a        then  must after row 31, plan after row 70
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from reordertools.text.lm._automaton cimport NO_CONTEXT, Step, question_of, state_in

cdef enum:
    BETWEEN_PAUSES = 256
    ROWS_BETWEEN_PAUSES = 1 << 18  # few questions that lie far apart would bring in much of the file

ctypedef pair[uint64_t, uint32_t] Asking  # a question, and the phrase that it is for


@cython.final
cdef class EstimateBatch:
    """`pause` is called often while the models are read."""

    def __init__(self, TargetModels target not None, pause):
        self.target, self.pause = target, pause
        self.starts.push_back(0)

    cdef int add(self, const vector[TargetWord]& phrase) except -1:
        self.words.insert(self.words.end(), phrase.const_begin(), phrase.const_end())
        self.starts.push_back(self.words.size())
        return 0

    cdef size_t memory(self) noexcept:
        """The bytes that it will take to answer."""
        return self.words.size() * sizeof(TargetWord) + self.starts.size() * (4 + sizeof(Estimate) + sizeof(Asking))

    cdef const Estimate* answer(self) except? NULL:
        """An estimate for each phrase that was added, valid until the next call. A new batch starts."""
        self.estimates.assign(self.starts.size() - 1, Estimate(0, 0))
        self._add_scores(self.target.word_lm, False)
        self._add_scores(self.target.class_lm, True)
        self.words.clear()
        self.starts.resize(1)
        return self.estimates.data()

    cdef int _add_scores(self, Automaton lm, bint of_classes) except -1:
        cdef vector[Asking] asking
        cdef Step[BETWEEN_PAUSES] steps
        cdef uint32_t phrase, position = 0
        cdef size_t first, count, i, unfinished
        cdef uint64_t question
        asking.reserve(self.estimates.size())
        for phrase in range(self.estimates.size()):
            if self.starts[phrase] < self.starts[phrase + 1]:
                asking.push_back(Asking(question_of(NO_CONTEXT, self._word(phrase, 0, of_classes)), phrase))
        while not asking.empty():
            position, first, unfinished = position + 1, 0, 0
            while first < asking.size():
                count = _take_questions(&asking[first], asking.size() - first, steps)
                lm.answer_all(steps, count)
                for i in range(count):
                    phrase = asking[first + i].second
                    if of_classes:
                        self.estimates[phrase].classes += steps[i].score
                    else:
                        self.estimates[phrase].words += steps[i].score
                    if self.starts[phrase] + position < self.starts[phrase + 1]:
                        question = question_of(steps[i].state, self._word(phrase, position, of_classes))
                        asking[unfinished] = Asking(question, phrase)
                        unfinished += 1
                first += count
                self.pause()
            asking.resize(unfinished)
            sort(asking.begin(), asking.end())
        return 0

    cdef inline uint32_t _word(self, uint32_t phrase, uint32_t position, bint of_classes) noexcept:
        cdef TargetWord word = self.words[self.starts[phrase] + position]
        return word.group if of_classes else word.word


cdef size_t _take_questions(const Asking* asking, size_t waiting, Step* steps) noexcept:
    """Copy those that may be answered before the next pause, and return how many they are."""
    cdef uint64_t too_far = state_in(asking[0].first) + <uint64_t>ROWS_BETWEEN_PAUSES
    cdef size_t count = 0
    while count < min(waiting, <size_t>BETWEEN_PAUSES) and state_in(asking[count].first) < too_far:
        steps[count].question = asking[count].first
        count += 1
    return count
