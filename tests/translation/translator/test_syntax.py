"""Markdown, reST, ICU, code and unknown syntax survive a translation, or the line is left alone."""

import io
import re

import docutils.core
import pytest
from hypothesis import given
from hypothesis import strategies as st
from icu4py.messageformat import MessageFormat
from markdown_it import MarkdownIt
from support import run
from systems import SYSTEM, Scripted, copying, reversing, scrambling, through, translated, translator

import reordertools as rt

JAPANESE = {"languages": {"src": "nl", "tgt": "ja"}, "free_signs": None}
ENGLISH = {"languages": {"src": "en", "tgt": "en"}, "preordering": None}
JUNK = ["*", "_￭", "`", "[￭", "￭]", "(￭", "￭)", "{", "}", "#", "'", "￭'", '"', "|", "の", "日本", "a", "￭b", "￭,", "\\"]
WORDS = st.sampled_from(["wij", "het plan", "de wet steunen"])


def texts_of(*pieces):
    return st.lists(st.one_of(WORDS, *pieces), min_size=1, max_size=6).map(" ".join)


def around(inner, *pairs):
    return st.builds(str.join, inner, st.sampled_from(pairs))


def scrambled(line, chance, changes):
    return through(Scripted(scrambling(chance, JUNK)), line, **changes).text


# `@` stands for a text that is translated.
@pytest.mark.parametrize(
    "frame",
    [
        "## @", "- [ ] @", "> 1. @", "| @ | @ |", "@ **@**", "@ _@_ ~~@~~", "[@](https://a.org/a_b)", "![@](a.png)",
        "[![@](a.png)](b)", "[@][ref]", "@[^1]", "@ `het plan`", "@ ``het `plan` ``", "@ :func:`plan`", "@::",
        ":ref:`@ <het-plan>`", "`@ <https://a.org>`_", "{n, plural, offset:1 =0 {@} other {@}}",
        "{a, select, b {{n, plural, other {@}}} other {@ {c}}}", "@ {n, number}", "{% if plan %}@{% endif %}",
        "<% if plan %>@<% end %>", "{{#plan}}@{{/plan}}", "[b]@[/b]", "{b}@{/b}", "{link} @ {/link}", "'''@'''",
        "@;@;", "@ > @", "@ && @", "@*", "@&nbsp;@", "@ <code>het plan</code>",
        '<p>@ <b translate="no">het <b>plan</b></b></p>', '@ <xliff:g id="a">het plan</xliff:g>',
        '@ <i class="a notranslate">het plan</i>', "<style>a > plan { }</style>@", '<sm id="1"/>@<em startRef="1"/>',
        '@ <ph type="image">het plan</ph>', "<p>@ &plan-wet; &plan.wet;</p>",
        '<bpt id="1">&lt;a title="<sub>het plan</sub>"&gt;</bpt>@<ept id="1">&lt;/a&gt;</ept>',
    ],
)  # fmt: skip
def test_the_text_is_translated_and_its_frame_stays(frame):
    assert translated(frame.replace("@", "het plan")) == frame.replace("@", "the plan")


@pytest.mark.parametrize(
    "piece",
    [
        ":plan", "__plan__", "_PLAN_", "%plan%", "%plan", "$PLAN$", "{ $plan }", "%#@plan@", "[[het plan]]", "@plan@",
        "#{plan}", "$t(het.plan)", "${ plan }", "!plan", "((plan))", "<<plan>>", "[PLAN]", "%%plan%%", "$1", "~plan~",
        "|plan|", "\\ref{plan}", "plan=wet", 'plan="de wet"', "plan->wet", "Plan<Wet>", "plan(de, wet)", "plan[0]",
        "Ctrl+Plan", ":plan:", "*.plan", "<%= het plan %>", "-plan", "-O<n>", "--[no-]plan", "-p|--plan", "-?",
        "-04:00", "'git plan --wet'",
    ],
)  # fmt: skip
def test_syntax_without_a_rule_of_its_own_is_copied(piece):
    decoder = Scripted(lambda tokens: copying([token.replace("plan", "WRONG") for token in tokens]))
    assert through(decoder, f"a plan {piece} b", **ENGLISH).text == f"a WRONG {piece} b"


