import gzip
import pickle
import random

import pytest
import slow_phrases
from reordertools.base.formats._printing import six_digits
from support import (
    SAMPLE,
    bulky_pairs,
    cases,
    corpus_of,
    lines_from,
    random_pairs,
    real_corpus,
    refusal,
    run,
    shuffled_pairs,
    stream,
    write_corpus,
)

import reordertools as rt
from reordertools.base.formats._links import parse_links
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import Block
from reordertools.reorder.tables.phrases._lexicon import Lexicon


def rows_of(lines):
    rows = (line.removesuffix(" ||| |||").split(" ||| ") for line in lines)
    return [(source, target, list(map(float, scores.split())), *rest) for source, target, scores, *rest in rows]


@pytest.mark.kernels
@pytest.mark.parametrize(("longest", "method"), [(1, None), (3, "good-turing"), (3, "kneser-ney"), (7, None)])
def test_tables_and_lexicons_equal_the_slow_ones(longest, method):
    pairs = random_pairs(longest, 150, longest=5, words=("a", "b", "NULL")) + random_pairs(longest, cases(150))
    pairs += shuffled_pairs(longest, cases(50))
    lexicons = stream(""), stream("")
    options = {"max_phrase_length": longest, "discounting": method, "lexicons": lexicons, "memory": "1M"}
    found = rows_of(lines_from(rt.build_phrase_table, corpus_of(pairs), **options))
    expected = slow_phrases.table(pairs, longest, method)
    assert [row[:2] + row[3:] for row in found] == [row[:2] + row[3:] for row in expected]
    assert [s for row in found for s in row[2]] == pytest.approx([s for row in expected for s in row[2]], rel=1e-5)
    for ours, slow in zip(lexicons, slow_phrases.lexicons(pairs), strict=True):
        by_given = sorted(slow, key=lambda words: (words[1], -float(slow[words]), words[0]))
        assert ours.getvalue().decode().splitlines() == [" ".join([*words, slow[words]]) for words in by_given]


def test_in_a_tie_each_direction_keeps_its_own_links():
    lines = run("phrases", input="a b\tx\t0-0\na b\tx\t1-0\na\tx\t0-0\n").out.splitlines()
    # With the links 0-0, lex(f | e) is w(a | x) w(b | NULL) = 2/3 · 1/2. With 1-0, it would be 1/3 · 1/2.
    assert lines[0] == "a b ||| x ||| 0.4 0.333333 1 0.5 ||| 1-0 ||| 5 2 2 ||| |||"


@pytest.mark.kernels
def test_positions_of_two_and_three_digits():
    words = [f"w{i}" for i in range(100)]
    pair = words, words, [(0, 99), (99, 0), *((i, i) for i in range(100))]
    lines = lines_from(rt.build_phrase_table, corpus_of([pair]), max_phrase_length=100)
    longest = max(rows_of(lines), key=lambda row: len(row[0]))
    assert longest[3].split() == [f"{i}-{j}" for i, j in sorted(pair[2], key=lambda link: link[::-1])]


def test_counts_over_a_million_are_rounded_as_moses_rounds_them():
    weights = stream("1000000\n234567\n1\n")
    lines = lines_from(
        rt.build_phrase_table, corpus_of([(["a"], [x], [(0, 0)]) for x in "xxy"]), instance_weights=weights
    )
    assert lines[0] == "a ||| x ||| 1 1 1 0.999999 ||| 0-0 ||| 1.23457e+06 1.23457e+06 1.23457e+06 ||| |||"


@pytest.mark.parametrize("least", ["0:0.3", "2:0.3", "0:0.21,2:.51"])
def test_min_score_drops_lines_and_changes_no_others(least):
    pairs = random_pairs(1, 300)
    limits = [(int(limit[0]), float(limit[2:])) for limit in least.split(",")]
    whole = rows_of(lines_from(rt.build_phrase_table, corpus_of(pairs)))
    kept = rows_of(lines_from(rt.build_phrase_table, corpus_of(pairs), min_score=least))
    assert kept == [row for row in whole if all(row[2][score] >= limit for score, limit in limits)]
    assert 0 < len(kept) < len(whole)


