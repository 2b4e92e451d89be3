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
The language models are the slow part. So a new hypothesis first competes on a guess at their scores, whose only
context is the class of the word before. Those that are left when their group's turn comes get the real ones.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport fabs
from libc.stdint cimport uint32_t, uint64_t

from reordertools.lm._arpa cimport ArpaModel, State, Step
from reordertools.ngram._groups cimport Group
from reordertools.ngram._model cimport TargetWord
from reordertools.ngram._options cimport skipped_words, span_of
from reordertools.ngram.coverage cimport (
    MASK_BITS, WINDOW, can_cover, count_ones, covering, jumps_needed, leading_zeros, next_stretch
)
from reordertools.orientation._rule cimport NEXT, PREVIOUS, orientation_of
from reordertools.runtime._lattice cimport NONE, Arc


@cython.final
cdef class Search:
    """With the weights that the model has now. A negative jump limit means none.

    A short sentence's beam widens until it keeps `budget` hypotheses in all its groups.
    """

    def __init__(
        self, Model model not None, int distortion_limit, int jump_limit, size_t beam, size_t list_size,
        double threshold, size_t options, bint keep_rivals, size_t budget,
    ):
        if not 0 <= distortion_limit < WINDOW or not beam or not list_size or not options:
            raise ValueError("a search setting is out of range")
        self.model, self.distortion_limit, self.jump_limit = model, distortion_limit, jump_limit
        self.beam, self.budget = beam, budget
        self.weights = Weights(
            tuple_lm=model.weight("TupleLM"),
            target_lm=model.weight("TargetLM"),
            class_lm=model.weight("ClassLM"),
            distortion=model.weight("Distortion"),
            jumps=model.weight("Jumps"),
            gap_words=model.weight("GapWords"),
        )
        # The threshold is in units of the language models' weight, so that scaling all weights changes nothing.
        cdef double unit = fabs(self.weights.tuple_lm) + fabs(self.weights.target_lm) + fabs(self.weights.class_lm)
        self.lattice = Lattice(keep_rivals)
        self.groups = Groups(list_size, threshold * (unit or 1), self.lattice)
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
        cdef Group* group
        self.lattice.clear()
        self.groups.start(max(self.beam, self.budget // max(length, 1)))
        self.kept.assign(1, self._empty_hypothesis())
        for covered in range(length + 1):
            if covered:
                group = self.groups.covering(covered)
                self.groups.trim(group)
                self._add_language_models(group.hypotheses)
                self.groups.take_best(group, covered == length, self.kept)
            for hypothesis in self.kept:
                PyErr_CheckSignals()
                node = self.lattice.nodes.size()
                self.lattice.nodes.push_back(hypothesis.arc)
                if covered < length:
                    self._expand(hypothesis, node, covered)
                else:
                    self.lattice.add_end(node, hypothesis.total if length else self._ending(&hypothesis))
        return not self.kept.empty()

    cdef Hypothesis _empty_hypothesis(self) noexcept:
        return Hypothesis(
            coverage=Coverage(gap=0, mask=0),
            arc=Arc(previous=NONE, label=NONE, rivals=NONE, score=0),
            jumps=0,
            tuple_state=self.model.tuple_lm.start,
            target_state=self.model.target_lm.start,
            class_state=self.model.class_lm.start,
            ahead=0,
            total=0,
        )

    cdef int _expand(self, Hypothesis hypothesis, int node, int covered) except -1:
        """Try each tuple that starts within the distortion limit."""
        cdef const float* affinities = self.model.affinities_after(hypothesis.class_state)
        cdef Origin origin = Origin(hypothesis, node, covered, Span(-1, -1), NULL, affinities)
        cdef const Option* last
        if hypothesis.arc.label != NONE:
            last = self._last_option(&hypothesis)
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
                self._offer_tuples(&origin, match, &move)
        return 0

    cdef inline bint _is_allowed(self, const Origin* origin, const Match* match, Move* move) noexcept:
        """Whether the sentence may still be finished within m and j. Sets the move's coverage and jumps."""
        if not can_cover(origin.hypothesis.coverage, match.first, match.last, match.mask):
            return False
        move.coverage = covering(origin.hypothesis.coverage, match.first, match.mask)
        if match.last + 1 - move.coverage.gap > self.distortion_limit:  # the way back
            return False
        if self.jump_limit < 0:
            move.jumps = 0  # so that hypotheses recombine whatever their number
            return True
        move.jumps = origin.hypothesis.jumps + (_jump(origin, match) > 0)
        cdef int needed = 0
        if move.coverage.mask or self.is_cautious:
            needed = jumps_needed(move.coverage, match.last + 1, self.options.length, self.distortion_limit)
        if move.jumps + needed > self.jump_limit >= move.jumps and move.coverage.mask and not self.is_cautious:
            needed -= self._stretches_bridged(move.coverage)
        return move.jumps + needed <= self.jump_limit

    cdef int _stretches_bridged(self, Coverage coverage) noexcept:
        """How many untranslated stretches a tuple with gaps could enter from an earlier one, with no jump."""
        cdef int top = MASK_BITS - leading_zeros(coverage.mask), i
        cdef uint64_t spanned = 0
        cdef const Match* match
        for i in range(self.options.gapped_starting[coverage.gap], self.options.gapped_starting[coverage.gap + top]):
            match = &self.options.matches[self.options.gapped[i]]
            if not coverage.mask & match.mask << (match.first - coverage.gap):
                spanned |= ((<uint64_t>2 << (match.last - match.first)) - 2) << (match.first - coverage.gap)
        return count_ones(spanned & coverage.mask << 1 & ~coverage.mask)

    cdef inline void _score_move(self, const Origin* origin, const Match* match, Move* move) noexcept:
        cdef int gap = move.coverage.gap
        move.way = orientation_of(origin.span, span_of(match))
        move.way_on = orientation_of(span_of(match), Span(gap, gap))
        move.score = origin.hypothesis.arc.score - self._jump_cost(_jump(origin, match))
        move.score -= self.weights.gap_words * skipped_words(match)
        if origin.next_ways:
            move.score += origin.next_ways[<int>move.way]
        move.ahead = self._guess_rest(move.coverage, match.last + 1)

    cdef inline double _jump_cost(self, int words) noexcept:
        return self.weights.distortion * words + self.weights.jumps * (words > 0)

    cdef inline double _guess_rest(self, Coverage coverage, int next_word) noexcept:
        """The score of translating all that is left from left to right, with the jumps which that takes."""
        cdef double rest = 0
        cdef int start, end
        while coverage.gap < self.options.length:
            start = coverage.gap
            end = next_stretch(&coverage, self.options.length)
            rest += self.options.guess(start, end) - self._jump_cost(abs(start - next_word))
            next_word = end
        return rest

    cdef inline int _offer_tuples(self, const Origin* origin, const Match* match, const Move* move) except -1:
        """A hypothesis for each of the match's tuples, still without the language models' scores for that tuple."""
        cdef Group* group = self.groups.covering(origin.covered + match.words)
        cdef Hypothesis new = origin.hypothesis
        cdef const Option* option
        cdef int choice
        new.coverage, new.jumps = move.coverage, move.jumps
        for choice in range(match.first_option, match.last_option):
            option = &self.options.options[choice]
            if move.score + move.ahead + option.hope < group.floor:  # an affinity seldom makes up for this
                break
            new.arc = Arc(previous=origin.node, label=choice, rivals=NONE, score=move.score + option.entry.fixed)
            new.arc.score += option.entry.orientations[PREVIOUS + <int>move.way]
            new.ahead = move.ahead + option.entry.orientations[NEXT + <int>move.way_on]
            new.total = new.arc.score + option.guess + new.ahead
            if option.count:
                new.total += origin.affinities[option.targets[0].group]
            if new.total >= group.floor:
                self.groups.add(group, &new)
        return 0

    cdef void _add_language_models(self, vector[Hypothesis]& group) noexcept:
        """Replace each guess by the real scores. All take each step together, so their waits for memory overlap."""
        cdef int longest = 0, place
        cdef size_t i
        self._add_tuples(group)
        for i in range(group.size()):
            longest = max(longest, self._last_option(&group[i]).count)
        for place in range(longest):
            self._add_target_words(group, place)
        for i in range(group.size()):
            group[i].total = group[i].arc.score + group[i].ahead
            if group[i].coverage.gap == self.options.length:
                group[i].total += self._ending(&group[i])

    cdef inline void _add_tuples(self, vector[Hypothesis]& group) noexcept:
        cdef Hypothesis* one
        cdef size_t i
        for i in range(group.size()):
            self.model.tuple_lm.expect(group[i].tuple_state, self._last_option(&group[i]).entry.token)
        for i in range(group.size()):
            one = &group[i]
            one.arc.score += self.weights.tuple_lm * _advance(
                self.model.tuple_lm, &one.tuple_state, self._last_option(one).entry.token
            )

    cdef inline void _add_target_words(self, vector[Hypothesis]& group, int place) noexcept:
        """The word at `place` in each last tuple that is long enough."""
        cdef const Option* option
        cdef Hypothesis* one
        cdef TargetWord word
        cdef size_t i
        for i in range(group.size()):
            option = self._last_option(&group[i])
            if place < option.count:
                self.model.target_lm.expect(group[i].target_state, option.targets[place].word)
                self.model.class_lm.expect(group[i].class_state, option.targets[place].group)
        for i in range(group.size()):
            one, option = &group[i], self._last_option(&group[i])
            if place < option.count:
                word = option.targets[place]
                one.arc.score += self.weights.target_lm * _advance(self.model.target_lm, &one.target_state, word.word)
                if self.weights.class_lm:
                    one.arc.score += self.weights.class_lm * _advance(self.model.class_lm, &one.class_state, word.group)

    cdef inline const Option* _last_option(self, const Hypothesis* one) noexcept:
        return &self.options.options[one.arc.label]

    cdef double _ending(self, const Hypothesis* last) noexcept:
        """Each language model's `</s>`."""
        return (
            self.weights.tuple_lm * self.model.tuple_lm.ending(last.tuple_state)
            + self.weights.target_lm * self.model.target_lm.ending(last.target_state)
            + self.weights.class_lm * self.model.class_lm.ending(last.class_state)
        )


cdef inline float _advance(ArpaModel model, State* state, uint32_t word) noexcept:
    cdef Step step = model.step(state[0], word)
    state[0] = step.state
    return step.score


cdef inline int _jump(const Origin* origin, const Match* match) noexcept:
    return abs(match.first - (origin.span.end + 1))
