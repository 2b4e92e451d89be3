"""A phrase's probability given the other phrase of its pair, as Moses's `consolidate` estimates it.

In: the pair's count, and both phrases' counts. Out: the count's share of the given phrase's, after any discounting.
Moses takes its Kneser-Ney formula from Foster et al. (2006), and its discounts from Chen and Goodman (1998).
With 1,000 pairs that were seen once and 100 that were seen twice, Good-Turing makes a count of 1 into 0.2.

Each step has the precision that it has in Moses, which decides a table's last digits.
"""

cimport cython

cdef enum:
    GOOD_TURING_COUNTS = 10


@cython.final
cdef class Discounts:
    """`with_count` has the number of all phrase pairs, and then of those with the counts 1 to 10."""

    def __init__(self, method, vector[float] with_count):
        if with_count.size() != GOOD_TURING_COUNTS + 1:
            raise ValueError("there must be eleven counts of counts")
        self.all_pairs = with_count[0]
        if method == "good-turing":
            self._fit_good_turing(with_count)
        elif method == "kneser-ney":
            self._fit_kneser_ney(with_count)

    cdef int _fit_good_turing(self, const vector[float]& with_count) except -1:
        """A count c becomes (c + 1) n(c + 1) / n(c). Moses keeps the factors rising, and no higher than 1."""
        cdef float factor
        cdef int count
        self.good_turing.push_back(0.01)
        for count in range(1, GOOD_TURING_COUNTS):
            factor = <float>(count + 1) / <float>count * ((with_count[count + 1] + 0.1) / (with_count[count] + 0.1))
            self.good_turing.push_back(max(min(factor, 1), self.good_turing.back()))
        return 0

    cdef int _fit_kneser_ney(self, const vector[float]& with_count) except -1:
        """Chen and Goodman's three discounts, D(c) = c - (c + 1) Y n(c + 1) / n(c), each kept 0.1 under its count."""
        cdef float y = with_count[1] / (with_count[1] + <float>2 * with_count[2]), discount
        cdef double[3] highest = [0.9, 1.9, 2.9]
        cdef int count
        for count in range(1, 4):
            discount = <float>count - <float>(count + 1) * y * with_count[count + 1] / with_count[count]
            self.kneser_ney.push_back(highest[count - 1] if discount > highest[count - 1] else discount)
        return 0

    cdef float probability(self, float count, PhraseCounts given, PhraseCounts other) noexcept:
        cdef float discount, freed
        if not self.good_turing.empty() and count + 0.99999 < GOOD_TURING_COUNTS - 1:
            count *= self.good_turing[<int>(count + 0.99998)]
        if not self.kneser_ney.empty():
            discount = self.kneser_ney[0 if count < 2 else 1 if count < 3 else 2]
            if discount > count:
                discount = count - 0.01
            # What the discounts free is shared out by how many different translations the other phrase has.
            freed = discount * given.translations / given.seen
            count = count - discount + given.seen * freed * (other.translations / self.all_pairs)
        return count / given.seen
