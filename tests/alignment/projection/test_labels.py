"""Labels in columns and in JSON. All the sentences are synthetic."""

import io
import json
import random

import pytest
from seqeval.metrics import f1_score, precision_score, recall_score
from support import DATA, EXAMPLES, lines_from, refusal, run, stream

import reordertools as rt

pytestmark = pytest.mark.filterwarnings("ignore:.*found no place")

WORDS, TARGET, LINKS = ["Ann", "Lee", "met", "Bo", "Cy"], "Cy Bo traf Ann Lee", "0-3 1-4 2-2 3-1 4-0"


def projected(source, target, links=None, **options):
    links = None if links is None else stream(links)
    return lines_from(rt.project, stream(source), stream(target), src="en", tgt="de", links=links, **options)


def columns(*rows, separator="\t"):
    return "".join(f"{separator.join(row)}\n" for row in zip(*rows, strict=True)) + "\n"


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("B-PER I-PER O B-PER B-PER", "B-PER B-PER O B-PER I-PER"),
        ("I-PER I-PER O I-PER B-PER", "I-PER B-PER O I-PER I-PER"),
        ("B-PER E-PER O S-A/b S-PER", "S-PER S-A/b O B-PER E-PER"),
        ("B-PER L-PER O U-PER O", "O U-PER O B-PER L-PER"),
        ("B-PER M-PER E-PER O S-PER", "S-PER O B-PER M-PER E-PER"),
        ("PER PER O LOC O", "O LOC O PER PER"),
        ("B I O O O", "O O O B I"),
    ],
)
@pytest.mark.parametrize("separator", ["\t", " "])
def test_the_target_gets_labels_in_the_sources_scheme(labels, expected, separator):
    lines = projected(columns(WORDS, labels.split(), separator=separator), TARGET, LINKS)
    assert lines == columns(TARGET.split(), expected.split(), separator=separator).split("\n")[:-1]


def test_the_columns_of_conll_2003_and_of_universal_ner_are_found():
    labels, chunks = ["B-PER", "I-PER", "O", "O", "O"], ["B-NP", "I-NP", "B-VP", "B-NP", "B-NP"]
    conll = "-DOCSTART- -X- -X- O\n\n" + columns(WORDS, ["NN"] * 5, chunks, labels, separator=" ")
    uner = "# text = Ann Lee\n" + columns("12345", WORDS, labels, "-----")
    for source, options, last in ((conll, {}, "I-PER"), (uner, {}, "I-PER"), (conll, {"columns": (1, 3)}, "I-NP")):
        assert projected(source, TARGET, LINKS, **options)[4].split() == ["Lee", last]


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("# id = 1\n1\tNew York\tO\n2\t\tO\n\n\n", "# id = 1\n1\tNew York\tO\tB-X\n2\t\tO\tO\n\n\n"),
        ("-DOCSTART- -X-\n\nx NN\ny NN\n", "-DOCSTART- -X- O\n\nx NN B-X\ny NN O\n"),
        ("x\n#y\n", "x\tB-X\n#y\tO\n"),
        ("x y\n", "x\tB-X\ny\tO\n\n"),
    ],
)
def test_the_targets_own_lines_stay_and_get_the_label_last(target, expected):
    assert projected("a\tB-X\nb\tO\n", target, "0-0 1-1") == expected.split("\n")[:-1]


def test_a_target_without_spaces_is_cut_into_words():
    pytest.importorskip("rjieba", reason="the zh extra is not installed")
    lines = lines_from(
        rt.project, ["I\tO", "like\tO", "Beijing\tB-LOC"], ["我喜欢北京"], src="en", tgt="zh", links=["0-0 1-1 2-2"]
    )
    assert lines == ["我\tO", "喜欢\tO", "北京\tB-LOC", ""]


def test_a_broken_sequence_follows_the_rule_of_conlleval_with_a_warning():
    source = columns("ab", ["B-X", "I-X"]) * 2 + columns("ab", ["O", "I-X"])
    with pytest.warns(rt.ReorderWarning, match="<stream>:7: 1 sentence with labels that break the file's scheme"):
        assert projected(source, "x y\n" * 3, "0-0 1-1\n" * 3)[6:8] == ["x\tO", "y\tB-X"]


