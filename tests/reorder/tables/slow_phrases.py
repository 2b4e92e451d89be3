"""Moses's phrase table the slow and obvious way, in exact fractions."""

from collections import Counter, defaultdict
from fractions import Fraction
from math import prod
from statistics import mean

from slow_tables import phrase_pairs


def lexicons(pairs):
    """w(target | source) and w(source | target), as Moses prints them."""
    counts = Counter()
    for source, target, links in pairs:
        counts.update((source[i], target[j]) for i, j in links)
        counts.update((word, "NULL") for i, word in enumerate(source) if all(i != link[0] for link in links))
        counts.update(("NULL", word) for j, word in enumerate(target) if all(j != link[1] for link in links))
    totals = [Counter(), Counter()]
    for words, count in counts.items():
        for side in (0, 1):
            totals[side][words[side]] += count
    return [
        {(words[1 - side], words[side]): f"{count / totals[side][words[side]]:.7f}" for words, count in counts.items()}
        for side in (0, 1)
    ]


def best_links(counts, side, length):
    """The most frequent, and then the greatest. Returns, for each word on this side, its partners."""
    by_word = {
        tuple(tuple(sorted(link[1 - side] for link in links if link[side] == at)) for at in range(length)): count
        for links, count in counts.items()
    }
    return max(by_word, key=lambda partners: (by_word[partners], partners))


def lexical_weight(words, given, partners, lexicon):
    return prod(
        mean(float(lexicon[word, other]) for other in [given[at] for at in own] or ["NULL"])
        for word, own in zip(words, partners, strict=True)
    )


def discounted(count, given, other, with_count, method):
    """`given` and `other` are the counts of each phrase's pairs."""
    if method == "good-turing" and count < 9:
        tenth = Fraction(1, 10)
        factors = [
            Fraction(c + 1, c) * (with_count[c + 1] + tenth) / (with_count[c] + tenth) for c in range(1, count + 1)
        ]
        return count * max(tenth * tenth, min(1, max(factors)))
    if method == "kneser-ney":
        c, y = min(count, 3), Fraction(with_count[1], with_count[1] + 2 * with_count[2])
        discount = min(c - (c + 1) * y * with_count[c + 1] / with_count[c], c - Fraction(1, 10))
        return count - discount + discount * len(given) * len(other) / with_count.total()
    return Fraction(count)


def table(pairs, longest, method=None):
    """(source, target, four scores, links, three counts), in the table's order."""
    found = defaultdict(Counter)
    for source, target, links in pairs:
        for a, b, c, d in phrase_pairs(source, target, links, longest):
            inner = frozenset((i - a, j - c) for i, j in links if a <= i <= b)
            found[tuple(source[a : b + 1]), tuple(target[c : d + 1])][inner] += 1
    of_source, of_target = defaultdict(list), defaultdict(list)
    for (source, target), counts in found.items():
        of_source[source].append(counts.total())
        of_target[target].append(counts.total())
    with_count = Counter(counts.total() for counts in found.values())
    direct_words, inverse_words = lexicons(pairs)
    rows = []
    for (source, target), counts in found.items():
        direct, inverse = best_links(counts, 1, len(target)), best_links(counts, 0, len(source))
        sources, targets, count = of_source[source], of_target[target], counts.total()
        scores = [
            float(discounted(count, targets, sources, with_count, method) / sum(targets)),
            lexical_weight(source, target, inverse, inverse_words),
            float(discounted(count, sources, targets, with_count, method) / sum(sources)),
            lexical_weight(target, source, direct, direct_words),
        ]
        links = " ".join(f"{i}-{j}" for j, partners in enumerate(direct) for i in partners)
        rows.append((" ".join(source), " ".join(target), scores, links, f"{sum(targets)} {sum(sources)} {count}"))
    return sorted(rows, key=lambda row: f"{row[0]} ||| {row[1]} ||| ".encode())
