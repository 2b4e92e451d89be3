"""From tuples and links to the tuple vocabulary with its scores."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import log10
from typing import NamedTuple

from reordertools.formats._links import Links
from reordertools.formats._text import Sentences
from reordertools.ngram._tuples import Tuples
from reordertools.ngram.features import stored_values
from reordertools.orientation._rule import orientation

Words = tuple[str, ...]

LONGEST_TUPLE = 60  # source words from first to last; the search's window holds no more
_NULL = ""
_EMBEDDED_TRANSLATIONS = 3
_LEAST_LEXICAL = 1e-6
_BACKOFF = 2.0


class Entry(NamedTuple):
    """One line of the tuple vocabulary."""

    token: str  # in the tuple language model
    source: Words
    target: Words
    gaps: int  # bit n: seen with other words before source word n
    scores: list[float]  # as `stored_values` orders them, then each reordering table's


class Counts:
    """What a part of the corpus contributes."""

    def __init__(self) -> None:
        self.words: dict[str, tuple[Words, Words]] = {}
        self.gaps: dict[str, int] = {}
        self.orientations: dict[str, list[int]] = {}
        self.links: Counter[tuple[str, str]] = Counter()

    def add_links(self, source: Sentences, target: Sentences, links: Links) -> None:
        for sources, targets, pairs in zip(source, target, links, strict=True):
            self.links.update((sources[i], targets[j]) for i, j in pairs)
            linked_sources, linked_targets = {i for i, _ in pairs}, {j for _, j in pairs}
            self.links.update((word, _NULL) for i, word in enumerate(sources) if i not in linked_sources)
            self.links.update((_NULL, word) for j, word in enumerate(targets) if j not in linked_targets)

    def add_tuples(self, source: Sentences, target: Sentences, tuples: Tuples, tokens: Sentences) -> None:
        for line, (sources, targets) in enumerate(zip(source, target, strict=True)):
            before, counts_before = (-1, -1), [0] * 8
            for token, (positions, produced) in zip(tokens[line], tuples[line], strict=True):
                if not positions:
                    continue
                if token not in self.words:
                    self.words[token] = (
                        tuple(sources[i] for i in positions),
                        tuple(targets[j] for j in produced),
                    )
                    self.orientations[token] = [0] * 8
                span = positions[0], positions[-1]
                if len(positions) <= span[1] - span[0] and len(positions) <= LONGEST_TUPLE:
                    gaps = sum(1 << n for n in range(1, len(positions)) if positions[n] > positions[n - 1] + 1)
                    self.gaps[token] = self.gaps.get(token, 0) | gaps
                way = orientation(before, span)
                counts_before[4 + way] += 1
                before, counts_before = span, self.orientations[token]
                counts_before[way] += 1
            counts_before[4 + orientation(before, (len(sources), len(sources)))] += 1

    def add(self, other: "Counts") -> None:
        self.words.update(other.words)
        self.links.update(other.links)
        for token, gaps in other.gaps.items():
            self.gaps[token] = self.gaps.get(token, 0) | gaps
        for token, counts in other.orientations.items():
            known = self.orientations.get(token)
            self.orientations[token] = _sum(known, counts) if known else counts


def _sum(one: Sequence[int], other: Sequence[int]) -> list[int]:
    return [a + b for a, b in zip(one, other, strict=True)]


def _smoothed(counts: Sequence[float], prior: Sequence[float]) -> list[float]:
    total = sum(counts[:4]) + _BACKOFF
    return [(count + _BACKOFF * share) / total for count, share in zip(counts, prior, strict=True)]


class _Lexicon:
    """Word translation probabilities in both directions, from the links."""

    def __init__(self, links: Counter[tuple[str, str]]) -> None:
        self._links = links
        self._sources: Counter[str] = Counter()
        self._targets: Counter[str] = Counter()
        for (source, target), count in links.items():
            self._sources[source] += count
            self._targets[target] += count

    def weights(self, source: Words, target: Words) -> list[float]:
        """Each word is explained by the word on the other side that explains it best, or by no word."""
        count, sources, targets = self._links.get, self._sources, self._targets
        forward = (max(count((s, t), 0) / (sources[s] or 1) for s in (*source, _NULL)) for t in target)
        backward = (max(count((s, t), 0) / (targets[t] or 1) for t in (*target, _NULL)) for s in source)
        return [sum(log10(max(share, _LEAST_LEXICAL)) for share in shares) for shares in (forward, backward)]

    def translations(self, translated: set[str]) -> Iterator[tuple[str, str, float, float]]:
        """The likeliest target words of each source word that is not yet translated, with both probabilities."""
        found = defaultdict(list)
        for (source, target), count in self._links.items():
            if source and target and source not in translated:
                found[source].append((source, target, count / self._sources[source], count / self._targets[target]))
        for candidates in found.values():
            yield from sorted(candidates, key=lambda one: -one[2] * one[3])[:_EMBEDDED_TRANSLATIONS]


def entries_of(counts: Counts, cuts: int) -> Iterator[Entry]:
    """Every tuple; and for a word seen only inside longer ones, tuples of the words that it was linked to.

    Each pair was counted in `cuts` ways.
    """
    lexicon = _Lexicon(counts.links)
    by_source: dict[Words, list[int]] = defaultdict(lambda: [0] * 8)
    by_target: Counter[Words] = Counter()
    for token, (source, target) in counts.words.items():
        by_source[source] = _sum(by_source[source], counts.orientations[token])
        by_target[target] += sum(counts.orientations[token][:4])
    overall = _smoothed([sum(column) for column in zip(*by_source.values(), [0] * 8, strict=True)], [0.25] * 8)
    for token, (source, target) in counts.words.items():
        if len(source) <= LONGEST_TUPLE:
            seen = sum(counts.orientations[token][:4])
            lexical_target, lexical_source = lexicon.weights(source, target)
            ways = _smoothed(counts.orientations[token], _smoothed(by_source[source], overall))
            scores = stored_values(
                [log10(share) for share in ways],
                Singletons=seen <= cuts,
                LexicalTarget=lexical_target,
                LexicalSource=lexical_source,
                TupleTarget=log10(seen / sum(by_source[source][:4])),
                TupleSource=log10(seen / by_target[target]),
            )
            yield Entry(token, source, target, counts.gaps.get(token, 0), scores)
    usual_ways = [log10(share) for share in overall]
    translated = {source[0] for source, target in counts.words.values() if len(source) == 1 and target}
    for word, translation, *probabilities in lexicon.translations(translated):
        of_target, of_source = map(log10, probabilities)
        scores = stored_values(
            usual_ways,
            EmbeddedWords=1,
            LexicalTarget=of_target,
            LexicalSource=of_source,
            TupleTarget=of_target,
            TupleSource=of_source,
        )
        yield Entry("<unk>", (word,), (translation,), 0, scores)
    # With no words: what an unknown word scores as it passes through.
    yield Entry("<unk>", (), (), 0, stored_values(usual_ways))


def add_table_scores(entries: Sequence[Entry], table: Mapping[tuple[Words, Words], Sequence[float]]) -> None:
    """Give each entry eight more scores: its phrase pair's, its source phrase's, or else the mean of all."""
    mean = [sum(column) / len(table) for column in zip(*table.values(), strict=True)] or [1.0] * 8
    for entry in entries:
        shares = table.get((entry.source, entry.target)) or table.get((entry.source, ())) or mean
        entry.scores.extend(log10(max(share, _LEAST_LEXICAL)) for share in shares)


def format_entry(entry: Entry) -> str:
    """`token gaps sources targets`, then the words, then the scores."""
    sizes = f"{entry.gaps} {len(entry.source)} {len(entry.target)}"
    return " ".join([entry.token, sizes, *entry.source, *entry.target, *(f"{score:.5g}" for score in entry.scores)])
