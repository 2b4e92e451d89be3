"""A saved system that the real Moses decodes."""

import os
import warnings

import pytest
from support import EXAMPLES
from systems import linked_words

import reordertools as rt

TERMS = ["nieuwe plan\tclear budget", "wet\twet", 'verslag\t"A|B" <c> & d\\']


@pytest.fixture(scope="module")
def system(moses, tmp_path_factory):
    folder = tmp_path_factory.mktemp("moses")
    for name in (f"{part}.{side}" for part in ("train", "dev", "test") for side in ("nl", "en")):
        lines = (EXAMPLES / name).read_text().replace(" .", ".").replace(" ,", ",").splitlines()
        (folder / name).write_text("".join(f"{line[0].upper()}{line[1:]}\n" for line in lines))
    settings = {"reorder": "none", "tables": "none", "goals": "compare", "tune_flags": "--maximum-iterations 2"}
    with warnings.catch_warnings(action="ignore", category=rt.ReorderWarning):
        return rt.run_experiment(
            corpus=os.fspath(folder / "train"), src="nl", tgt="en", work=folder / "work", moses=moses, **settings
        ).system


@pytest.fixture(scope="module")
def translator(system):
    with rt.Translator(system, glossary=TERMS, exact_matches=False) as translator:
        yield translator


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("Wij hebben <b>het plan</b> gesteund.", "We have supported <b>the plan</b>."),
        ("  -p, --plan=%s    WIJ STEUNEN HET PLAN ", "  -p, --plan=%s    WE SUPPORT THE PLAN "),
        ("Wij steunen het nieuwe plan.", "We support the clear budget."),
        ("", ""),
    ],
)
def test_tags_layout_and_terms_are_kept(translator, source, text):
    assert translator.translate([source]) == [text]


def test_a_term_may_have_words_and_signs_that_moses_never_saw(translator):
    (text,) = translator.translate(["Wij steunen het verslag en de wet"])
    assert (text.count('"A|B" <c> & d\\'), text.split().count("wet")) == (1, 1)


def test_each_word_has_its_link_and_the_unknown_ones_are_named(translator):
    line = "Wij hebben het plan Xanadu gesteund."
    (translation,) = translator.translate_with_links([line])
    assert {("Wij", "We"), ("plan", "plan"), ("gesteund", "supported")} < set(linked_words(line, translation))
    assert translation.unknown == ["Xanadu"]
    assert translation.score < 0
