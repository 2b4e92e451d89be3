"""Putting a bag of words, or of phrases, in the order that a language model likes best (He and Liang)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import kenlm

from reordertools.lm._beam import best_orders
from reordertools.lm._local import local_orders
from reordertools.lm._transitions import Transitions

METHODS = ("beam", "exact", "local")
MOST_EXACT_UNITS = 18
_BEAM_STEPS = 50_000_000


def default_beam(units: int, kinds: int) -> int:
    """Wide where the optimum is within cheap reach, 50 on long lines, and narrower still past a thousand words."""
    return max(1, min(max(50, 1_000_000 // (units**3 or 1)), _BEAM_STEPS // (units * kinds or 1)))


class Ordering(NamedTuple):
    model: Any  # kenlm.Model
    method: str
    look: int
    keep: int
    beam: int | None
    end_symbol: bool

    def best(self, units: Sequence[tuple[str, ...]], count: int) -> list[tuple[list[int], float]]:
        """Up to `count` of (positions of the units, log10 score), best first."""
        places = defaultdict(list)
        for position, unit in enumerate(units):
            places[unit].append(position)
        kinds = sorted(places)  # so the search cannot tell how the line was scrambled
        table = Transitions(self.model, kenlm.State, kinds, [len(places[kind]) for kind in kinds], self.end_symbol)
        if self.method == "local":
            found = local_orders(table, self.look, self.keep)[:count]
        else:
            beam = self.beam or default_beam(len(units), len(kinds))
            found = best_orders(table, beam if self.method == "beam" else 0, count)
        orders = []
        for sequence, score in found:
            unused = [iter(places[kind]) for kind in kinds]
            orders.append(([next(unused[kind]) for kind in sequence], score))
        return orders
