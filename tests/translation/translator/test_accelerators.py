"""The keyboard accelerators of labels."""

import pytest
from systems import Scripted, linked_words, through, translated, translator

from reordertools.translation.translator.syntax.accelerators import accelerator_in, without_accelerator

WORDS = {"hidden", "file", "name", "rock", "roll", "open"}


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("Het &plan", "The &plan"),
        ("Het pl_an...", "The pl_an..."),
        ("De ~Wet", "The la~w"),
        ("<b>Het</b> &amp;plan", "<b>The</b> &amp;plan"),
        ("<b>&Wet</b>", "<b>La&w</b>"),
        ("De &wet && het plan", "The la&w && the plan"),
        ("Het plan (_P)", "The _plan"),
        ("%s &Wet", "%s la&w"),
    ],
)
def test_the_words_are_translated_and_one_letter_gets_the_mark(source, text):
    assert translated(source) == text


def test_a_term_is_found_without_its_mark():
    assert translated("_Plan", glossary={"plan": "project"}) == "_Project"
    decoder = Scripted(lambda _: (["the", "project", "￭:"], [(0, 0), (0, 1), (1, 2)]))
    assert through(decoder, "_Plan:", glossary={"plan": "project"}).text == "_Project:"


def test_a_correction_has_its_own_mark():
    assert translated("_Plan", corrections={"_Plan": "Pro_ject"}) == "Pro_ject"


def test_a_script_without_case_gets_the_letter_in_brackets_and_the_decoders_marks_go():
    decoder = Scripted(lambda _: (["計画", "&amp;", "..."], [(0, 0)]))
    assert through(decoder, "&Plan...", languages={"src": "nl", "tgt": "ja"}, free_signs=None).text == "計画(&P)..."


def test_links_count_the_mark():
    (found,) = translator().translate_with_links([line := "Het pl&an"])
    assert linked_words(line, found) == [("Het", "The"), ("pl&an", "pl&an")]


@pytest.mark.parametrize(
    "line",
    [
        "R&D at AT&T", "Rock & roll", "I like rock&roll", "Set file_name", "Set MAX_SIZE", "Invalid _id",
        "Use &nbsp; here", "See [this](a/Main_page)", "It is _open_", "call _open now", "Call _open now.",
        "Go to ~file", "Use `&Open`", '<a target="_blank">Open</a>',
    ],
)  # fmt: skip
def test_other_uses_of_the_marks_are_no_accelerators(line):
    assert accelerator_in(line, WORDS.__contains__) is None


def test_training_text_loses_its_marks_but_keeps_an_identifier():
    pair = "Show hi_dden files", "Mostrar archivos _ocultos"
    assert [without_accelerator(*pair), without_accelerator(*pair[::-1])] == [
        "Show hidden files",
        "Mostrar archivos ocultos",
    ]
    assert without_accelerator("開く(_O)", "_Open") == "開く"
    assert without_accelerator("Set max_size", "Definir max_size") == "Set max_size"
