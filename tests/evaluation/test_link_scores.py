import json
from dataclasses import astuple

import pytest
from support import refusal, run, stream

import reordertools as rt

# 5 links made and 4 sure ones; 2 of the 5 are sure, and 1 more is possible.
LINKS = "0-0 1-1 2-2 2-2\n\n0-1 1-0\n"
GOLD = "0-0 1p1 2-3 3?3\n0-0\n1-0\n"
SCORES = 60, 50, 100 * (1 - 5 / 9), 3


def test_scores_by_hand():
    assert astuple(rt.score_links(stream(LINKS), stream(GOLD))) == pytest.approx(SCORES)
    assert astuple(rt.score_links(stream("\n"), stream("0-0\n"))) == (0, 0, 100, 1)


def test_gold_links_from_one_or_after_their_sentences(tmp_path):
    (tmp_path / "gold").write_text("a\tx\t1-1 2p2 3-4 4?4\nb\ty\t1-1\n1-2\t1-2 c\t2-1\n")
    scores = json.loads(run("score", "--gold", tmp_path / "gold", "--gold-from-one", "--json", input=LINKS).out)
    assert scores == pytest.approx(dict(zip(("precision", "recall", "aer", "sentences"), SCORES, strict=True)))


def test_the_table(tmp_path):
    (tmp_path / "links").write_text(LINKS)
    table = run("score", "--links", tmp_path / "links", "--gold", "-", input=GOLD).out
    assert table == "precision  60.0\nrecall     50.0\naer        44.4\nsentences  3\n"


def test_gold_that_seems_to_count_from_one_draws_a_warning():
    with pytest.warns(rt.ReorderWarning, match="pass --gold-from-one"):
        rt.score_links(stream("0-0 1-1\n" * 10), stream("1-1 2-2\n" * 10))


@pytest.mark.parametrize(
    ("gold", "flags", "message"),
    [
        ("0-0\n0:1\n\n", [], "<stdin>:2: '0:1' is not a gold link"),
        ("1-1\n\n0-1\n", ["--gold-from-one"], "<stdin>:3: the link 0-1 is not counted from 1"),
        ("0p0\n\n\n", [], "<stdin>: there is no sure link"),
        ("0-0\n", [], "<stdin>:2: the file has 1 line, but"),
    ],
)
def test_bad_gold_links_are_refused(gold, flags, message, tmp_path):
    (tmp_path / "links").write_text(LINKS)
    assert refusal("score", "--links", tmp_path / "links", "--gold", "-", *flags, input=gold).startswith(message)
