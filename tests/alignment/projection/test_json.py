"""Hugging Face's, SQuAD's and spaCy's JSON, relations, and positions that cannot be moved."""

import io
import json

import pytest
from support import CASES, lines_from, run

import reordertools as rt

pytestmark = pytest.mark.filterwarnings("ignore:.*found no place")

LABELS = CASES / "labels"
TARGET, LINKS = "Ana abre ahora el archivo en Lima.", "0-0 1-1 2-3 3-4 4-5 5-6 6-7"
TOKENS = ["Ana", "abre", "ahora", "el", "archivo", "en", "Lima", "."]
LOST = {"target": "Abre el archivo en Lima.", "links": "1-0 2-1 3-2 4-3 5-4 6-5"}


def case(name):
    return json.loads((LABELS / f"{name}.jsonl").read_text())


def projected(record, target=TARGET, links=LINKS, **options):
    (line,) = lines_from(rt.project, [json.dumps(record)], [target], links=[links], src="en", tgt="es", **options)
    return json.loads(line, object_hook=lambda found: {key: found[key] for key in found if key != "confidence"})


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("B-PER O B-X I-X O B-LOC O", "B-PER O O B-X I-X O B-LOC O"),
        ("S-PER O B-X E-X O S-LOC O", "S-PER O O B-X E-X O S-LOC O"),
        ("PER O X X O LOC O", "PER O O X X O LOC O"),
        ([1, 0, 3, 4, 0, 5, 0], [1, 0, 0, 3, 4, 0, 5, 0]),
    ],
)
@pytest.mark.parametrize("name", ["token-tags", "token-tags-no-text"])
def test_a_list_of_labels_is_projected_in_its_scheme(name, source, target):
    source, target = (one.split() if isinstance(one, str) else one for one in (source, target))
    expected = case(name) | {"tokens": TOKENS, "ner_tags": target} | ({"text": TARGET} if "text" in case(name) else {})
    assert projected(case(name) | {"ner_tags": source}) == expected
    assert rt.score_spans([json.dumps(expected)], [json.dumps(expected)]).gold == 3


def test_other_fields_of_the_tokens_are_left_out_and_the_targets_tokens_stay_whole():
    target = json.dumps({"tokens": ["Ana-María", *TOKENS[1:]]})
    with pytest.warns(rt.ReorderWarning, match="describe the source's tokens: pos_tags"):
        found = projected(case("token-tags-no-text") | {"pos_tags": [22, 42, 12, 21, 15, 22, 7]}, target)
    assert found == {"id": "0", "tokens": ["Ana-María", *TOKENS[1:]], "ner_tags": [1, 0, 0, 0, 0, 0, 5, 0]}


def test_squads_answers_move_with_their_text_or_go():
    assert projected(case("answers-context"))["answers"] == {"text": ["Lima"], "answer_start": [29]}
    assert projected(case("answers-text"))["answers"] == [{"text": "Lima", "answer_start": 29}]
    record = case("answers-context") | {"answers": {"text": ["Ana", "the file"], "answer_start": [0, 10]}}
    expected = {"context": LOST["target"], "answers": {"text": ["el archivo"], "answer_start": [5]}}
    assert projected(record, **LOST) == record | expected


def test_a_spans_other_fields_move_with_it():
    (entity,) = projected(case("start-char"))["entities"]
    assert entity == {"start_char": 29, "end_char": 33, "text": "Lima", "label": "LOC"}
    values = [item["value"] for item in projected(case("per-region"))["annotations"][0]["result"]]
    assert [(one["start"], one["end"], one["text"]) for one in values] == [
        (29, 33, x) for x in ("Lima", ["capital"], "Lima")
    ]
    record = {"text": case("start-char")["text"], "slot": {"start": 10, "end": 18, "value": "the file", "length": 8}}
    assert projected(record)["slot"] == {"start": 15, "end": 25, "value": "el archivo", "length": 10}


def test_a_relation_moves_with_its_spans():
    found = projected(case("relation-spans"))
    (relation,) = found["relations"]
    assert [found["tokens"][relation[end]]["text"] for end in ("head", "child")] == ["Ana", "Lima"]
    assert [relation["head_span"], relation["child_span"]] == found["spans"]
    assert projected(case("relation-ids"))["relations"] == case("relation-ids")["relations"]


