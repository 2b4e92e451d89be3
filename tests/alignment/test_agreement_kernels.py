"""Each part of the built-in aligner against a slow, obvious twin."""

import pickle
import random
from collections import Counter
from functools import cache

import numpy as np
import pytest
import slow_aligner
from support import cases

from reordertools.alignment.agreement._agreement import (
    count_batch,
    link_batch,
    link_both_ways,
    links_with_probabilities,
    posteriors_of,
    weigh_batch,
)
from reordertools.alignment.agreement._pair_counts import LINKED, BatchCounts, PairCounts
from reordertools.alignment.agreement._spelling import Spellings, find_lookalikes
from reordertools.alignment.agreement.batches import Batch, Side
from reordertools.alignment.agreement.model import JUMPS_SHAPE, STEM_WEIGHTS, Language, Model
from reordertools.alignment.agreement.stems import LEAST_TOKENS, Stems, fold, learn_stems

pytestmark = pytest.mark.kernels

LOOKALIKE = np.dtype([("pair", "u4"), ("source", "u2"), ("target", "u2"), ("likeness", "f4")])
STEM_COUNT = 1200
# The first five have their pairs in a matrix, and the last three share a table of jumps.
STEMS = [*range(4), 510, 511, 999, 1000, 1001, STEM_COUNT - 1]
# Far jumps to the left need nine words, and the other sentence must then be short.
SHAPES = [(1, 1), (1, 4), (3, 1), (2, 2), (3, 4), (5, 5), (4, 3), (8, 3), (9, 2), (2, 11), (12, 2), (3, 9)]


def side_of(sentences):
    tokens = np.array([token for sentence in sentences for token in sentence], np.uint32)
    return Side(tokens, np.cumsum([0, *map(len, sentences)]).astype(np.uint32))


def empty_table(capacity=1000):
    return PairCounts(capacity)


def as_dict(table):
    return {(int(pair["source"]), int(pair["target"])): float(pair["count"]) for pair in table.to_array()}


def random_model(chance, with_jumps):
    def language():
        stems = (chance.random((STEM_COUNT, 4), np.float32) * np.float32([20, 1, 0.2, 0.1]) + 0.01).view(STEM_WEIGHTS)
        empty = chance.random(STEM_COUNT, np.float32) / 4 + 0.01
        return Language(stems.ravel(), empty, chance.random(JUMPS_SHAPE, np.float32) + 0.05)

    pairs = empty_table()
    known = [(e, f, 5 * chance.random() ** 3) for e in STEMS for f in STEMS if chance.random() < 0.5]
    pairs.add_array(np.array(known, LINKED))
    return Model(language(), language(), pairs, with_jumps)


