"""A language model cut down to one line's units: a table from (state, unit) to (score, state).

A line reaches few of the model's states, so each is asked about once and the searches read the table.
The states hold all the context that matters, which keeps the searches exact at any model order.
"""

cimport cython

from reordertools.text.lm._automaton cimport State

cdef size_t MOST_MOVES = 1 << 23


@cython.final
cdef class Transitions:
    """`units` are the line's distinct units, each a sequence of words, and `counts` says how often each comes."""

    def __init__(self, model, units, counts, bint end_symbol):
        self.units, self.kinds, self.counts, self.end_symbol = [*units, ("</s>",)], len(units), counts, end_symbol
        if <int>self.counts.size() != self.kinds:
            raise ValueError("one count for each unit is needed")
        if model.numbers:
            self.automaton = model.scorer
            self.units = [[model.numbers.get(word, 0) for word in unit] for unit in self.units]
            self.states = [self.automaton.start, 0]
        else:
            self.base_score, self.new_state = model.scorer.BaseScore, model.new_state
            self.states = [self.new_state(), self.new_state()]
            model.scorer.BeginSentenceWrite(self.states[AFTER_START])
            model.scorer.NullContextWrite(self.states[NO_CONTEXT])
        self.numbers = {}
        self.rows.resize(2)

    cdef int _ask(self, int state, int kind) except -1:
        cdef double score = 0
        cdef size_t row
        cdef State own
        before = self.states[state]
        for word in self.units[kind]:
            if self.automaton is not None:
                own = before
                self.automaton.advance(&own, word, 1, &score)
                before = own
            else:
                after = self.new_state()
                score += max(-1e6, <double>self.base_score(before, word, after))
                before = after
        cdef int reached = self._number(before)
        if self.rows[state].empty():
            self.held += self.kinds + 1
            if self.held > MOST_MOVES:  # only a line of thousands of words comes here
                for row in range(self.rows.size()):
                    vector[Move]().swap(self.rows[row])
                self.held = 0
            self.rows[state].assign(self.kinds + 1, Move(0, -1))
        self.rows[state][kind] = Move(score, reached)
        return 0

    cdef int _number(self, state) except -1:
        cdef int number = self.numbers.setdefault(state, len(self.states))
        if number == len(self.states):
            self.states.append(state)
            self.rows.resize(number + 1)
        return number
