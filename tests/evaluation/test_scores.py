import json
import random
import re
from itertools import combinations
from math import exp

import pytest
import sacrebleu
from support import EXAMPLES, as_lines, refusal, run, shell, stream

import reordertools as rt
from reordertools.evaluation import comparison
from reordertools.reorder.metrics import count_inversions


def random_words(chance, least=0):
    return chance.choices("abcd", k=chance.randint(least, 9))


def test_inversions_equal_counting_pairs():
    chance = random.Random(1)
    for _ in range(300):
        values = chance.choices(range(8), k=chance.randint(0, 12))
        assert count_inversions(values) == sum(a > b for a, b in combinations(values, 2))


def test_tau_and_frs_by_hand():
    # Ranks 1 0 2, with an unlinked word; then a sentence whose words do not compare.
    links = "0-1 1-0 3-2 3-3\n0-0 0-2 1-1\n"
    scores = rt.score_order(stream(links))
    assert (scores.tau, scores.frs, scores.sentences, scores.skipped) == pytest.approx((100 * 2 / 3, 25, 1, 1))
    assert rt.score_order(stream(links), stream("1 2 0 3\n0 1\n")) == rt.OrderScores(100, 100, 1, 1)


def test_real_links_score_as_in_nakagawas_tool(shared):
    scores = json.loads(run("score", "--links", shared / "corpora" / "en-ja" / "test.links", "--json").out)
    assert (round(scores["tau"], 1), round(scores["frs"], 1)) == (73.2, 56.2)


def test_inversions_and_better_follow_the_papers_example(tmp_path):
    reference = "sometimes you are overly frank\na b a\n"
    scrambled = stream("overly are sometimes frank you\na b a\n")
    scores = rt.score_inversions(stream("sometimes are you frank overly\na a b\n"), stream(reference), scrambled)
    assert scores == rt.InversionScores(sentences=2, inversions=3, restored=0, better=1)
    (tmp_path / "reference").write_text(reference)
    line = refusal("score", "--reference", tmp_path / "reference", input="sometimes you are overly frank\na b b\n")
    assert line.startswith("<stdin>:2: the words differ")


def test_error_rates_and_f_measure_by_hand():
    output, references = [["b", "a", "c"]], [[["a", "b", "c", "d"]]]
    assert comparison.word_error_rate(output, references) == 75
    assert comparison.position_independent_error_rate(output, references) == 25
    assert comparison.f_measure(output, references) == pytest.approx(200 * 3 / 7)
    assert comparison.word_error_rate(output, [[["a", "b", "c", "d"], ["b", "a"]]]) == 50


def test_ribes_equals_its_definition():
    def places(gram, words):
        return [at for at in range(len(words)) if words[at : at + len(gram)] == gram]

    def slow(words, reference):
        ranks = []
        for at in range(len(words)):
            grams = [
                (start, words[start : start + extra + 1])
                for extra in range(len(words))
                for start in (at - extra, at)
                if 0 <= start < len(words) - extra
            ]
            unique = [(s, g) for s, g in grams if len(places(g, words)) == len(places(g, reference)) == 1]
            ranks += [places(gram, reference)[0] + at - start for start, gram in unique[:1]]
        pairs = [a < b for a, b in combinations(ranks, 2)] or [len(ranks) == len(reference) == 1]
        return (
            sum(pairs)
            / len(pairs)
            * (len(ranks) / len(words)) ** 0.25
            * min(1, exp(1 - len(reference) / len(words))) ** 0.1
        )

    chance = random.Random(1)
    for _ in range(500):
        words, reference = random_words(chance, 1), random_words(chance, 1)
        assert comparison.ribes([words], [[reference]]) == pytest.approx(100 * slow(words, reference))


