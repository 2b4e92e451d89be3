"""Each number keeps its value in a translation, and none is invented."""

import random
import re
from decimal import Decimal

import pytest
from support import DATA, cases, corpus_of
from systems import SYSTEM, Scripted, scrambling, through

import reordertools as rt
from reordertools.translation.interfaces import Message
from reordertools.translation.ngram.search.decoding import NgramDecoder
from reordertools.translation.translator.folder import Description, Parts
from reordertools.translation.translator.number_rules import NumberRules, learn_number_rules
from reordertools.translation.translator.numerals import Notation, find_numerals, han_value
from reordertools.translation.translator.pipeline import Batch, Pipeline


@pytest.mark.parametrize(
    ("tokens", "is_unspaced", "values"),
    [
        ("1.500 , 1,500 en 1'500 of 1 500", False, "1500 1500 1500 1500"),
        ("2,5 of 2.5 , 0,125 of 1.234,56", False, "2.5 2.5 0.125 1234.56"),
        ("12.05.2016 om 10:30 , 5-6 of -3", False, "12 5 2016 10 30 5 6 -3"),
        ("1￭ 238 en 1 ￭,￭ 500", False, "1238 1500"),
        ("٢٠١٦ , ２０１６ , 211bn en MP3", False, "2016 2016 211 3"),
        ("&#91; huis|NN1 &#93;", False, ""),
        ("5 bin , 2 bin 500 en 5 binnen", False, "5000 2500 5"),
        ("1 , 500 円 、 ３ 万 ５千 人 、 １ ９ ９ １ 年 、 5 6", True, "1500 35000 1991 5 6"),
    ],
)
def test_numerals_are_read_in_any_notation(tokens, is_unspaced, values):
    found = find_numerals(tokens.split(), Notation(is_unspaced, {"bin": 3}))
    assert [numeral.value for numeral in found] == list(map(Decimal, values.split()))


def test_han_numerals_have_their_values():
    words = ["十八", "一八七二年", "二十万五千", "百", "人"]
    assert list(map(han_value, words)) == [18, 1872, 205_000, 100, None]


def pair(source, target, links=None):
    source, target = source.split(), target.split()
    return source, target, links or [(at, at) for at in range(len(source))]


NOUNS = ["ev", "at", "kedi", "kuş", "masa", "dağ"]
# A synthetic corpus. Its wrong pairs are the only ones with their numbers.
PAIRS = [
    *(pair(f"{number} {noun} geldi", f"{number} {noun.upper()} came") for number in range(20, 26) for noun in NOUNS),
    *(pair(f"4 {noun} geldi", f"four {noun.upper()} came") for noun in NOUNS),
    *(pair(f"mart {noun}", f"3 {noun.upper()}") for noun in NOUNS),
    *(pair(f"{at},5 {noun}", f"{at}.5 {noun.upper()}") for at, noun in enumerate(NOUNS, 1)),
    *(pair(f"{at} milyon {noun}", f"{at} million {noun.upper()}") for at, noun in enumerate(NOUNS, 30)),
    *(pair(f"{at} bin {noun}", f"{at},000 {noun.upper()}", [(0, 0), (2, 1)]) for at, noun in enumerate(NOUNS, 40)),
    *(pair(f"birkaç {noun}", f"2-3 {noun.upper()}") for noun in NOUNS),
    pair("238 ev", "1238 EV"),
    pair("211 ev", "211bn EV"),
    pair("104 ev", "EV", [(1, 0)]),
    pair("117 ev", "relief EV"),
    pair("77 ev", "77 million EV", [(0, 0), (0, 1), (1, 2)]),
    pair("dün ev", "1999 yesterday EV", [(0, 1), (1, 2)]),
    pair("dün at", "yesterday AT"),
    pair("çabuk ev", "55 EV"),
]


@pytest.fixture(scope="module")
def translate(tmp_path_factory):
    folder = tmp_path_factory.mktemp("numbers")
    rt.train_ngram(corpus_of(PAIRS), folder / "model")
    for name, file in vars(corpus_of(PAIRS)).items():
        if name in ("source", "target", "links"):
            (folder / name).write_bytes(file.getvalue())
    learn_number_rules(folder / "source", folder / "target", folder / "links", (False, False), folder / "rules")
    described = Description("baseline", 0, {"src": "tr", "tgt": "en"}, False, [], None, None, [])

    def translate(line, has_rules=True):
        pipeline = Pipeline(
            described, Parts(numbers=folder / "rules" if has_rules else None), NgramDecoder(folder / "model")
        )
        return pipeline(Batch("<test>", [Message(1, line)], wants_links=True)).translations[0].text

    return translate


@pytest.mark.parametrize("has_rules", [True, False], ids=["with rules", "as a stored system"])
@pytest.mark.parametrize("number", [238, 211, 104, 117, 9999])
def test_a_number_that_one_bad_pair_would_change_is_kept(translate, number, has_rules):
    assert translate(f"{number} ev geldi", has_rules) == f"{number} EV came"


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("4 ev geldi", "four EV came"),
        ("mart ev", "3 EV"),
        ("birkaç ev", "2-3 EV"),
        ("2,5 ev", "2.5 EV"),
        ("17,25 ev", "17.25 EV"),
        ("41 bin at", "41,000 AT"),
        ("238 bin at", "238,000 AT"),
        ("238 milyon at", "238 million AT"),
        ("41 at", "41 AT"),
        ("77 ev", "77 EV"),
        ("dün ev", "yesterday EV"),
        ("çabuk ev", "çabuk EV"),
    ],
)
def test_only_conversions_that_the_corpus_repeats_are_made(translate, source, target):
    assert translate(source) == target


def test_a_stored_system_without_rules_keeps_the_conversions_that_its_links_show(translate):
    assert [translate(line, has_rules=False) for line in ("mart ev", "41 bin at")] == ["3 EV", "41,000 AT"]


@pytest.mark.parametrize("seed", range(cases(100)))
def test_whatever_a_decoder_does_the_numbers_are_those_of_the_source(seed):
    chance = random.Random(seed)
    words = chance.choices(["wij", "het", "plan", "7", "7", "238", "15", "%s", "<b>12</b>"], k=chance.randint(1, 7))
    line = " zien ".join(words)
    translation = through(Scripted(scrambling(chance, ["1238", "211bn", "we", "7", "238m"])), line, DATA / "system-v4")
    assert sorted(re.findall(r"\d+[a-z]*", translation.text)) == sorted(re.findall(r"\d+", line))


def test_the_digits_of_terms_and_placeholders_are_not_numbers():
    translator = rt.Translator(SYSTEM, glossary=["het plan\tplan 9"], exact_matches=False)
    assert translator.translate(["Wij steunen het plan %1$s."]) == ["We support plan 9 %1$s."]


def test_a_version_4_system_opens_with_its_rules():
    assert NumberRules.load(DATA / "system-v4/numbers.json").conversions == {("2", "two")}
    translator = rt.Translator(DATA / "system-v4", exact_matches=False)
    assert translator.translate(["Wij steunen het plan 2."]) == ["We support the plan two."]


@pytest.mark.parametrize(
    "damage", ['"thousands": "1"', '"source_scales": {"bin": 1e9}', '"conversions": [1]', '"units": {"a": ""}']
)
def test_damaged_rules_are_refused(damage, tmp_path):
    text = (DATA / "system-v4/numbers.json").read_text()
    (tmp_path / "rules").write_text(f"{text.rstrip()[:-1]}, {damage}}}")
    with pytest.raises(rt.InputError, match="the rules for numbers are damaged"):
        NumberRules.load(tmp_path / "rules")