@pytest.mark.parametrize(("with_jumps", "hint_weight"), [(False, 0), (True, 0), (True, 0.7)])
@pytest.mark.parametrize("seed", range(cases(3)))
def test_forward_backward_equals_enumerating_every_alignment(seed, with_jumps, hint_weight):
    chance, hinting, all_hints = np.random.default_rng(seed), np.random.default_rng([seed, 1]), []
    model = random_model(chance, with_jumps)
    pairs = [[chance.choice(STEMS, length).tolist() for length in SHAPES[at]] for at in chance.permutation(len(SHAPES))]
    counts, jumps, lookalikes, links, means = Counter(), np.zeros((2, *JUMPS_SHAPE)), [], [], []
    for number, (source, target) in enumerate(pairs):
        likeness = chance.random((len(source), len(target))) * (chance.random((len(source), len(target))) < 0.1)
        if max(likeness.shape) > 10:
            likeness[-1, 0] = likeness[0, -1] = 100  # to draw a far jump to the left
        lookalikes += [(number, i, j, likeness[i, j]) for i, j in np.argwhere(likeness)]
        hints = hinting.random(likeness.shape) ** 3 * (hinting.random(likeness.shape) < 0.6) * bool(hint_weight)
        hints[likeness == 100] = bool(hint_weight)
        all_hints += [(number, i, j, hints[i, j]) for i, j in np.argwhere(hints)]
        forward, reverse, *more_jumps = slow_aligner.both_directions(
            model, source, target, likeness, hints, hint_weight
        )
        jumps += more_jumps
        means.append((forward + reverse) / 2)
        for (i, j), count in np.ndenumerate(slow_aligner.pair_counts(forward, reverse)):
            counts[source[i], target[j]] += count
        agreed = [(i, j) for j, i in np.argwhere((means[-1] > np.where(hints >= 0.02, 0.45, 0.5001)).T)]
        by_target = [(i, j) for j, i in slow_aligner.best_links(forward.T)]
        links.append((agreed, by_target, sorted(slow_aligner.best_links(reverse), key=lambda link: link[::-1])))
    batch = Batch(*map(side_of, zip(*pairs, strict=True)), np.array(lookalikes, LOOKALIKE).tobytes())
    batch = batch._replace(hints=np.array(all_hints, LOOKALIKE).tobytes(), hint_weight=hint_weight)

    for capacity in (len(STEMS) ** 2 - 5**2 + 1, 1000):  # the first is less than what the batch lists
        counted, summed = BatchCounts(empty_table(capacity)), empty_table()
        assert np.allclose(count_batch(model, batch, counted), jumps, rtol=1e-4, atol=1e-6)
        summed.add_array(counted.to_array())
        assert as_dict(summed) == pytest.approx(+counts, rel=1e-4)
    assert list(zip(link_batch(model, batch), *link_both_ways(model, batch), strict=True)) == links
    for which, choose in enumerate([None, lambda forward, _: forward, lambda _, reverse: reverse]):
        for found, expected, mean in zip(links_with_probabilities(model, batch, choose), links, means, strict=True):
            assert found == [(i, j, pytest.approx(mean[i, j], rel=1e-4)) for i, j in expected[which]]
    assert jumps[:, :, :, [0, -1]].any(axis=(1, 2)).all() == with_jumps, "far jumps were made, to both sides"


@pytest.mark.parametrize("times_counted", [0, 1, 2])
@pytest.mark.parametrize("seed", range(cases(3)))
def test_the_words_odds_multiply_to_the_weight_of_every_alignment(seed, times_counted):
    chance = np.random.default_rng(seed)
    model = random_model(chance, with_jumps=True)
    pairs = [[chance.choice(STEMS, length).tolist() for length in shape] for shape in SHAPES[:8]]
    expected, lookalikes = [], []
    for number, (source, target) in enumerate(pairs):
        likeness = chance.random((len(source), len(target))) * (chance.random((len(source), len(target))) < 0.2)
        lookalikes += [(number, i, j, likeness[i, j]) for i, j in np.argwhere(likeness)]
        expected.append(slow_aligner.sentence_odds(model, source, target, likeness, times_counted))
    sides = list(map(side_of, zip(*pairs, strict=True)))
    odds = [np.zeros(len(side.tokens), np.float32) for side in sides]
    times = np.full(len(pairs), times_counted, np.intc)
    weigh_batch(model, Batch(*sides, np.array(lookalikes, LOOKALIKE).tobytes()), times, *odds)
    products = [np.multiply.reduceat(each, side.starts[:-1]) for each, side in zip(odds, sides, strict=True)]
    assert np.allclose(np.transpose(products), expected, rtol=2e-3, atol=0)


@cache
def common_subsequence(one, other):
    if not one or not other:
        return 0
    if one[0] == other[0]:
        return 1 + common_subsequence(one[1:], other[1:])
    return max(common_subsequence(one[1:], other), common_subsequence(one, other[1:]))


def likeness_of(one, other):
    shared = common_subsequence(one, other)
    return 1 if one == other else (shared >= 3) * (shared / (max(len(one), len(other)) + 1) - 0.45) / 0.55


