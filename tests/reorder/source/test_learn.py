import json
import random
import zipfile
import zlib
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy.special import softmax
from support import DATA, EXAMPLES, as_lines, as_links, lines_from, numbers, refusal, run, stream

import reordertools as rt
from reordertools.reorder.source.learned._adam import adam_step, gradients_by_feature
from reordertools.reorder.source.learned._exchanges import improved_orders
from reordertools.reorder.source.learned._search import best_orders
from reordertools.reorder.source.learned.features import Sentence
from reordertools.reorder.source.learned.learn import with_best_gain
from reordertools.reorder.source.learned.model import LearnedOrder
from reordertools.reorder.source.learned.network import (
    FARTHEST,
    Pass,
    Shape,
    as_stored,
    from_stored,
    initial_weights,
    true_chances,
)
from reordertools.reorder.source.learned.optimiser import Adam, RotatedAdam
from reordertools.reorder.source.learned.training import Dropout, Example, target_places

INPUTS = ["nl", "nl.conllu"]


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learned")
    return {
        ending: (
            folder / ending,
            rt.learn_preorderer(EXAMPLES / f"train.{ending}", EXAMPLES / "train.links", folder / ending),
        )
        for ending in INPUTS
    }


@pytest.mark.kernels
def test_the_search_equals_trying_every_bracketing():
    def bracketings(start, end):
        """(order, swaps)."""
        if end - start == 1:
            yield [start], 0
        for split in range(start + 1, end):
            for (left, one), (right, other) in product(bracketings(start, split), bracketings(split, end)):
                yield from ((left + right, one + other), (right + left, one + other + 1))

    chance = np.random.default_rng(1)
    for length in range(2, 7):
        pairs = [(start, start + distance) for distance in range(1, length) for start in range(length - distance)]
        gains = chance.uniform(-1, 1, (len(pairs), 8)).astype(np.float32)
        for column, found in zip(gains.T, best_orders(gains.tobytes(), length, 8, 0.2), strict=True):
            gain = dict(zip(pairs, column, strict=True))
            worth = [
                (sum(gain[b, a] for a, b in combinations(order, 2) if a > b) - 0.2 * swaps, order)
                for order, swaps in bracketings(0, length)
            ]
            assert found == max(worth)[1]


@pytest.mark.kernels
def test_exchanging_blocks_equals_scoring_every_exchange_anew():
    def slow(order, swap_gains, neighbour_gains):
        def worth(order):
            swapped = sum(swap_gains[b, a] for a, b in combinations(order, 2) if a > b)
            return swapped + sum(neighbour_gains[pair] for pair in pairwise([*order, order[-1]]))

        cuts = combinations(range(len(order) + 1), 3)
        best = max((order[:i] + order[j:k] + order[i:j] + order[k:] for i, j, k in cuts), key=worth)
        return slow(best, swap_gains, neighbour_gains) if worth(best) > worth(order) + 0.1 else order

    chance = np.random.default_rng(1)
    for length in range(2, 9):
        pairs = [(start, start + distance) for distance in range(1, length) for start in range(length - distance)]
        swaps = chance.uniform(-1, 1, (len(pairs), 8)).astype(np.float32)
        neighbours = chance.uniform(0, 2, (8, length, length)).astype(np.float32)
        orders = [chance.permutation(length).tolist() for _ in range(8)]
        wanted = map(slow, orders, (dict(zip(pairs, column, strict=True)) for column in swaps.T), neighbours)
        assert improved_orders(orders, swaps.tobytes(), neighbours.tobytes()) == list(wanted)


def test_a_word_without_a_link_counts_half_with_each_linked_neighbour():
    """The orders are 2 0 1 and 1 2 0."""
    assert true_chances(np.array([[5], [np.nan], [2]])).tolist() == [[[0.5, 0.5, 0], [0, 0.5, 0.5], [1, 0, 0]]]
    assert true_chances(np.array([[np.nan], [1], [1], [np.nan]]))[0].argmax(axis=1).tolist() == [1, 2, 3, 3]


