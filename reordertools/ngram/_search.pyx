"""Reordered search over tuples (Crego, Mariño and de Gispert): a beam search that covers source words in any order.

In: one sentence, whose matching tuples come from `_options.pyx`. Out: a lattice, which `_paths.pyx` reads.

Each step translates one tuple, and appends its target words. The paper's two constraints keep the search small:
no jump is longer than the distortion limit m, and there are no more jumps than the jump limit j.

    wij moeten dit probleem aanpakken
     x    x     .     .        .         we must
     x    x     .     .        x         we must tackle                 a jump of 2 words
     x    x     x     .        x         we must tackle this            a jump of 3 words, back
     x    x     x     x        x         we must tackle this problem    so it needs m >= 3 and j >= 2

Hypotheses compete with those that cover as many words (`_groups.pyx`), and groups are expanded in rising order.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport fabs

from reordertools.lm._arpa cimport Step
from reordertools.ngram._options cimport skipped_words, span_of
from reordertools.ngram.coverage cimport WINDOW, can_cover, covering, jumps_needed
from reordertools.orientation._rule cimport NEXT, PREVIOUS, orientation_of
from reordertools.runtime._lattice cimport NONE, Arc

# How much better than its guess a context may make a tuple's target words, in log10.
cdef double CONTEXT_GAIN = 2


@cython.final
cdef class Search:
    """With the weights that the model has now. A negative jump limit means none."""

    def __init__(
        self, Model model not None, int distortion_limit, int jump_limit, size_t beam, size_t list_size,
        double threshold, size_t options, bint keep_rivals,
    ):
        if not 0 <= distortion_limit < WINDOW or not beam or not list_size or not options:
            raise ValueError("a search setting is out of range")
        self.model, self.distortion_limit, self.jump_limit = model, distortion_limit, jump_limit
        self.weights = Weights(
            tuple_lm=model.weight("TupleLM"),
            target_lm=model.weight("TargetLM"),
            class_lm=model.weight("ClassLM"),
            distortion=model.weight("Distortion"),
            jumps=model.weight("Jumps"),
            gap_words=model.weight("GapWords"),
        )
        # Margins are in units of the language models' weight, so that scaling all weights changes nothing.
        cdef double target_weight = fabs(self.weights.target_lm) + fabs(self.weights.class_lm)
        cdef double all_weight = target_weight + fabs(self.weights.tuple_lm)
        self.margin = CONTEXT_GAIN * target_weight
        self.lattice = Lattice(keep_rivals)
        self.groups = Groups(beam, list_size, threshold * (all_weight or 1), self.lattice)
        self.options = Options(model, distortion_limit, options)

    cdef int run(self, Sentences sentences, Py_ssize_t line) except -1:
        """A narrow beam can fill with hypotheses that are a jump short. Then the search is run again without them."""
        self.options.find(sentences, line)
        self.is_cautious = False
        if not self._fill_lattice():
            self.is_cautious = True
            self._fill_lattice()
        return 0

    cdef int _fill_lattice(self) except -1:
        """Returns whether a hypothesis covered the whole sentence."""
        cdef int length = self.options.length, covered, node
        cdef Hypothesis hypothesis
        self.lattice.clear()
        self.groups.clear()
        self.kept.assign(1, self._empty_hypothesis())
        for covered in range(length + 1):
            if covered:
                self.groups.take_best(self.groups.covering(covered), covered == length, self.kept)
            for hypothesis in self.kept:
                PyErr_CheckSignals()
                node = self.lattice.nodes.size()
                self.lattice.nodes.push_back(hypothesis.arc)
                if covered < length:
                    self._expand(hypothesis, node, covered)
                else:
                    self.lattice.add_end(node, hypothesis.arc.score + self._ending(&hypothesis))
        return not self.kept.empty()

    cdef Hypothesis _empty_hypothesis(self) noexcept:
        return Hypothesis(
            coverage=Coverage(gap=0, mask=0),
            arc=Arc(previous=NONE, label=NONE, rivals=NONE, score=0),
            jumps=0,
            tuple_state=self.model.tuple_lm.start,
            target_state=self.model.target_lm.start,
            class_state=self.model.class_lm.start,
            future=self.options.future,
            total=0,
        )

    cdef int _expand(self, Hypothesis hypothesis, int node, int covered) except -1:
        """Try each tuple that starts within the distortion limit."""
        cdef Origin origin = Origin(hypothesis, node, covered, Span(-1, -1), NULL)
        cdef const Option* last
        if hypothesis.arc.label != NONE:
            last = &self.options.options[hypothesis.arc.label]
            origin.span = span_of(&self.options.matches[last.match])
            origin.next_ways = &last.entry.orientations[NEXT]
        cdef int first_word = max(hypothesis.coverage.gap, origin.span.end + 1 - self.distortion_limit)
        cdef int last_word = min(self.options.length - 1, origin.span.end + 1 + self.distortion_limit)
        cdef const Match* match
        cdef Move move
        cdef int number
        for number in range(self.options.starting[first_word], self.options.starting[last_word + 1]):
            match = &self.options.matches[number]
            if self._is_allowed(&origin, match, &move):
                self._score_move(&origin, match, &move)
                self._try_tuples(&origin, match, &move)
        return 0

    cdef inline bint _is_allowed(self, const Origin* origin, const Match* match, Move* move) noexcept:
        """Whether the sentence can still be finished within both limits. Sets the move's coverage and jumps."""
        if not can_cover(origin.hypothesis.coverage, match.first, match.last, match.mask):
            return False
        move.coverage = covering(origin.hypothesis.coverage, match.first, match.mask)
        if _way_back(match, move.coverage) > self.distortion_limit:
            return False
        if self.jump_limit < 0:
            move.jumps = 0  # so that hypotheses recombine whatever their number
            return True
        move.jumps = origin.hypothesis.jumps + (_jump(origin, match) > 0)
        cdef int needed = 0
        if move.coverage.mask or self.is_cautious:
            needed = jumps_needed(move.coverage, match.last + 1, self.options.length, self.distortion_limit)
        return move.jumps + needed <= self.jump_limit

    cdef inline void _score_move(self, const Origin* origin, const Match* match, Move* move) noexcept:
        cdef int jump = _jump(origin, match), way_back = _way_back(match, move.coverage)
        move.way = orientation_of(origin.span, span_of(match))
        move.score = origin.hypothesis.arc.score - self.weights.distortion * jump - self.weights.jumps * (jump > 0)
        move.score -= self.weights.gap_words * skipped_words(match)
        if origin.next_ways:
            move.score += origin.next_ways[<int>move.way]
        move.future = origin.hypothesis.future - match.future
        move.ahead = move.future - max(0, self.weights.distortion * way_back + self.weights.jumps * (way_back > 0))
        move.group = self.groups.covering(origin.covered + match.words)

    cdef inline int _try_tuples(self, const Origin* origin, const Match* match, const Move* move) except -1:
        """The language models are the slow part. Hopeless tuples skip them, and the others wait for memory together."""
        cdef const Option* option
        cdef int choice
        self.hopeful.clear()
        for choice in range(match.first_option, match.last_option):
            option = &self.options.options[choice]
            if self._is_hopeless(_score_alone(move, option), move, option):
                continue
            self.hopeful.push_back(choice)
            self.model.tuple_lm.expect(origin.hypothesis.tuple_state, option.entry.token)
            if option.count:
                self.model.target_lm.expect(origin.hypothesis.target_state, option.targets[0].word)
                self.model.class_lm.expect(origin.hypothesis.class_state, option.targets[0].group)
        for choice in self.hopeful:
            self._try_tuple(origin, move, choice)
        return 0

    cdef inline bint _is_hopeless(self, double score, const Move* move, const Option* option) noexcept:
        """Whether it would be pruned even if its target words do well."""
        return score + option.target_guess + self.margin + move.ahead < move.group.floor

    cdef inline int _try_tuple(self, const Origin* origin, const Move* move, int choice) except -1:
        cdef const Option* option = &self.options.options[choice]
        cdef double score = _score_alone(move, option)
        if self._is_hopeless(score, move, option):  # the tuples before it may have raised the floor
            return 0
        cdef Step step = self.model.tuple_lm.step(origin.hypothesis.tuple_state, option.entry.token)
        score += self.weights.tuple_lm * step.score
        if self._is_hopeless(score, move, option):
            return 0
        cdef Hypothesis new = origin.hypothesis
        new.arc = Arc(previous=origin.node, label=choice, rivals=NONE, score=score)
        new.coverage, new.jumps, new.future, new.tuple_state = move.coverage, move.jumps, move.future, step.state
        self._add_target_words(&new, option)
        new.total = new.arc.score + (self._ending(&new) if new.coverage.gap == self.options.length else move.ahead)
        if new.total >= move.group.floor:
            self.groups.add(move.group, &new)
        return 0

    cdef inline void _add_target_words(self, Hypothesis* new, const Option* option) noexcept:
        cdef Step step
        cdef int i
        for i in range(option.count):
            step = self.model.target_lm.step(new.target_state, option.targets[i].word)
            new.arc.score += self.weights.target_lm * step.score
            new.target_state = step.state
        if not self.weights.class_lm:
            return
        for i in range(option.count):
            step = self.model.class_lm.step(new.class_state, option.targets[i].group)
            new.arc.score += self.weights.class_lm * step.score
            new.class_state = step.state

    cdef double _ending(self, const Hypothesis* last) noexcept:
        """Each language model's `</s>`, and the last tuple's orientation towards the end of the sentence."""
        cdef double score = self.weights.tuple_lm * self.model.tuple_lm.ending(last.tuple_state)
        score += self.weights.target_lm * self.model.target_lm.ending(last.target_state)
        score += self.weights.class_lm * self.model.class_lm.ending(last.class_state)
        if last.arc.label == NONE:
            return score
        cdef const Option* option = &self.options.options[last.arc.label]
        cdef Span end = Span(self.options.length, self.options.length)
        cdef int way = orientation_of(span_of(&self.options.matches[option.match]), end)
        return score + option.entry.orientations[NEXT + way]


cdef inline double _score_alone(const Move* move, const Option* option) noexcept:
    """With the tuple, but without the language models."""
    return move.score + option.entry.fixed + option.entry.orientations[PREVIOUS + <int>move.way]


cdef inline int _jump(const Origin* origin, const Match* match) noexcept:
    return abs(match.first - (origin.span.end + 1))


cdef inline int _way_back(const Match* match, Coverage coverage) noexcept:
    """The jump from the end of a match back to the first gap."""
    return max(0, match.last + 1 - coverage.gap)
