"""The tuple list, computed in the obvious way."""

from collections import Counter, defaultdict
from math import log10

from support import corpus_of, lines_from

import reordertools as rt
from reordertools.base.formats._links import parse_links
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import Block
from reordertools.reorder.tuples._tuples import cut_tuples


def cuts_of(pairs, unfold, sides):
    """For each pair and side: its tuples as (token, source positions, source words, target words)."""
    source, target = (parse_text(Block.of(" ".join(pair[side]) for pair in pairs)) for side in (0, 1))
    links = parse_links(Block.of(" ".join(f"{i}-{j}" for i, j in pair[2]) for pair in pairs)).sorted()
    for side in sides:
        tuples = cut_tuples(source, target, links, unfold, side == "previous")
        for line, tokens in enumerate(tuples.to_tokens().decode().split("\n")[:-1]):
            yield [
                (token, places, tuple(pairs[line][0][i] for i in places), tuple(pairs[line][1][j] for j in produced))
                for token, (places, produced) in zip(tokens.split(), tuples[line], strict=True)
            ]


def way(before, after):
    """Monotone, swap, left or right."""
    if after[0] > before[-1]:
        return 0 if after[0] == before[-1] + 1 else 3
    return 1 if after[-1] == before[0] - 1 else 2


def smoothed(counts, prior):
    return [(counts[column] + 2 * prior[column]) / (seen(counts) + 2) for column in range(8)]


def seen(counts):
    return sum(counts[column] for column in range(4))


class Lexicon:
    def __init__(self, pairs):
        self.links = Counter()
        for source, target, links in pairs:
            self.links.update((source[i], target[j]) for i, j in links)
            self.links.update((word, None) for i, word in enumerate(source) if all(i != at for at, _ in links))
            self.links.update((None, word) for j, word in enumerate(target) if all(j != at for _, at in links))

    def share(self, pair, given):
        total = sum(count for other, count in self.links.items() if other[given] == pair[given])
        return self.links[pair] / (total or 1)

    def weights(self, source, target):
        of_target = (max(self.share((s, t), 0) for s in (*source, None)) for t in target)
        of_source = (max(self.share((s, t), 1) for t in (*target, None)) for s in source)
        return [sum(log10(max(share, 1e-6)) for share in shares) for shares in (of_target, of_source)]


def tuple_list(pairs, unfold, sides):
    """From (token, gaps, source, target) to the stored scores."""
    ways, gaps, lexicon = defaultdict(Counter), defaultdict(int), Lexicon(pairs)
    by_source, by_target, overall = defaultdict(Counter), Counter(), Counter()
    for cut in cuts_of(pairs, unfold, sides):
        cut = [one for one in cut if one[1]]
        spans = [[-1], *(one[1] for one in cut), [sum(len(one[1]) for one in cut)]]
        for number, (token, places, source, target) in enumerate(cut):
            columns = [way(spans[number], places), 4 + way(places, spans[number + 2])]
            for counts in (ways[token, source, target], by_source[source], overall):
                counts.update(columns)
            by_target[target] += 1
            gaps[token] |= sum(1 << n for n in range(1, len(places)) if places[n] > places[n - 1] + 1)
    usual = smoothed(overall, [0.25] * 8)
    listed = {("<unk>", 0, (), ()): [0] * 6 + [*map(log10, usual)]}
    for (token, source, target), counts in ways.items():
        listed[token, gaps[token], source, target] = [
            *(0, int(seen(counts) <= len(sides)), *lexicon.weights(source, target)),
            *(log10(seen(counts) / total) for total in (seen(by_source[source]), by_target[target])),
            *map(log10, smoothed(counts, smoothed(by_source[source], usual))),
        ]
    targets = list(dict.fromkeys(word for pair in pairs for word in pair[1]))
    for word in {word for pair in pairs for word in pair[0]} - {s[0] for _, s, t in ways if len(s) == 1 and t}:
        shares = {t: [lexicon.share((word, t), given) for given in (0, 1)] for t in targets if lexicon.links[word, t]}
        for target in sorted(shares, key=lambda t: -shares[t][0] * shares[t][1])[:3]:
            listed["<unk>", 0, (word,), (target,)] = [1, 0, *map(log10, shares[target] * 2), *map(log10, usual)]
    return listed


def with_table(listed, pairs, model):
    """Each tuple's scores, and then those of an mslr table in both directions."""
    rows = (line.split(" ||| ") for line in lines_from(rt.build_table, corpus_of(pairs), model=model))
    table = {tuple(row[:-1]): list(map(float, row[-1].split())) for row in rows}
    keys = {key: (" ".join(key[2]), " ".join(key[3]))[: 2 if model.endswith("fe") else 1] for key in listed}
    fitting = [table[key] for key in set(keys.values()) if key in table]
    mean = [sum(column) / len(fitting) for column in zip(*fitting, strict=True)]
    return {key: [*scores, *map(log10, table.get(keys[key], mean))] for key, scores in listed.items()}