def slow_scores(weights, sentence, encoded, masks=(1, 1, 1)):
    """The network as a textbook has it, in double precision: the scores of swaps, and then those of neighbours."""

    def read(vectors, layer, direction):
        of_input, of_state, bias = (weights[f"{part}{layer}"][direction] for part in ("input", "state", "bias"))
        state = cell = np.zeros(len(of_state))
        for vector in vectors:
            *gates, candidate = np.split(vector @ of_input + state @ of_state + bias[0], 4)
            write, keep, show = 1 / (1 + np.exp(-2 * np.array(gates)))
            cell = keep * cell + write * np.tanh(candidate)
            state = show * np.tanh(cell)
            yield state

    vectors = weights["features"][sentence].sum(axis=1) + (0 if encoded is None else encoded @ weights["encoded"][0])
    vectors = vectors * masks[0]
    for layer, mask in enumerate(masks[1:]):
        vectors = mask * np.hstack([list(read(vectors, layer, 0)), list(read(vectors[::-1], layer, 1))[::-1]])
    left, right = vectors @ weights["sides"]
    before, after = vectors @ weights["neighbours"]
    neighbours = [
        before[i, :2] @ after[j, :2] / 2**0.5 + (before[i] + after[j])[2 + 4 + np.clip(j - i, -4, 4)]
        for i, j in product(range(len(sentence)), repeat=2)
    ]
    swaps = [
        np.maximum(0, left[i] + right[i + far] + weights["distances"][min(far, FARTHEST) - 1]) @ weights["output"]
        for far in range(1, len(sentence))
        for i in range(len(sentence) - far)
    ]
    return swaps + neighbours


@pytest.mark.kernels
@pytest.mark.parametrize(("length", "pair", "width"), [(2, 5, 0), (4, 67, 0), (3, 8, 4), (FARTHEST + 3, 48, 0)])
def test_scores_equal_a_textbook_network_and_gradients_its_finite_differences(length, pair, width):
    chance = np.random.default_rng(1)
    weights = initial_weights(Shape(3 * length, 3, 5, 2, pair, 2, width), chance)
    encoded = chance.standard_normal((length, 3, width), np.float32) if width else None
    weights["bias0"] += chance.normal(size=weights["bias0"].shape)
    features = np.arange(3 * length).reshape(length, 3, 1)
    exact = {name: values.astype(float) for name, values in weights.items()}
    masks = chance.choice(np.float32([0, 1.25]), (3, length, 3, 10), p=[0.2, 0.8])
    masks = [masks[0, ..., :3], *masks[1:]]

    def scores():
        stored = as_stored(exact)
        inputs = (
            (features[:, at], encoded[:, at] if width else None, [mask[:, at] for mask in masks]) for at in range(3)
        )
        return np.array([slow_scores(stored, *one) for one in inputs]).T

    unused = iter(masks)
    network, before = Pass(weights, features, encoded, lambda values: next(unused).reshape(values.shape)), scores()

    def in_parts(rows):
        return rows[: -(length**2)], rows[-(length**2) :].T.reshape(3, length, length)

    swaps, neighbours = in_parts(before)
    assert network.scores == pytest.approx(swaps, abs=1e-5)
    assert network.neighbours.chances == pytest.approx(softmax(neighbours, axis=2), abs=1e-5)
    direction = chance.normal(size=before.shape).astype(np.float32)
    for name, gradient in network.gradients(*in_parts(direction)).items():
        step = chance.normal(size=exact[name].shape) * 1e-7
        exact[name] += step
        change = ((scores() - before) * direction).sum()
        exact[name] -= step
        assert change == pytest.approx(gradient.ravel() @ step.ravel(), rel=1e-3), name


@pytest.mark.kernels
def test_stored_write_gates_are_used_unless_they_mirror_the_keep_gates():
    chance = np.random.default_rng(1)
    weights, features = initial_weights(Shape(12, 6, 9, 2, 5, 2), chance), np.arange(12).reshape(4, 3, 1)
    stored = as_stored(weights)
    assert all(map(np.array_equal, from_stored(stored).values(), weights.values()))
    stored["bias1"][1, 0, 8] = 2
    wanted = np.array([slow_scores(stored, features[:, at], None)[:6] for at in range(3)]).T
    assert Pass(from_stored(stored), features).scores == pytest.approx(wanted, abs=1e-5)
    assert Pass(weights, features).scores != pytest.approx(wanted, abs=1e-5)


