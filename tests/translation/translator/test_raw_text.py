"""What a saved system does around its decoder."""

import json
import pickle
import shutil
from itertools import combinations_with_replacement

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CASES, DATA, EXAMPLES, run
from systems import SYSTEM, Scripted, copying, linked_words, reversing, scrambling, through, translated, translator

import reordertools as rt
from reordertools.base.io.blocks import read_lines
from reordertools.text.offsets import Edited
from reordertools.text.sentences import Sentence
from reordertools.text.tokens import WordSplitter
from reordertools.text.verbatim import around_verbatim
from reordertools.translation.translator.folder import read_description

ENGLISH = WordSplitter("en", keeps_verbatim=True)
VERBATIM = [
    "https://example.org/a?x=1&y=2", "www.a.org/b_(c)", "example.org/Path", "help@example.org", "@user_1",
    "%s", "%1$s", "%(name)s", "%.2f", "{name}", "{{ name }}", "${x}", "{}", "<b>", "</b>", "<br />",
    '<a href="x  y|z">', "my_file.txt",
]  # fmt: skip


@pytest.mark.parametrize("piece", VERBATIM)
def test_what_is_not_language_is_one_piece(piece):
    for before, after in (("See ", "."), ("(", "), too"), ("これは", "です。")):
        assert around_verbatim(before + piece + after) == [before, piece, after]


@pytest.mark.parametrize("text", ["5% of 20%s", "and/or km/h", "a < b and c > d", "{a b}", "học_sinh", "%50'si"])
def test_language_is_not_taken_for_anything_else(text):
    assert around_verbatim(text) == [text]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_kept_system_translates_and_passes_through_what_is_not_language(version):
    system = rt.Translator(DATA / f"system-v{version}")
    assert system.translate(["Wij moeten dit probleem aanpakken."]) == ["We must tackle this problem."]
    unknown = [
        line for name in ("url", "placeholders", "passthrough") for line in read_lines(CASES / "text" / f"{name}.en")
    ]
    lines = [*unknown, *(f"{piece} steunen wij." for piece in VERBATIM), "Wij steunen MP3 en iPhone."]
    for line, translation in zip(lines, system.translate(lines), strict=True):
        assert sorted(around_verbatim(translation)[1::2]) == sorted(around_verbatim(line)[1::2])
        for word in ("MP3", "iPhone", "10:30", "O'Neill") if version > 1 else ("MP3", "iPhone"):
            assert translation.count(word) == line.count(word)


@pytest.mark.parametrize("free_signs", [None, []])
@given(st.lists(st.sampled_from(VERBATIM)), st.randoms(use_true_random=False))
def test_whatever_the_decoder_writes_each_verbatim_piece_comes_once(free_signs, pieces, chance):
    decoder = Scripted(scrambling(chance, ["%d", "%s", "www.b.org", "other_file", "{name}", "&lt;i&gt;"]))
    text = through(decoder, " en ".join(pieces), free_signs=free_signs).text
    assert sorted(around_verbatim(text)[1::2]) == sorted(pieces)


@pytest.mark.parametrize(
    ("source", "decoded", "links", "text"),
    [
        ("at 3/4 [sic], ok!", "um 3 ￭/ 4 &#91; sic &#93; , ja !", range(10), "um 3/4 [sic], ja !"),
        ('say "so" now', 'sag ￭" so ￭" nun', range(5), 'sag "so" nun'),
        ("save & close", "sichern ￭&amp;￭ zu", range(3), "sichern & zu"),
        ("%sHeading of %s", "Titel von ￭%s", range(3), "%sTitel von %s"),
    ],
)
def test_what_was_copied_is_spaced_as_in_the_source(source, decoded, links, text):
    decoder = Scripted(lambda _: (decoded.split(), [(at, at) for at in links]))
    assert through(decoder, source, free_signs=["!"]).text == text


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("en", ["Mr. Li met J. Doe in the U.S. today.", '"Why?" she asked.', '(He said "No.")', "It is 3.5 km!"]),
        ("en", ["See www.a.org/b.", "OK... fine. :)"]),
        ("de", ["Am 3. Mai kam er.", "Sie ging."]),
        ("ka", ["ეს არის წიგნი.", "ის კარგია."]),
        ("hi", ["वह आएगा।", "हम जाएँगे।"]),
        ("en", [""]),
    ],
)
def test_a_line_is_cut_into_its_sentences(language, sentences):
    tokenizer = WordSplitter(language, keeps_verbatim=True)
    parts = Sentence.of(" ".join(sentences), tokenizer).parts()
    alone = [Sentence.of(one, tokenizer) for one in sentences]
    assert [(one.words, one.joined) for one in parts] == [(one.words, one.joined) for one in alone]


def test_a_japanese_line_is_cut_but_not_after_a_quotation():
    pytest.importorskip("fugashi", reason="the ja extra is not installed")
    line = Sentence.of("MP3を買った。「高い。」と言った。", WordSplitter("ja", keeps_verbatim=True))
    assert [" ".join(part.words) for part in line.parts()] == ["MP3 を 買っ た 。", "「 高い 。 」 と 言っ た 。"]


def searched(folder, line):
    """The sentences that the decoder gets, and the line that is made of them."""
    text = through(decoder := Scripted(copying), line, folder).text
    return decoder.seen, text


def test_several_sentences_are_searched_one_by_one_and_give_one_line():
    line = "Wij steunen het plan. Wij steunen de wet."
    assert searched(DATA / "system-v2", line) == (["wij steunen het plan .", "wij steunen de wet ."], line)