def lookalikes_in(sources, targets, words):
    spellings = pickle.loads(pickle.dumps(Spellings(words)))
    found = np.frombuffer(find_lookalikes(side_of(sources), spellings, side_of(targets), spellings), LOOKALIKE)
    return {(pair, i, j): likeness for pair, i, j, likeness in found.tolist()}


def test_lookalikes_equal_the_textbook_subsequence():
    chance = random.Random(1)
    words = [bytes(chance.choices(b"abc\xff", k=chance.choice([1, 2, 3, 4, 6, 9, 62, 63, 70]))) for _ in range(30)]
    sources, targets = ([chance.choices(range(30), k=chance.randint(0, 6)) for _ in range(60)] for _ in range(2))
    expected = {
        (pair, i, j): likeness
        for pair, (source, target) in enumerate(zip(sources, targets, strict=True))
        for i, one in enumerate(source)
        for j, other in enumerate(target)
        if (likeness := likeness_of(words[one][:63], words[other][:63])) > 0
    }
    assert len(expected) > 50
    assert lookalikes_in(sources, targets, words) == pytest.approx(expected, abs=1e-6)


def test_a_word_with_many_lookalikes_has_none():
    assert lookalikes_in([[0, 1]], [[0] * 17 + [1]], [b"-", b"kyoto"]) == {(0, 1, 17): 1}


@pytest.mark.parametrize("capacity", [8, 50, 10_000])
def test_a_table_of_pairs_prunes_as_a_sorted_dictionary_does(capacity):
    chance = np.random.default_rng(capacity)
    table, expected = empty_table(capacity), {}
    for _ in range(600):
        pair, count = tuple(chance.integers(30, size=2).tolist()), np.float32(chance.random())
        if len(expected) == capacity:
            ranked = sorted(expected, key=expected.get, reverse=True)
            expected = {pair: expected[pair] for pair in ranked[: capacity // 2]}
        expected[pair] = expected.get(pair, np.float32(0)) + count
        table.add_array(np.array([(*pair, count)], LINKED))
    assert as_dict(pickle.loads(pickle.dumps(table))) == as_dict(table) == expected


def test_a_pair_that_was_pruned_is_no_longer_found():
    chance = np.random.default_rng(1)
    model, pruned, copy = random_model(chance, with_jumps=False), empty_table(16), empty_table()
    pruned.add_array(chance.permutation(model.pairs.to_array()))
    copy.add_array(pruned.to_array())
    batch = Batch(side_of([STEMS]), side_of([STEMS]), b"")
    whole, *rest = (posteriors_of(model._replace(pairs=pairs), batch, 0) for pairs in (model.pairs, pruned, copy))
    assert whole != rest[0] == rest[1]


def test_a_stem_is_the_longest_beginning_that_enough_tokens_share():
    chance = random.Random(1)
    tokens = Counter("".join(chance.choices("ab", [3, 1], k=chance.randint(1, 9))) for _ in range(1000))

    def stem_of(word):
        shared = [
            word[:size]
            for size in range(4, len(word) + 1)
            if sum(count for other, count in tokens.items() if other.startswith(word[:size])) >= LEAST_TOKENS
        ]
        return max(shared, key=len, default=word[:4])

    stems = learn_stems(list(tokens), list(tokens.values()))
    assert dict(zip(stems.numbers, stems.counts, strict=True)) == Counter(map(stem_of, tokens.elements()))
    assert [stems.number_of(word) for word in tokens] == [stems.numbers[stem_of(word)] for word in tokens]


@pytest.mark.parametrize(
    ("token", "stem"), [("Házakban", "háza"), ("ДОМАМИ", "дома"), ("학교에서", "학교"), ("ＡＢＣＤＥ", "abcd")]
)
def test_the_shortest_stem_is_four_letters_in_any_script(token, stem):
    assert list(learn_stems([fold(token)], [1]).numbers) == [stem]
    assert Stems([stem], [1]).number_of(fold(token)[:1]) == 1
