"""How well an order agrees with links (Nakagawa 2015) or with a reference sentence (He and Liang)."""

from collections.abc import Iterable, Sequence
from itertools import pairwise


def count_inversions(values: Sequence[int]) -> int:
    """Pairs in descending order among values from 0 up, in O(n log n) with a Fenwick tree."""
    tree = [0] * (max(values, default=0) + 2)
    inversions = 0
    for seen, value in enumerate(values):
        inversions += seen
        at = value + 1
        while at:
            inversions -= tree[at]
            at &= at - 1
        at = value + 1
        while at < len(tree):
            tree[at] += 1
            at += at & -at
    return inversions


def target_ranks(links: Iterable[tuple[int, int]]) -> dict[int, int] | None:
    """Each linked source word's rank in the target, or None if two words do not compare."""
    spans: dict[int, tuple[int, int]] = {}
    for source, target in links:
        first, last = spans.get(source, (target, target))
        spans[source] = (min(first, target), max(last, target))
    ordered = sorted(set(spans.values()))
    if any(earlier[1] > later[1] for earlier, later in pairwise(ordered)):
        return None
    rank_of = {span: rank for rank, span in enumerate(ordered)}
    return {source: rank_of[span] for source, span in spans.items()}


def tau_and_frs(links: Iterable[tuple[int, int]], order: Iterable[int] | None = None) -> tuple[float, float] | None:
    """Kendall's τ and the fuzzy reordering score, from 0 to 1; None if the sentence cannot be scored."""
    rank_of = target_ranks(links)
    if rank_of is None:
        return None
    ranks = [rank_of[word] for word in (sorted(rank_of) if order is None else order) if word in rank_of]
    if len(ranks) < 2:
        return 1.0, 1.0
    tau = 1 - count_inversions(ranks) / (len(ranks) * (len(ranks) - 1) / 2)
    steps = [later - earlier for earlier, later in pairwise([-1, *ranks, max(ranks) + 1])]
    return tau, sum(step in (0, 1) for step in steps) / len(steps)