@pytest.fixture
def systems(tmp_path):
    chance = random.Random(1)
    reference = [line.split() for line in (EXAMPLES / "test.en").read_text().splitlines()]
    for name, kept in (("before", 0.7), ("after", 0.75), ("other", 0.9)):
        (tmp_path / name).write_text(
            as_lines([word for word in words if chance.random() < kept] for words in reference)
        )
    return tmp_path


def test_bleu_chrf_and_significance_are_sacrebleus(systems):
    ours = json.loads(run("compare", "--reference", EXAMPLES / "test.en", "before", "after", "--json", cwd=systems).out)
    script = 'sacrebleu "$REFERENCE" -i before after -m bleu chrf --paired-bs --force -f text -w 3'
    theirs = shell(script, systems, REFERENCE=EXAMPLES / "test.en").stdout
    for system in ours["systems"]:
        assert re.search(
            rf"{system['bleu']:.3f} \(\S+ ± {system['bleu_interval']:.3f}\) .* {system['chrf']:.3f} ", theirs
        )
    assert re.findall(r"p = ([\d.]+)", theirs) == [f"{ours['systems'][1][key]:.4f}" for key in ("bleu_p", "chrf_p")]
    assert f"tok:13a|smooth:exp|version:{sacrebleu.__version__}" in ours["bleu_signature"]


def test_runs_give_a_mean_and_a_spread_and_a_copy_is_not_significant(systems):
    files = [systems / name for name in ("before", "other", "before", "other")]
    first, copy = rt.compare_translations(files, [EXAMPLES / "test.en"] * 2, runs=2).systems
    assert first.bleu == pytest.approx(sum(first.bleu_runs) / 2)
    assert (first.bleu_p, copy.bleu_p) == (None, 1)
    heading, _, row = run("compare", *["--reference", EXAMPLES / "test.en"] * 2, "--runs", 2, *files).out.splitlines()[
        :3
    ]
    assert {"spread", "mWER", "mPER", "RIBES"} <= set(heading.split())
    assert f"{first.bleu:.2f} (+0.00)  {min(first.bleu_runs):.2f}-{max(first.bleu_runs):.2f}" in row


def test_unequal_line_counts_are_refused_with_both():
    line = refusal("compare", "--reference", EXAMPLES / "test.en", input="a\nb\n")
    assert line.startswith(f"<stdin>:3: the file has 2 lines, but {EXAMPLES}/test.en has 50 lines")


def test_a_p_value_of_few_sentences_is_left_out_of_the_table_and_the_report(tmp_path):
    for count in (1, 100):
        for name, line in (("reference", "a b c d e f"), ("before", "a b c d x y")):
            (tmp_path / name).write_text(f"{line}\n" * count)
        arguments = ["--reference", "reference", "before", "reference", "--html", "report"]
        shown = run("compare", *arguments, cwd=tmp_path).out, (tmp_path / "report").read_text()
        assert [("0.001" in text, "A p is given only for" in text) for text in shown] == [(count > 1, count == 1)] * 2
        assert json.loads(run("compare", *arguments, "--json", cwd=tmp_path).out)["systems"][1]["weak"] == (count == 1)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("我喜欢这只猫", "zh"),
        ("私はこの猫が好きです。", "ja-mecab"),
        ("ฉันชอบแมวตัวนี้มาก", "char"),
        ("我 喜欢 这只 猫", None),
    ],
)
def test_text_without_spaces_gets_a_hint(line, advice, tmp_path):
    (tmp_path / "reference").write_text(f"{line}\n")
    arguments = ["compare", "--reference", tmp_path / "reference", "--resamples", 10]
    assert re.findall(r"add --tokenize (\S+)", run(*arguments, input=line).err) == [advice] * bool(advice)
    assert not run(*arguments, "--tokenize", "char", input=line).err


def test_the_command_says_why_sentences_are_skipped():
    result = run("score", "--links", "-", input="0-0 1-1\n0-0 0-2 1-1\n")
    assert "skipped    1\n" in result.out
    assert "1 sentence skipped: their links interleave, so their order is not defined" in result.err
