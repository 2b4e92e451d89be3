"""Tags, entities and the blanks that are layout, through a saved system."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from systems import Scripted, copying, reversing, scrambling, through, translated

from reordertools.base.formats.spans.tags import TAG
from reordertools.translation.translator.syntax.markup import is_xml_text, without_markup

WORDS = ["wij", "Plan", "wet.", "R&amp;D", "&lt;", "&gt;", "&amp;amp;", "&#160;", "caf&#233;", "%s", "a.org/x?a&amp;b"]
ALONE = ["<br/>", '<x id="1"/>', "<!-- a  b -->", "<![CDATA[a & b]]>", '<img alt="%d"/>']
PAIRS = [("<b>", "</b>"), ('<a href="%s">', "</a>"), ("<p>", "</p>"), ('<bx id="1"/>', '<ex id="1"/>')]
XML = st.recursive(
    st.sampled_from([*WORDS, *ALONE, *[" "] * 8, "  ", "\t"]),
    lambda inner: st.lists(inner).map("".join) | st.builds(str.join, inner, st.sampled_from(PAIRS)),
    max_leaves=25,
)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("Wij moeten <i>het plan</i> <b>steunen</b>.", "We must <b>support</b> <i>the plan</i>."),
        ("<b>Wij</b> moeten het plan <b>steunen</b>", "<b>We</b> must <b>support</b> the plan"),
        ("<p>Wij moeten het <i><b>plan</b></i> steunen.</p>", "<p>We must support the <i><b>plan</b></i>.</p>"),
        ('Wij moeten het <x id="1"/> plan steunen.', 'We must support the <x id="1"/> plan.'),
        ("Wij steunen <b>het plan. Zij</b> steunen de wet.", "We support <b>the plan. They</b> support the law."),
        ("<td>het plan</td><td>de wet</td>", "<td>the plan</td><td>the law</td>"),
        ("het plan<br>de wet", "the plan<br>the law"),
        ("Wij steunen http://<var>host</var>/a.", "We support http://<var>host</var>/a."),
        ("Wij steunen <file> en <een ander>.", "We support <file> en <een ander>."),
        ("Wij steunen <b>R&amp;D</b> &gt; caf&eacute;&nbsp;x", "We support <b>R&amp;D</b> &gt; caf&eacute;&nbsp;x"),
        ("Wij steunen R&D &amp; x", "We support R&D &amp; x"),
    ],
)
def test_tags_and_entities_follow_their_words(source, text):
    assert translated(source) == text


def test_the_search_sees_no_tags():
    through(decoder := Scripted(copying), '<p>Wij <a href="x">steunen</a> R&amp;D <x/> nu.</p>')
    assert decoder.seen == ["wij steunen R &amp; D nu ."]


def test_no_tag_parts_a_negation():
    decoder = Scripted(lambda _: (["we", "don", "￭'t", "support"], [(0, 0), (2, 2), (1, 3)]))
    assert through(decoder, "wij steunen <b>niet</b>").text == "we <b>don't</b> support"


@pytest.mark.parametrize("free_signs", [None, []])
@given(XML, st.randoms(use_true_random=False))
def test_whatever_the_decoder_writes_xml_stays_well_formed(free_signs, line, chance):
    decoder = Scripted(scrambling(chance, ["&amp;￭", "&lt;", "&lt;b&gt;", "￭;", "&#93;￭", "&gt;", "%", "%d"]))
    found = through(decoder, line, is_xml=True, free_signs=free_signs)
    ElementTree.fromstring(f"<line>{found.text}</line>")
    assert sorted(one[0] for one in TAG.finditer(found.text)) == sorted(one[0] for one in TAG.finditer(line))
    assert re.findall("%[sd]", found.text.replace("%%", "")) == re.findall("%[sd]", line)
    for source, target in found.links:
        assert 0 <= source[0] < source[1] <= len(line)
        assert 0 <= target[0] < target[1] <= len(found.text)


def test_a_line_without_markup_is_escaped_only_by_a_system_that_learned_from_xml():
    decoder = Scripted(lambda _: (["a", "&amp;", "b"], []))
    assert [through(decoder, "a en b", is_xml=is_xml).text for is_xml in (False, True)] == ["a & b", "a &amp; b"]
    assert is_xml_text(["a &amp; b", "<b>c</b>", "d"])
    assert not is_xml_text(["a & b", "<b>c</b>", "d"])


def test_training_text_loses_its_markup_but_no_break():
    assert without_markup("<b>a</b> <file>") == "a <file>"
    assert without_markup("<p>a <b>R&amp;D</b>s<br/>b</p>").split() == ["a", "R&Ds", "b"]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("  -h,  --help      a b \n", "  -h,  --help      b a \n"),
        ("\n\ta b\tc d\r\n", "\n\tb a\td c\r\n"),
        (r"a b\nc d C:\new\table", r"b a\nC:\new\table d c"),
        ("a b\x07c d\u00a0", "b a\x07d c\u00a0"),
        ("a b c  d e", "e d c b a"),
        ("a b c   d e", "c b a   e d"),
        (" \t ", " \t "),
        ("aaaaaaaaaaa bbbbbbbbbbb ccccccccccc\nddddddddddd\n", "ddddddddddd ccccccccccc bbbbbbbbbbb\naaaaaaaaaaa\n"),
    ],
)
def test_no_word_crosses_a_wall(source, text):
    assert through(Scripted(reversing), source).text == text


def test_a_terminals_colour_code_is_no_part_of_a_word():
    assert translated("\x1b[1;32mWij steunen het plan.\x1b[0m") == "\x1b[1;32mWe support the plan.\x1b[0m"
