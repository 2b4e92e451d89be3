"""What the words at a phrase pair's edges say about its orientation, for pairs too rare to speak for themselves.

The prior is the corpus's overall distribution times, for each of the four edge words,
(that word's distribution / the overall one) ** its power.
"""

cimport cython
from libc.math cimport pow
from libc.string cimport memcpy

from reordertools.sorting._runs cimport Merge
from reordertools.sorting.counts cimport from_count

# scripts/fit_backoff.py fits these. A power for each direction and role: words that face the other phrase count more.
POWERS = ((0.43, 0.35, 0.6, 0.21), (0.35, 0.43, 0.21, 0.6))
WORD_SMOOTHING = 10.0
LEAST_COUNT = 0.5  # a rarer word would hardly move the prior, and would only take memory


@cython.final
cdef class EdgeWords:
    def __init__(self, Merge records not None, int offset, groups, totals):
        cdef int score_of[4]
        cdef double counts[4]
        cdef double total, overall, ratio, smoothing = WORD_SMOOTHING
        cdef int direction, i, role
        self.scores, self.keys = len(groups), Vocabulary()
        for score, group in enumerate(groups):
            for part in group:
                score_of[part] = score
        for direction in range(2):
            sums = [sum([totals[4 * direction + part] for part in group]) / 2.0 ** 64 + 0.1 for group in groups]
            for value in sums:
                self.overall.push_back(value / sum(sums))
        while records.advance():
            total = 0
            for i in range(4):
                total += from_count(records.counts[offset + i])
            if total < LEAST_COUNT:
                continue
            self.keys.add(records.key, records.size - 1)
            role = records.key[0] - role_letter(0)
            for direction in range(2):
                for i in range(4):
                    counts[i] = 0
                for i in range(4):
                    counts[score_of[i]] += from_count(records.counts[offset + 4 * direction + i])
                for i in range(self.scores):
                    overall = self.overall[direction * self.scores + i]
                    ratio = (counts[i] / overall + smoothing) / (total + smoothing)
                    self.factors.push_back(pow(ratio, POWERS[direction][role]))

    cdef int prior(self, const char* key, size_t source_size, size_t size, double* prior) except -1:
        """Both directions' distributions for `source ||| ` or `source ||| target ||| `."""
        cdef const char* start = key
        cdef const char* end = key + source_size - 5
        cdef const char* at
        cdef int role, i
        cdef double total
        memcpy(prior, self.overall.data(), 2 * self.scores * sizeof(double))
        for role in range(SOURCE_FIRST, ROLES if size > source_size else TARGET_FIRST, 2):
            at = start
            while at[0] != b" ":
                at += 1
            self._apply(role, start, at, prior)
            at = end
            while at > start and at[-1] != b" ":
                at -= 1
            self._apply(role + 1, at, end, prior)
            start, end = key + source_size, key + size - 5
        for _ in range(2):
            total = 0
            for i in range(self.scores):
                total += prior[i]
            for i in range(self.scores):
                prior[i] /= total
            prior += self.scores
        return 0

    cdef int _apply(self, int role, const char* word, const char* end, double* prior) except -1:
        cdef int i
        self.spelled.assign(1, role_letter(role))
        self.spelled.insert(self.spelled.end(), word, end)
        cdef Py_ssize_t found = self.keys.find(self.spelled.data(), self.spelled.size())
        if found >= 0:
            for i in range(2 * self.scores):
                prior[i] *= self.factors[2 * self.scores * found + i]
        return 0
