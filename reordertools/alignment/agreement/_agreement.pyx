# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Both directions on a batch of sentence pairs, made to agree (Liang, Taskar and Klein 2006).

In: a batch and a model. Out: the counts for the next model (the E-step), the links, or the words' odds.

Forward, each target word picks a source word; in reverse, each source word picks a target word. A pair of words
counts mostly by the product of its two posteriors, so a direction learns only what the other believes too:

                      forward  reverse  count  link
    dog      hond     0.98     0.97     0.96   yes
    the      hond     0.02     0.60     0.07   no     a rare word cannot collect its neighbours
    house    huisdeur 0.10     0.95     0.23   yes    a word may have several links

The HMMs also agree within each pair: they run twice, and in the second pass each favours the other's links.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport powf, sqrtf
from libc.stdint cimport uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from reordertools.alignment.agreement._hmm cimport Direction
from reordertools.alignment.agreement._pair_counts cimport BatchCounts, Linked, PairCounts, Sentence, code_of
from reordertools.alignment.agreement._spelling cimport Lookalike
from reordertools.base.formats._links cimport Links
from reordertools.base.runtime.vectors cimport bytes_of

# Chosen on human links; docs/results/links.md names them.
cdef float UNSUPPORTED = 0.1    # the second pass multiplies an emission by this,
cdef float SUPPORTED = 2        # plus this times the other direction's support
cdef float ONE_SIDED = 0.2      # the part of a count that needs no agreement
cdef float LEAST_SHARE = 0.25   # of an even share: a pair with less in both directions is not counted
cdef float LEAST_MEAN = 0.5001  # of a link's posteriors; one direction alone is not enough, even by rounding
cdef float NEGLIGIBLE_COUNT = 0.001, LIKELY_COUNT = 0.08
# With an encoder of weight w, a pair whose hint is h has (t + w * HINT_CHANCE * h) * (UNHINTED + HINTED * h) ** w in
# place of its chance t as a translation.
cdef float HINT_CHANCE = 0.04, UNHINTED = 0.15, HINTED = 4
cdef float BACKING_HINT = 0.02, LEAST_BACKED_MEAN = 0.45  # with such a hint, one direction is enough for a link

cpdef enum:
    PERHAPS_COUNTED = -1

cdef struct Stem:
    float rarity, per_link, unseen, spelling  # see model.py

cdef struct Posteriors:
    int pair, source, target
    float forward, reverse


cdef inline float _count(float forward, float reverse) noexcept:
    """The product is raised to the power 3/4, or the first estimates would become too confident."""
    cdef float product = forward * reverse
    cdef float alone = (forward * forward + reverse * reverse) / 2
    return (1 - ONE_SIDED) * sqrtf(product * sqrtf(product)) + ONE_SIDED * alone


def count_batch(model, batch, BatchCounts pairs not None):
    """Add to `pairs`. Returns the jump counts of the two directions."""
    cdef _Aligner aligner = _Aligner(model, batch)
    aligner.forward.jumps.start_counting()
    aligner.reverse.jumps.start_counting()
    while aligner.align_next(count_jumps=True):
        aligner.count_pairs(pairs)
    return aligner.forward.jumps.counts.base, aligner.reverse.jumps.counts.base


def link_batch(model, batch):
    cdef _Aligner aligner = _Aligner(model, batch)
    cdef Links links = Links(None)
    while aligner.align_next(count_jumps=False):
        aligner.add_agreed_links(links)
    return links


def link_both_ways(model, batch):
    """The forward and the reverse links, for a heuristic to join."""
    cdef _Aligner aligner = _Aligner(model, batch)
    cdef Links forward = Links(None), reverse = Links(None)
    while aligner.align_next(count_jumps=False):
        aligner.add_best_links(forward, reverse)
    return forward, reverse


def links_with_probabilities(model, batch, symmetrise):
    """For each pair, its links as (source, target, the mean of the two posteriors).

    They are the links of `link_batch`, or those that the function `symmetrise` makes of the two directions'.
    """
    cdef _Aligner aligner = _Aligner(model, batch)
    cdef Links links, reverse
    cdef list found = []
    while aligner.align_next(count_jumps=False):
        links = Links(None)
        if symmetrise is None:
            aligner.add_agreed_links(links)
        else:
            reverse = Links(None)
            aligner.add_best_links(links, reverse)
            links = symmetrise(links, reverse)
        # Rounding may take a mean a little over 1.
        found.append([(i, j, min(1.0, aligner.mean_posterior(i, j))) for i, j in links[0]])
    return found


