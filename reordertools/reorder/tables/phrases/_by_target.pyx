"""What can be known of a phrase pair from all the pairs with its target: Moses's `score --Inverse`.

In: the merged lines of `extract.inv`, which `_extracts.pyx` describes. Out: the records of `records.pxd`.

    in                   times          out                    pair, twice   target   its translations
    x ||| a b ||| 0-0    1              a b ||| x ||| 1-0|0-0  2 2           5        2
    x ||| a b ||| 0-1    1
    x ||| a ||| 0-0      3              a ||| x ||| 0-0        3 3           5        2

Counts are added as floats and in Moses's order, so that weights round as they do there.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport strtof
from libc.string cimport memchr, memcmp, memcpy
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.reorder.tables.phrases.keys cimport InnerLink, phrase_size, put_link, read_link
from reordertools.reorder.tables.phrases.records cimport (
    INVERSE_PAIR_COUNT, PAIR_COUNT, RECORD_WIDTH, TARGET_COUNT, TARGET_TRANSLATIONS
)
from reordertools.base.runtime.interrupts cimport allow_interrupt
from reordertools.base.runtime.vectors cimport prefetch, reserve_huge
from reordertools.base.sorting._radix cimport Records, Sorted, bytes_part, sort_items
from reordertools.base.sorting._runs cimport Merge, RunEncoder
from reordertools.base.sorting.counts cimport Count, to_count, whole_part

WIDTH = RECORD_WIDTH

cdef enum:
    HIGHEST_COUNTED = 10  # discounting asks how many pairs have each count up to this
    FETCH_AHEAD = 8

# What follows the two phrases in a line, and how many times that line comes.
ctypedef pair[string, size_t] Ending

cdef struct Pair:
    size_t start  # of its key in `keys`
    uint32_t source_size, size
    float counts[RECORD_WIDTH]

# The sum of some endings' weights, and the links that have most of it.
cdef struct Choice:
    float total
    const char* links
    size_t size


@cython.final
cdef class TargetGroups:
    """Call `collect` and `write` in turn until `collect` finds nothing more."""

    cdef Merge records
    cdef bint has_record  # whether `records` stands at one that is not yet taken
    cdef vector[Pair] pairs
    cdef vector[char] keys
    cdef vector[Ending] inverse, direct  # one phrase pair's
    cdef vector[size_t] with_count       # the number of all pairs, and then of those with each count

    def __init__(self, Merge records not None):
        if records.width != 1:
            raise ValueError("the runs have another number of counts")
        self.records, self.has_record = records, records.advance()
        self.with_count.resize(HIGHEST_COUNTED + 1)

    def collect(self, size_t memory):
        """Take whole targets until about `memory` bytes are in use. Returns whether there were any."""
        cdef size_t each = sizeof(Pair) + 2 * sizeof(Sorted)
        self.pairs.clear()
        self.keys.clear()
        reserve_huge(self.pairs, memory // each)
        reserve_huge(self.keys, memory)
        while self.has_record and self.keys.size() + each * self.pairs.size() <= memory:
            self._take_target()
        return not self.pairs.empty()

    cdef int _take_target(self) except -1:
        cdef size_t target_size = phrase_size(self.records.key, self.records.size), first = self.pairs.size(), i
        cdef float total = 0
        self._take_pair(target_size)
        while self.has_record and self.records.shared >= target_size:
            self._take_pair(target_size)
        for i in range(first, self.pairs.size()):
            total += self.pairs[i].counts[<int>INVERSE_PAIR_COUNT]
        for i in range(first, self.pairs.size()):
            self.pairs[i].counts[<int>TARGET_COUNT] = total
            self.pairs[i].counts[<int>TARGET_TRANSLATIONS] = self.pairs.size() - first
        return 0

    cdef int _take_pair(self, size_t target_size) except -1:
        cdef const char* key = self.records.key
        cdef Pair taken
        taken.start = self.keys.size()
        taken.source_size = phrase_size(key + target_size, self.records.size - target_size)
        cdef size_t phrases_size = target_size + taken.source_size
        self._append(key + target_size, taken.source_size)
        self._append(key, target_size)
        self._take_endings(phrases_size)
        cdef Choice inverse = _choose(self.inverse), direct = _choose(self.direct)
        self._append(direct.links, direct.size)
        if self.inverse.size() > 1:
            self._append_if_other(_swapped(string(inverse.links, inverse.size)), direct)
        taken.size = self.keys.size() - taken.start
        taken.counts[<int>PAIR_COUNT], taken.counts[<int>INVERSE_PAIR_COUNT] = direct.total, inverse.total
        self.pairs.push_back(taken)
        self.with_count[0] += 1
        if 1 <= direct.total + 0.99999 < HIGHEST_COUNTED + 1:
            self.with_count[<size_t>(direct.total + 0.99999)] += 1
        return 0

    cdef int _take_endings(self, size_t phrases_size) except -1:
        """Read the links and weights of one phrase pair, in the form of each of the two extract files."""
        cdef size_t count = 0
        while not count or (self.has_record and self.records.shared >= phrases_size):
            if count == self.inverse.size():
                self.inverse.resize(count + 1)
                self.direct.resize(count + 1)
            self.inverse[count].first.assign(self.records.key + phrases_size, self.records.size - phrases_size)
            self.direct[count].first.assign(self.inverse[count].first)
            _swap_links(self.direct[count].first)
            self.inverse[count].second = self.direct[count].second = whole_part(self.records.counts[0])
            self.has_record = self.records.advance()
            count += 1
        self.inverse.resize(count)
        self.direct.resize(count)
        sort(self.direct.begin(), self.direct.end())
        return 0

    cdef int _append_if_other(self, const string& links, Choice direct) except -1:
        if links.size() != direct.size or memcmp(links.data(), direct.links, direct.size):
            self._append(b"|", 1)
            self._append(links.data(), links.size())
        return 0

    cdef inline int _append(self, const char* text, size_t size) except -1:
        self.keys.insert(self.keys.end(), text, text + size)
        return 0

    def write(self, RunEncoder run not None):
        """The pairs came in their targets' order, and the sort is stable, so it need only look at their sources."""
        cdef vector[Sorted] order
        cdef Count counts[RECORD_WIDTH]
        cdef const Pair* taken
        cdef size_t at
        cdef int i
        if run.width != RECORD_WIDTH:
            raise ValueError("the run has another number of counts")
        sort_items(<void*>self, Records(self.pairs.data(), sizeof(Pair)), self.pairs.size(), _source_part, order)
        for at in range(order.size()):
            allow_interrupt(at)
            if at + 2 * FETCH_AHEAD < order.size():
                prefetch(&self.pairs[order[at + 2 * FETCH_AHEAD].item])
                prefetch(&self.keys[self.pairs[order[at + FETCH_AHEAD].item].start])
            taken = &self.pairs[order[at].item]
            for i in range(RECORD_WIDTH):
                counts[i] = to_count(taken.counts[i])
            run.add(&self.keys[taken.start], taken.size, counts)

    def counts_of_counts(self):
        """The number of all pairs so far, and then of those with the counts 1 to 10. A fraction counts as a whole."""
        return self.with_count


