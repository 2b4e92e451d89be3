import gzip
import hashlib
import json
import os
import random
import shutil
import subprocess
from functools import cache
from itertools import combinations, count
from unittest.mock import patch

import numpy as np
import pytest
import sacrebleu
from slow_training import way
from support import (
    DATA,
    EXAMPLES,
    SAMPLE,
    arpa_entries,
    as_lines,
    command,
    corpus_of,
    lines_from,
    quiet_kenlm,
    random_pairs,
    refusal,
    run,
    shuffled_pairs,
    stream,
)

import reordertools as rt
from reordertools.base.io.blocks import Block
from reordertools.base.options import EXPORTED_PART
from reordertools.translation.interfaces import Forced
from reordertools.translation.ngram.model.features import feature_names
from reordertools.translation.ngram.model.folder import read_description, write_description
from reordertools.translation.ngram.search.decoding import NgramDecoder
from reordertools.translation.ngram.tuning import optimisers, tuning
from reordertools.translation.ngram.tuning._bleu import bleu_counts
from reordertools.translation.ngram.tuning._mira import Mira
from reordertools.translation.ngram.tuning.tuning import Tuning, tune_folder

UNPRUNED = {"beam": 0, "list_size": 0, "beam_threshold": 0, "options": 0}
WAYS = ("Monotone", "Swap", "Left", "Right")


