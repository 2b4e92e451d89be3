"""Tokens keep the text, in any script."""

import unicodedata

import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st
from sacremoses import MosesTokenizer
from support import CASES, lines_from, run

import reordertools as rt
from reordertools.base.io.blocks import read_lines
from reordertools.reorder.source.parsing.stanza_models import _code_of
from reordertools.reorder.source.parsing.stanza_parser import _shown
from reordertools.text.corpora.languages import language_code
from reordertools.text.rawness import rawness_of
from reordertools.text.tokens import WordSplitter, bare, join_reversible

TEXTS = CASES / "text"
PARTS = [
    *"aZé1 .,:!?'’\"“”()[]<>&|%@/_-￭\t\xa0\x01\x85\u200b\u200c\u200d\u0301\ufe0f\u0f0bक्षिน้ำ寺はកុ្မာ한ا❤🏽🇩👩",
    "...", "&lt;", "&#65517;", "DOTMULTI", "http://a.b/c", "<a b='c d'>", "%s", "{x}", "Mr.", "@-@", "1:30",
]  # fmt: skip
LINES = st.lists(st.sampled_from(PARTS) | st.characters(exclude_categories=["Cs"], exclude_characters="\0\n")).map(
    "".join
)


def tokens_of(lines, lang, **options):
    return lines_from(rt.tokenize, lines, lang=lang, **options)


def normal(line):
    return " ".join(unicodedata.normalize("NFC", line).split())


def named(*patterns):
    return pytest.mark.parametrize(
        "path", sorted(p for x in patterns for p in TEXTS.glob(x)), ids=lambda path: path.name
    )


@pytest.fixture(scope="module", params=["en", "fr", "de", "yo", "ja", "zh"])
def tokenizer(request):
    pytest.importorskip({"ja": "fugashi", "zh": "rjieba"}.get(request.param, "re"), reason="its extra is not installed")
    return WordSplitter(request.param, keeps_verbatim=True)


@settings(max_examples=300)
@given(line=LINES)
def test_reversible_tokens_are_safe_and_give_any_line_back(tokenizer, line):
    tokens = tokenizer.reversible(line).line
    assert join_reversible(tokens) == normal(line)
    assert not regex.search(r"[|<>\[\]\p{Cc}]|[^\S ]|  |^ | $", tokens)
    assert all(token.strip("￭") and "￭" not in token.strip("￭") for token in tokens.split())


@settings(max_examples=200)
@given(word=st.lists(st.sampled_from([part for part in PARTS if len(part) == 1 and part.strip()])).map("".join))
def test_no_cut_falls_inside_a_letter(tokenizer, word):
    pieces = [bare(token) for token in tokenizer.reversible(word).line.split()]
    assert [letter for piece in pieces for letter in regex.findall(r"\X", piece)] == regex.findall(r"\X", normal(word))


@pytest.fixture(scope="module", params=["en", "de", "fr", "ru"])
def ours_and_moses(request):
    return WordSplitter(request.param, keeps_verbatim=False), MosesTokenizer(request.param)


@settings(max_examples=300)
@given(line=st.lists(st.sampled_from([*"aBéЯ1 .,:'\"()-", " ", "Mr.", "No.", "z.B.", "...", "'s"])).map("".join))
def test_plain_tokens_of_ordinary_text_are_mosess(ours_and_moses, line):
    ours, moses = ours_and_moses
    assert ours.plain(line).line.split() == moses.tokenize(line, escape=False)


@named("*")
def test_each_case_comes_back(path):
    language = path.suffix[1:]
    if language == "ja":
        pytest.importorskip("fugashi", reason="the ja extra is not installed")
    tokens = tokens_of(path, language, reversible=True)
    assert tokens_of(tokens, language, reversible=True, undo=True) == list(map(normal, read_lines(path)))


@named("apostrophe.*", "quotes.*", "euro-time.de", "danda.hi", "punct.ar", "spaces.kr", "emoji.en", "zw*", "marks.yo")
def test_plain_tokens_come_back_too(path):
    tokens = tokens_of(path, path.suffix[1:])
    assert tokens_of(tokens, path.suffix[1:], undo=True) == list(map(normal, read_lines(path))) != tokens


@pytest.mark.parametrize(
    ("lang", "text", "tokens"),
    [
        ("en", 'He said: "It isn’t far."', 'He said ￭: "￭ It isn ￭’t far ￭. ￭"'),
        ("fr", "L'eau (froide) !", "L'￭ eau (￭ froide ￭) !"),
        ("en", "a￭b <b>x</b> www.a.org/b.", "a ￭&#65517;￭ b &lt;b&gt;￭ x ￭&lt;/b&gt; www.a.org/b ￭."),
        ("th", "น้ำไม่ร้อน มาก", "น้ำ ￭ไม่ ￭ร้อน มาก"),
    ],
)
def test_the_joiner_is_on_the_punctuations_side_and_undo_sees_it(lang, text, tokens):
    assert tokens_of([text], lang, reversible=True) == [tokens]
    assert tokens_of([tokens], lang, undo=True) == [text]


