import gzip
import io
import warnings

import pytest

import reordertools as rt
from reordertools.text.rawness import rawness_of
from reordertools.text.scripts import language_by_script

ENGLISH = ['He said, "It isn\'t far."', "The temple, built in 1397, burned down."]
JAPANESE = ["彼は「遠くない」と言った。", "1397年に建てられた寺は焼失した。"]


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        (ENGLISH, "raw"),
        (JAPANESE, "unsegmented"),
        (["我们在北京的大学里学习汉语"], "unsegmented"),
        (["वह घर गया।"], "raw"),
        (["he left .", "apples , pears , etc.", "so , no"], None),
        (["寺 は 焼失 し た 。"], None),
        (["Haus|NN ,|$, ja|ITJ .|$."], None),
        (["no punctuation", ""], None),
        ([], None),
    ],
)
def test_what_looks_raw(lines, kind):
    found = rawness_of(lines)
    assert (found and found.kind) == kind


def test_scripts_that_name_their_language():
    texts = (JAPANESE, ["我们在北京学习。"], ENGLISH, [])
    assert [language_by_script(lines) for lines in texts] == ["ja", "zh", None, None]


PREPARED = ("de-en", "en-ja", "kftt", "en-de-long", "nl-en")


def test_of_the_real_corpora_only_the_raw_ones_look_raw(shared):
    for path in (shared / "corpora").rglob("*"):
        if path.name.removesuffix(".gz").endswith((".en", ".de", ".ja")):
            with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
                lines = file.readlines(1 << 16)
            assert bool(rawness_of(lines)) == (path.parent.name not in PREPARED), path


def test_each_tool_that_learns_warns_once(tmp_path):
    links = ["0-0 1-0", "0-0 1-0"]
    corpus = rt.AlignedCorpus(source=ENGLISH, target=JAPANESE, links=links)
    for tool in (
        lambda: rt.align(io.StringIO(), pairs=[f"a b\t{line}" for line in JAPANESE]),
        lambda: rt.estimate_lm(JAPANESE, io.StringIO()),
        lambda: rt.learn_preorderer(ENGLISH, links, io.BytesIO(), jobs=1),
        lambda: rt.build_table(corpus, io.StringIO()),
        lambda: rt.train_ngram(corpus, tmp_path / "model"),
        lambda: rt.tune_ngram(tmp_path / "model", ENGLISH, [JAPANESE], rounds=1),
    ):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            tool()
        assert sum("reorder-tokenize" in str(warning.message) for warning in caught) == 1
    (finding,) = (finding for finding in rt.check_corpus(corpus).findings if finding.kind == "raw text")
    assert "reorder-tokenize" in finding.meaning
    assert (finding.is_error, finding.lines) == (False, (1, 2))