cdef uint64_t _source_part(void* groups, uint32_t item, int depth) noexcept:
    cdef const Pair* taken = &(<TargetGroups>groups).pairs[item]
    return bytes_part(&(<TargetGroups>groups).keys[taken.start], taken.source_size, depth)


cdef inline size_t _links_size(const string& ending) noexcept:
    cdef const char* bars = <const char*>memchr(ending.data(), b"|", ending.size())
    return bars - 1 - ending.data() if bars else ending.size()


cdef inline void _swap_links(string& ending) noexcept:
    """`0-1 2-0 ||| 0.5` becomes `1-0 0-2 ||| 0.5`."""
    cdef char* at = &ending[0]
    cdef const char* end = at + _links_size(ending)
    cdef char swapped[8]
    cdef InnerLink link
    cdef size_t size
    while at < end:
        read_link(at, end, &link)
        size = put_link(swapped, link.second, link.first) - swapped
        memcpy(at, swapped, size - 1)
        at += size


cdef inline string _swapped(string links) noexcept:
    _swap_links(links)
    return links


cdef Choice _choose(const vector[Ending]& endings) except *:
    """The endings are sorted, so those with the same links are side by side."""
    cdef Choice best = Choice(0, NULL, 0)
    cdef float most = -1, share = 0, weight
    cdef const char* links
    cdef size_t i, size
    for i in range(endings.size()):
        links, size = endings[i].first.c_str(), _links_size(endings[i].first)
        weight = strtof(links + size + len(b" ||| "), NULL) if size < endings[i].first.size() else 1
        for _ in range(endings[i].second):
            best.total += weight
            share += weight
        if i + 1 < endings.size() and _has_links(endings[i + 1].first, links, size):
            continue
        if share > most or (share == most and _rank(best.links, best.size) < _rank(links, size)):
            most, best.links, best.size = share, links, size
        share = 0
    return best


cdef inline bint _has_links(const string& ending, const char* links, size_t size) noexcept:
    return _links_size(ending) == size and not memcmp(ending.data(), links, size)


cdef vector[pair[int, int]] _rank(const char* links, size_t size) except *:
    """In a tie Moses keeps the greater links. It compares, for each word of the second phrase in turn, the lists of
    that word's partners, where a list that goes on is greater than one that ends."""
    cdef vector[pair[int, int]] rank
    cdef const char* end = links + size
    cdef InnerLink link
    cdef size_t i
    while links < end:
        links = read_link(links, end, &link)
        rank.push_back(pair[int, int](link.second, link.first))
    sort(rank.begin(), rank.end())
    for i in range(rank.size()):
        rank[i].first = -rank[i].first
    return rank