def posteriors_of(model, batch, float least):
    """The bytes of a `Posteriors` for each two words whose posteriors add up to at least this, in order of pairs."""
    cdef _Aligner aligner = _Aligner(model, batch)
    cdef vector[Posteriors] found
    cdef float forward, reverse
    cdef int i, j
    while aligner.align_next(count_jumps=False):
        for j in range(aligner.target.length):
            for i in range(aligner.source.length):
                forward, reverse = aligner.forward.posterior_row(j)[i], aligner.reverse.posterior_row(i)[j]
                if forward + reverse >= least:
                    found.push_back(Posteriors(aligner.next_pair - 1, i, j, forward, reverse))
    return bytes_of(found)


def weigh_batch(model, batch, const int[::1] times_counted, float[::1] source_odds, float[::1] target_odds):
    """Write each token's odds: its chance given the other sentence, over its chance in any text.

    The two arrays must be as long as the batch's tokens. `times_counted` says for each pair how often the model
    was trained on it, or is `PERHAPS_COUNTED`. The odds are leave-one-out, or rare words would inflate them.
    """
    cdef _Aligner aligner = _Aligner(model, batch)
    cdef size_t pair, first_lookalike = 0
    cdef int word
    while aligner.align_next(count_jumps=False):
        pair, aligner.next_lookalike = aligner.next_pair - 1, first_lookalike
        aligner.run_each_alone(pair, times_counted[pair])
        first_lookalike = aligner.next_lookalike
        # A forward row's sum, before it is scaled to 1, is the word's chance given those before it (Rabiner 1989).
        for word in range(aligner.source.length):
            source_odds[aligner.sources.starts[pair] + word] = 1 / aligner.reverse.scales[word]
        for word in range(aligner.target.length):
            target_odds[aligner.targets.starts[pair] + word] = 1 / aligner.forward.scales[word]


@cython.final
cdef class _Side:
    cdef const uint32_t[::1] tokens, starts
    cdef const Stem[::1] stems

    def __init__(self, side, stem_weights):
        self.tokens, self.starts = side
        self.stems = stem_weights

    cdef Sentence sentence(self, size_t pair) noexcept:
        cdef Sentence sentence
        sentence.stems = &self.tokens[self.starts[pair]]
        sentence.length = self.starts[pair + 1] - self.starts[pair]
        return sentence

    cdef bint has_unknown(self, Sentence sentence) noexcept:
        cdef int word
        for word in range(sentence.length):
            if sentence.stems[word] + 1 == self.stems.shape[0]:
                return True
        return False