@pytest.mark.parametrize(
    "line",
    [
        "the plan (a new plan) [the plan]: plan & plan, R&D and/or plan", "*Note: the plan* is a plan*, 5 * plan",
        "a plan(s) costs $5 million, US$5 or 50% - plan -- plan", "-I know the plan.", "a 'plan' “plan”",
    ],
)  # fmt: skip
def test_prose_is_translated_as_prose(line):
    decoder = Scripted(lambda tokens: copying([token.replace("plan", "wet") for token in tokens]))
    assert through(decoder, line, **ENGLISH).text == line.replace("plan", "wet")


def test_a_lone_dash_beside_an_option_keeps_its_spaces():
    decoder = Scripted(lambda tokens: copying([f"￭{token}￭" if token in "--" else token for token in tokens]))
    assert through(decoder, "use --plan - or -- or $[plan] now", **ENGLISH).text == "use --plan - or -- or $[plan] now"


def test_the_halves_of_an_unknown_pair_keep_their_words_between_them():
    assert through(Scripted(reversing), "a b ==c d e f== g h").text == "b a ==c e d f== h g"
    assert through(Scripted(reversing), r"\begin{x} a b \end{x}").text == r"\begin{x} b a \end{x}"


@pytest.mark.parametrize(
    ("source", "decoded", "links", "text"),
    [
        ("%s a “%d”", "%s %d «￭ ￭» a", "0-0 3-1 2-2 4-3 1-4", "%s «%d» a"),
        ("a (b c) d", "a b c ￭) d", "0-0 2-1 3-2 4-3 5-4", "a (b c) d"),
        ("a (b) c", "a (￭ ￭) c", "0-0 1-1 3-2 4-3", "a c"),
        ("a b", "a ￭) b", "0-0 1-2", "a b"),
        ('a "b" <i>c</i>', "c b a", "4-0 2-1 0-2", '<i>c</i> "b" a'),
    ],
)
def test_brackets_and_quotation_marks_go_around_their_words(source, decoded, links, text):
    decoder = Scripted(lambda _: (decoded.split(), [tuple(map(int, link.split("-"))) for link in links.split()]))
    assert through(decoder, source).text == text


def test_a_quotation_whose_words_are_scattered_is_translated_separately():
    def scattering(tokens):
        order = [0, 1, 4, 5, 2, 3] if len(tokens) == 6 else range(len(tokens))
        return [tokens[at] for at in order], [(at, place) for place, at in enumerate(order)]

    assert through(Scripted(scattering), '"a b" c d').text == '"a b" c d'


def test_a_per_cent_sign_stays_with_its_number():
    decoder = Scripted(lambda tokens: copying([token + "￭" * (token == "%") for token in tokens]))
    assert through(decoder, "a 50% b").text == "a 50% b"


def markdown_structure(text):
    tokens = (inner for token in MarkdownIt().enable("strikethrough").parseInline(text) for inner in token.children)
    return sorted((one.type, one.attrs.get("href"), one.content) for one in tokens if one.type != "text")


@pytest.mark.parametrize("changes", [{}, JAPANESE])
@given(
    texts_of(st.just("`a b`"), around(WORDS, ("*", "*"), ("**", "**"), ("_", "_"), ("~~", "~~"), ("[", "](a_b.md)"))),
    st.randoms(use_true_random=False),
)
def test_whatever_the_decoder_writes_markdown_keeps_its_structure(changes, line, chance):
    assert markdown_structure(scrambled(line, chance, changes)) == markdown_structure(line)


def rest_structure(text):
    tree = docutils.core.publish_doctree(f"So {text}", settings_overrides={"report_level": 5, "_disable_config": True})
    nodes = [
        node for node in tree.findall() if node.tagname in ("emphasis", "strong", "literal", "reference", "problematic")
    ]
    return sorted((node.tagname, node.get("refuri"), node.astext() * (node.tagname == "literal")) for node in nodes)


@pytest.mark.parametrize("changes", [{}, JAPANESE])
@given(
    texts_of(st.sampled_from(["``a b``", ":code:`a`"]), around(WORDS, ("*", "*"), ("`", " <https://a.org>`__"))),
    st.randoms(use_true_random=False),
)
def test_whatever_the_decoder_writes_rest_keeps_its_structure(changes, line, chance):
    assert rest_structure(scrambled(line, chance, changes)) == rest_structure(line)


