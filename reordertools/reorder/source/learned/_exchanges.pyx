"""Improving an order by exchanging two blocks that stand side by side, for as long as an exchange gains.

In: an order, each word pair's gain if it swaps, and each word's gain if it stands right before another.
Out: an order that no single exchange improves. An exchange swaps the pairs across it, and changes three neighbours:

    x [a .. b] [c .. d] y    becomes    x [c .. d] [a .. b] y
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport rotate
from libcpp.vector cimport vector

cdef double LEAST_GAIN = 0.1


def improved_orders(list orders, bytes swap_gains, bytes neighbour_gains):
    """Improve each order by exchanging neighbouring blocks of words.

    Both gains are float32. `swap_gains` is as for `best_orders`; `neighbour_gains` is [sentence, word, next word].
    A word that ends the sentence is its own next word.
    """
    cdef int sentences = len(orders), length = len(orders[0]), sentence
    if len(swap_gains) != 2 * length * (length - 1) * sentences or len(neighbour_gains) != 4 * length**2 * sentences:
        raise ValueError("the gains do not fit the sentences")
    cdef Exchanges search = Exchanges(length)
    improved = []
    for sentence in range(sentences):
        search.order = orders[sentence]
        search.take_swap_gains(<const float*><const char*>swap_gains + sentence, sentences)
        search.neighbour_gains = <const float*><const char*>neighbour_gains + sentence * length * length
        while search.make_best():
            PyErr_CheckSignals()
        improved.append(search.order)
    return improved


@cython.final
cdef class Exchanges:
    cdef int length
    cdef vector[int] order
    cdef vector[float] swap_gains   # [word, word], if the first now stands before the second
    cdef const float* neighbour_gains
    cdef vector[double] inside      # [start, end]: the gain if every pair between those places swapped

    def __init__(self, int length):
        self.length = length
        self.swap_gains.resize(length * length)
        self.inside.resize((length + 1) * (length + 1))

    cdef void take_swap_gains(self, const float* gains, int stride) noexcept:
        cdef int distance, left, pair = 0
        for distance in range(1, self.length):
            for left in range(self.length - distance):
                self.swap_gains[left * self.length + left + distance] = gains[pair * stride]
                self.swap_gains[(left + distance) * self.length + left] = -gains[pair * stride]
                pair += 1

    cdef bint make_best(self) noexcept:
        """Whether there was an exchange worth making. Its blocks are from start to split, and from split to end."""
        cdef int size = self.length + 1, start, split, end, best_start = 0, best_split = 0, best_end = 0
        cdef double gain, at_start, best = LEAST_GAIN
        self._sum_spans()
        for start in range(self.length):
            for split in range(start + 1, self.length):
                at_start = self._beside(start - 1, split) - self._beside(start - 1, start) if start else 0
                at_start -= self._beside(split - 1, split) + self.inside[start * size + split]
                for end in range(split + 1, size):
                    gain = at_start + self.inside[start * size + end] - self.inside[split * size + end]
                    gain += self._beside(end - 1, start) + self._beside(split - 1, end) - self._beside(end - 1, end)
                    if gain > best:
                        best, best_start, best_split, best_end = gain, start, split, end
        rotate(self.order.begin() + best_start, self.order.begin() + best_split, self.order.begin() + best_end)
        return best_end > 0

    cdef void _sum_spans(self) noexcept:
        cdef int size = self.length + 1, words, start, end
        for words in range(2, size):
            for start in range(size - words):
                end = start + words
                self.inside[start * size + end] = (
                    self.swap_gains[self.order[start] * self.length + self.order[end - 1]]
                    + self.inside[(start + 1) * size + end] + self.inside[start * size + end - 1]
                    - self.inside[(start + 1) * size + end - 1]
                )

    cdef inline double _beside(self, int first, int second) noexcept:
        """The gain if the words at two places become neighbours. The second place may be the sentence's end."""
        cdef int word = self.order[first]
        return self.neighbour_gains[word * self.length + (self.order[second] if second < self.length else word)]