@cython.final
cdef class _Aligner:
    """Goes through a batch, holding the posteriors of one pair at a time."""

    cdef _Side sources, targets
    cdef bytes lookalikes, hints
    cdef size_t next_pair, next_lookalike, next_hint
    cdef float hint_weight
    cdef vector[char] is_backed  # by a hint, as [source word, target word]
    cdef PairCounts linked
    cdef vector[float] counts    # the model's, for this pair's words, as [source word, target word]
    cdef vector[Linked] counted  # what this pair adds to the next model's counts
    cdef vector[float] reverse_posteriors  # of those, while their `count` holds the forward ones
    cdef bint with_jumps
    cdef Direction forward, reverse
    cdef Sentence source, target

    def __init__(self, model, batch):
        self.sources, self.targets = _Side(batch.source, model.source.stems), _Side(batch.target, model.target.stems)
        self.lookalikes, self.hints, self.hint_weight = batch.lookalikes, batch.hints, batch.hint_weight
        self.linked = model.pairs
        self.with_jumps = model.with_jumps
        self.forward = Direction(model.target.jumps, model.target.empty)
        self.reverse = Direction(model.source.jumps, model.source.empty)

    cdef bint align_next(self, bint count_jumps) except -1:
        """False at the end of the batch."""
        cdef size_t pair = self.next_pair
        PyErr_CheckSignals()
        if pair + 1 == <size_t>self.sources.starts.shape[0]:
            return False
        self.next_pair += 1
        self.source, self.target = self.sources.sentence(pair), self.targets.sentence(pair)
        self.forward.start(self.source, self.target, self.with_jumps)
        self.reverse.start(self.target, self.source, self.with_jumps)
        self._set_emissions()
        self._add_lookalikes(pair)
        if self.hint_weight:
            self._follow_hints(pair)
        if self.with_jumps:
            self.forward.run_hmm(False)
            self.reverse.run_hmm(False)
            _favour_links_of(self.reverse, self.forward)
            _favour_links_of(self.forward, self.reverse)
            self.forward.run_hmm(count_jumps)
            self.reverse.run_hmm(count_jumps)
        else:
            self.forward.run_model_1()
            self.reverse.run_model_1()
        return True

    cdef int run_each_alone(self, size_t pair, int times_counted) except -1:
        """Run both HMMs again on the pair that was just aligned, without the other's support.

        They go without hints too, which say where a word's partner is, even in a pair that is no translation.
        """
        cdef int i, j
        cdef uint64_t code
        cdef float count
        cdef Stem source, target
        cdef unordered_map[uint64_t, float] own
        self._set_emissions()
        for i in range(self.source.length if times_counted else 0):
            for j in range(self.target.length):
                count = _count(self.forward.posterior_row(j)[i], self.reverse.posterior_row(i)[j])
                if count > NEGLIGIBLE_COUNT:
                    own[code_of(self.source.stems[i], self.target.stems[j])] += count
        if times_counted == PERHAPS_COUNTED:
            times_counted = self._seems_counted(own)
        for i in range(self.source.length):
            source = self.sources.stems[self.source.stems[i]]
            for j in range(self.target.length):
                target = self.targets.stems[self.target.stems[j]]
                code = code_of(self.source.stems[i], self.target.stems[j])
                if own.count(code):
                    count = self.linked.count(code)
                    count -= min(count, times_counted * own[code])
                    self.forward.emission_row(j)[i] = count * source.per_link * target.rarity + source.unseen
                    self.reverse.emission_row(i)[j] = count * target.per_link * source.rarity + target.unseen
        self._add_lookalikes(pair)
        self.forward.run_hmm(False)
        self.reverse.run_hmm(False)
        return 0

    cdef bint _seems_counted(self, unordered_map[uint64_t, float]& own) noexcept:
        """For a model that does not list its pairs. Training would have kept this one's stems and likely links."""
        if self.sources.has_unknown(self.source) or self.targets.has_unknown(self.target):
            return False
        for entry in own:
            if entry.second > LIKELY_COUNT and self.linked.count(entry.first) < NEGLIGIBLE_COUNT:
                return False
        return True

    cdef int _set_emissions(self) except -1:
        """The chance of one word as the other's translation, over its chance in any text."""
        cdef int i, j
        cdef Stem source, target
        cdef float count
        self.linked.look_up(self.source, self.target, self.counts)
        for i in range(self.source.length):
            source = self.sources.stems[self.source.stems[i]]
            for j in range(self.target.length):
                target = self.targets.stems[self.target.stems[j]]
                count = self.counts[i * self.target.length + j]
                self.forward.emission_row(j)[i] = count * source.per_link * target.rarity + source.unseen
                self.reverse.emission_row(i)[j] = count * target.per_link * source.rarity + target.unseen
        return 0

    cdef void _add_lookalikes(self, size_t pair) noexcept:
        cdef const Lookalike* lookalikes = <const Lookalike*><const char*>self.lookalikes
        cdef size_t count = len(self.lookalikes) // sizeof(Lookalike)
        cdef int i, j
        cdef Stem source, target
        cdef float likeness
        while self.next_lookalike < count and lookalikes[self.next_lookalike].pair == pair:
            i, j = lookalikes[self.next_lookalike].source, lookalikes[self.next_lookalike].target
            likeness = lookalikes[self.next_lookalike].likeness
            source, target = self.sources.stems[self.source.stems[i]], self.targets.stems[self.target.stems[j]]
            self.forward.emission_row(j)[i] += likeness * source.spelling * target.rarity
            self.reverse.emission_row(i)[j] += likeness * target.spelling * source.rarity
            self.next_lookalike += 1

    cdef void _follow_hints(self, size_t pair) noexcept:
        cdef const Lookalike* hints = <const Lookalike*><const char*>self.hints
        cdef size_t count = len(self.hints) // sizeof(Lookalike)
        cdef float chance, factor, unhinted = powf(UNHINTED, self.hint_weight)
        cdef float* forward
        cdef float* reverse
        cdef int i, j
        self.is_backed.assign(self.source.length * self.target.length, False)
        while self.next_hint < count and hints[self.next_hint].pair == pair:
            i, j = hints[self.next_hint].source, hints[self.next_hint].target
            chance = self.hint_weight * HINT_CHANCE * hints[self.next_hint].likeness
            factor = powf(1 + HINTED / UNHINTED * hints[self.next_hint].likeness, self.hint_weight)
            forward, reverse = &self.forward.emission_row(j)[i], &self.reverse.emission_row(i)[j]
            forward[0] = (forward[0] + chance * self.targets.stems[self.target.stems[j]].rarity) * factor
            reverse[0] = (reverse[0] + chance * self.sources.stems[self.source.stems[i]].rarity) * factor
            self.is_backed[i * self.target.length + j] = hints[self.next_hint].likeness >= BACKING_HINT
            self.next_hint += 1
        for i in range(self.source.length):
            for j in range(self.target.length):
                self.forward.emission_row(j)[i] *= unhinted
                self.reverse.emission_row(i)[j] *= unhinted

    cdef int count_pairs(self, BatchCounts pairs) except -1:
        """Each two words are written down, and then kept or not, since a branch would often be mispredicted."""
        cdef int i, j, size = 0
        cdef float forward, reverse
        self.counted.resize(self.source.length * self.target.length)
        self.reverse_posteriors.resize(self.counted.size())
        cdef Linked* counted = self.counted.data()
        for i in range(self.source.length):
            for j in range(self.target.length):
                forward, reverse = self.forward.posterior_row(j)[i], self.reverse.posterior_row(i)[j]
                counted[size].source, counted[size].target = self.source.stems[i], self.target.stems[j]
                counted[size].count, self.reverse_posteriors[size] = forward, reverse
                size += max(forward * self.source.length, reverse * self.target.length) >= LEAST_SHARE
        for i in range(size):
            counted[i].count = _count(counted[i].count, self.reverse_posteriors[i])
        return pairs.add_all(counted, size)

    cdef inline float mean_posterior(self, int i, int j) noexcept:
        return (self.forward.posterior_row(j)[i] + self.reverse.posterior_row(i)[j]) / 2

    cdef int add_agreed_links(self, Links links) except -1:
        cdef int i, j
        cdef bint is_backed
        for j in range(self.target.length):
            for i in range(self.source.length):
                is_backed = self.hint_weight and self.is_backed[i * self.target.length + j]
                if self.mean_posterior(i, j) > (LEAST_BACKED_MEAN if is_backed else LEAST_MEAN):
                    links.add(i, j)
        return links.end_sentence(False)

    cdef int add_best_links(self, Links forward, Links reverse) except -1:
        cdef int i, j
        for j in range(self.target.length):
            i = _best_partner(self.forward, j)
            if i >= 0:
                forward.add(i, j)
        for i in range(self.source.length):
            j = _best_partner(self.reverse, i)
            if j >= 0:
                reverse.add(i, j)
        forward.end_sentence(True)
        return reverse.end_sentence(True)


cdef void _favour_links_of(Direction other, Direction direction) noexcept:
    """`other` gives a word one link at most, so that link supports its two neighbours as well."""
    cdef int given, emitted
    cdef const float* support
    for given in range(direction.given.length):
        support = other.posterior_row(given)
        for emitted in range(direction.emitted.length):
            direction.emission_row(emitted)[given] *= (
                UNSUPPORTED + SUPPORTED * (support[emitted - 1] + support[emitted] + support[emitted + 1])
            )


cdef int _best_partner(Direction direction, int word) noexcept:
    """-1 if the empty word is the likeliest."""
    cdef const float* posterior = direction.posterior_row(word)
    cdef int position, best = 0
    cdef float empty = 1
    for position in range(direction.given.length):
        empty -= posterior[position]
        if posterior[position] > posterior[best]:
            best = position
    return best if posterior[best] > empty else -1
