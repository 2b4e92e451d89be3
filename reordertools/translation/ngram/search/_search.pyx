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
Unlike the paper's, they are ranked with a future cost: the best tuples for each untranslated stretch, and the jumps.
The language models are the slow part. So a new hypothesis first competes on an estimate of their scores, whose only
context is the class of the word before. Those that are left when their group's turn comes get the real ones,
in `_histories.pyx`.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from reordertools.translation.ngram.model.records cimport MASK_BITS
from reordertools.translation.ngram.search._groups cimport Candidate, empty, room_for
from reordertools.translation.ngram.search._options cimport skipped_words, span_of
from reordertools.translation.ngram.search.coverage cimport (
    WINDOW, can_cover, count_ones, covering, jumps_needed, leading_zeros, next_stretch
)
from reordertools.reorder.tables.orientation._rule cimport NEXT, PREVIOUS, orientation_of
from reordertools.reorder.words._lattice cimport NONE, Arc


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
            distortion=model.weight("Distortion"),
            jumps=model.weight("Jumps"),
            gap_words=model.weight("GapWords"),
        )
        self.language_models = LanguageModels(model)
        # The threshold is in units of the language models' weight, so that scaling all weights changes nothing.
        cdef double unit = self.language_models.total_weight()
        self.lattice = Lattice(keep_rivals)
        self.groups = Groups(list_size, threshold * (unit or 1), self.lattice)
        self.options = Options(model, distortion_limit, options)

    cdef int run(self, Sentences sentences, Py_ssize_t line, forced) except -1:
        """A narrow beam can fill with hypotheses that are a jump short. Then the search is run again without them."""
        self.options.find(sentences, line, forced)
        self.is_cautious = False
        if not self._fill_lattice():
            self.is_cautious = True
            self._fill_lattice()
        return 0

    cdef int _fill_lattice(self) except -1:
        """Returns whether a hypothesis covered the whole sentence."""
        cdef int length = self.options.length, covered, node
        cdef const Hypothesis* hypothesis
        cdef size_t i
        self.lattice.clear()
        self.groups.start(max(self.beam, self.budget // max(length, 1)))
        self.kept.assign(1, self._empty_hypothesis())
        if not length:
            self.language_models.add_ending(&self.kept[0])
        for covered in range(length + 1):
            if covered:
                self._score_group(self.groups.covering(covered))
                self.groups.take_best(self.scored, covered == length, self.kept)
            for i in range(self.kept.size()):
                PyErr_CheckSignals()
                hypothesis = &self.kept[i]
                node = self.lattice.nodes.size()
                self.lattice.nodes.push_back(hypothesis.arc)
                if covered < length:
                    self._expand(hypothesis[0], node, covered)
                else:
                    self.lattice.add_end(node, hypothesis.total)
        return not self.kept.empty()

    cdef Hypothesis _empty_hypothesis(self) noexcept:
        cdef Hypothesis first
        first.coverage, first.jumps, first.total = Coverage(gap=0, mask=0), 0, 0
        first.arc = Arc(previous=NONE, label=NONE, rivals=NONE, score=0)
        first.history = self.language_models.start()
        return first

    cdef int _expand(self, Hypothesis hypothesis, int node, int covered) except -1:
        """Try each tuple that starts within the distortion limit."""
        cdef const float* affinities = self.model.affinities_after(hypothesis.history.last_class)
        cdef Origin origin = Origin(hypothesis, node, covered, Span(-1, -1), NULL, affinities)
        cdef const Option* last
        if hypothesis.arc.label != NONE:
            last = &self.options.options[hypothesis.arc.label]
            origin.span = span_of(&self.options.matches[last.match])
            origin.next_ways = &last.orientations[NEXT]
        cdef int first_word = max(hypothesis.coverage.gap, origin.span.end + 1 - self.distortion_limit)
        cdef int last_word = min(self.options.length - 1, origin.span.end + 1 + self.distortion_limit)
        cdef const Match* match
        cdef Move move
        cdef int number
        move.history, move.node = hypothesis.history, node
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
        move.ahead = self._estimate_rest(move.coverage, match.last + 1)

    cdef inline double _jump_cost(self, int words) noexcept:
        return self.weights.distortion * words + self.weights.jumps * (words > 0)

    cdef inline double _estimate_rest(self, Coverage coverage, int next_word) noexcept:
        """The score of translating all that is left from left to right, with the jumps which that takes."""
        cdef double rest = 0
        cdef int start, end
        while coverage.gap < self.options.length:
            start = coverage.gap
            end = next_stretch(&coverage, self.options.length)
            rest += self.options.estimate(start, end) - self._jump_cost(abs(start - next_word))
            next_word = end
        return rest

    cdef inline int _offer_tuples(self, const Origin* origin, const Match* match, const Move* move) except -1:
        """Add a candidate for each of the match's tuples. Its language-model scores are only estimated so far."""
        cdef Group* group = self.groups.covering(origin.covered + match.words)
        cdef const Option* options = self.options.options.data()
        cdef const Option* option
        cdef double start = move.score + move.ahead, floor = group.floor, total
        cdef int choice, way = PREVIOUS + <int>move.way, way_on = NEXT + <int>move.way_on, count = 0
        cdef int number = group.moves.size()
        if start + options[match.first_option].hope < floor:
            return 0
        cdef Candidate* new = room_for(group, match.last_option - match.first_option)
        for choice in range(match.first_option, match.last_option):
            option = options + choice
            if start + option.hope < floor:  # an affinity seldom makes up for this
                break
            total = start + (option.fixed + option.estimate + option.orientations[way] + option.orientations[way_on])
            total += origin.affinities[option.opening.group] * (option.count > 0)
            new[count].total, new[count].move, new[count].option = total, number, choice
            count += total >= floor
        return self.groups.add(group, move, count) if count else 0

    cdef int _score_group(self, Group* group) except -1:
        """Make hypotheses of the group's best candidates, with the language models' real scores, and empty it."""
        cdef const Option* option
        cdef const Move* move
        cdef Hypothesis* new
        cdef size_t i
        self.groups.trim(group)
        self.scored.resize(group.size)
        for i in range(group.size):
            new, move = &self.scored[i], &group.moves[group.candidates[i].move]
            new.arc.previous, new.arc.label, new.arc.rivals = move.node, group.candidates[i].option, NONE
            option = &self.options.options[new.arc.label]
            new.coverage, new.history, new.jumps = move.coverage, move.history, move.jumps
            new.arc.score = move.score + option.fixed + option.orientations[PREVIOUS + <int>move.way]
            new.total = move.ahead + option.orientations[NEXT + <int>move.way_on]
        self.language_models.score(self.scored, self.options)
        for i in range(group.size):
            new = &self.scored[i]
            new.total += new.arc.score
            if new.coverage.gap == self.options.length:
                self.language_models.add_ending(new)
        empty(group)
        return 0


cdef inline int _jump(const Origin* origin, const Match* match) noexcept:
    return abs(match.first - (origin.span.end + 1))