def test_one_pass_over_a_pipe_makes_both_tables_with_the_same_bytes_at_any_jobs_and_memory(tmp_path):
    corpus = write_corpus(tmp_path, bulky_pairs(4000))
    pasted = "".join(
        "\t".join(row) + "\n" for row in zip(*(path.read_text().splitlines() for path in corpus[1::2]), strict=True)
    )
    results = []
    for number, options in enumerate([["-j", 1], ["-j", 3], ["--memory", "1M"], ["--memory", "900T"]]):
        (folder := tmp_path / str(number)).mkdir()
        outputs = ["-o", folder, "--lexicon", folder, "--reordering-table", "graph", folder / "graph.gz"]
        run("phrases", "--KneserNey", *outputs, "--temp-dir", folder, *options, input=pasted)
        results.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert all(result == results[0] for result in results)
    assert sorted(results[0]) == ["graph.gz", "lex.e2f", "lex.f2e", "phrase-table.gz"]
    assert gzip.decompress(results[0]["graph.gz"]) == run("table", *corpus).stdout


@pytest.mark.kernels
def test_a_lexicon_can_be_sent_to_a_cluster():
    lexicon = Lexicon()
    source, target, links = (Block.of(lines) for lines in (["a b c", "a"], ["x y", "z"], ["0-0 1-0", "0-0"]))
    lexicon.add(parse_text(source), parse_text(target), parse_links(links), [1, 0.5])
    sent = pickle.loads(pickle.dumps(lexicon))
    assert [list(sent.lines(inverse)) for inverse in (False, True)] == [list(lexicon.lines(x)) for x in (False, True)]
    assert b"x a 0.6666667\nz a 0.3333333\n" in next(sent.lines(False))


@pytest.mark.kernels
def test_numbers_are_printed_as_c_prints_them():
    chance = random.Random(1)
    values = [0, 1e-300, 5e-324, 1e22, float("inf"), -0.25, 999999.5, 0.001953125]
    values += [10.0**power * factor for power in range(-64, 8) for factor in (1, 0.9999994, 0.9999996, 1 - 2**-53)]
    values += [10 ** chance.uniform(-64, 8) for _ in range(cases(50_000))]
    values += [chance.randrange(2000) / chance.randrange(1, 2000) for _ in range(cases(50_000))]
    assert list(map(six_digits, values)) == [f"{value:g}" for value in values]


def test_bad_input_and_bad_usage(tmp_path):
    assert refusal("phrases", input="a\tx\t0-0\na ||| b\tx\t0-0\n").startswith("<stdin>:2: the token ||| would break")
    corpus = write_corpus(tmp_path, [(["a"], ["x"], [(0, 0)]), (["a\tb"], ["x"], [(0, 0)])])
    assert "source:2: Moses would split a word at this tab" in refusal("phrases", *corpus, "--lexicon", tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["links", "source", "target"]
    assert "is not a --MinScore" in run("phrases", *SAMPLE, "--MinScore", "1:0.1", status=2).err
    (tmp_path / "source").rename(tmp_path / "lex.f2e")
    corpus[1] = tmp_path / "lex.f2e"
    assert "would destroy the source text" in run("phrases", *corpus, "--lexicon", tmp_path, status=2).err
    with pytest.raises(rt.OptionError, match="two files"):
        rt.build_phrase_table(rt.AlignedCorpus(), lexicons="ab")


def test_a_table_that_is_empty_or_has_nan_draws_a_warning():
    assert "the table is empty: <stdin> has no sentence pairs" in run("phrases").err
    assert "no phrase pair reaches --MinScore" in run("phrases", "--MinScore", "2:2", input="a\tx\t0-0\n").err
    assert "1 line got nan as a probability" in run("phrases", "--KneserNey", input="a\tx\t0-0\n" * 5).err


def test_the_real_corpus_has_mosess_number_of_lines(shared, tmp_path):
    assert rt.build_phrase_table(real_corpus(shared, "de-en"), tmp_path / "table.gz") == 794_667


@pytest.mark.filterwarnings("error::reordertools.ReorderWarning")
def test_the_reordering_model_named_phrase_is_not_taken_for_the_phrase_table(sample):
    reordering = stream("")
    phrases = lines_from(rt.build_phrase_table, sample, reordering_tables={"phrase": reordering})
    assert phrases == lines_from(rt.build_phrase_table, sample)
    assert reordering.getvalue().decode().splitlines() == lines_from(rt.build_table, sample, model="phrase")