def test_a_system_of_version_1_goes_on_tokenising_as_it_was_trained(tmp_path):
    for version, tokens in ((1, "fẹ ́ ràn sa ' e"), (2, "fẹ́ràn sa'e")):
        path = shutil.copytree(DATA / f"system-v{version}", tmp_path / str(version)) / "system.json"
        path.write_text(json.dumps(json.loads(path.read_text()) | {"languages": {"src": "yo", "tgt": "en"}}))
        assert searched(path.parent, "fẹ́ràn sa'e")[0][0] == tokens


def test_every_copied_run_is_joined_again_however_many_and_long_they_are():
    lines = ["73/74 75/76/77 " * 40 + "73", "/".join(map(str, range(700, 780)))]
    assert translator().translate(lines) == lines


def test_a_sentence_that_the_decoder_drops_is_copied():
    assert through(Scripted(lambda _: ([], [])), "Wij steunen het plan.").text == "Wij steunen het plan."


@pytest.mark.parametrize("version", [1, 2, 3])
def test_links_are_spans_of_the_raw_lines(version):
    line = "  Wij moeten het <b>plan</b> van Cafe\u0301 &amp; Zij steunen.  Zij steunen de wet."
    (found,) = rt.Translator(DATA / f"system-v{version}").translate_with_links([line])
    wanted = [("Wij", "We"), ("moeten", "must"), ("plan", "plan"), ("steunen", "support"), ("wet", "law")]
    assert {*wanted, ("Cafe\u0301", "Café"), ("&amp;", "&amp;")} <= set(linked_words(line, found))
    assert {"van", "Cafe\u0301"} <= set(found.unknown)
    assert "plan" not in found.unknown


def test_a_lines_score_is_the_sum_of_the_decoders(tmp_path):
    sentences = ["wij steunen het plan .", "zij wijzen de wet af ."]
    rt.translate(SYSTEM / "decoder", sentences, tmp_path / "list", n_best=1)
    scores = [float(row.split(" ||| ")[-1]) for row in read_lines(tmp_path / "list")]
    (found,) = translator().translate_with_links(["Wij steunen het plan. Zij wijzen de wet af."])
    assert found.score == pytest.approx(sum(scores), abs=1e-3)


def test_json_has_what_the_method_returns():
    lines = ["Wij steunen het xyz.", "", "Goede reis!"]
    printed = run("translate", "--model", SYSTEM, "--format", "json", input="\n".join(lines)).out.splitlines()
    found = pickle.loads(pickle.dumps(rt.Translator(SYSTEM))).translate_with_links(lines)
    assert [one.text for one in found] == rt.Translator(SYSTEM).translate(lines)
    for row, one in zip(map(json.loads, printed), found, strict=True):
        links = [{"source": list(source), "target": list(target)} for source, target in one.links]
        assert row == one._asdict() | {"links": links, "score": pytest.approx(one.score, abs=1e-3)}
    assert [(one.unknown, one.is_exact_match) for one in found] == [(["xyz"], False), ([], False), ([], True)]


def test_links_lead_through_preordering_and_subwords(tmp_path):
    folder = shutil.copytree(SYSTEM, tmp_path / "system")
    shutil.copyfile(DATA / "preorderer-v2.model", folder / "preorderer.model")
    shutil.copyfile(DATA / "pieces-v1.json", folder / "pieces.src.json")
    order = read_description(DATA / "system-v1").preordering
    line = "wij moeten morgen supporters steunen"
    found = through(decoder := Scripted(copying), line, folder, preordering=order, pieces=["src"])
    assert "￮" in decoder.seen[0]
    assert found.text != line
    assert linked_words(line, found) == [(word, word) for word in line.split()]


def test_prepared_text_gets_links_between_its_own_tokens():
    line = (EXAMPLES / "test.nl").read_text().splitlines()[0].replace(" ", "  <b> ", 1)
    found = through(Scripted(reversing), line, is_raw=False)
    assert found.text == " ".join(line.split()[::-1])
    assert linked_words(line, found) == [(word, word) for word in line.split()]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("WIJ MOETEN HET PLAN STEUNEN", "WE MUST SUPPORT THE PLAN"),
        ("Wij Moeten het Plan Steunen", "We Must Support the Plan"),
        ("Wij moeten de WET steunen.", "We must support the LAW."),
        ("wij moeten het plan steunen", "we must support the plan"),
        ("WIJ STEUNEN %s --dry-run &amp; /usr/bin", "WE SUPPORT %s --dry-run &amp; /usr/bin"),
        ("Wij steunen NATO.", "We support NATO."),
    ],
)
def test_the_translation_follows_the_sources_case(source, text):
    assert translated(source) == text


@given(st.text("ab", max_size=8), st.data())
def test_a_span_keeps_its_letters_through_edits(text, data):
    bounds = sorted(data.draw(st.lists(st.integers(0, len(text)), max_size=6)))
    edits = [
        (start, end, data.draw(st.text("X", max_size=2))) for start, end in zip(bounds[::2], bounds[1::2], strict=False)
    ]
    numbered = list(range(len(text)))
    for start, end, new in reversed(edits):
        numbered[start:end] = new
    edited = Edited(text, edits)
    assert edited.text == "".join(text[at] if isinstance(at, int) else at for at in numbered)
    kept = [(old, new) for new, old in enumerate(numbered) if isinstance(old, int)]
    for (first, new_first), (last, new_last) in combinations_with_replacement(kept, 2):
        assert edited.moved((first, last + 1)) == (new_first, new_last + 1)
        assert edited.origin((new_first, new_last + 1)) == (first, last + 1)


def test_a_name_in_a_script_without_spaces_is_copied_without_any():
    assert translated("Wij steunen het plan. 胎堂表キスグサ 灸坎") == "We support the plan. 胎堂表キスグサ 灸坎"
