"""Moses's input with terms, and its output with links."""

import pytest

from reordertools.translation.interfaces import Decoded, Forced
from reordertools.translation.moses.decoder import constrained, parse_linked, with_linking_flags


@pytest.mark.parametrize(
    ("line", "decoded"),
    [
        (
            "-4.25 we |0-0| the plan |2-3| |xy |1-1|  ||| 0-0 2-1 3-2 1-3 ",
            Decoded(["we", "the", "plan", "xy"], [(0, 0), (2, 1), (3, 2), (1, 3)], [1], -4.25),
        ),
        (
            "-1 we |0-0| New Deal |1-2|  ||| 0-0 ",
            Decoded(["we", "New", "Deal"], [(0, 0), (1, 1), (1, 2), (2, 1), (2, 2)], [], -1),
        ),
        ("0  ||| ", Decoded([], [], [], 0)),
        ("we do ", Decoded(["we", "do"], [(0, 0), (2, 1)], [], 0)),
    ],
)
def test_the_output_gives_words_links_unknown_words_and_a_score(line, decoded):
    assert parse_linked(line, 4) == decoded


def test_a_term_is_text_to_moses_whatever_it_holds():
    forced = [Forced(1, 3, ['"a|b"', "<c>\\"], is_term=True), Forced(3, 4, ["%s"], is_term=False)]
    assert constrained("< x y %s", forced) == (
        '&lt; <term translation="&quot;a&#124;b&quot; &lt;c&gt;\\ ">x y</term> %s'
    )


def test_a_flag_of_the_users_is_not_given_twice():
    flags = with_linking_flags(["--xml-input", "exclusive"])
    assert [flag for flag in flags if "xml" in flag] == ["--xml-input"]
    assert "-print-alignment-info" in flags
