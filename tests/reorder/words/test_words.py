import gzip
import random
from itertools import permutations

import pytest
from support import EXAMPLES, as_lines, lines_from, numbers, quiet_kenlm, refusal, run, stream

import reordertools as rt

pytestmark = pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")
SENTENCES = [line.split() for line in (EXAMPLES / "dev.en").read_text().splitlines()]


@pytest.fixture(scope="module", params=[3, 5])
def lm(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("lm") / "en.arpa"
    rt.estimate_lm(EXAMPLES / "train.en", path, order=request.param)
    return path


def bags(seed, count, longest):
    """With repeated and unknown words."""
    chance = random.Random(seed)
    unknown = ["zebra", "yak", "ibis"]
    return [chance.choices([*chance.choice(SENTENCES), *unknown], k=chance.randint(0, longest)) for _ in range(count)]


def ordered(lines, **options):
    return [line.split() for line in lines_from(rt.order_words, stream(as_lines(lines)), **options)]


def scorer(lm):
    model = quiet_kenlm(lm)
    return lambda words, end: sum(score for score, *_ in model.full_scores(" ".join(words), eos=end))


@pytest.mark.parametrize("end", [False, True])
@pytest.mark.parametrize("method", ["exact", "beam"])
@pytest.mark.kernels
def test_equals_trying_every_permutation(lm, method, end):
    score, lines = scorer(lm), bags(1, 40, 6)
    listed = lines_from(rt.order_words, stream(as_lines(lines)), lm=lm, method=method, end_symbol=end, n_best=5)
    rows = [row.split(" ||| ") for row in listed]
    for number, (words, best) in enumerate(
        zip(lines, ordered(lines, lm=lm, method=method, end_symbol=end), strict=True)
    ):
        expected = sorted((score(order, end) for order in set(permutations(words))), reverse=True)[:5]
        assert sorted(best) == sorted(words)
        assert score(best, end) == pytest.approx(expected[0], abs=1e-4)
        found = {row[1]: float(row[3]) for row in rows if row[0] == str(number)}
        assert list(found.values()) == pytest.approx(expected, abs=1e-3)
        assert [score(text.split(), end) for text in found] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("k", "keep"), [(k, keep) for k in range(1, 5) for keep in range(1, k + 1)])
@pytest.mark.kernels
def test_local_equals_the_papers_algorithm(lm, k, keep):
    score = scorer(lm)

    def literal(first, words):
        path, left = [first], sorted(words)
        left.remove(first)
        while left:
            best = max(permutations(left, min(k, len(left))), key=lambda more: score([*path, *more], False))
            for word in best[: keep if len(left) >= k else None]:
                path.append(word)
                left.remove(word)
        return score(path, False)

    lines = [words for words in bags(k, 12, 7) if words]
    for words, found in zip(lines, ordered(lines, lm=lm, method="local", k=k, l=keep), strict=True):
        assert score(found, False) == pytest.approx(max(literal(first, words) for first in words), abs=1e-4)


@pytest.mark.parametrize("method", ["beam", "local"])
@pytest.mark.kernels
def test_the_result_does_not_depend_on_the_scrambling(lm, method):
    lines = bags(2, 20, 30)
    assert ordered(lines, lm=lm, method=method) == ordered([words[::-1] for words in lines], lm=lm, method=method)


@pytest.mark.kernels
def test_a_very_long_line_keeps_its_words_and_its_order_fits(lm):
    words = [word for sentence in SENTENCES for word in sentence] + [f"new{n}" for n in range(250)]
    (order,) = numbers(lines_from(rt.order_words, stream(" ".join(words)), lm=lm, format="order"))
    assert sorted(order) == list(range(len(words)))
    assert [[words[at] for at in order]] == ordered([words], lm=lm)


def test_phrases_and_factors_move_whole(lm):
    text = "problem . ||| must tackle ||| this ||| we\n"
    assert run("words", "--lm", lm, "--phrases", "|||", input=text).out == "we must tackle this problem .\n"
    assert ordered([["V|tackle", "A|must", "P|we"]], lm=lm, factor=1) == [["P|we", "A|must", "V|tackle"]]


def test_local_search_refuses_a_look_ahead_that_would_not_end(lm):
    local = ["--lm", lm, "--method", "local", "-k", 12]
    assert run("words", *local, input="must we").out == "we must\n"
    assert refusal("words", *local, input="a\n" + "b " * 13) == (
        "<stdin>:2: 13 words are over the limit of 12 for -k 12; use -k 8 or less, or --method beam"
    )


def test_local_search_does_not_try_every_order_of_unknown_words(lm):
    words = [f"new{n:02}" for n in range(40)]
    assert ordered([words[::-1]], lm=lm, method="local", k=8) == [words]


def test_columns_are_refused(lm):
    assert refusal("words", "--lm", lm, input="must we\nmust we\tmoeten wij\n").startswith(
        "<stdin>:2: the line has a tab"
    )


def test_limits_and_models_are_checked(lm, tmp_path):
    line = refusal("words", "--lm", lm, "--method", "exact", input="a\n" + "b " * 19)
    assert line == "<stdin>:2: 19 words are over the limit of 18 for exact search; use --method beam"
    run("words", "--lm", lm, "-k", 2, "-l", 3, status=2)
    (tmp_path / "lm.gz").write_bytes(gzip.compress(lm.read_bytes()))
    assert run("words", "--lm", tmp_path / "lm.gz", input="must we").out == "we must\n"
    (tmp_path / "cut").write_bytes(lm.read_bytes()[:2000])
    line = refusal("words", "--lm", tmp_path / "cut", input="a\n")
    assert line.startswith(f"{tmp_path}/cut:")
    assert "the ARPA model is damaged" in line or "it is cut short" in line


def test_beam_search_nearly_always_finds_the_optimum_of_real_sentences(shared, tmp_path):
    folder, lm = shared / "corpora" / "de-en", tmp_path / "lm"
    rt.estimate_lm(folder / "train.en", lm)
    lines = [words for words in map(str.split, (folder / "dev.en").read_text().splitlines()) if len(words) <= 12]
    score = scorer(lm)
    beam, exact = (
        [score(words, False) for words in ordered(lines, lm=lm, method=method)] for method in ("beam", "exact")
    )
    assert sum(ours > best - 1e-4 for ours, best in zip(beam, exact, strict=True)) >= 0.99 * len(lines)
