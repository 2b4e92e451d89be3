"""One sentence pair's reordering graph with its links spelled out, for looking at. Tables use `_graph`."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ._rule import orientation


class Node(NamedTuple):
    """Both ends of each span are inside it."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int


def with_ends(phrases: Iterable[tuple[int, int, int, int]], source_length: int, target_length: int) -> list[Node]:
    """The start node, the phrase pairs in target order, and the end node."""
    inner = sorted(map(Node._make, phrases), key=lambda node: (node.target_start, node.target_end, node))
    return [Node(-1, -1, -1, -1), *inner, Node(source_length, source_length, target_length, target_length)]


def links_between(nodes: Sequence[Node]) -> Iterator[tuple[Node, Node]]:
    """Each node to those that start nearest after it, and from those that end nearest before it."""
    starting, ending = defaultdict(list), defaultdict(list)
    for earlier, later in pairwise(nodes):
        ending[earlier.target_end].append(earlier)
        starting[later.target_start].append(later)
    starts, ends = sorted(starting), sorted(ending)
    joins = {(end, starts[bisect_right(starts, end)]) for end in ends}
    joins |= {(ends[bisect_left(ends, start) - 1], start) for start in starts}
    return ((before, after) for end, start in sorted(joins) for before in ending[end] for after in starting[start])


def msd(before: Node, after: Node) -> str:
    """The letter for monotone, swap or discontinuous."""
    return "MSDD"[orientation(before, after)]


class ReorderingGraph:
    """α counts the paths from the first node, and β the paths to the last."""

    def __init__(self, nodes: Sequence[Node], links: Iterable[tuple[Node, Node]]) -> None:
        self.nodes = nodes
        self.links = sorted(links, key=lambda link: link[0].target_end)
        self.alpha = dict.fromkeys(nodes, 0) | {nodes[0]: 1}
        self.beta = dict.fromkeys(nodes, 0) | {nodes[-1]: 1}
        for before, after in self.links:
            self.alpha[after] += self.alpha[before]
        for before, after in reversed(self.links):
            self.beta[before] += self.beta[after]

    @property
    def paths(self) -> int:
        return self.beta[self.nodes[0]]

    def count(self, before: Node, after: Node) -> Fraction:
        return Fraction(self.alpha[before] * self.beta[after], self.paths)

    def best_paths(self, most: int) -> list[list[Node]]:
        """First the path whose words are in phrase pairs that the most paths use; then the best of the other pairs."""
        worth = {
            node: self.alpha[node] * self.beta[node] * (node.target_end - node.target_start + 1) for node in self.nodes
        }
        paths: list[list[Node]] = []
        while len(paths) < most and any(worth.values()):
            paths.append(self._best_path(worth))
            worth |= dict.fromkeys(paths[-1], 0)
        return paths

    def _best_path(self, worth: dict[Node, int]) -> list[Node]:
        best = {self.nodes[0]: (0, self.nodes[0])}  # the worth up to each node, and the node before it
        for before, after in self.links:
            if after not in best or best[before][0] + worth[after] > best[after][0]:
                best[after] = best[before][0] + worth[after], before
        path = [self.nodes[-1]]
        while path[-1] != self.nodes[0]:
            path.append(best[path[-1]][1])
        return path[::-1]
