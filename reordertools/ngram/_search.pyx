"""Beam search over tuples, as in Crego et al.: lists by coverage, in groups by the number of words covered."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, fabs
from libcpp.algorithm cimport nth_element, sort
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair

from reordertools.lm._arpa cimport Step
from reordertools.ngram._model cimport CLASS_LM, DISTORTION, GAP_WORDS, JUMPS, TARGET_LM, TUPLE_LM
from reordertools.ngram._options cimport Option
from reordertools.runtime.hashing cimport mix

cdef extern from *:
    int trailing_zeros "__builtin_ctzll"(unsigned long long) noexcept
    int leading_zeros "__builtin_clzll"(unsigned long long) noexcept
    int count_ones "__builtin_popcountll"(unsigned long long) noexcept

cdef enum:
    GROUPS = 64  # in a ring: no tuple covers more words

# How much better than its guess a context may make a tuple's target words, in log10.
cdef double CONTEXT_GAIN = 2


cdef inline uint64_t _hash(const Hypothesis* one) noexcept:
    cdef uint64_t code = mix(one.coverage.mask ^ <uint64_t>one.arc.label << 32)
    code = mix(code ^ (<uint64_t>one.tuple_state << 32 | one.target_state))
    return mix(code ^ (<uint64_t>one.class_state << 32 | one.jumps))


cdef inline bint _same_future(const Hypothesis* one, const Hypothesis* other) noexcept:
    return (
        one.arc.label == other.arc.label and one.coverage.mask == other.coverage.mask
        and one.coverage.gap == other.coverage.gap and one.tuple_state == other.tuple_state
        and one.target_state == other.target_state and one.class_state == other.class_state
        and one.jumps == other.jumps
    )


cdef inline int* _slot(Group* group, const Hypothesis* one) noexcept:
    cdef size_t mask = group.slots.size() - 1, at = _hash(one) & mask
    while group.slots[at] >= 0 and not _same_future(&group.hypotheses[group.slots[at]], one):
        at = (at + 1) & mask
    return &group.slots[at]


cdef int _index(Group* group, size_t slots) except -1:
    cdef size_t i
    group.slots.assign(slots, -1)
    for i in range(group.hypotheses.size()):
        _slot(group, &group.hypotheses[i])[0] = i
    return 0


@cython.final
cdef class Search:
    """A negative jump limit means none."""

    def __init__(
        self, Model model not None, int distortion_limit, int jump_limit, size_t beam, size_t list_size,
        double threshold, size_t options, bint keep_rivals,
    ):
        if not 0 <= distortion_limit <= 60 or not beam or not list_size or not options:
            raise ValueError("a search setting is out of range")
        self.model, self.distortion_limit, self.jump_limit = model, distortion_limit, jump_limit
        self.beam, self.list_size, self.lattice = beam, list_size, Lattice(keep_rivals)
        cdef double target_weight = fabs(model.weights[TARGET_LM]) + fabs(model.weights[CLASS_LM])
        # In units of the language models' weight, so that scaling all weights changes nothing.
        self.threshold = threshold * (target_weight + fabs(model.weights[TUPLE_LM]) or 1)
        self.margin = CONTEXT_GAIN * target_weight
        self.options = Options(model, distortion_limit, options)
        self.groups.resize(GROUPS)

    cdef int run(self, Sentences sentences, Py_ssize_t line) except -1:
        """Fill the lattice for one sentence."""
        cdef int covered, length = sentences.length(line)
        cdef size_t number, node
        self.options.find(sentences, line)
        self.lattice.clear()
        for number in range(GROUPS):
            self.groups[number].floor = -INFINITY
        self.kept.assign(1, Hypothesis(
            Coverage(0, 0), Arc(-1, -1, -1, 0), 0,
            self.model.tuple_lm.start, self.model.target_lm.start, self.model.class_lm.start, self.options.future, 0,
        ))
        for covered in range(length + 1):
            if covered:
                self._keep_best(&self.groups[covered % GROUPS])
            for number in range(self.kept.size()):
                node = self.lattice.nodes.size()
                self.lattice.nodes.push_back(self.kept[number].arc)
                if covered < length:
                    self._expand(self.kept[number], node, covered)
                else:
                    self.lattice.add_end(node, self.kept[number].arc.score + self._ending(&self.kept[number]))
            PyErr_CheckSignals()
        return 0

    cdef int _jumps_needed(self, Coverage coverage, int next_word) noexcept:
        """One for each stretch of untranslated words, but none for a stretch that can be finished from here."""
        cdef int left = self.options.length - coverage.gap, offset = next_word - coverage.gap, end
        if not coverage.mask:
            return left and offset
        cdef int top = 64 - leading_zeros(coverage.mask)
        cdef int stretches = count_ones(coverage.mask & ~(coverage.mask << 1)) + (top < left)
        if 0 <= offset < left and not coverage.mask >> offset & 1:
            end = offset + trailing_zeros(coverage.mask >> offset) if offset < top else left
            stretches -= offset == 0 or end <= self.distortion_limit
        return stretches

    cdef int _expand(self, Hypothesis old, int node, int covered) except -1:
        cdef Hypothesis new
        cdef Model model = self.model
        cdef const double* weights = model.weights.data()
        cdef const Option* options = self.options.options.data()
        cdef const Option* option
        cdef const Match* match
        cdef const Match* before = NULL
        cdef Group* group
        cdef Step step
        cdef int gap = old.coverage.gap, next_word = 0, at, jump, way, shift, choice, i, way_back
        cdef double shared, ahead
        if old.arc.label >= 0:
            before = &self.options.matches[options[old.arc.label].match]
            next_word = before.last + 1
        new.arc.previous, new.arc.rivals = node, -1
        for at in range(
            self.options.starting[max(gap, next_word - self.distortion_limit)],
            self.options.starting[min(self.options.length, next_word + self.distortion_limit + 1)],
        ):
            match = &self.options.matches[at]
            if match.last - gap > 62 or old.coverage.mask & match.mask << (match.first - gap):
                continue
            new.coverage.mask = old.coverage.mask | match.mask << (match.first - gap)
            shift = trailing_zeros(~new.coverage.mask)
            new.coverage = Coverage(gap + shift, new.coverage.mask >> shift)
            way_back = max(0, match.last + 1 - new.coverage.gap)
            if way_back > self.distortion_limit:
                continue
            jump = abs(match.first - next_word)
            new.jumps = old.jumps + (jump > 0) if self.jump_limit >= 0 else 0
            if 0 <= self.jump_limit < new.jumps + self._jumps_needed(new.coverage, match.last + 1):
                continue
            way = orientation(before, match.first, match.last)
            shared = old.arc.score - weights[DISTORTION] * jump - weights[JUMPS] * (jump > 0)
            shared -= weights[GAP_WORDS] * (match.last - match.first + 1 - match.words)
            if before:
                shared += options[old.arc.label].entry.orientations[4 + way]
            new.future = old.future - match.future
            # The jump back to the first gap is still to be paid for.
            ahead = new.future - max(0, weights[DISTORTION] * way_back + weights[JUMPS] * (way_back > 0))
            group = &self.groups[(covered + match.words) % GROUPS]
            for choice in range(match.first_option, match.last_option):
                option = &options[choice]
                new.arc.score = shared + option.entry.fixed + option.entry.orientations[way]
                if new.arc.score + option.target_guess + self.margin + ahead < group.floor:
                    continue
                step = model.tuple_lm.step(old.tuple_state, option.entry.token)
                new.arc.score += weights[TUPLE_LM] * step.score
                if new.arc.score + option.target_guess + self.margin + ahead < group.floor:
                    continue
                new.arc.label, new.tuple_state = choice, step.state
                new.target_state, new.class_state = old.target_state, old.class_state
                for i in range(option.count):
                    step = model.target_lm.step(new.target_state, option.targets[i].word)
                    new.arc.score += weights[TARGET_LM] * step.score
                    new.target_state = step.state
                for i in range(option.count if weights[CLASS_LM] else 0):
                    step = model.class_lm.step(new.class_state, option.targets[i].group)
                    new.arc.score += weights[CLASS_LM] * step.score
                    new.class_state = step.state
                new.total = new.arc.score + (self._ending(&new) if new.coverage.gap == self.options.length else ahead)
                if new.total >= group.floor:
                    self._add(group, &new)
        return 0

    cdef double _ending(self, const Hypothesis* last) noexcept:
        cdef Model model = self.model
        cdef const Option* option
        cdef int length = self.options.length
        cdef double score = model.weights[TUPLE_LM] * model.tuple_lm.step(last.tuple_state, model.tuple_lm.end).score
        score += model.weights[TARGET_LM] * model.target_lm.step(last.target_state, model.target_lm.end).score
        score += model.weights[CLASS_LM] * model.class_lm.step(last.class_state, model.class_lm.end).score
        if last.arc.label >= 0:
            option = &self.options.options[last.arc.label]
            score += option.entry.orientations[4 + orientation(&self.options.matches[option.match], length, length)]
        return score

    cdef int _add(self, Group* group, Hypothesis* new) except -1:
        cdef Hypothesis* known
        if 2 * group.hypotheses.size() >= group.slots.size():
            _index(group, max(256, 2 * group.slots.size()))
        cdef int* slot = _slot(group, new)
        group.floor = max(group.floor, new.total - self.threshold)
        if slot[0] < 0:
            slot[0] = group.hypotheses.size()
            group.hypotheses.push_back(new[0])
            if group.hypotheses.size() // 2 > self.beam:
                self._trim(group)
            return 0
        known = &group.hypotheses[slot[0]]
        if self.lattice.recombine(&known.arc, new.arc):
            known.total = new.total
        return 0

    cdef int _trim(self, Group* group) except -1:
        """Cut a growing group down to the beam, and let nothing worse in."""
        cdef vector[pair[double, int]] ranked
        cdef vector[Hypothesis] best
        cdef size_t i
        for i in range(group.hypotheses.size()):
            ranked.push_back(pair[double, int](-group.hypotheses[i].total, i))
        nth_element(ranked.begin(), ranked.begin() + self.beam - 1, ranked.end())
        group.floor = max(group.floor, -ranked[self.beam - 1].first)
        best.reserve(group.hypotheses.size())
        for i in range(group.hypotheses.size()):
            if pair[double, int](-group.hypotheses[i].total, i) <= ranked[self.beam - 1]:
                best.push_back(group.hypotheses[i])
        group.hypotheses.swap(best)
        return _index(group, group.slots.size())

    cdef int _keep_best(self, Group* group) except -1:
        """Histogram and threshold pruning of a finished group and of each list in it."""
        cdef vector[pair[double, int]] ranked
        cdef unordered_map[uint64_t, size_t] in_list
        cdef Hypothesis* one
        cdef uint64_t coverage
        cdef size_t i
        for i in range(group.hypotheses.size()):
            if group.hypotheses[i].total >= group.floor:
                ranked.push_back(pair[double, int](-group.hypotheses[i].total, i))
        sort(ranked.begin(), ranked.end())
        self.kept.clear()
        for i in range(min(ranked.size(), self.beam)):
            one = &group.hypotheses[ranked[i].second]
            coverage = one.coverage.mask  # with the number of words covered, the mask gives the gap
            in_list[coverage] += 1
            if in_list[coverage] <= self.list_size or not coverage and one.coverage.gap == self.options.length:
                self.kept.push_back(one[0])
        group.hypotheses.clear()
        group.slots.clear()
        group.floor = -INFINITY
        return 0