@pytest.mark.parametrize(
    ("lang", "text", "tokens"),
    [
        ("yo", "Ọ̀rẹ́ mi fẹ́ràn ẹ̀kọ́.", "Ọ̀rẹ́ mi fẹ́ràn ẹ̀kọ́ ."),
        ("fa", "کتاب\u200cها،", "کتاب\u200cها ،"),
        ("en", "so❤️👩\u200d👩\u200d👧🇩🇪🇫🇷1️⃣", "so ❤️ 👩\u200d👩\u200d👧 🇩🇪 🇫🇷 1️⃣"),
        ("uk", "сім'я п’ять", "сім'я п’ять"),
        ("ha", "'yan ƙasa.", "'yan ƙasa ."),
        ("ha", "ya ce 'to' yau", "ya ce ' to ' yau"),
        ("he", 'צה"ל אמר', 'צה"ל אמר'),
        ("km", "ខ្ញុំចូលចិត្តញ៉ាំបាយ។", "ខ្ញុំ ចូលចិត្ត ញ៉ាំបាយ ។"),
        ("lo", "ສະບາຍດີທຸກຄົນ", "ສະບາຍດີ ທຸກຄົນ"),
        ("my", "ကျောင်းကို", "ကျောင်း ကို"),
        ("Cantonese", "議員感到驚愕。", "議員 感到 驚愕 。"),
        ("bo", "བོད་སྐད།", "བོད་ སྐད །"),
    ],
)
def test_words_stay_whole_and_scripts_without_spaces_get_words(lang, text, tokens):
    assert tokens_of([text], lang) == [normal(tokens)]


def test_news_in_128_languages_comes_back_and_is_known_to_be_raw(shared):
    pytest.importorskip("fugashi", reason="the ja extra is not installed")
    pytest.importorskip("rjieba", reason="the zh extra is not installed")
    for path in (shared / "languages").glob("*.txt.gz"):
        lines = list(read_lines(path))
        tokens = tokens_of(lines, path.name.removesuffix(".txt.gz"), reversible=True, jobs=1)
        assert list(map(join_reversible, tokens)) == list(map(normal, lines)), path.name
        assert (bool(rawness_of(lines)), rawness_of(tokens)) == (True, None), path.name


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("ko", ["ko", "KOR", "kor_Hang", "Korean", "korean", "ko-KR", "한국어"]),
        ("nl", ["raw.nl", "nl.tok", "dut", "nld_Latn", "text_nl", "Dutch (Belgium)"]),
        ("zh", ["cn", "cmn", "zho-TW", "Mandarin", "zh.spm"]),
        ("fr", ["fr.low", "fr_low", "train.fr.dev", "French words/sentences"]),
        ("yue", ["yue.spm", "yue.mec", "dev.yue"]),
        ("hch", ["hch.dev", "dev.hch"]),
        ("low", ["low"]),
        (None, ["src", "tgt", "xx", "English is hard", "de man", "-"]),
    ],
)
def test_a_language_is_known_by_any_usual_name(code, names):
    assert {language_code(name) for name in names} == {code}


@pytest.mark.pytorch
def test_stanza_gets_its_own_code_for_any_name():
    resources = {"ko": {"lang_name": "Korean"}, "zh": {"alias": "zh-hans"}, "zh-hans": {}, "zh-hant": {}, "kmr": {}}
    names = ["kor_Hang", "KOREAN", "cmn", "zho_Hant", "zh-TW", "kmr", "xx"]
    assert [_code_of(name, resources) for name in names] == ["ko", "ko", "zh-hans", "zh-hant", "zh-hant", "kmr", "xx"]


def test_the_parser_sees_no_joiner():
    assert list(map(_shown, ["￭,", "&#91;￭", "￭"])) == [",", "[", "_"]


def test_an_unknown_name_goes_by_the_script_and_says_so():
    result = run("tokenize", "--lang", "xx", TEXTS / "spaces.kr")
    assert result.out == "나는 오늘 학교에 갑니다 .\n"
    assert "'xx' is not a language that we know, so the text is tokenised by its script, as ko" in result.err
    assert run("tokenize", "--lang", "korean", "--undo", input=result.out).out == (TEXTS / "spaces.kr").read_text()


@pytest.mark.parametrize("reversible", [False, True])
@named("truecase.*")
def test_truecasing_adds_no_capital(path, reversible, tmp_path):
    language, truecaser = path.suffix[1:], tmp_path / "truecaser"
    tokens = tokens_of(path, language, reversible=reversible, save_truecaser=truecaser)
    assert tokens_of(tokens, language, undo=True, truecaser=truecaser) == list(read_lines(path))


@pytest.mark.parametrize(
    ("lang", "tokens", "text"),
    [
        ("tr", "iyi bir gün . ılık su", "İyi bir gün. Ilık su"),
        ("nl", "ijs is koud", "IJs is koud"),
        ("en", 'he said : " go . " she went', 'He said: "Go." She went'),
        ("es", "¿ qué ? sí", "¿Qué? Sí"),
        ("en", "www.a.org/b is up", "www.a.org/b is up"),
    ],
)
def test_a_sentence_gets_its_languages_capital(lang, tokens, text, tmp_path):
    tokens_of(TEXTS / "truecase.tr", lang, save_truecaser=tmp_path / "truecaser")
    assert tokens_of([tokens], lang, undo=True, truecaser=tmp_path / "truecaser") == [text]


def test_a_turkish_capital_is_folded_to_its_own_letter(tmp_path):
    tokens_of(["Bu iyi ve ılık."], "tr", save_truecaser=tmp_path / "truecaser")
    assert tokens_of(["İyi. Ilık."], "tr", truecaser=tmp_path / "truecaser") == ["iyi . ılık ."]
