"""Reordering tables the slow and obvious way."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import partial
from itertools import pairwise

GROUPS = {
    "msd": ["M", "S", "LR"],
    "mslr": ["M", "S", "L", "R"],
    "monotonicity": ["M", "SLR"],
    "leftright": ["MR", "SL"],
}


def phrase_pairs(source, target, links, longest):
    """Boxes that hold a link, and that no link leaves."""
    spans = [
        [(a, b) for a in range(len(side)) for b in range(a, min(len(side), a + longest))] for side in (source, target)
    ]
    return [
        (a, b, c, d)
        for a, b in spans[0]
        for c, d in spans[1]
        if any(a <= i <= b for i, _ in links) and all((a <= i <= b) == (c <= j <= d) for i, j in links)
    ]


def graph_paths(source, target, links, longest):
    """Every path through the reordering graph, with its start and end nodes."""
    start, end = (-1, -1, -1, -1), (len(source), len(source), len(target), len(target))
    nodes = [start, *phrase_pairs(source, target, links, longest), end]
    onward = {
        p: [
            q
            for q in nodes
            if q[2] > p[3]
            and (q[2] == min(n[2] for n in nodes if n[2] > p[3]) or p[3] == max(n[3] for n in nodes if n[3] < q[2]))
        ]
        for p in nodes
    }

    def paths_from(node):
        return [[node, *rest] for following in onward[node] for rest in paths_from(following)] or [[node]]

    return paths_from(start)


def graph_counts(source, target, links, longest):
    """(phrase pair, direction, orientation, count), from walking every path."""
    paths = graph_paths(source, target, links, longest)
    through = Counter(link for path in paths for link in pairwise(path))
    ends = paths[0][0], paths[0][-1]
    for (p, q), count in through.items():
        way = "M" if q[0] == p[1] + 1 else "S" if q[1] == p[0] - 1 else "R" if q[0] > p[1] else "L"
        yield from ((n, side, way, Fraction(count, len(paths))) for side, n in enumerate((q, p)) if n not in ends)


def moses_counts(source, target, links, longest, kind):
    """The same for Moses's models, each orientation looked up directly."""
    points = {*links, (-1, -1), (len(source), len(target))}
    blocks = phrase_pairs(source, target, links, 99 if kind == "hier" else longest)
    for box in phrase_pairs(source, target, links, longest):
        for side, row in enumerate((box[2] - 1, box[3] + 1)):
            near = [(box[0] - 1, row) in points, (box[1] + 1, row) in points]
            touching = [near[0] and not near[1], near[1] and not near[0]]
            if kind == "wbe":
                far = [any(j == row and (i > box[1] if right else i < box[0]) for i, j in links) for right in (0, 1)]
                far = [found and not any(near) for found in far]
            else:
                ends, starts = ({block[edge] for block in blocks if block[3] == row} for edge in (1, 0))
                touching = [touching[0] or box[0] - 1 in ends, touching[1] or box[1] + 1 in starts]
                far = [
                    any(i < box[0] - 1 for i in ends),
                    any(box[1] + 1 < i < len(source) - 1 for i in starts),
                ]
            if side:
                touching, far = touching[::-1], far[::-1]
            yield (
                box,
                side,
                "M" if touching[0] else "S" if touching[1] else "L" if far[1] and not far[0] else "R",
                1,
            )


def graphhier_counts(source, target, links, longest):
    """Each phrase pair on each path, in its hierarchical orientations."""
    points = {*links, (-1, -1), (len(source), len(target))}
    blocks = phrase_pairs(source, target, links, 99)

    def towards_previous(previous, box):
        row = box[2] - 1
        left, right = (box[0] - 1, row) in points, (box[1] + 1, row) in points
        if (left and not right) or any(block[3] == row and block[1] == box[0] - 1 for block in blocks):
            return "M"
        if (right and not left) or any(block[3] == row and block[0] == box[1] + 1 for block in blocks):
            return "S"
        return "L" if any(i > box[1] for i, j in points if previous[2] <= j <= previous[3]) else "R"

    def towards_next(box):
        untranslated = {i for i, j in points if j > box[3]}
        if min((j, i) for i, j in points if j > box[3])[1] > box[1]:
            return "M" if min(i for i, _ in points if i > box[1]) in untranslated else "R"
        return "S" if max(i for i, _ in points if i < box[0]) in untranslated else "L"

    paths = graph_paths(source, target, links, longest)
    for path in paths:
        for previous, box in pairwise(path[:-1]):
            yield box, 0, towards_previous(previous, box), Fraction(1, len(paths))
            yield box, 1, towards_next(box), Fraction(1, len(paths))


def decoder_counts(source, target, links, longest):
    """What Moses's hierarchical decoder sees on each path, when the links are one to one.

    Its stack joins two neighbours at a time; here any run of phrases that leaves no gap is a block.
    """
    paths = graph_paths(source, target, links, longest)
    for path in paths:
        for step in range(1, len(path) - 1):
            previous, box, following = path[step - 1 : step + 2]
            runs = [{i for a, b, _, _ in path[first:step] for i in range(a, b + 1)} for first in range(step)]
            blocks = [run for run in runs if len(run) == max(run) - min(run) + 1]
            if box[0] > previous[1]:
                way = "M" if any(box[0] - 1 in block for block in blocks) else "R"
            else:
                way = "S" if any(box[1] + 1 in block for block in blocks) else "L"
            yield box, 0, way, Fraction(1, len(paths))
            if following[0] > box[1]:
                way = "R" if box[1] + 1 in runs[0] else "M"
            else:
                way = "L" if box[0] - 1 in runs[0] else "S"
            yield box, 1, way, Fraction(1, len(paths))


def counted(pairs, kind, longest=7, weights=None):
    """(source words, target words, direction, orientation, count)."""
    on_paths = {"graph": graph_counts, "graphhier": graphhier_counts, "decoder": decoder_counts}
    count_pair = on_paths.get(kind, partial(moses_counts, kind=kind))
    for number, (source, target, links) in enumerate(pairs):
        for (a, b, c, d), side, way, count in count_pair(source, target, links, longest):
            yield source[a : b + 1], target[c : d + 1], side, way, count * (weights[number] if weights else 1)


def table(counts, orientations, direction, condition, smoothing):
    """(key, probabilities) in the table's order. `smoothing` is a number, or a function that gives the additions."""
    sums, words = defaultdict(lambda: defaultdict(int)), {}
    for source, target, side, way, count in counts:
        key = "".join(" ".join(phrase) + " ||| " for phrase in (source, target)[: len(condition)])
        sums[key][side, way] += float(count)
        words[key] = (source, target)[: len(condition)]
    rows = []
    for key in sorted(sums, key=str.encode):
        scores = []
        for side in {"backward": [0], "forward": [1], "bidirectional": [0, 1]}[direction]:
            groups = GROUPS[orientations]
            added = smoothing(words[key], side) if callable(smoothing) else [smoothing] * len(groups)
            values = [
                sum(sums[key][side, way] for way in group) + more for group, more in zip(groups, added, strict=True)
            ]
            scores += [float(value / sum(values)) for value in values]
        rows.append((key, scores))
    return rows
