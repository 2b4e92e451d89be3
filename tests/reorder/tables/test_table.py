import gzip
import random
from fractions import Fraction
from itertools import permutations, product

import pytest
import slow_tables
from support import (
    SAMPLE,
    as_lines,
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
from reordertools.reorder.tables.orientation.graph import Node, ReorderingGraph, links_between, with_ends

VARIETIES = list(product(slow_tables.GROUPS, ["backward", "forward", "bidirectional"], ["fe", "f"]))


def parsed(lines):
    return [
        (line[: line.rindex("||| ") + 4], [float(score) for score in line.split("||| ")[-1].split()]) for line in lines
    ]


def assert_close(lines, expected):
    found = parsed(lines)
    assert [key for key, _ in found] == [key for key, _ in expected]
    assert [s for _, scores in found for s in scores] == pytest.approx(
        [s for _, row in expected for s in row], rel=1e-5
    )


def all_tables(pairs, kind, **options):
    outputs = {"-".join((kind, *variety)): stream("") for variety in VARIETIES}
    rt.build_tables(corpus_of(pairs), outputs, **options)
    return zip(VARIETIES, (output.getvalue().decode().splitlines() for output in outputs.values()), strict=True)


@pytest.mark.parametrize("longest", [1, 2, 7])
@pytest.mark.parametrize("kind", ["graph", "graphhier"])
@pytest.mark.kernels
def test_graph_tables_equal_enumerating_every_path(kind, longest):
    pairs = random_pairs(longest, cases(120), longest=6) + shuffled_pairs(longest, cases(80))
    counts = list(slow_tables.counted(pairs, kind, longest))
    for variety, lines in all_tables(pairs, kind, max_phrase_length=longest):
        assert_close(lines, slow_tables.table(counts, *variety, 0.01))


@pytest.mark.kernels
def test_graphhier_counts_what_the_decoder_sees_in_every_order_of_six_words():
    pairs = [
        ([f"{number}.{i}" for i in range(6)], list("uvwxyz"), [(i, j) for j, i in enumerate(order)])
        for number, order in enumerate(random.Random(1).sample(list(permutations(range(6))), cases(720)))
    ]
    lines = lines_from(rt.build_table, corpus_of(pairs), model="graphhier-mslr-bidirectional-fe")
    assert_close(lines, slow_tables.table(slow_tables.counted(pairs, "decoder"), "mslr", "bidirectional", "fe", 0.01))


def test_a_jump_back_from_the_last_word_is_to_the_left():
    pair = "A B C D E\td b e a c\t3-0 1-1 4-2 0-3 2-4\n"
    table = run("table", "--model", "graphhier-mslr-backward-fe", "--smoothing", 0, input=pair).out
    assert "A ||| a ||| 0 0 1 0" in table.splitlines()


@pytest.mark.parametrize("kind", ["wbe", "phrase", "hier"])
@pytest.mark.kernels
def test_moses_tables_equal_direct_counting_to_the_last_digit(kind):
    pairs = random_pairs(kind, 200, longest=9)
    weights = random.Random(1).choices([0.25, 1, 3.5], k=len(pairs))
    counts = list(slow_tables.counted(pairs, kind, 3, weights))
    for variety, lines in all_tables(pairs, kind, max_phrase_length=3, instance_weights=stream(as_lines(zip(weights)))):
        expected = slow_tables.table(counts, *variety, 0.5)
        assert lines == [key + " ".join(f"{score:g}" for score in scores) for key, scores in expected]


def test_alpha_beta_and_two_ninths_on_the_papers_graph_as_drawn():
    table_1 = {
        (0, 0, 0, 0): (1, 9), (1, 1, 1, 1): (1, 8), (1, 7, 1, 7): (1, 1), (4, 4, 2, 2): (1, 1), (4, 5, 2, 3): (1, 3),
        (4, 6, 2, 4): (1, 1), (4, 7, 2, 5): (1, 2), (2, 7, 2, 7): (1, 1), (5, 5, 3, 3): (1, 1), (6, 6, 4, 4): (2, 1),
        (6, 7, 4, 5): (1, 2), (7, 7, 5, 5): (3, 1), (2, 2, 6, 6): (5, 1), (2, 3, 6, 7): (2, 1), (3, 3, 7, 7): (5, 1),
        (8, 8, 8, 8): (9, 1),
    }  # fmt: skip
    nodes = [Node(*spans) for spans in table_1]
    left_out = [((5, 5), (6, 7)), ((7, 7), (2, 3))]
    graph = ReorderingGraph(nodes, [(p, q) for p, q in links_between(nodes) if (p[:2], q[:2]) not in left_out])
    assert {node: (graph.alpha[node], graph.beta[node]) for node in nodes} == table_1
    assert graph.count(Node(4, 5, 2, 3), Node(6, 7, 4, 5)) == Fraction(2, 9)


@pytest.mark.parametrize("length", [900, 3000])
def test_a_long_pair_equals_counting_paths_with_whole_numbers(length):
    words = [f"w{i}" for i in range(length)]
    place = [i ^ 1 if i % 10 < 2 else i for i in range(length)]
    spans = [
        (a, b, min(place[a : b + 1]), max(place[a : b + 1]))
        for a in range(length)
        for b in range(a, min(length, a + 7))
    ]
    nodes = with_ends([span for span in spans if span[1] - span[0] == span[3] - span[2]], length, length)
    graph = ReorderingGraph(nodes, links_between(nodes))
    counts = [
        (
            words[n[0] : n[1] + 1],
            words[n[2] : n[3] + 1],
            side,
            way,
            graph.alpha[p] * graph.beta[q] / graph.paths,
        )
        for p, q in graph.links
        for way in ["M" if q[0] == p[1] + 1 else "S" if q[1] == p[0] - 1 else "L"]
        for side, n in enumerate((q, p))
        if 0 <= n[0] < length
    ]
    lines = lines_from(rt.build_table, corpus_of([(words, words, list(enumerate(place)))]))
    assert_close(lines, slow_tables.table(counts, "msd", "bidirectional", "fe", 0.01))


def test_smoothing_by_shares_has_mosess_oddities():
    pairs = [(["a", "b"], ["x", "y"], [(0, 1), (1, 0)])]
    lines = lines_from(rt.build_table, corpus_of(pairs), model="msd-fe", smoothing="0.5u")
    # Each orientation is seen once, and the first line also holds the whole corpus's counts.
    added = 0.5 * 1.1 / 3
    assert lines[0] == "a b ||| x y ||| " + " ".join(f"{(count + added) / (4 + 3 * added):g}" for count in (2, 1, 1))
    assert lines[1] == "a ||| y ||| " + " ".join(f"{(count + added) / (1 + 3 * added):g}" for count in (0, 1, 0))


def test_the_same_bytes_at_any_jobs_and_memory(tmp_path):
    pairs = random_pairs(1, 12_000, longest=12, words=[f"word{n}" for n in range(300)])
    corpus = write_corpus(tmp_path, pairs)  # in 1M they make more runs than can be merged at once
    models = "graph-msd-bidirectional-fe,wbe-mslr-f,graphhier-msd-fe"
    results = []
    for number, options in enumerate([["-j", 1], ["-j", 3], ["--memory", "1M"], ["-j", 2, "--memory", "140M"]]):
        (folder := tmp_path / str(number)).mkdir()
        run("table", *corpus, "--model", models, "-o", folder, "--temp-dir", folder, *options)
        results.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert all(result == results[0] for result in results)
    assert len(results[0]) == 3
    assert gzip.decompress(results[0]["reordering-table.graph-msd-bidirectional-fe.gz"]) == run("table", *corpus).stdout


def test_bad_input_and_bad_usage():
    assert refusal("table", input="a\tx\t0-0\na ||| b\tx\t0-0\n").startswith("<stdin>:2: the token ||| would break")
    assert refusal("table", *SAMPLE, "--instance-weights", "-", input="1\nheavy\n").startswith("<stdin>:2: 'heavy'")
    assert "is not a reordering model" in run("table", "--model", "msd", status=2).err
    assert "need -o FOLDER" in run("table", "--model", "msd-fe,hier-msd-fe", status=2).err
    words = " ".join(["a"] * 199)
    line = refusal("table", "--max-phrase-length", 100, input=f"{words}\t{words}\t99-99\n")
    assert line.startswith("<stdin>:1: the sentence pair has over 2,000,000 phrase pairs")


@pytest.mark.kernels
def test_words_with_a_very_long_common_start_are_sorted(tmp_path):
    start = "x" * 3_000_000
    pair = [f"{start}{number}" for number in (3, 1, 2)], ["x", "y", "z"], [(0, 0), (1, 1), (2, 2)]
    lines = run("table", *write_corpus(tmp_path, [pair]), "--max-phrase-length", 1).out.splitlines()
    assert [line.removeprefix(start)[:7] for line in lines] == ["1 ||| y", "2 ||| z", "3 ||| x"]


@pytest.mark.kernels
def test_words_that_part_one_by_one_along_a_common_start_are_sorted():
    words = [f"{'x' * (8 * length)}{end}" for length in range(300) for end in "ab"]
    pairs = [([word], ["y"], [(0, 0)]) for word in random.Random(1).sample(words, len(words))]
    assert [line.split()[0] for line in lines_from(rt.build_table, corpus_of(pairs))] == sorted(words)


@pytest.mark.parametrize(
    ("corpus", "why"), [("", "<stdin> has no sentence pairs"), ("a\tx\t\n", "no sentence pair has links")]
)
def test_an_empty_table_draws_a_warning(corpus, why):
    result = run("table", input=corpus)
    assert not result.out
    assert result.err.startswith(f"reorder-table: warning: the table is empty: {why}")


def test_mosess_own_tables_byte_for_byte(shared):
    folder = shared / "moses-output"
    tables = {path.name.split(".")[1]: gzip.decompress(path.read_bytes()) for path in (folder / "tables").iterdir()}
    outputs = {name: stream("") for name in tables}
    corpus = rt.AlignedCorpus(source=folder / "corpus.de", target=folder / "corpus.en", links=folder / "corpus.links")
    rt.build_tables(corpus, outputs)
    assert len(tables) == 8
    assert {name: output.getvalue() for name, output in outputs.items()} == tables


def test_the_real_corpus_has_mosess_number_of_lines(shared, tmp_path):
    assert rt.build_table(real_corpus(shared, "de-en"), tmp_path / "table.gz") == 794_667
