"""The kernels and the search, against slow twins."""

import itertools
import math
import random

import numpy as np
import pytest
from support import cases, stream

from reordertools.alignment.projection._candidates import LINK, WORD, Evidence, Kind
from reordertools.alignment.projection.choice import PairEvidence, choose
from reordertools.base.formats.spans.columns import Columns
from reordertools.base.formats.spans.files import form_of, open_spans
from reordertools.base.io.blocks import read_blocks

pytestmark = pytest.mark.kernels

KINDS = [0, Kind.UPPER, Kind.LOWER, Kind.SIGN, *(Kind.SIGN | it for it in (Kind.QUOTE, Kind.OPENING, Kind.CLOSING))]


def random_pair(chance, longest):
    source, target = (
        [(chance.randrange(3), chance.randint(1, 9), chance.choice(KINDS), chance.choice([0, 2])) for _ in range(size)]
        for size in (chance.randint(3, 6), chance.randint(1, longest))
    )
    links = [(chance.randrange(len(source)), chance.randrange(len(target)), chance.randint(1, 8) / 8) for _ in range(9)]
    return source, target, links


def evidence_of(*pairs):
    def rows(side, kind):
        starts = np.cumsum([0, *(len(pair[side]) for pair in pairs)]).astype(np.uint32)
        return np.array([row for pair in pairs for row in pair[side]], kind), starts

    return Evidence(rows(0, WORD), rows(1, WORD), rows(2, LINK))


def slow_score(source, target, links, span, first, end):
    def share(words, partners):
        return min(1, sum(p for i, j, p in links if i in words and j in partners))

    def balance(words):
        kinds = [sum(bool(word[2] & kind) for word in words) for kind in (Kind.QUOTE, Kind.OPENING, Kind.CLOSING)]
        return kinds[0] % 2, kinds[1] - kinds[2]

    def letters(words):
        return sum(word[1] for word in words)

    others, held = set(range(len(source))) - set(span), range(first, end)
    ours, theirs = source[span.start : span.stop], target[first:end]
    score = 0.16 + sum(0.92 + 0.205 * math.log(share(span, [j]) + 0.01) - 0.78 * share(others, [j]) for j in held)
    score += 1.29 * sum(math.log(share([i], held) + 0.05) for i in span) / len(span)
    for i, j, beside, commoner in ((span[0], first, first - 1, 0.23), (span[-1], end - 1, end, 0.44)):
        score += 2.5 * share(span, [j]) - 1.17 * share(span, [beside]) - commoner * max(0, target[j][3] - source[i][3])
        score -= 1.44 * bool(target[j][2] & Kind.SIGN and not source[i][2] & Kind.SIGN)
        score -= 1.46 * (i > 0 and source[i][2] == Kind.UPPER and target[j][2] == Kind.LOWER)
    score -= 1.76 * abs(math.log(letters(theirs) / letters(target) / (letters(ours) / letters(source))))
    score -= 1.76 * (balance(ours) != balance(theirs))
    return score + 2.33 * ([word[0] for word in ours] == [word[0] for word in theirs])


def test_candidates_are_scored_as_by_the_plain_sum():
    chance = random.Random(1)
    for _ in range(cases(150)):
        pair, (start, end) = random_pair(chance, 15), sorted(chance.sample(range(4), 2))
        evidence, length = evidence_of(random_pair(chance, 5), pair), len(pair[1])
        places = [(first, last) for first, last in itertools.combinations(range(length + 1), 2) if last - first <= 12]
        scores = {place: slow_score(*pair, range(start, end), *place) for place in places}
        total = 1 + sum(map(math.exp, scores.values()))
        allowed = bytearray(chance.random() < 0.8 for _ in range(length))
        found = evidence.candidates(1, start, end, 1000, allowed)
        expected = {place: score for place, score in scores.items() if all(allowed[slice(*place)])}
        assert {(first, last): score for score, first, last, _ in found} == pytest.approx(expected, abs=1e-4)
        assert [row[3] for row in found] == pytest.approx(
            sorted(math.exp(x) / total for x in expected.values())[::-1], abs=1e-3
        )
        assert evidence.best(*np.array([[1], [start], [end]])).tolist() == evidence.candidates(1, start, end, 1)


def test_spans_are_chosen_as_by_trying_every_combination():
    chance, displaced = random.Random(1), 0
    for _ in range(cases(200)):
        evidence, spans = PairEvidence(evidence_of(random_pair(chance, 4)), 0), [(0, 1), (1, 2), (2, 3)]
        overlapping = [set(), set(), {0} if chance.random() < 0.3 else set()]
        options = [[None, *evidence.candidates(span, 99)] for span in spans]

        def total(choices, overlapping=overlapping):
            pairs = itertools.combinations(enumerate(choices), 2)
            clash = any(a and b and a.words & b.words and at not in overlapping[later] for (at, a), (later, b) in pairs)
            return -1 if clash else sum(choice.score for choice in choices if choice)

        chosen = choose(evidence, spans, overlapping)
        assert total(chosen) == pytest.approx(max(map(total, itertools.product(*options))))
        displaced += any(
            found[1].score > 0 and found[1] != choice for found, choice in zip(options, chosen, strict=True)
        )
    assert displaced > cases(200) // 10


@pytest.mark.parametrize("separator", ["\t", " ", "  "])
def test_columns_are_read_alike_wherever_the_blocks_are_cut(separator):
    chance = random.Random(separator)
    words = ["a", "#", "#b", "-", "é", "O"]
    sentences = [
        [(word, "B-X" if word == "a" else "O") for word in chance.choices(words, k=chance.randint(1, 4))]
        for _ in range(60)
    ]
    sentences[0] = [("a", "B-X")] * 4
    extras = ["", "", "# text = a b\n", "\n \n", f"-DOCSTART-{separator}O\n\n"]
    text = "".join(
        chance.choice(extras) + "".join(f"{separator.join(row)}\n" for row in rows) + "\n" for rows in sentences
    )
    for most in (1, 7, 1000):
        form = form_of(lines := open_spans(stream(text + "# the end"), "utf-8"))
        blocks = list(read_blocks(form.reader(lines), most))
        assert b"".join(block.data for block in blocks).decode() == text + "# the end\n"
        assert [row for block in blocks for row in Columns(block, form.layout).tokens] == [
            [word for word, _ in rows] for rows in sentences
        ]
        firsts = [text.split("\n")[number - 1] for block in blocks for number in block.numbers]
        assert firsts == [separator.join(rows[0]) for rows in sentences]