def test_dropout_keeps_each_units_mean_and_drops_other_units_each_time():
    dropout = Dropout(0.2, np.random.default_rng(1))
    masks = np.array([dropout.mask_for(np.ones((length, 7)))[:3] for length in [3, 50, 9000, 4] * 250])
    assert set(masks.ravel()) == {0, 1.25}
    assert masks.mean(axis=0) == pytest.approx(np.ones((3, 7)), abs=0.06)


def test_a_words_places_are_its_first_middle_and_last_link_in_any_order():
    links = [(2, 7), (0, 1), (2, 3), (2, 4)], [(1, 5), (1, 0)]
    places = target_places([Example(Sentence("abc"), links[0]), Example(Sentence("de"), links[1])])
    assert np.nan_to_num(places, nan=-1).T.tolist() == [[1, 1, 1], [-1] * 3, [3, 4, 7], [-1] * 3, [0, 2.5, 5]]


@pytest.mark.kernels
def test_a_features_gradient_is_the_sum_of_its_words():
    chance = np.random.default_rng(1)
    features, of_words = chance.integers(40, size=(30, 3), dtype=np.int32), chance.random((30, 11), np.float32)
    used, sums = gradients_by_feature(features, of_words)
    assert sorted(used) == sorted(set(features.ravel()))
    assert sums == pytest.approx(np.array([(features == one).sum(axis=1) @ of_words for one in used]), rel=1e-5)


@pytest.mark.kernels
def test_adam_moves_the_given_rows_by_its_formula():
    gradients, *stores = np.random.default_rng(1).random((4, 5, 19), np.float32)
    rows = np.array([3, 0], np.int32)
    means, squares, weights = wanted = np.array(stores)
    means[rows] = 0.9 * means[rows] + 0.1 * gradients[:2]
    squares[rows] = 0.99 * squares[rows] + 0.01 * gradients[:2] ** 2
    weights[rows] -= 0.5 * means[rows] / np.sqrt(squares[rows])
    adam_step(gradients[:2], rows, 0.5, 0.9, 0.99, *stores)
    assert np.array(stores) == pytest.approx(wanted, abs=1e-5)


def test_turning_the_basis_fits_correlated_inputs_far_sooner_than_plain_adam():
    chance = np.random.default_rng(1)
    inputs = chance.normal(size=(2, 200, 1)) + 0.1 * chance.normal(size=(2, 200, 8))
    wanted = inputs @ chance.normal(size=(2, 8, 30))

    def error_after_learning(kind):
        weights = np.zeros((2, 8, 30), np.float32)
        mover = kind(weights)
        for step in range(100):
            gradient = inputs.swapaxes(1, 2) @ (inputs @ weights - wanted)
            mover.move(weights, gradient.astype(np.float32), 0.1 * (1 - step / 100))
        return ((inputs @ weights - wanted) ** 2).mean()

    assert error_after_learning(RotatedAdam) < error_after_learning(Adam) / 3


@pytest.mark.parametrize("ending", INPUTS)
def test_learns_the_samples_order_and_writes_every_format(models, ending):
    path, stats = models[ending]
    assert stats.needs_trees == (ending != "nl")
    assert stats.tau_unchanged < 92 < 99 < stats.tau_reordered
    orders = run("source", "--model", path, "--format", "order", EXAMPLES / f"test.{ending}").stdout
    assert rt.score_order(EXAMPLES / "test.links", stream(orders)).tau > 99
    text = lines_from(rt.reorder_source, EXAMPLES / f"test.{ending}", model=path)
    assert text[0] == "wij moeten aanpakken dit probleem ."
    trees = run("source", "--model", path, "--format", "conllu", EXAMPLES / f"test.{ending}").stdout
    assert lines_from(rt.reorder_source, stream(trees), model="readoff") == text


@pytest.mark.filterwarnings("ignore:reordering does not help")
def test_the_same_seed_gives_the_same_file(tmp_path):
    options = "--epochs", 2, "--links", EXAMPLES / "train.links", "-o", tmp_path / "model"
    result = run("learn", "-j", 1, *options, input=(EXAMPLES / "train.nl").read_text())
    rt.learn_preorderer(EXAMPLES / "train.nl", EXAMPLES / "train.links", again := stream(""), epochs=2)
    assert (tmp_path / "model").read_bytes() == again.getvalue()
    assert "held-back τ, unchanged" in result.err


