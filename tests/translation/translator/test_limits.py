"""Input that would take long is refused at once, with the true reason."""

import json

import pytest
from support import DATA, lines_from
from systems import translated

import reordertools as rt


def nested(depth, text):
    return f"{'<b>' * depth}{text}{'</b>' * depth}"


def projected(source, target="we support the plan"):
    return lines_from(rt.project, [source], [target], src="nl", tgt="en", model=DATA / "aligner-v1.model")[0]


def test_a_sentence_of_too_many_words_is_refused_but_a_line_of_many_sentences_is_not():
    with pytest.raises(rt.InputError, match="<sentences>:1: a sentence has 100,000 words, over the limit of 5,000"):
        translated("wij steunen het plan " * 25_000)
    with pytest.raises(rt.InputError, match="<lines>:2: a sentence has 5,001 words"):
        lines_from(rt.translate, DATA / "ngram-v2", ["wij", "wij " * 5001])
    assert translated("Wij steunen <b>het plan</b>. " * 1100) == "We support <b>the plan</b>. " * 1100


@pytest.mark.parametrize("run", [translated, projected])
def test_too_many_tags_or_too_deep_ones_are_refused(run):
    with pytest.raises(rt.InputError, match=":1: a sentence has more than 1,000 tags or spans"):
        run("wij" + " <x/>plan" * 1001 + " plan")
    with pytest.raises(rt.InputError, match=":1: tags are nested more than 100 deep"):
        run(f"wij steunen {nested(101, 'het plan')}")
    assert run(f"wij steunen {nested(100, 'het plan')}") == f"we support {nested(100, 'the plan')}"


def test_too_many_spans_or_too_many_in_one_place_are_refused():
    def document(count):
        return json.dumps({"text": "wij steunen het plan", "label": [[12, 20, "X"]] * count})

    with pytest.raises(rt.InputError, match=":1: a sentence has more than 1,000 tags or spans"):
        projected(document(5000))
    with pytest.raises(rt.InputError, match=":1: more than 100 spans overlap in one place"):
        projected(document(101))
    assert json.loads(projected(document(100)))["label"] == [[11, 19, "X"]] * 100
