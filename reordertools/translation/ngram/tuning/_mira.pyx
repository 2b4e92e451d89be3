"""One pass of batch MIRA (Cherry and Foster 2012) over the dev set's n-best lists.

In: each candidate's features and counts (see `optimisers.py`), and the weights.
Out: the sum of the weights after each sentence.

A candidate's *gain* is the objective that recent translations would have with it among them, times their length:
in words for BLEU, and in letters for chrF.
The *hope* has the best score plus gain, and the *fear* the best score minus gain. If the hope's score leads the fear's
by less than its gain does, the weights step towards the hope's features, and away from the fear's.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, exp, fabs, sqrt
from libcpp.vector cimport vector

# The columns of `bleu_counts`: the first two start one for each length of n-gram.
cdef enum:
    ORDERS = 4
    MATCHES = 0
    NGRAMS = ORDERS
    REFERENCE_WORDS = 2 * ORDERS
    BLEU_COLUMNS = REFERENCE_WORDS + 1

# Those of `chrf_counts` may follow them.
cdef enum:
    LETTER_ORDERS = 6
    LETTER_MATCHES = BLEU_COLUMNS
    LETTER_NGRAMS = LETTER_MATCHES + LETTER_ORDERS
    REFERENCE_NGRAMS = LETTER_NGRAMS + LETTER_ORDERS
    ALL_COLUMNS = REFERENCE_NGRAMS + LETTER_ORDERS

# The length may be off by this share of the references'. Each further hundredth costs two hundredths of the score.
cdef double free_length = 0.05, length_cost = 2
FREE_LENGTH, LENGTH_COST = free_length, length_cost

cdef double LONGEST_STEP = 0.01, DECAY = 0.999

cdef struct Pick:
    size_t row
    double score, gain, objective


@cython.final
cdef class Mira:
    """`features` and `counts` are float32 matrices with a row for each candidate. A sentence's rows are together."""

    cdef bytes features, counts
    cdef size_t columns         # of the counts
    cdef vector[size_t] starts  # of each sentence's rows, and the end
    cdef vector[double] weights, background
    cdef readonly vector[double] summed

    def __init__(self, bytes features not None, bytes counts not None, starts, weights):
        self.features, self.counts, self.starts, self.weights = features, counts, starts, weights
        rows = starts[-1] * sizeof(float)
        self.columns = BLEU_COLUMNS if len(counts) == rows * BLEU_COLUMNS else ALL_COLUMNS
        if len(features) != rows * len(weights) or len(counts) != rows * self.columns:
            raise ValueError("the matrices do not fit the lists")
        self.background.assign(self.columns, 1)
        self.summed.resize(len(weights))

    def learn_from(self, sentences):
        cdef size_t sentence, i
        for sentence in sentences:
            PyErr_CheckSignals()
            self._learn(self.starts.at(sentence), self.starts.at(sentence + 1))
            for i in range(self.weights.size()):
                self.summed[i] += self.weights[i]

    cdef void _learn(self, size_t start, size_t end) noexcept:
        cdef Pick best = Pick(start, 0, 0, -INFINITY), hope = best, fear = best
        cdef double score, gain
        cdef size_t row, i
        for row in range(start, end):
            score, gain = self._score(row), self._gain(row)
            if score > best.objective:
                best = Pick(row, score, gain, score)
            if score + gain > hope.objective:
                hope = Pick(row, score, gain, score + gain)
            if score - gain > fear.objective:
                fear = Pick(row, score, gain, score - gain)
        self._step(self._features(hope.row), self._features(fear.row), hope.gain - fear.gain - hope.score + fear.score)
        for i in range(self.columns):
            self.background[i] = DECAY * self.background[i] + self._counts(best.row)[i]

    cdef void _step(self, const float* hope, const float* fear, double loss) noexcept:
        cdef double squares = 0
        cdef size_t i
        for i in range(self.weights.size()):
            squares += (hope[i] - fear[i]) * (hope[i] - fear[i])
        if loss > 0 and squares:
            for i in range(self.weights.size()):
                self.weights[i] += min(LONGEST_STEP, loss / squares) * (hope[i] - fear[i])

    cdef inline double _score(self, size_t row) noexcept:
        cdef const float* features = self._features(row)
        cdef const double* weights = self.weights.data()
        cdef double[4] sums = [0, 0, 0, 0]  # so that the additions need not wait for each other
        cdef size_t four, i, size = self.weights.size()
        for four in range(size // 4):
            for i in range(4):
                sums[i] += weights[4 * four + i] * features[4 * four + i]
        for i in range(size - size % 4, size):
            sums[0] += weights[i] * features[i]
        return (sums[0] + sums[2]) + (sums[1] + sums[3])

    cdef inline double _gain(self, size_t row) noexcept:
        cdef const float* counts = self._counts(row)
        cdef double totals[ALL_COLUMNS]
        cdef double gain
        cdef size_t i
        for i in range(self.columns):
            totals[i] = counts[i] + self.background[i]
        if self.columns == BLEU_COLUMNS:
            gain = _bleu(totals) * totals[REFERENCE_WORDS]
        else:
            gain = _chrf(totals) * totals[REFERENCE_NGRAMS]
            gain *= _length_share(totals[LETTER_NGRAMS], totals[REFERENCE_NGRAMS])
        return gain * _length_share(totals[NGRAMS], totals[REFERENCE_WORDS])

    cdef inline const float* _features(self, size_t row) noexcept:
        return <const float*><const char*>self.features + row * self.weights.size()

    cdef inline const float* _counts(self, size_t row) noexcept:
        return <const float*><const char*>self.counts + row * self.columns


cdef inline double _length_share(double length, double wanted) noexcept:
    cdef double excess = fabs(length / max(wanted, 1) - 1) - free_length
    return exp(-length_cost * excess) if excess > 0 else 1


cdef inline double _bleu(const double* counts) noexcept:
    cdef double matches = 1, ngrams = 1, words = counts[NGRAMS], wanted = counts[REFERENCE_WORDS]
    cdef int order
    for order in range(ORDERS):
        matches *= counts[MATCHES + order] + 1e-9
        ngrams *= counts[NGRAMS + order] + 1e-6
    return sqrt(sqrt(matches / ngrams)) * (exp(1 - wanted / max(words, 1e-9)) if words < wanted else 1)


cdef inline double _chrf(const double* counts) noexcept:
    cdef double precision = 0, recall = 0
    cdef int order
    for order in range(LETTER_ORDERS):
        precision += counts[LETTER_MATCHES + order] / max(counts[LETTER_NGRAMS + order], 1e-9) / LETTER_ORDERS
        recall += counts[LETTER_MATCHES + order] / max(counts[REFERENCE_NGRAMS + order], 1e-9) / LETTER_ORDERS
    return 5 * precision * recall / max(4 * precision + recall, 1e-9)