@pytest.mark.parametrize(("misled", "gain"), [(0, 3), (9, 1)])
def test_neighbours_count_less_only_if_that_clearly_helps_the_held_back_sentences(misled, gain):
    class Misled(LearnedOrder):
        def orders_by_gain(self, sentences, gains):
            wrong = {3: misled, 1: 0, 0.5: misled // 2}
            return [[[0, 1, 2]] * wrong[one] + [[2, 0, 1]] * (len(sentences) - wrong[one]) for one in gains]

    held_back = [Example(Sentence("abc"), [(2, 0), (0, 1), (1, 2)])] * 30
    model, orders = with_best_gain(Misled(None, None, [], 0, 3), held_back)
    assert (model.neighbour_gain, orders.count([0, 1, 2])) == (gain, misled if gain == 3 else 0)


def test_any_line_comes_back_as_a_permutation(models):
    chance = random.Random(1)
    lines = [chance.choices(["wij", "steunen", "?", "İ"], k=length) for length in (0, 1, 2, 128, 129, 1000, 0)]
    orders = numbers(lines_from(rt.reorder_source, stream(as_lines(lines)), model=models["nl"][0], format="order"))
    assert [sorted(order) for order in orders] == [list(range(len(words))) for words in lines]


def test_warns_when_reordering_does_not_help(tmp_path):
    with pytest.warns(rt.ReorderWarning, match="does not help"):
        rt.learn_preorderer(
            stream("a b c\n" * 20), stream(as_links([[(0, 0), (1, 1), (2, 2)]] * 20)), tmp_path / "model", epochs=9
        )


def test_a_model_says_what_it_needs_and_when_it_is_broken(models, tmp_path):
    assert "needs trees" in refusal("source", "--model", models["nl.conllu"][0], input="wij gaan\n")
    data = models["nl"][0].read_bytes()
    for damaged in (data[:-99], data[:5000] + b"x" * 9 + data[5009:], b""):
        (tmp_path / "model").write_bytes(damaged)
        assert "damaged" in refusal("source", "--model", tmp_path / "model")
    with zipfile.ZipFile(tmp_path / "model", "w") as archive:
        archive.writestr("model.json", json.dumps({"format": "reordertools preorderer", "version": 5}))
    assert "upgrade reordertools" in refusal("source", "--model", tmp_path / "model")


@pytest.mark.parametrize(("name", "ending"), [("v1-text", "nl"), ("v1-trees", "nl.conllu"), ("v2", "nl")])
def test_a_stored_model_still_reorders(name, ending):
    lines = lines_from(rt.reorder_source, EXAMPLES / f"test.{ending}", model=DATA / f"preorderer-{name}.model")
    assert lines[0] == "wij moeten aanpakken dit probleem ."


@pytest.mark.parametrize(("name", "checksum"), [("v1-text", 2912817416), ("v2", 1418553998)])
def test_a_stored_model_gives_the_very_orders_that_it_gave(name, checksum):
    """Backwards, the sample is unlike anything that it learned from."""
    lines = [" ".join(line.split()[::-1]) for line in (EXAMPLES / "test.nl").read_text().splitlines()]
    orders = lines_from(rt.reorder_source, lines, model=DATA / f"preorderer-{name}.model", format="order")
    assert zlib.crc32("\n".join(orders).encode()) == checksum


def test_a_model_of_plain_text_gets_raw_text_as_tokens():
    model = ["--model", DATA / "preorderer-v2.model"]
    raw, tokens = "wij moeten dit probleem aanpakken.\n", "wij moeten dit probleem aanpakken .\n"
    result, expected = run("source", *model, input=raw), run("source", *model, input=tokens)
    assert (result.out, expected.err) == (expected.out, "")
    assert "<stdin>:1: the text looks raw" in result.err
    assert run("source", *model, "--line-buffered", input=tokens + raw).out == expected.out * 2
    assert "aanpakken." in run("source", *model, "--raw", "no", input=raw).out.split()
