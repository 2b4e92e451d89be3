"""A glossary, exact matches and corrections."""

import pickle
import random
import re
import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CASES, DATA, run
from systems import SYSTEM, Scripted, copying, linked_words, scrambling, through, translated

import reordertools as rt
from reordertools.text.corpora.records import Record
from reordertools.translation.translator.exact_matches import ExactMatches, save_matches
from reordertools.translation.translator.overrides import Glossary

TERMS = ["plan\tscheme", "nieuwe plan\tNew Deal", "wet\twet", "Verslag\tProposal", "zonne-energie\tsolar power"]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("Wij moeten het plan steunen.", "We must support the scheme."),
        ("Wij moeten het Nieuwe plan steunen.", "We must support the New Deal."),
        ("Wij moeten de wet steunen.", "We must support the wet."),
        ("Wij moeten het verslag steunen.", "We must support the proposal."),
        ("Wij moeten het <b>plan</b> steunen.", "We must support the <b>scheme</b>."),
        ("WIJ STEUNEN ZONNE-ENERGIE", "WE SUPPORT SOLAR POWER"),
        ("Plan", "Scheme"),
        ("Wij steunen planten --plan /a/plan", "We support planten --plan /a/plan"),
    ],
)
def test_a_term_gets_its_translation_and_the_search_places_it(source, text):
    assert translated(source, glossary=TERMS) == text


@pytest.mark.parametrize("version", [1, 2])
def test_a_system_of_an_earlier_release_takes_terms_and_corrections(version):
    system = rt.Translator(DATA / f"system-v{version}", glossary=TERMS, corrections=["Dag!\tBye!"])
    found = pickle.loads(pickle.dumps(system)).translate(["Wij moeten het nieuwe plan steunen.", "Dag!"])
    assert found == ["We must support the New Deal.", "Bye!"]


@pytest.mark.parametrize("is_raw", [True, False])
@given(st.lists(st.sampled_from(["plan", "nieuwe", "wet", "wij", "."])), st.randoms(use_true_random=False))
def test_whatever_the_decoder_writes_each_term_is_there(is_raw, words, chance):
    line, decoder = " ".join(words), Scripted(scrambling(chance, ["x", "New"]))
    text = through(decoder, line, glossary=TERMS[:2], is_raw=is_raw).text.lower()
    assert text.count("new deal") == line.count("nieuwe plan")
    assert text.count("scheme") == line.count("plan") - line.count("nieuwe plan")


def test_a_terms_words_stay_together_however_many_they_are():
    through(decoder := Scripted(copying), "wij moeten het plan steunen", DATA / "system-v1")
    assert "plan steunen" not in decoder.seen[0]
    for term in ("plan steunen", " ".join(["plan steunen"] * 40)):
        line = f"wij moeten het {term}"
        found = through(decoder := Scripted(copying), line, DATA / "system-v1", glossary=[f"{term}\tX"])
        assert "plan steunen" in decoder.seen[0]
        assert sorted(found.text.split()) == ["X", "het", "moeten", "wij"]
        assert translated(line, glossary=[f"{term}\tX"]).count("X") == 1


@given(st.lists(st.text("ab", min_size=1, max_size=3), unique=True, max_size=5), st.text("abAB", max_size=12))
def test_the_longest_terms_are_found_as_by_trying_them_all(terms, letters):
    text = " ".join(letters)
    glossary = Glossary("terms", [Record(1, " ".join(term), "x") for term in terms])
    left, wanted = letters.lower(), []
    for size in (3, 2, 1):
        for start in range(len(left) - size + 1):
            if left[start : start + size] in terms:
                wanted.append((2 * start, 2 * (start + size) - 1))
                left = left[:start] + "_" * size + left[start + size :]
    assert [term[:2] for term in glossary.terms_in(text, 0, len(text), ())] == sorted(wanted)


@pytest.mark.parametrize(
    ("term", "text", "found"),
    [
        ("京都", "東京と京都府", "京都"),
        ("폴더", "새폴더 폴더를", "폴더"),
        ("istanbul", "İSTANBUL'da", "İSTANBUL"),
        ("straße", "STRASSE", "STRASSE"),
        ("café", "cafe cafe\u0301 cafés", "cafe\u0301"),
        ("c++", "C C++", "C++"),
        ("l'eau", "L’eau", "L’eau"),
    ],
)
def test_a_term_is_found_in_any_case_and_script(term, text, found):
    terms = Glossary("terms", [Record(1, term, "x")]).terms_in(text, 0, len(text), ())
    assert [text[slice(*one[:2])] for one in terms] == [found]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("terms.csv", 'plan,"scheme, the"\r\n'),
        ("terms.csv", '\ufeffen;nl\n"scheme, the";plan\n'),
        ("terms.tsv", "source\ttarget\n\nplan\tscheme, the\n"),
    ],
)
def test_a_glossary_is_csv_or_tsv(name, text, tmp_path):
    (tmp_path / name).write_text(text)
    assert run("translate", "--model", SYSTEM, "--glossary", tmp_path / name, input="plan").out == "scheme, the\n"


@pytest.mark.parametrize("header", ["Term\tTranslation", "source term\ttarget term", "Source\tTranslation"])
def test_a_glossarys_header_is_no_term(header):
    line = header.split("\t")[0]
    assert translated(f"{line} plan", glossary=[header, "plan\tscheme"]) == f"{line} scheme"