@pytest.mark.parametrize("changes", [{}, JAPANESE])
@given(st.lists(texts_of(st.sampled_from(["#", "{x}"])), min_size=3, max_size=3), st.randoms(use_true_random=False))
def test_whatever_the_decoder_writes_an_icu_message_gets_the_same_values(changes, texts, chance):
    line = "{} {{n, plural, one {{{}}} other {{{}}}}}".format(*texts)
    for number in (1, 7):
        both = (
            MessageFormat(text, "en").format({"n": number, "x": "9"})
            for text in (line, scrambled(line, chance, changes))
        )
        assert len({tuple(sorted(re.findall(r"[\d{}]", text))) for text in both}) == 1


def test_a_line_whose_syntax_cannot_be_kept_is_copied_and_counted(tmp_path):
    """A word between two underscores is a name, so the emphasis is lost if two words give one."""
    (tmp_path / "terms").write_text("het plan\tplan\n")
    result = run(
        "translate", "--model", SYSTEM, "--glossary", tmp_path / "terms", input="de wet\n__het plan__ de wet\n"
    )
    assert result.out == "the law\n__het plan__ de wet\n"
    assert "<stdin>:2: 1 line left untranslated" in result.err
    with pytest.warns(rt.ReorderWarning, match="left untranslated"):
        stats = rt.Translator(SYSTEM, glossary={"het plan": "plan"}).translate_file(
            ["wet", "__het plan__"], io.StringIO()
        )
    assert stats == rt.TranslateStats(translated=1, split=0, untranslated=1)


@pytest.mark.parametrize(
    ("opening", "closing"),
    [("```sh", "```"), ("  <script>", "</script>"), ("<head><style>", "</style>"), ("<!-- de wet", "de wet -->")],
)
def test_a_files_blocks_of_code_are_copied(opening, closing):
    text = f"het plan\n{opening}\nde wet\n{closing}\nhet plan\n"
    assert translator().translate(io.StringIO(text)) == text.replace("het", "the").splitlines()
    assert translator().translate([opening, "de wet"])[1] == "the law"
    with pytest.warns(rt.ReorderWarning, match=":2: no .* ends the code"):
        translator().translate(io.StringIO(f"het plan\n{opening}\nde wet\n"))


@pytest.mark.parametrize(
    ("name", "text", "converter"),
    [
        ("a", '{\n  "plan": "het plan"\n}\n', "json2po"),
        ("a", '[\n  {"plan": "het plan"}]\n', "json2po"),
        ("a", "# note\nnl:\n  plan: het plan\n", "yaml2po"),
        ("a.yml", "plan: het plan\n", "yaml2po"),
        ("a", "plan=het plan\n# note\nde.wet = de wet\n", "prop2po"),
        ("a", '/* note */\n"plan" = "het plan";\n', "prop2po"),
        ("a", '<?xml version="1.0"?>\n<!DOCTYPE TS>\n<TS version="2.1">\n', "ts2po"),
        ("a", '<?xml version="1.0"?>\n<martif type="TBX">\n', "tbx2po"),
        ("a", "1\r\n00:00:01,000 --> 00:00:02,500\r\nhet plan\r\n", "sub2po"),
        ("a", "\ufeffWEBVTT\n", "sub2po"),
    ],
)
def test_a_structured_file_is_refused_with_its_converter(name, text, converter, tmp_path):
    (tmp_path / name).write_text(text, newline="")
    message = run("translate", "--model", SYSTEM, name, cwd=tmp_path, status=1).err
    assert f"error: {name}:1: " in message
    assert message.endswith(f"{converter}\n")


@pytest.mark.parametrize(
    "text",
    [
        "fout: het plan\nfout: de wet\n",
        "a = het plan\nde wet\n",
        "1\nhet plan\n",
        "[1] de wet\n",
        "~~~\nde wet\n",
        "<pre> is de wet\nde wet\n",
    ],
)
def test_lines_that_only_resemble_a_structured_file_are_translated(text):
    assert "the " in " ".join(translator().translate(io.StringIO(text)))