@pytest.fixture(scope="module")
def model(sample, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ngram") / "model"
    rt.train_ngram(sample, folder)
    return folder


def translated(model, text, **search):
    return lines_from(rt.translate, model, stream(text), search=rt.SearchSettings(**search))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class Exhaustive:
    """Scores every derivation from the model's files, with KenLM for the language models."""

    def __init__(self, folder, scratch):
        described = json.loads((folder / "model.json").read_text())
        self.weights, self.names = described["weights"], feature_names(described["tables"])
        parts = [part for part in EXPORTED_PART.choices if part != "mono-lm" or "MonoLM" in self.weights]
        text = {part: "\n".join([*lines_from(rt.export_ngram, folder, part), ""]) for part in parts}
        self.models = {}
        for part in (part for part in parts if part.endswith("-lm")):
            (scratch / part).write_text(text[part])
            self.models[part] = quiet_kenlm(scratch / part)
        self.classes = dict(line.split() for line in text["classes"].splitlines())
        self.tuples = []
        for token, gaps, sources, targets, *rest in map(str.split, text["tuples"].splitlines()):
            middle, end = int(sources), int(sources) + int(targets)
            target, scores = tuple(rest[middle:end]), tuple(map(float, rest[end:]))
            self.tuples.append((token, int(gaps), rest[:middle], target, scores))
        # A sentence's many derivations are made of the same few parts.
        self.score_text, self.score_tuple = cache(self.score_text), cache(self.score_tuple)

    def options(self, words):
        for size in range(1, len(words) + 1):
            for places in combinations(range(len(words)), size):
                gaps = sum(1 << n for n in range(1, size) if places[n] > places[n - 1] + 1)
                found = [t for t in self.tuples if t[2] == [words[at] for at in places] and not gaps & ~t[1]]
                yield from ((places, token, target, scores, 0) for token, _, _, target, scores in found)
                if size == 1 and not found:
                    yield places, "<unk>", (words[places[0]],), self.tuples[-1][4], 1

    def derivations(self, options, left, limit, path=()):
        if not left:
            yield path
            return
        options = [option for option in options if left.issuperset(option[0])]
        for option in options:
            rest = left.difference(option[0])
            jump = abs(option[0][0] - (path[-1][0][-1] + 1 if path else 0))
            if jump <= limit and option[0][-1] + 1 - min(rest, default=99) <= limit:
                yield from self.derivations(options, rest, limit, (*path, option))

    def score(self, path, length):
        text = " ".join([word for option in path for word in option[2]])
        total = self.score_text(text)
        total += self.weights["TupleLM"] * self.models["tuple-lm"].score(" ".join([option[1] for option in path]))
        places = [(-1,), *[option[0] for option in path], (length,)]
        jumps = 0
        for before, option, after in zip(places, path, places[2:], strict=False):
            total += self.score_tuple(before, option, after)
            jumps += option[0][0] != before[-1] + 1
        return text, total - self.weights["Jumps"] * jumps, jumps

    def score_text(self, text):
        values = {"Words": len(text.split()), "TargetLM": self.models["target-lm"].score(text)}
        values["ClassLM"] = self.models["class-lm"].score(
            " ".join(self.classes.get(word, "?") for word in text.split())
        )
        if "mono-lm" in self.models:
            values["MonoLM"] = self.models["mono-lm"].score(text)
        return sum(self.weights[name] * value for name, value in values.items())

    def score_tuple(self, before, option, after):
        places, _, words, scores, unknown = option
        values = {"Tuples": 1, "EmptyTuples": not words, "UnknownWords": unknown}
        values["Distortion"] = -abs(places[0] - before[-1] - 1)
        values["GapWords"] = -(places[-1] - places[0] + 1 - len(places))
        if pieces := sum(word.startswith("￮") for word in words):
            values["Pieces"] = pieces
        ways = f"Previous{WAYS[way(before, places)]}", f"Next{WAYS[way(places, after)]}"
        for name, value in zip(self.names[12:], scores, strict=True):
            if name in self.names[12:18] or name.endswith(ways):
                values[name] = value
        return sum(self.weights[name] * value for name, value in values.items())


@pytest.mark.parametrize(
    ("method", "limit", "jumps"),
    [
        *[("unfold", 0, 3), ("unfold", 3, -1), ("unfold", 9, -1), ("unfold", 3, 2), ("unfold", 5, 2), ("unfold", 5, 3)],
        *[("regular", 3, 2), ("regular", 5, 3)],
    ],
)
@pytest.mark.kernels
def test_unpruned_search_equals_exhaustive_search(method, limit, jumps, tmp_path):
    chance, folder = random.Random(limit), tmp_path / "model"
    pairs = random_pairs(limit, 25, longest=4, words=list("abcdefgh"))
    if jumps == 3:
        pairs = [(source, [word.replace("a", "￮a") for word in target], links) for source, target, links in pairs]
    rt.build_table(corpus_of(pairs), tmp_path / "table")
    mono = [[" ".join(chance.choices([*pairs[0][1], *"abcd", "new"], k=5)) for _ in range(30)]] if jumps == 2 else []
    rt.train_ngram(corpus_of(pairs), folder, method=method, mono=mono, reordering_tables=[tmp_path / "table"])
    described = json.loads((folder / "model.json").read_text())
    assert ("Pieces" in described["weights"]) == (jumps == 3)
    described["weights"] = {name: chance.uniform(-0.3, 1) for name in described["weights"]}
    (folder / "model.json").write_text(json.dumps(described))
    slow = Exhaustive(folder, tmp_path)
    sentences = [
        [*source[: 4 - number % 2], *["new"] * (number % 2)] for number, (source, _, _) in enumerate(pairs[:12])
    ] + [[]]
    search = rt.SearchSettings(distortion_limit=limit, jump_limit=jumps, **UNPRUNED)
    rows = [
        row.split(" ||| ")
        for row in lines_from(rt.translate, folder, stream(as_lines(sentences)), n_best=3, search=search)
    ]
    for number, words in enumerate(sentences):
        best = {}
        for path in slow.derivations(list(slow.options(words)), set(range(len(words))), limit):
            text, score, jumped = slow.score(path, len(words))
            if not 0 <= jumps < jumped:
                best[text] = max(score, best.get(text, score))
        found = [row for row in rows if row[0] == str(number)]
        assert [float(row[3]) for row in found] == pytest.approx(sorted(best.values(), reverse=True)[:3], abs=2e-3)
        for _, text, features, total in found:
            parts = features.split()
            weighted = sum(
                slow.weights[name[:-1]] * float(value) for name, value in zip(parts[::2], parts[1::2], strict=True)
            )
            assert [weighted, best[text]] == pytest.approx([float(total)] * 2, abs=2e-3)


@pytest.mark.kernels
@pytest.mark.parametrize("seed", range(3))
def test_a_search_with_forced_words_equals_exhaustive_search(seed, tmp_path):
    chance, folder = random.Random(seed), tmp_path / "model"
    pairs = random_pairs(seed, 60, longest=4, words=list("abcde"))
    rt.train_ngram(corpus_of(pairs), folder)
    slow, decoder = (
        Exhaustive(folder, tmp_path),
        NgramDecoder(folder, rt.SearchSettings(distortion_limit=9, jump_limit=-1, **UNPRUNED)),
    )
    for source, target, _ in pairs[:25]:
        first = chance.randrange(len(source))
        places = tuple(range(first, min(first + chance.randint(1, 2), len(source))))
        wanted = [*target, "new"][chance.randint(0, len(target)) :][: chance.randint(1, 2)]
        options = [
            option
            for option in slow.options(source)
            if set(places).isdisjoint(option[0])
            or (
                set(places) <= set(option[0])
                and not option[4]
                and f" {' '.join(wanted)} " in f" {' '.join(option[2])} "
            )
        ]
        if not any(option[0] == places and option[2] == tuple(wanted) for option in options):
            options.append((places, "<unk>", tuple(wanted), slow.tuples[-1][4], 1))
        best = max(slow.score(path, len(source))[1] for path in slow.derivations(options, set(range(len(source))), 9))
        (found,) = decoder.decode(Block.of([" ".join(source)]), [[Forced(first, places[-1] + 1, wanted, True)]])
        assert found.score == pytest.approx(best, abs=2e-3)
        assert f" {' '.join(wanted)} " in f" {' '.join(found.tokens)} "
        assert all(i < len(source) and j < len(found.tokens) for i, j in found.links)


def test_words_inside_a_tuple_are_linked_by_the_tuples_of_one_word(tmp_path):
    both = (["new", "file"], ["archivo", "nuevo"], [(0, 0), (0, 1), (1, 0), (1, 1)])
    others = [([f"s{number}"], [f"t{number}"], [(0, 0)]) for number in range(400)]
    rt.train_ngram(corpus_of([both] * 5 + [(["new"], ["nuevo"], [(0, 0)]), *others]), tmp_path / "model")
    (found,) = NgramDecoder(tmp_path / "model").decode(Block.of(["new file xyz"]), [[]])
    assert found[:3] == (["archivo", "nuevo", "xyz"], [(0, 1), (1, 0), (2, 2)], [2])


@pytest.mark.kernels
@pytest.mark.parametrize(("limit", "jumps"), [(5, 2), (5, 3), (4, 3), (3, 4)])
def test_every_order_within_the_limits_is_found_when_tuples_interleave(limit, jumps, tmp_path):
    """Each of three target words is linked to any two of six source words, so most tuples have gaps."""
    chance, words, folder = random.Random(limit + jumps), list("abcdef"), tmp_path / "model"
    pairs = [
        (words, [f"{name}{number}" for name in "xyz"], list(enumerate(chance.sample([0, 1, 2] * 2, 6))))
        for number in range(12)
    ]
    pairs.append((words, list("ABCDEF"), [(i, i) for i in range(6)]))
    rt.train_ngram(corpus_of(pairs), folder)
    slow = Exhaustive(folder, tmp_path)
    # A tuple with gaps may span no more than the distortion limit.
    options = [one for one in slow.options(words) if one[0][-1] - one[0][0] <= max(limit, len(one[0]) - 1)]
    scored = (slow.score(path, 6) for path in slow.derivations(options, set(range(6)), limit))
    expected = {text for text, _, jumped in scored if jumped <= jumps}
    search = rt.SearchSettings(distortion_limit=limit, jump_limit=jumps, **UNPRUNED)
    rows = lines_from(rt.translate, folder, [" ".join(words)], n_best=100_000, search=search)
    assert {row.split(" ||| ")[1] for row in rows} == expected


def test_one_tuple_with_a_gap_fills_two_stretches_with_one_jump(tmp_path):
    rt.train_ngram(corpus_of([(list("abcd"), ["X", "Y"], [(1, 0), (3, 0), (0, 1), (2, 1)])] * 3), tmp_path / "model")
    assert translated(tmp_path / "model", "a b c d", distortion_limit=5, jump_limit=2) == ["X Y"]


def test_an_untuned_model_reorders_and_joins_a_split_verb(model):
    text = "wij moeten dit probleem aanpakken .\nzij wijzen de wet af .\n\nwij steunen Zürich .\n"
    expected = ["we must tackle this problem .", "they reject the law .", "", "we support Zürich ."]
    assert translated(model, text) == expected
    assert translated(model, text, distortion_limit=0)[0] == "we must this problem tackle ."


def test_a_word_seen_only_inside_a_longer_tuple_is_translated(tmp_path):
    rt.train_ngram(corpus_of([(["a", "b"], ["y", "x"], [(0, 1), (1, 0)])]), tmp_path / "model", method="regular")
    assert translated(tmp_path / "model", "a\nb\n") == ["x", "y"]


@pytest.mark.parametrize(
    "search", [{}, {"beam": 1, "jump_limit": 1}, {"distortion_limit": 60, "jump_limit": -1, "beam": 2}]
)
@pytest.mark.kernels
def test_a_very_long_line_is_translated(model, search):
    words = random.Random(1).choices([*(EXAMPLES / "test.nl").read_text().split(), *["Zürich"] * 50], k=3000)
    (line,) = translated(model, " ".join(words), **search)
    assert line.split().count("Zürich") == words.count("Zürich")


@pytest.mark.kernels
@pytest.mark.parametrize("jumps", [2, 3, 4])
def test_a_beam_of_one_never_ends_a_jump_short(jumps, tmp_path):
    pairs = shuffled_pairs(jumps, 200)
    rt.train_ngram(corpus_of(pairs), tmp_path)
    text = as_lines(source for source, _, _ in pairs)
    assert len(translated(tmp_path, text, beam=1, jump_limit=jumps)) == len(pairs)


def test_only_a_beam_that_is_not_set_widens_on_a_short_line(tmp_path):
    rt.train_ngram(corpus_of(random_pairs(1, 300, longest=6, words=list("abcdefgh"))), tmp_path)
    unset, wide, narrow = (
        lines_from(rt.translate, tmp_path, ["a b c d e f g h"], n_best=300, search=rt.SearchSettings(beam=beam))
        for beam in (None, 4000 // 8, 200)
    )
    assert unset == wide != narrow


@pytest.mark.kernels
@pytest.mark.parametrize("metric", ["bleu", "chrf"])
def test_mira_equals_the_obvious_steps(metric):
    chance = np.random.default_rng(1)
    sizes, weights = chance.integers(1, 9, 20), chance.normal(size=5)
    starts, order = [0, *np.cumsum(sizes).tolist()], chance.integers(0, 20, 200).tolist()
    features = chance.normal(size=(starts[-1], 5)).astype(np.float32) / 10
    counts = np.hstack([chance.integers(0, 8, (starts[-1], 4)), chance.integers(8, 12, (starts[-1], 5))])
    if metric == "chrf":
        counts = np.hstack([counts, chance.integers(0, 30, (starts[-1], 6)), chance.integers(30, 50, (starts[-1], 12))])
    learner = Mira(features.tobytes(), counts.astype(np.float32).tobytes(), starts, weights.tolist())
    learner.learn_from(order)
    summed, background, first = 0, np.ones(counts.shape[1]), weights.copy()
    for rows in (slice(starts[sentence], starts[sentence + 1]) for sentence in order):
        scores, totals = features[rows] @ weights, counts[rows] + background
        gains = optimisers.objective(totals) * totals[:, 8 if metric == "bleu" else 21]
        hope, fear = (scores + gains).argmax(), (scores - gains).argmax()
        step, loss = (
            features[rows][hope] - features[rows][fear],
            gains[hope] - gains[fear] - scores[hope] + scores[fear],
        )
        if loss > 0 and step.any():
            weights += min(0.01, loss / (step @ step)) * step
        summed, background = summed + weights, 0.999 * background + counts[rows][scores.argmax()]
    assert np.array(learner.summed) - 200 * first == pytest.approx(summed - 200 * first, rel=1e-4)


@pytest.mark.kernels
def test_a_phrase_with_many_tuples_keeps_its_best_in_every_sentence(tmp_path):
    rt.train_ngram(corpus_of([(["a"], [f"x{n}"], [(0, 0)]) for n in range(70) for _ in range(n + 1)]), tmp_path)
    rows = lines_from(rt.translate, tmp_path, ["a", "a"], n_best=9, search=rt.SearchSettings(options=3))
    assert [row.split(" ||| ")[1] for row in rows] == ["x69", "x68", "x67"] * 2


def test_tuning_translates_the_dev_set_once_with_each_setting(model, tmp_path, monkeypatch):
    passes, translate = [], tuning.DevSet.translate

    def recorded(self, described, *arguments, **options):
        passes.append(repr(described))
        return translate(self, described, *arguments, **options)

    monkeypatch.setattr(tuning.DevSet, "translate", recorded)
    rt.tune_ngram(shutil.copytree(model, tmp_path / "model"), EXAMPLES / "dev.nl", [EXAMPLES / "dev.en"], rounds=2)
    assert len(set(passes)) == len(passes) > 3


def test_a_decoder_repeats_tunings_translations_only_with_the_same_settings(model, tmp_path, monkeypatch):
    folder, file, dev = shutil.copytree(model, tmp_path / "model"), tmp_path / "remembered", EXAMPLES / "dev.nl"
    tune_folder(Tuning(folder, dev, [EXAMPLES / "dev.en"], rounds=2), remembered=file)
    block = Block.of(dev.read_text().splitlines())
    searched = NgramDecoder(folder).decode(block, unforced := [()] * len(block.numbers))
    monkeypatch.setattr("reordertools.translation.ngram.search.decoding.linked_translation", lambda *_: "searched")
    decoder = NgramDecoder(folder, remembered=file)
    assert decoder.decode(block, [[Forced(0, 1, ["x"], True)], *unforced[1:]]) == ["searched", *searched[1:]]
    assert NgramDecoder(folder, rt.SearchSettings(beam=7), remembered=file).decode(block, unforced)[1] == "searched"
    file.write_bytes(b"")
    assert NgramDecoder(folder, remembered=file).decode(block, unforced)[1] == "searched"


@pytest.mark.parametrize(("bad_weights", "is_spared"), [({}, False), ({"Words": -9, "TargetLM": -1}, True)])
def test_an_experiment_spares_the_untuned_models_translation_if_that_cannot_win(
    model, bad_weights, is_spared, tmp_path
):
    def tuned(name, **options):
        folder = shutil.copytree(model, tmp_path / name)
        described = read_description(folder)
        write_description(folder, described._replace(weights=described.weights | bad_weights))
        with patch.object(tuning.DevSet, "translate", autospec=True, side_effect=tuning.DevSet.translate) as passes:
            tune_folder(Tuning(folder, EXAMPLES / "dev.nl", [EXAMPLES / "dev.en"], rounds=4, jobs=1), **options)
        return passes.call_count, read_description(folder)

    passes, described = tuned("reported")
    assert tuned("unreported", reports_start=False) == (passes - is_spared, described)


@pytest.mark.parametrize("optimiser", ["mira", "simplex"])
def test_tuning_repairs_bad_weights_and_is_seeded(model, optimiser, tmp_path):
    results = []
    for jobs in (1, 2):
        folder = shutil.copytree(model, tmp_path / str(jobs))
        described = json.loads((folder / "model.json").read_text())
        described["weights"]["Distortion"] = 1.5
        (folder / "model.json").write_text(json.dumps(described))
        stats = rt.tune_ngram(
            folder, EXAMPLES / "dev.nl", [EXAMPLES / "dev.en"], optimiser=optimiser, rounds=3, jobs=jobs
        )
        results.append(contents(folder))
    assert results[0] == results[1]
    assert max(stats.bleu) > stats.bleu[0] + 5
    output, reference = (
        translated(folder, (EXAMPLES / "dev.nl").read_text()),
        (EXAMPLES / "dev.en").read_text(),
    )
    bleu = sacrebleu.corpus_bleu(output, [reference.splitlines()], tokenize="none", force=True)
    assert bleu.score == pytest.approx(stats.bleu[stats.kept], abs=1e-3)


@pytest.mark.parametrize("beam", [None, 60])
def test_an_early_round_that_is_best_keeps_no_beam_but_the_users(model, beam, tmp_path, monkeypatch):
    scores = count(50, -1)
    monkeypatch.setattr(tuning, "_objective_of_best", lambda _: next(scores) % 50)  # 0, 49, 48...
    folder, dev = shutil.copytree(model, tmp_path / "model"), (EXAMPLES / "dev.nl", [EXAMPLES / "dev.en"])
    stats = rt.tune_ngram(folder, *dev, rounds=4, search=rt.SearchSettings(beam=beam))
    assert stats.kept == 1
    assert stats.search.beam == json.loads((folder / "model.json").read_text())["search"].get("beam") == beam


def test_tuning_chooses_the_limits_that_are_not_given(tmp_path):
    """The last of nine words goes first, which takes a jump of eight."""
    chance = random.Random(1)
    sentences = [[*chance.choices("abcdef", k=8), chance.choice("xy")] for _ in range(120)]
    links = [(8, 0), *((at, at + 1) for at in range(8))]
    pairs = [(words, [word.upper() for word in (words[-1], *words[:-1])], links) for words in sentences]
    dev = [[" ".join(pair[side]) for pair in pairs[100:]] for side in (0, 1)]
    for given, chosen in ((None, 10), (2, 2)):
        rt.train_ngram(corpus_of(pairs[:100]), tmp_path / "model", lm_order=3)
        stats = rt.tune_ngram(
            tmp_path / "model", dev[0], dev[1:], rounds=2, search=rt.SearchSettings(distortion_limit=given)
        )
        assert stats.search.distortion_limit == chosen
        assert (lines_from(rt.translate, tmp_path / "model", dev[0]) == dev[1]) == (given is None)


@pytest.mark.parametrize(("unlinked", "wanted"), [(None, "C o B"), ("previous", "C o B"), ("next", "C B")])
def test_a_particle_that_belongs_to_the_word_before_goes_with_it(unlinked, wanted, tmp_path):
    apart, together = [(0, 0), (1, 2)], [(0, 0), (1, 1)]
    pairs = [(["c", verb], ["C", "o", verb.upper()], apart) for verb in "defgh"]
    pairs += [([noun, "b"], [noun.upper(), "B"], together) for noun in "ijk"]
    pairs += [(["l", "m"], ["L", "o", "B"], [(0, 0), (0, 1), (1, 2)])] * 3
    rt.train_ngram(corpus_of(pairs), tmp_path / "model", unlinked=unlinked)
    assert translated(tmp_path / "model", "c b") == [wanted]


def test_the_first_round_mends_translations_that_are_far_too_short(tmp_path):
    chance = random.Random(1)
    sources = [chance.choices("abcdefgh", k=6) for _ in range(330)]
    pairs = []
    for source in sources[30:]:
        kept = [at for at in range(6) if chance.random() < 0.5]
        pairs.append((source, [source[at].upper() for at in kept], [(i, j) for j, i in enumerate(kept)]))
    rt.train_ngram(corpus_of(pairs), folder := tmp_path / "model")
    dev = "".join(" ".join(source) + "\n" for source in sources[:30])
    assert len(" ".join(translated(folder, dev)).split()) < 145
    rt.tune_ngram(folder, stream(dev), [stream(dev.upper())], rounds=1)
    assert len(" ".join(translated(folder, dev)).split()) > 170


def test_after_a_round_that_overshoots_the_optimiser_starts_from_the_best_one(model, tmp_path, monkeypatch):
    starts = []

    def backwards(lists, weights, random):
        starts.append(weights.tolist())
        return -weights

    monkeypatch.setitem(tuning.OPTIMISERS, "mira", backwards)
    folder = shutil.copytree(model, tmp_path / "model")
    stats = rt.tune_ngram(folder, EXAMPLES / "dev.nl", [EXAMPLES / "dev.en"], rounds=2)
    assert stats.bleu[1] < stats.bleu[0] / 2
    assert starts[1] == starts[0]


@pytest.mark.kernels
def test_bleu_counts_equal_sacrebleus():
    chance, bleu = random.Random(1), sacrebleu.BLEU(tokenize="none", effective_order=True)
    for _ in range(300):
        text, *references = (
            " ".join(chance.choices("abc", k=chance.randint(0, 8))) for _ in range(chance.randint(2, 4))
        )
        if all(references):
            score = bleu.sentence_score(text, references)
            found = np.frombuffer(bleu_counts([text.encode()], map(str.encode, references)), np.float32)
            assert found.tolist() == [*score.counts, *score.totals, score.ref_len]


def test_training_is_repeatable_and_a_failed_run_leaves_the_model_whole(model, sample, tmp_path):
    folder = tmp_path / "model"
    rt.train_ngram(sample, folder, method="regular")
    rt.train_ngram(sample, folder, jobs=1)
    assert contents(folder) == contents(model)
    assert "reserved" in refusal("ngram", "train", "--model", folder, input="a\t<s>\t0-0\n")
    assert contents(folder) == contents(model)


def test_an_outside_language_model_is_used_or_refused(sample, tmp_path):
    (tmp_path / "lm").write_bytes(run("lm", EXAMPLES / "dev.en").stdout)
    rt.train_ngram(sample, tmp_path / "model", lm=tmp_path / "lm", features="paper")
    given = arpa_entries((tmp_path / "lm").read_text().splitlines())
    assert arpa_entries(lines_from(rt.export_ngram, tmp_path / "model", "target-lm")) == pytest.approx(given)
    features = lines_from(rt.translate, tmp_path / "model", stream("wij"), n_best=1)[0].split(" ||| ")[2]
    assert features.split()[::2] == ["TupleLM=", "TargetLM=", "Distortion=", "Words="]
    with pytest.raises(rt.InputError, match=r"dev\.en:1: this is not an ARPA model"):
        rt.train_ngram(sample, tmp_path / "model", lm=EXAMPLES / "dev.en")


@pytest.mark.parametrize(
    ("pattern", "change", "message"),
    [
        ("model.json", None, "not a whole model folder"),
        ("model.json", lambda data: data[:50], "damaged"),
        ("model.json", lambda data: data.replace(b'"version": 2', b'"version": 3'), "upgrade reordertools"),
        ("model.json", lambda data: data.replace(b'"tables": 0', b'"tables": 1'), "train the model again"),
        ("model.json", lambda data: data.replace(b'"search": {}', b'"search": {"beam": -1}'), "beam must be"),
        ("tuples.*", None, "incomplete"),
        ("target-lm.*", lambda data: data[:-1], "damaged"),
        ("words.*", lambda data: b"", "damaged"),
        ("class-lm.*", lambda data: data[:-900] + b"?" + data[-899:], "damaged"),
    ],
)
def test_a_broken_folder_is_refused(model, pattern, change, message, tmp_path):
    (path,) = shutil.copytree(model, tmp_path / "model").glob(pattern)
    path.write_bytes(change(path.read_bytes())) if change else path.unlink()
    assert message in refusal("ngram", "translate", "--model", tmp_path / "model", input="wij\n")


@pytest.mark.parametrize("score", [b"-inf", b"-1e99", b"nan"])
def test_a_tuple_score_that_is_not_finite_is_refused(score, tmp_path):
    folder = shutil.copytree(DATA / "ngram-v1", tmp_path / "model")
    (path,) = folder.glob("tuples.*")
    data = gzip.compress(gzip.decompress(path.read_bytes()).rpartition(b" ")[0] + b" " + score + b"\n")
    name = f"tuples.{hashlib.sha256(data).hexdigest()[:16]}.txt.gz"
    (folder / name).write_bytes(data)
    (folder / "model.json").write_text((folder / "model.json").read_text().replace(path.name, name))
    assert "not a line of a tuple vocabulary" in refusal("ngram", "translate", "--model", folder, input="wij\n")


def test_a_version_1_folder_still_translates():
    assert translated(DATA / "ngram-v1", "wij moeten dit probleem aanpakken .") == ["we must tackle this problem ."]


@pytest.mark.parametrize(
    "name",
    [
        "msd-backward-fe+msd-forward-fe/reordering-table.msd-forward-fe.gz",
        "mslr-fe/msd-backward-fe.reordering-table.msd-forward-fe",
        "folder/reordering-table.forward-fe-msd.gz",
        "folder/my_msd-forward-fe_table",
    ],
)
def test_a_tables_type_comes_from_the_end_of_its_own_name(name, sample, tmp_path):
    def trained_with(table):
        table.parent.mkdir()
        rt.build_table(sample, table, model="msd-forward-fe")
        rt.train_ngram(sample, table.parent / "model", reordering_tables=[table])
        return (table.parent / "model" / "model.json").read_text()

    plain = trained_with(tmp_path / "plain" / "msd-forward-fe")
    assert trained_with(tmp_path / name) == plain != trained_with(tmp_path / "other" / "msd-backward-fe")


def test_the_score_before_tuning_is_the_models_own(tmp_path):
    """The last of seven words goes first, which tuning's starting limits allow and the model's own do not."""
    chance = random.Random(1)
    sentences = [[*chance.choices("abcdef", k=6), chance.choice("xy")] for _ in range(120)]
    links = [(6, 0), *((at, at + 1) for at in range(6))]
    pairs = [(words, [word.upper() for word in (words[-1], *words[:-1])], links) for words in sentences]
    source, reference = ([" ".join(pair[side]) for pair in pairs[100:]] for side in (0, 1))
    rt.train_ngram(corpus_of(pairs[:100]), tmp_path)

    def score():
        return sacrebleu.corpus_bleu(lines_from(rt.translate, tmp_path, source), [reference], tokenize="none").score

    before = score()
    stats = rt.tune_ngram(tmp_path, source, [reference], rounds=2)
    assert (stats.bleu[0], stats.bleu[stats.kept]) == pytest.approx((before, score()), abs=1e-3)
    assert before + 5 < score()


@pytest.mark.parametrize("first", ["train", "tune"])
def test_a_training_waits_for_a_run_that_is_changing_the_folder(first, model, sample, tmp_path, monkeypatch):
    folder, seconds = shutil.copytree(model, tmp_path / "model"), []
    training = command("ngram", "train", *SAMPLE, "--lm-order", 2, "--model")
    subprocess.run([*training, tmp_path / "alone"], check=True)
    replace = os.replace

    def start_the_second_and_replace(draft, place):
        if os.path.dirname(place) == str(folder) and not seconds:
            seconds.append(subprocess.Popen([*training, folder], stderr=subprocess.PIPE))
            assert b"Waiting for another run" in seconds[0].stderr.readline()
        replace(draft, place)

    monkeypatch.setattr(os, "replace", start_the_second_and_replace)
    if first == "train":
        rt.train_ngram(sample, folder, method="regular")
    else:
        rt.tune_ngram(folder, EXAMPLES / "dev.nl", [EXAMPLES / "dev.en"], rounds=1)
    with seconds[0] as second:
        assert second.wait() == 0
    assert contents(folder) == contents(tmp_path / "alone")


def test_a_training_takes_over_a_folder_that_another_makes_just_before_it(model, sample, tmp_path, monkeypatch):
    rt.train_ngram(sample, tmp_path / "alone", method="regular")
    rename = os.rename

    def come_second(draft, place):
        if place == str(tmp_path / "model"):
            shutil.copytree(model, place)
        rename(draft, place)

    monkeypatch.setattr(os, "rename", come_second)
    rt.train_ngram(sample, tmp_path / "model", method="regular")
    assert contents(tmp_path / "model") == contents(tmp_path / "alone")
