"""Placeholders, options, paths and the like, through a saved system."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from systems import Scripted, reversing, scrambling, through, translated

from reordertools.translation.translator.syntax.format_strings import grammar_for
from reordertools.translation.translator.syntax.scanner import Syntax

PRINTF = ["%s", "%d", "%p", "%.*s", "%-20s", "%+05.2Lf", "%hhx", "%zu", "%#o", "%*d", "%<PRIu64>", "%m"]
PIECES = [
    *PRINTF, "%s%s", "[%s]:%d", "%d%%", "%lukB", "%2$*1$d", "%(first name)s", "%1", "{0:.2f}", "{0,number,#}",
    "{a}/{b}", "--dry-run", "--level=NUMBER", "--color[=WHEN]", "--out=%s", "-r", "-nH", "/usr/bin", "~/.config/a.b",
    "../x/", "/proc/%d/stat", "%s.conf", "src/main.c", r"C:\new\table", "$HOME", "$(unit)", "$HOME/bin", "open()",
    "std::map", "a.b.call()", "max_%s", r"\x1b",
]  # fmt: skip


def protected(text, language="en", *formats):
    cells = Syntax(text, language, grammar_for(language, frozenset(formats)), is_from_xml=False).cells()
    return [text[slice(*span)] for cell in cells for span in cell.verbatim]


@pytest.mark.parametrize("piece", PIECES)
def test_a_protected_piece_is_found_whole_and_comes_through(piece):
    for before, after in (("See ", "."), ("“", "”, too"), ("これは ", " です。")):
        assert protected(before + piece + after) == [piece]
    assert translated(f"Wij steunen {piece}.") == f"We support {piece}."
    assert piece in translated(f"{piece} STEUNEN WIJ")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "100% sure, and/or km/h on 1/2/2020 -- well-known - it costs US$5"),
        ("en", "-I know. -A man came."),
        ("es", "los demás -el resto- y -a veces"),
        ("tr", "%50'si ve %5 kadar"),
        ("ga", "as an nGaeilge"),
    ],
)
def test_language_is_not_protected(language, text):
    assert protected(text, language) == []


def test_a_format_that_gettext_names_has_all_its_directives_protected():
    assert protected("100% sure", "en", "c") == ["100% sure"]
    assert protected("a {0, choice, 0#{1}} b", "en", "java") == ["{0, choice, 0#{1}}"]


def test_placeholders_without_a_number_keep_their_order_and_their_words():
    assert through(Scripted(reversing), "a %s b c %d d").text == "a %s c b %d d"
    assert through(Scripted(reversing), "a {x} b %(y)s c %2$s %1$d").text == "%1$d %2$s c %(y)s b {x} a"


@pytest.mark.parametrize("language", ["en", "ja"])
@given(st.lists(st.sampled_from([*PRINTF, "{}", "a", "Wet.", "  "]), min_size=1), st.randoms(use_true_random=False))
def test_whatever_the_decoder_writes_a_format_string_takes_the_same_values(language, pieces, chance):
    line, decoder = " ".join(pieces), Scripted(scrambling(chance, ["%s", "%x", "%￭", "{", "}", "￭s", "--force"]))
    changes = {"languages": {"src": "nl", "tgt": language}, "free_signs": None if language == "ja" else []}
    text = through(decoder, line, formats=["c", "python-brace"], **changes).text
    placeholder = re.compile("|".join(map(re.escape, [*PRINTF, "{}"])))
    assert placeholder.findall(text := text.replace("%%", "")) == placeholder.findall(line)
    assert not re.search("[%{}]|--force", placeholder.sub("", text))


def test_a_per_cent_sign_is_doubled_only_in_a_format_string():
    decoder = Scripted(lambda tokens: ([tokens[0], "￭%"], [(0, 0), (1, 1)]))
    assert [through(decoder, line).text for line in ("%d procent", "5 procent")] == ["%d%%", "5%"]