def test_lost_spans_are_counted_and_listed_and_doubtful_sentences_are_left_out(tmp_path):
    (tmp_path / "s").write_text(columns("ab", ["B-X", "B-Y"]) * 2 + columns(["Oslo", "b"], ["B-X", "O"]) + "a\tB-X\n")
    (tmp_path / "t").write_text("x y\nx y\ny oslo\n\n")
    (tmp_path / "l").write_text("0-0 1-1\n0-0\n1-0\n\n")
    arguments = ["project", "--src", "en", "--tgt", "de", "--source", "s", "--target", "t", "--links", "l"]
    result = run(*arguments, "--scores", "scores", cwd=tmp_path)
    assert result.out == "x\tB-X\ny\tB-Y\n\nx\tB-X\ny\tO\n\ny\tO\noslo\tB-X\n\n"
    assert "2 spans found no place; --rejected FILE lists each one" in result.err
    scores = [list(map(float, line.split())) for line in (tmp_path / "scores").read_text().splitlines()]
    assert [[score > 0.5 for score in line] for line in scores] == [[True, True], [True, False], [True], [False]]
    result = run(*arguments, "--rejected", "lost", "--min-confidence", 0.5, cwd=tmp_path)
    assert result.out == "x\tB-X\ny\tB-Y\n\ny\tO\noslo\tB-X\n\n"
    assert [line.split()[-1] for line in result.err.splitlines()] == ["4", "6", "2", "2"]
    assert (tmp_path / "lost").read_text().splitlines() == [
        f"a\tX\tits sentence is left out; its confidence is {scores[1][0]:.3f}\ts:4",
        "b\tY\tfound no place\ts:4",
        "a\tX\tfound no place\ts:10",
    ]


def test_two_spans_never_get_the_same_word():
    assert projected(columns("ab", ["B-X", "B-Y"]), "x", "0-0 1-0") in (["x\tB-X", ""], ["x\tB-Y", ""])


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("a\tO\n\nb\tO\n\nc\tO\n", "x\ny\n", "t:3: the file has 2 lines, but s has 3 sentences"),
        ("a\tB-X\nb\tO\n\n# c\nc\tPER\n", "x\ny\n", "s:5: 'PER' is not a label"),
        ("1\ta\tB-X\tO\n2\tb\tO\tO\n", "x\n", "s:1: the columns 3 and 4 have labels; choose one, as in --columns 2,3"),
        ("a\tO\nb\tO\n", "x\n", "s: no span was found"),
        ("[person : Ann] left\n", "x\n", "s: no span was found"),
        ("a O\nb O\n\nc d O\n", "x\ny\n", "s:4: the line has 3 columns, not 2"),
        ("a\tO\n\nb\tO\n\nc\tO\n", "x\ny z\nv\tw\n", "t:3: the line has a tab"),
        ('{"text": "a"}\n{"text": "a", "label": [[0, 2, "X"]]}', "x\ny\n", "s:2: the span from 0 to 2 is not within"),
        ('{"text": "ab", "spans": [{"start": 0, "end": 1, "label": "X", "text": "b"}]}', "x", "s:1: the span 'b' has"),
        ('{"text": "a", "label": [["0", "1", "X"]]}', "x", "s:1: a span's offsets must be whole numbers"),
        ('{"text": "\\ud800"}', "x", "s:1: the text has a zero byte or half a character"),
        ('{"words": "a"}', "x", 's:1: expected an object with a string under "text"'),
        ('[{"text": "a"}]', "x", "s:1: this is one JSON list"),
        ("<b>a</b>\n", "<i>x</i>\n", "t:1: the target has tags already"),
        ("<b>a</b>\n", "x\tO\n", "t:1: this is columns, but the source is lines"),
        ('<tmx version="1.4">\n', "x\n", "s:1: this is TMX"),
    ],
)
def test_bad_input_is_refused_with_its_place(source, target, message, tmp_path):
    (tmp_path / "s").write_text(source)
    (tmp_path / "t").write_text(target)
    arguments = ["--src", "en", "--tgt", "de", "--source", "s", "--target", "t", "-o", "out"]
    assert refusal("project", *arguments, cwd=tmp_path).startswith(message)
    assert not (tmp_path / "out").exists()