@pytest.mark.parametrize("name", ["relation-ids", "relation-spans"])
def test_a_relation_goes_with_its_span_and_is_counted(name):
    output, given = io.StringIO(), {"links": [LOST["links"]], "src": "en", "tgt": "es"}
    stats = rt.project(LABELS / f"{name}.jsonl", [LOST["target"]], output, **given)
    assert json.loads(output.getvalue())["relations"] == []
    assert stats == rt.ProjectStats(sentences=1, spans=2, unplaced=1, dropped_relations=1)


def test_utf16_offsets_need_their_flag_and_are_written_in_the_same_units():
    target = (LABELS / "utf16.es").read_text().strip()
    links = " ".join(f"{at}-{at}" for at in range(len(rt.Tokenizer("es").tokenize(target))))
    with pytest.raises(rt.InputError, match=r":1: the offsets count UTF-16 units.*--utf16"):
        projected(case("utf16"), target, links)
    found = projected(case("utf16"), target, links, utf16=True)
    units = target.encode("utf-16-le")
    assert [units[2 * start : 2 * end].decode("utf-16-le") for start, end, _ in found["label"]] == ["Ana", "Lima"]
    assert "f1         100" in run("score", "--utf16", "--gold", *[LABELS / "utf16.jsonl"] * 2).out
    assert "[Lima]" in run("show", "--utf16", "--source", LABELS / "utf16.jsonl", "--target", LABELS / "utf16.es").out


SPAN = {"text": "Ana opens the file in Lima.", "label": [[0, 3, "PER"]]}


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (case("token-offsets"), "the spans seem to count tokens"),
        (case("bracket-slots"), "expected an object with a string"),
        (case("bracket-slots") | {"text": "Ana"}, "no span was found"),
        (case("token-tags-no-text") | {"ner_tags": [0, 0, 4, 4, 0, 0, 0]}, "replace its numbers by their names"),
        (case("token-tags-no-text") | {"spans": [{"start": 5, "end": 6}]}, 'spans need the "text"'),
        (case("token-tags") | {"text": "Ann opens"}, "the token 'Ana' is not in the text"),
        (SPAN | {"start": 0, "end": 3}, '"start" seems to hold a position'),
        (SPAN | {"clusters": [[[0, 0], [5, 5]]]}, '"clusters" seems'),
        (SPAN | {"mentions": [{"tokenOffsets": [0, 1]}]}, '"tokenOffsets" seems'),
        (SPAN | {"relations": [{"head": 0, "tail": 1}]}, '"head" seems'),
        (SPAN | {"spans": [{"start": 0, "end": 3, "first_token": 0}]}, '"first_token" seems'),
    ],
)
def test_what_would_keep_the_sources_positions_is_refused(record, message):
    with pytest.raises(rt.InputError, match=message):
        projected(record, links="0-0")


def test_numbers_that_are_not_positions_are_copied():
    others = {"idx": 4, "start_time": 12, "end_date": 2020, "times": [{"start": 0.5, "end": 1.5}], "scores": [1, 2]}
    assert projected(SPAN | others).items() >= others.items()


# spaCy 3.8 loads each of these with `Doc.from_json(found, validate=True)`, and gives the text back.
@pytest.mark.parametrize(
    ("target", "tokens"),
    [
        ("Ana en Lima.", ["Ana", "en", "Lima", "."]),
        ("Ana  en   Lima.", ["Ana", " ", "en", "  ", "Lima", "."]),
        (" Ana en Lima. ", [" ", "Ana", "en", "Lima", "."]),
        ("Ana\u00a0en \u00a0Lima.  ", ["Ana", "\u00a0", "en", "\u00a0", "Lima", ".", " "]),
    ],
)
def test_spacys_tokens_cover_all_but_single_spaces(target, tokens):
    source = {
        "text": "Ana in Lima.",
        "ents": [{"start": 7, "end": 11, "label": "LOC"}],
        "sents": [{"start": 0, "end": 12}],
        "tokens": [{"id": 0, "start": 0, "end": 3, "head": 0, "dep": "ROOT"}],
    }
    (line,) = lines_from(rt.project, [json.dumps(source)], [target], links=["0-0 1-1 2-2 3-3"], src="en", tgt="es")
    found = json.loads(line)
    assert [target[token["start"] : token["end"]] for token in found["tokens"]] == tokens
    assert [list(token) for token in found["tokens"]] == [["id", "start", "end"]] * len(tokens)
    assert found["ents"] == [{"start": target.index("Lima"), "end": target.index("."), "label": "LOC"}]
    assert found["sents"] == [{"start": 0, "end": found["tokens"][-1]["end"]}]