def test_a_glossarys_faults_are_named(tmp_path):
    (tmp_path / "terms.csv").write_bytes("plan,a\nwet,café\n".encode("cp1252"))
    with pytest.raises(rt.InputError, match=r":2: byte 0xe9 is not UTF-8; save the file as UTF-8$"):
        translated("plan", glossary=tmp_path / "terms.csv")
    with pytest.raises(rt.InputError, match=":2: a term needs a translation"):
        translated("plan", glossary=["plan\ta", "wet\t"])
    with pytest.warns(rt.ReorderWarning, match=":2: plan has the translation a already"):
        assert translated("plan", glossary=["plan\ta", "plan\tb"]) == "b"


@pytest.mark.parametrize("option", ["--glossary", "--corrections"])
def test_the_output_never_replaces_the_users_pairs(option, tmp_path):
    (pairs := tmp_path / "pairs.tsv").write_text("plan\tscheme\n")
    result = run("translate", "--model", SYSTEM, option, pairs, "-o", pairs, input="plan", status=2)
    assert str(pairs) in result.err
    assert pairs.read_text() == "plan\tscheme\n"


@pytest.mark.parametrize("count", [0, 1, 300])
def test_the_commonest_translation_is_kept_and_then_the_latest(count, tmp_path):
    chance = random.Random(count)
    pairs = [(f"s{chance.randrange(60)}", "é" * chance.randint(1, 5)) for _ in range(count)]
    save_matches(lambda: [*pairs, ("", "a"), ("s0", " ")], path := str(tmp_path / "matches"))
    for source in (f"s{number}" for number in range(70)):
        targets = [target for one, target in reversed(pairs) if one == source]
        assert ExactMatches(path).get(source) == max(targets, key=Counter(targets).get, default=None)


def test_a_sentence_of_the_corpus_gets_its_own_translation():
    lines = ["Goede reis!", " Goede reis!\t", "Wij steunen de wet. Goede reis!", "<p>Goede reis!</p>"]
    wanted = ["Bon voyage!", " Bon voyage!\t", "We support the law. Bon voyage!", "<p>Bon voyage!</p>"]
    assert rt.Translator(SYSTEM).translate(lines) == wanted
    assert "Bon" not in run("translate", "--model", SYSTEM, "--no-exact-matches", input=lines[0]).out


def test_a_correction_wins_over_the_glossary_and_that_over_the_corpus():
    assert "trip" in translated("Goede reis!", glossary=["reis\ttrip"])
    assert translated("Goede reis!", glossary=["reis\tvoyage"]) == "Bon voyage!"
    corrections = ["Goede reis!\tFarewell!", "Goede reis!\tSafe travels!"]
    assert translated("Goede reis!", glossary=["reis\ttrip"], corrections=corrections) == "Safe travels!"


def test_a_correction_gets_the_sources_tags_and_links():
    system = rt.Translator(SYSTEM, corrections=["Wij steunen het plan.\tThe plan has R&D's support."])
    lines = ["Wij steunen het plan.", "Wij steunen het <b>plan</b>."]
    plain, tagged = system.translate_with_links(lines)
    assert {("plan", "plan"), ("steunen", "support")} <= set(linked_words(lines[0], plain))
    assert tagged.text == "The <b>plan</b> has R&amp;D's support."


@pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")
@pytest.mark.parametrize("name", ["segments.sdlxliff", "break.tmx", "wmt.xml"])
def test_corrections_come_in_any_form_of_a_corpus(name, tmp_path):
    rt.clean_corpus([CASES / "exports" / name], tmp_path / "pairs", src="nl", tgt="en")
    sources, targets = zip(*(line.split("\t") for line in (tmp_path / "pairs").read_text().splitlines()), strict=True)
    assert rt.Translator(SYSTEM, corrections=CASES / "exports" / name).translate(sources) == list(targets)


@pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")
def test_an_experiment_keeps_its_whole_corpus_but_scores_without_it(tmp_path):
    raw = [(DATA / "examples" / f"train.{side}").read_text().replace(" .", ".").splitlines() for side in ("nl", "en")]
    tagged = [[re.sub(r"\bplan\b", "<b>plan</b>", line) for line in side[:200]] for side in raw]
    own = {"Tot ziens.": unicodedata.normalize("NFD", "À bientôt."), "%s van %d": "%2$d of %1$s"}
    pairs = [*zip(*tagged, strict=True), ("%d van %s", "%s of %d"), ("<b>Ja</b>", "<b>Yes"), *own.items()]
    (corpus := tmp_path / "pairs.tsv").write_text("".join(f"{source}\t{target}\n" for source, target in pairs))
    settings = {"src": "nl", "tgt": "en", "reorder": "none", "tables": "none", "tune_flags": "--rounds 1"}
    settings |= {"corpus": corpus, "work": tmp_path / "work", "goals": "compare"}
    system = rt.run_experiment(**settings).system
    assert "&lt;/b" not in (tmp_path / "work/given/train.tgt").read_text()
    assert "Tot ziens." in (tmp_path / "work/given/raw/test.src").read_text()
    assert "bient" not in (tmp_path / "work/ngram/baseline/test.1.txt").read_text()
    assert rt.Translator(system).translate(list(own)) == list(own.values())
    broken = rt.Translator(system).translate(["%d van %s", "<b>Ja</b>", "wij steunen het plan."])
    assert (re.findall("%.", broken[0]), broken[1][-4:], broken[2]) == (["%d", "%s"], "</b>", "we support the plan.")
    rt.run_experiment(**settings, exact_matches=False)
    assert not list((tmp_path / "work").rglob("exact*"))
    assert not rt.Translator(system).translate_with_links(["Tot ziens."])[0].is_exact_match
