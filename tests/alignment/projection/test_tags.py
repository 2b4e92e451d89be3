"""Inline tags. The sentences are synthetic, but for the last test's."""

import io
import random
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
import regex
from support import cases, lines_from

import reordertools as rt
from reordertools.base.io.blocks import read_lines

pytestmark = pytest.mark.filterwarnings("ignore:.*found no place")

TAG = re.compile(r"<[^<>]+>")


def tagged(sources, targets, **options):
    return lines_from(rt.project, sources, targets, src="en", tgt="de", **options)


@pytest.mark.parametrize(
    ("source", "links", "expected"),
    [
        ("I <b>see</b> the <i>red house</i>.", "0-0 1-4 2-1 3-2 4-3 5-5", "Ich  das <i>rote Haus</i> <b>sehe</b>."),
        ('<a href="x>y">Ann <b>Lee</b></a> left', "0-2 1-1 2-0", 'Ging <a href="x>y"><b>Lee</b> Ann</a>'),
        ("<p><b>Go home.</b></p>", "", "<p><b> Geh nach Hause! </b></p>"),
        ('<bx id="1"/>Go home.<x id="2"/>', "0-1 1-0", '<bx id="1"/>Heim geh.<x id="2"/>'),
        ("Press <img/>Save now", "0-0 1-2 2-1", "Drücke jetzt <img/>Speichern"),
        ("Press Save<sup/> now", "0-1 1-0 2-2", "Speichern<sup/> drücke jetzt"),
        ("It is done<x/>.", "0-1 1-2 2-0 3-3", "Fertig<x/> es ist."),
        ("<g> </g><bx/>Go <ex/>", "0-0", "<g> </g><bx/>Geh <ex/>"),
        ("<g> </g>", "", "<g> </g>"),
        ("One,<br>two", "0-0 1-1 2-2", "Eins,<br> zwei"),
        ("<!-- a > b --><b>a</b> <i></i>b", "0-1 1-0", "<!-- a > b --><i></i>y <b>x</b>"),
        (
            'a <bpt id="1">&lt;b></bpt>red<ept id="1">&lt;/b></ept> b', "0-2 1-0 2-1",
            '<bpt id="1">&lt;b></bpt>rot<ept id="1">&lt;/b></ept> y x',
        ),
        ('a <sc id="1"/>red<ec startRef="1"/>', "0-1 1-0", '<sc id="1"/>rot<ec startRef="1"/> x'),
        ('<ph id="1">{0}</ph>a <ph>b</ph>', "0-1 1-0", '<ph id="1">{0}</ph><ph>y</ph> x'),
        ("<0>Hi</0> there", "0-1 1-0", "Da <0>hallo</0>"),
        ("a <b>name</b>", "0-0 1-2", "x <b>{name}</b>"),
        ("a <b>cafe</b>", "0-0 1-1", "x <b>Caf&eacute;s</b>"),
        ("a < b and <b>c</b> > d", "4-0", "<b>z</b> < y"),
    ],
)  # fmt: skip
def test_where_tags_go(source, links, expected):
    target = re.sub(r'<(bpt|ept|ph) id="1">.*?</\1>|<!--.*?-->|<a href="x>y">|</?\w[^<>]*>', "", expected)
    assert tagged([source], [target], links=[links]) == [expected]


def test_a_pair_may_end_at_a_hyphen_or_where_a_break_was_lost():
    corpus = [
        [
            f"{english}\t{german}"
            for english, german in (("account", "Konto"), ("edit", "Bearbeiten"), ("delete", "Löschen"))
        ]
        * 5
    ]
    sources = ["Your <b>Contoso</b> account", "<li>Edit</li><li>Delete</li>"]
    assert tagged(sources, ["Ihr Contoso-Konto", "BearbeitenLöschen"], corpus=corpus) == [
        "Ihr <b>Contoso</b>-Konto",
        "<li>Bearbeiten</li><li>Löschen</li>",
    ]


def test_a_pair_without_a_place_still_comes_out_and_is_counted():
    output, rejected = io.StringIO(), io.StringIO()
    sources, targets = ["<b>a</b> <i>b</i>", "<b>a</b> b", "<b>a</b> b"], ["x", "x y", ""]
    stats = rt.project(sources, targets, output, src="en", tgt="de", links=["0-0", "1-0", ""], rejected=rejected)
    assert output.getvalue().splitlines() == ["<b>x</b><i></i>", "x <b>y</b>", "<b></b>"]
    assert (stats.spans, stats.unplaced) == (4, 3)
    assert rejected.getvalue().splitlines()[0] == "b\t<i>\tfound no place\t<lines>:1"


