import json

import pytest
from support import EXAMPLES, corpus_of, lines_from, random_pairs, real_corpus, run, stream

import reordertools as rt
from reordertools.alignment.corpus import open_aligned
from reordertools.reorder.tuples._tuples import cut_tuples


def by_definition(source, target, links, method, join_previous=False):
    if not links:
        return [(list(range(len(source))), list(range(len(target))))]
    groups = [({i}, {j}) for i, j in links]

    def belong_together(one, other):
        overlap = min(one[1]) <= max(other[1]) and min(other[1]) <= max(one[1])
        first, second = sorted((one, other), key=lambda group: min(group[1]))
        return overlap or one[0] & other[0] or (method == "regular" and max(first[0]) > min(second[0]))

    while pair := next(((a, b) for a in groups for b in groups if a is not b and belong_together(a, b)), None):
        groups = [g for g in groups if g is not pair[0] and g is not pair[1]] + [tuple(map(set.union, *pair))]
    groups.sort(key=lambda group: min(group[1]))
    sources = [list(range(min(s), max(s) + 1)) if method == "regular" else sorted(s) for s, _ in groups]
    owner = [next((n for n, (_, t) in enumerate(groups) if j <= max(t)), len(groups) - 1) for j in range(len(target))]
    if join_previous:
        owner = [max((n for n, (_, t) in enumerate(groups) if j >= min(t)), default=0) for j in range(len(target))]
    held = {i: number for number, words in enumerate(sources) for i in words}
    loose = {
        i: held.get(max((k for k in held if k < i), default=None), -1) for i in range(len(source)) if i not in held
    }
    tuples = [([i], []) for i in loose if loose[i] == -1]
    for number, words in enumerate(sources):
        tuples.append((words, [j for j in range(len(target)) if owner[j] == number]))
        tuples += [([i], []) for i in loose if loose[i] == number]
    return tuples


@pytest.mark.parametrize("method", ["regular", "unfold"])
@pytest.mark.kernels
def test_every_format_follows_the_definition(method):
    pairs = random_pairs(method, 500, longest=9, words=["a", "_", "a|b", "%20", "x\u00a0y", "é\t", "\u2028", "|||"])
    expected = [by_definition(*pair, method) for pair in pairs]
    written = {
        format: lines_from(rt.extract_tuples, corpus_of(pairs), method=method, format=format)
        for format in ("json", "order", "source", "tuples")
    }
    for line, ((source, target, _), tuples) in enumerate(zip(pairs, expected, strict=True)):
        order = [i for words, _ in tuples for i in words]
        assert written["json"][line] == json.dumps([{"source": s, "target": t} for s, t in tuples])
        assert written["order"][line] == " ".join(map(str, order))
        assert written["source"][line] == " ".join(source[i] for i in order)
        words = [([source[i] for i in s], [target[j] for j in t]) for s, t in tuples]
        assert [rt.split_tuple(token) for token in written["tuples"][line].split()] == words


@pytest.mark.parametrize("method", ["regular", "unfold"])
@pytest.mark.kernels
def test_unlinked_target_words_may_join_the_tuple_before(method):
    pairs = random_pairs(method, 500, longest=9)
    reader = open_aligned(corpus_of(pairs), "union")
    (chunk,) = reader.chunks()
    tuples = cut_tuples(*reader.layout.parse(chunk)[:3], method == "unfold", True)
    assert list(tuples) == [by_definition(*pair, method, join_previous=True) for pair in pairs]


@pytest.mark.kernels
def test_empty_sides_keep_their_lines_and_words():
    corpus = rt.AlignedCorpus(file=stream("\t\t\na\t\t\n\tx y\t\n\n"))
    assert lines_from(rt.extract_tuples, corpus) == ["", "a|", "|x_y", ""]


@pytest.mark.parametrize("tool", ["tuples", "table"])
def test_every_form_of_a_corpus_gives_one_result(tool):
    files = [EXAMPLES / f"test.{ending}" for ending in ("nl", "en", "links")]
    expected = run(tool, "--source", files[0], "--target", files[1], "--links", files[2]).out
    rows = list(zip(*(file.read_text().splitlines() for file in files), strict=True))
    for between in ("\t", " ||| "):
        assert run(tool, input="".join(between.join(row) + "\n" for row in rows)).out == expected
    assert (
        run(tool, "--giza", EXAMPLES / "en-nl.A3.final", EXAMPLES / "nl-en.A3.final", "--heuristic", "union").out
        == expected
    )
    assert expected.count("\n") >= 50


def test_one_giza_file_on_standard_input():
    first = run("tuples", input=(EXAMPLES / "en-nl.A3.final").read_bytes()).out.splitlines()[0]
    assert first == "wij|we moeten|must aanpakken|tackle dit|this probleem|problem .|."


@pytest.mark.parametrize(
    ("name", "method", "expected"),
    [
        ("de-en", "regular", (274_138, 49_230, 2.69)),
        ("de-en", "unfold", (321_515, 48_127, 2.30)),
        ("en-ja", "regular", (150_398, 59_665, 6.11)),
        ("en-ja", "unfold", (266_875, 74_883, 3.44)),
    ],
)
def test_table_1_of_real_corpora(shared, name, method, expected):
    stats = rt.extract_tuples(real_corpus(shared, name), stream(""), method=method, count_vocabulary=True)
    assert (stats.total, stats.vocabulary, round(stats.mean_size, 2)) == expected