TEXT, TRANSLATION, RAW_LINKS = "Ann flew to Oslo.", "Nach Oslo flog Ann.", "0-3 1-2 2-0 3-1 4-4"
ANN, OSLO = ((0, 3), (15, 18), "PER"), ((12, 16), (5, 9), "LOC")
SHAPES = {
    "spaCy": lambda text, spans: {"text": text, "entities": [list(span) for span in spans]},
    "spaCy's list": lambda text, spans: [text, {"entities": [list(span) for span in spans]}],
    "spaCy's groups": lambda text, spans: {
        "text": text,
        "spans": {"sc": [{"start": start, "end": end, "label": label} for start, end, label in spans]},
        "sents": [{"start": 0, "end": len(text)}],
    },
    "doccano": lambda text, spans: {
        "id": 7,
        "text": text,
        "entities": [
            {"id": label, "start_offset": start, "end_offset": end, "label": label} for start, end, label in spans
        ],
        "meta": {"pages": [[1, 99, "x"]]},
    },
    "Label Studio": lambda text, spans: {
        "data": {"text": text},
        "annotations": [
            {
                "result": [
                    {"value": {"start": s, "end": e, "text": text[s:e], "labels": [x]}, "type": "labels"}
                    for s, e, x in spans
                ]
            }
        ],
    },
}


def without_confidence(line):
    return json.loads(line, object_hook=lambda found: {key: found[key] for key in found if key != "confidence"})


@pytest.mark.parametrize("shape", SHAPES)
def test_json_keeps_its_shape_and_its_other_fields(shape):
    source = SHAPES[shape](TEXT, [(*span[0], span[2]) for span in (ANN, OSLO)])
    (line,) = projected(json.dumps(source), TRANSLATION, RAW_LINKS)
    assert without_confidence(line) == SHAPES[shape](TRANSLATION, [(*span[1], span[2]) for span in (OSLO, ANN)])
    assert rt.score_spans([line], [line]).gold == 2


def test_prodigys_tokens_are_made_anew_and_a_span_has_its_confidence():
    spans = [{"start": 11, "end": 16, "token_start": 3, "token_end": 3, "label": "LOC"}]
    source = {"text": TEXT, "tokens": [{"text": "Ann", "start": 0, "end": 3, "id": 0, "ws": True}], "spans": spans}
    found = json.loads(*projected(json.dumps(source), TRANSLATION, RAW_LINKS))
    assert found["tokens"][3:] == [
        {"text": "Ann", "start": 15, "end": 18, "id": 3, "ws": False},
        {"text": ".", "start": 18, "end": 19, "id": 4, "ws": False},
    ]
    assert 0.5 < found["spans"][0].pop("confidence") <= 1
    assert found["spans"] == [{"start": 5, "end": 9, "token_start": 1, "token_end": 1, "label": "LOC"}]


def test_spans_overlap_only_where_the_sources_did_and_offsets_count_characters():
    source = {"text": "😀 Bank of Oslo", "label": [[2, 14, "ORG"], [10.0, 14.0, "LOC"], [0, 0, "NONE"]]}
    (line,) = projected(json.dumps(source), "e\u0301 😀 Oslo Bank", "0-1 1-3 3-2")
    assert json.loads(line)["label"] == [[5, 9, "LOC"], [5, 14, "ORG"]]


def labelled_sample(part):
    """A word that begins with pl or pr has a label. The true links say which target words must get it."""
    sides = [(EXAMPLES / f"{part}.{ending}").read_text().splitlines() for ending in ("nl", "en", "links")]
    texts = ["", ""]
    for source, target, links in (map(str.split, row) for row in zip(*sides, strict=True)):
        places = {at for at, word in enumerate(source) if word.startswith(("pl", "pr"))}
        linked = {int(link.split("-")[1]) for link in links if int(link.split("-")[0]) in places}
        for side, (words, chosen) in enumerate(((source, places), (target, linked))):
            texts[side] += columns(words, ["B-P" if at in chosen else "O" for at in range(len(words))])
    return texts