def test_unbalanced_tags_stand_alone_and_keep_their_order():
    sources = ["<b>a</b>", "a b</i> c <u>d e", "<b>a <i>b</b> c</i>"]
    with pytest.warns(rt.ReorderWarning, match="<lines>:2: 2 sentences with a tag without its partner"):
        lines = tagged(sources, ["v", "z y x w v", "v w x"], links=["0-0", "0-4 1-3 2-2 3-1 4-0", "0-0 1-1 2-2"])
    assert lines[1:] == ["z </i>y x w<u> v", "<b>v <i>w</b> x</i>"]


def test_links_of_an_aligner_that_split_at_spaces_are_known_by_their_range():
    sources, targets = ["Well, now click <b>Save</b>."] * 5, ["Also, klicke jetzt „Sichern“."] * 5
    with pytest.warns(rt.ReorderWarning, match="the links fit the text as split at its spaces"):
        lines = tagged(sources, targets, links=["0-0 1-2 2-1 3-3"] * 5)
    assert lines == tagged(sources, targets, links=["0-0 1-1 2-3 3-2 4-5 5-7"] * 5)
    assert lines[0] == "Also, klicke jetzt „<b>Sichern</b>“."


def test_a_tag_that_the_target_has_too_is_text():
    assert tagged(["Press <Enter> <b>now</b>"], ["Jetzt <Enter>"], links=["4-0"]) == ["<b>Jetzt</b> <Enter>"]


WORDS = ["cat", "Dog", "e\u0301", "a-b", "&amp;", "&#233;x", "{0}", "%s", "👩\u200d💻", "日本", ",", "(", "7", "कि"]


def random_line(chance, names, depth=0):
    parts = []
    for _ in range(chance.randint(0, 4)):
        if (draw := chance.random()) < 0.3 and depth < 3:
            name = f"t{next(names)}"
            parts.append(f"<{name}>{random_line(chance, names, depth + 1)}</{name}>")
        else:
            parts.append(f"<t{next(names)}/>" if draw < 0.45 else chance.choice(WORDS))
        parts.append(chance.choice(["", " ", " ", "  "]))
    return "".join(parts)


def parents(line):
    return {
        child.tag: parent.tag for parent in ElementTree.fromstring(f"<root>{line}</root>").iter() for child in parent
    }


@pytest.mark.kernels
@pytest.mark.parametrize("way", ["learned", "without links"])
def test_any_line_keeps_its_text_its_tags_and_their_nesting(way):
    chance, names = random.Random(way), iter(range(10**6))
    sources = [random_line(chance, names) for _ in range(cases(600))]
    targets = [TAG.sub("", random_line(chance, names)) for _ in sources]
    lines = tagged(sources, targets, links=None if way == "learned" else [""] * len(sources))
    for source, target, line in zip(sources, targets, lines, strict=True):
        assert (TAG.sub("", line), Counter(TAG.findall(line))) == (target, Counter(TAG.findall(source)))
        assert parents(line) == parents(source)
        wholes = regex.compile(r"&#?\w+;|\{0\}|(?<!\d)%s(?![A-Za-z])|\X")
        cuts = {len(TAG.sub("", line[: tag.start()])) for tag in TAG.finditer(line)}
        assert cuts <= {0, *(found.end() for found in wholes.finditer(target))}, line


def test_real_tags_beat_the_plainest_rule(shared):
    source, gold = (shared / "markup" / f"help-de.{language}.gz" for language in ("en", "de"))
    lines = tagged(source, [TAG.sub("", line) for line in read_lines(gold)])
    assert rt.score_spans(lines, gold).f1 > 87


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("<b>Q</b> and A", "F & A < B &amp; C", "<b>F</b> &amp; A &lt; B &amp; C"),
        ("<b>Q</b> and A<br/>", "F &A<br/>", "<b>F</b> &amp;A<br/>"),
        ("<b>Q</b> & A", "F & A", "<b>F</b> & A"),
        ('<sm id="1"/>Q<em startRef="1"/> &a-b.c;', "F &a-b.c;", '<sm id="1"/>F<em startRef="1"/> &a-b.c;'),
    ],
)
def test_the_target_is_escaped_if_the_source_is_xml(source, target, expected):
    assert tagged([source], [target], links=["0-0"]) == [expected]


def test_codes_that_cross_another_pair_keep_their_order():
    source = '<sm id="1"/>a <sc id="2"/>b<em startRef="1"/> c<ec startRef="2"/> d'
    (line,) = tagged([source], ["d c b a"], links=["0-3 1-2 2-1 3-0"])
    assert TAG.findall(line) == TAG.findall(source)
