"""The bracketing (BTG) order whose swapped word pairs gain the most, by dynamic programming over spans."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.utility cimport pair
from libcpp.vector cimport vector


def best_orders(bytes gains, int length, int sentences, double swap_cost):
    """`gains` is float32 [pair, sentence], with pairs by distance and then by left word."""
    cdef const float* gain = <const float*><const char*>gains
    cdef int size = length + 1, sentence, distance, start, end, split, number
    cdef vector[double] inside = vector[double](size * size), best = vector[double](size * size)
    cdef vector[int] choice = vector[int](size * size), order
    cdef vector[pair[int, int]] pending
    cdef double straight, crossed, top
    if len(gains) != 2 * length * (length - 1) * sentences:
        raise ValueError("the gains do not fit the sentences")
    orders = []
    for sentence in range(sentences):
        PyErr_CheckSignals()
        number = 0
        for distance in range(1, length):
            for start in range(length - distance):
                end = start + distance + 1
                # The gain if every pair inside the span swapped.
                inside[start * size + end] = (
                    gain[number * sentences + sentence] + inside[(start + 1) * size + end]
                    + inside[start * size + end - 1] - inside[(start + 1) * size + end - 1]
                )
                number += 1
                top = -1e300
                choice[start * size + end] = start + 1
                for split in range(start + 1, end):
                    straight = best[start * size + split] + best[split * size + end]
                    crossed = inside[start * size + end] - inside[start * size + split] - inside[split * size + end]
                    crossed -= swap_cost
                    if straight + max(crossed, 0) > top:
                        top = straight + max(crossed, 0)
                        choice[start * size + end] = -split if crossed > 0 else split
                best[start * size + end] = top
        order.clear()
        pending.assign(1 if length else 0, pair[int, int](0, length))
        while not pending.empty():
            start, end = pending.back().first, pending.back().second
            pending.pop_back()
            split = choice[start * size + end]
            if end - start == 1:
                order.push_back(start)
            elif split > 0:
                pending.push_back(pair[int, int](split, end))
                pending.push_back(pair[int, int](start, split))
            else:
                pending.push_back(pair[int, int](start, -split))
                pending.push_back(pair[int, int](-split, end))
        orders.append(order)
    return orders