@pytest.mark.parametrize(
    "options", [{}, {"model": DATA / "aligner-v1.model"}, {"corpus": [EXAMPLES / "train"]}], ids=str
)
def test_it_learns_or_takes_a_model_and_any_number_of_jobs_gives_the_same(options):
    source, gold = (text * 12 for text in labelled_sample("train"))  # more than one chunk
    outputs = [
        lines_from(rt.project, stream(source), stream(gold), src="nl", tgt="en", jobs=jobs, **options)
        for jobs in (1, 2)
    ]
    assert outputs[0] == outputs[1]
    assert rt.score_spans(outputs[0], stream(gold)).f1 > 97


def test_empty_input_gives_empty_output_and_a_very_long_pair_keeps_its_tokens():
    assert rt.project([], [], output := io.StringIO(), src="en", tgt="de") == rt.ProjectStats()
    assert not output.getvalue()
    with pytest.warns(rt.ReorderWarning, match=":1: 1 sentence with over 1,000 words"):
        assert projected("a\tB-X\n", "x " * 1001) == ["x\tO"] * 1001 + [""]


@pytest.mark.parametrize("marks", ["BI", "BIES"])
def test_scores_are_seqevals(marks, tmp_path):
    chance = random.Random(marks)
    labels = ["O", "O", *(f"{mark}-{kind}" for mark in marks for kind in "XY")]
    gold = [chance.choices(labels, k=chance.randint(1, 9)) for _ in range(300)]
    found = [[label if chance.random() < 0.8 else chance.choice(labels) for label in row] for row in gold]
    for name, rows in (("gold", gold), ("found", found)):
        (tmp_path / name).write_text("".join(columns("w" * len(row), row) for row in rows))
    scores = json.loads(run("score", "--gold", "gold", "found", "--json", cwd=tmp_path).out)
    theirs = [100 * score(gold, found) for score in (precision_score, recall_score, f1_score)]
    assert [scores[name] for name in ("precision", "recall", "f1")] == pytest.approx(theirs)


def test_spans_of_another_text_are_not_scored_and_links_after_tags_are_links(tmp_path):
    with pytest.raises(rt.InputError, match="<lines>:2: the text is not that at <lines>:2"):
        rt.score_spans(["<b>a</b>", "b"], ["<b>a</b>", "c"])
    (tmp_path / "gold").write_text("<b>a</b>\t<b>x</b>\t0-0\n")
    assert "aer" in run("score", "--gold", tmp_path / "gold", input="0-0\n").out


def test_show_draws_the_spans_of_both_sides(tmp_path):
    (tmp_path / "s").write_text("a\tO\n\n" + columns(WORDS, ["B-<PER>", "I-<PER>", "O", "O", "O"]))
    (tmp_path / "t").write_text("x\n<i>Bo <b>traf</b></i> Ann\n")
    arguments = ["show", "--source", "s", "--target", "t", "--line", 2]
    assert run(*arguments, cwd=tmp_path).out.splitlines()[1:] == [
        "source  [Ann Lee]<PER> met Bo Cy",
        "target  [Bo [traf]<b>]<i> Ann",
    ]
    picture = run(*arguments, "--format", "svg", cwd=tmp_path).out
    assert (picture.count("<rect"), "&lt;PER&gt;" in picture, "<b>" in picture) == (4, True, False)


@pytest.mark.parametrize(("name", "least"), [("xsid.{}.conll.gz", 90.5), ("uner.{}.iob2.gz", 73.5)])
def test_real_labels_beat_the_baseline(shared, name, least):
    source, gold = (shared / "spans" / name.format(language) for language in ("en", "de"))
    assert rt.score_spans(lines_from(rt.project, source, gold, src="en", tgt="de"), gold).f1 > least
