"""The scores that tuning aims at."""

import json
import random
import re

import numpy as np
import pytest
import sacrebleu
from support import EXAMPLES, lines_from, run

import reordertools as rt
from reordertools.translation.ngram.tuning import optimisers


@pytest.mark.kernels
def test_chrf_of_summed_counts_equals_sacrebleus():
    chance = random.Random(1)

    def line(least):
        return " ".join(chance.choices(["a", "b", "ab", "é𝔞", "寺"], k=chance.randint(least, 8)))

    for _ in range(100):
        texts = [line(0) for _ in range(chance.randint(1, 3))]
        references = [[line(1) for _ in texts] for _ in range(chance.randint(1, 2))]
        rows = (
            optimisers.counts_of([b"a b", text.encode()], [one.encode() for one in wanted], "chrf")[1]
            for text, *wanted in zip(texts, *references, strict=True)
        )
        expected = sacrebleu.corpus_chrf(texts, references).score
        assert 100 * optimisers.chrf(sum(rows)) == pytest.approx(expected, abs=1e-3)


def test_chrf_is_of_the_text_that_the_tokens_stand_for():
    assert optimisers.chrf(optimisers.counts_of(["a ￭&amp;￭ b ￭.".encode()], [b"a&b."], "chrf")) == pytest.approx(1)


@pytest.mark.parametrize("metric", ["bleu", "chrf"])
def test_only_a_length_that_is_well_off_costs_objective(metric):
    reference = " ".join(map(str, range(100))).encode()
    counts = optimisers.counts_of([reference + b" x" * more for more in (0, 5, 25)], [reference], metric)
    cost = 2 * (25 / 100 - 0.05) + 2 * (25 / 190 - 0.05) * (metric == "chrf")  # for words, and for letters
    assert optimisers.objective(counts) / getattr(optimisers, metric)(counts) == pytest.approx(
        [1, 1, np.exp(-cost)], abs=1e-5
    )


def test_pieces_count_as_their_words_and_padding_those_costs_objective_in_chrf():
    counts = optimisers.counts_of(
        ["ab ￮cd ef gh ij".encode(), "ab ￮cd ef gh ij ￮kl".encode()], [b"abcd ef gh ij"], "chrf"
    )
    assert (optimisers.bleu(counts)[0], *optimisers.length_ratio(counts)) == pytest.approx([1, 1, 1], abs=1e-5)
    assert optimisers.objective(counts) / optimisers.chrf(counts) == pytest.approx([1, np.exp(-2 * 0.15)], abs=1e-5)


@pytest.mark.parametrize("optimiser", ["mira", "simplex"])
def test_tuning_for_chrf_learns_from_references_that_have_no_word_right(optimiser, sample, tmp_path):
    rt.train_ngram(sample, model := tmp_path / "model")
    described = json.loads((model / "model.json").read_text())
    described["weights"]["Distortion"] = 1.5
    (model / "model.json").write_text(json.dumps(described))
    letters = (EXAMPLES / "dev.en").read_text().replace(" ", "").splitlines()
    lengths = [len(line.split()) for line in (EXAMPLES / "dev.en").read_text().splitlines()]
    # The same letters and number of words, but cut in other places.
    wanted = [" ".join([*line[: words - 1], line[words - 1 :]]) for line, words in zip(letters, lengths, strict=True)]
    options = ["--metric", "chrf", "--optimiser", optimiser, "--rounds", 3, "--source", EXAMPLES / "dev.nl"]
    said = run("ngram", "tune", "--model", model, *options, "--reference", "-", input="\n".join(wanted)).err
    before, kept = (float(re.search(rf"{label} +(\S+)", said)[1]) for label in ("dev chrF before", "kept"))
    output = lines_from(rt.translate, model, EXAMPLES / "dev.nl")
    assert sacrebleu.corpus_bleu(output, [wanted], tokenize="none", force=True).score < 1
    assert before + 2 < kept == pytest.approx(sacrebleu.corpus_chrf(output, [wanted]).score, abs=0.01)
