import json
import random
import re
import unicodedata

import pytest
from support import DATA, lines_from, refusal, run

import reordertools as rt
from reordertools.text import splitting
from reordertools.text.scripts import normalize

EXTRAS = {"ja": "fugashi", "zh": "rjieba"}
CASED = ["The temple is in Kyoto.", "Kyoto has the temple.", "I saw the Temple, and the temple."]


def tokens_of(lines, lang, **options):
    if lang in EXTRAS:
        pytest.importorskip(EXTRAS[lang], reason=f"the {lang} extra is not installed")
    return lines_from(rt.tokenize, lines, lang=lang, **options)


@pytest.mark.parametrize(
    ("lang", "text", "tokens"),
    [
        ("en", 'He said, "It isn\'t far."', 'He said , " It isn \'t far . "'),
        ("en", "Mr. Li paid $5.50 [sic] & left.", "Mr. Li paid $ 5.50 &#91; sic &#93; &amp; left ."),
        ("en", "a | b < c > d", "a &#124; b &lt; c &gt; d"),
        ("fr", "L'eau est froide.", "L' eau est froide ."),
        ("ja", "1397年に建てられた寺は焼失した。", "1397 年 に 建て られ た 寺 は 焼失 し た 。"),
        ("ja", "寺（Pure Land, Kyoto）", "寺 （ Pure Land , Kyoto ）"),
        ("zh", "我们在北京学习。", "我们 在 北京 学习 。"),
    ],
)
def test_text_becomes_tokens_and_comes_back(lang, text, tokens):
    assert tokens_of([text], lang) == [tokens]
    assert tokens_of([tokens], lang, undo=True) == [text]


def test_typography_that_would_split_a_word():
    assert tokens_of(["It isn’t a cafe\u0301."], "EN-us") == ["It isn 't a café ."]


@pytest.mark.parametrize("lang", ["en", "ja", "zh"])
def test_any_line_gives_one_line_that_moses_can_read_and_loses_no_letter(lang):
    chance = random.Random(1)
    parts = [*"ab.,'\"|<>[]& \t\r\x01\x0b\x1c\x7f\x85\xa0\u2028\u3000\u200b寺。", "&lt;", "<s>", "|||"]
    lines = ["".join(chance.choices(parts, k=chance.randint(0, 12))) for _ in range(300)]
    lines += ["word " * 3000, "寺" * 12000]
    tokens = tokens_of(lines, lang)
    assert [line for line in tokens if re.search(r"[|<>\[\]\x00-\x1f\x7f-\x9f]|[^\S ]|  |^ | $", line)] == []
    visible = re.compile(r"[!-~寺。]").findall
    assert list(map(visible, tokens_of(tokens, lang, undo=True))) == list(map(visible, lines))


def test_a_truecaser_is_learned_kept_and_undone(tmp_path):
    path = tmp_path / "truecaser"
    tokens = tokens_of(CASED, "en", save_truecaser=path)
    assert tokens == ["the temple is in Kyoto .", "Kyoto has the temple .", "I saw the Temple , and the temple ."]
    assert tokens_of(tokens, "en", undo=True, truecaser=path) == CASED
    for stored in (path, DATA / "truecaser-v1.json"):
        assert tokens_of(["Temple of KYOTO, the Temple"], "en", truecaser=stored) == ["temple of Kyoto , the Temple"]


def test_text_without_capitals_gets_none(tmp_path):
    tokens = tokens_of(["it is far."], "en", save_truecaser=tmp_path / "truecaser")
    assert tokens_of(tokens, "en", undo=True, truecaser=tmp_path / "truecaser") == ["it is far."]


def test_a_damaged_or_newer_truecaser_is_refused(tmp_path):
    stored = json.loads((DATA / "truecaser-v1.json").read_text())
    for change in ({"usual": [1]}, {"usual": ["a\nb"]}, {"others": None}, {"format": "other"}, {"version": 2}):
        with pytest.raises(rt.InputError, match="newer" if "version" in change else "not a truecaser"):
            tokens_of(["a"], "en", truecaser=[json.dumps(stored | change)])
    assert "cannot read" in refusal("tokenize", "--lang", "en", "--truecaser", tmp_path / "missing")


def test_workers_give_the_same_lines(tmp_path):
    lines = [f"{line} {number}" for number in range(1500) for line in CASED]
    one, two = (tokens_of(lines, "en", save_truecaser=tmp_path / str(jobs), jobs=jobs) for jobs in (1, 2))
    assert one == two
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(splitting.SEGMENTERS, "zh", ("no_such_module",))
    with pytest.raises(rt.ReorderError, match=r"pip install 'reordertools\[zh\]'"):
        rt.tokenize(["我们"], lang="zh")


def test_a_script_without_spaces_gets_words_under_any_language():
    result = run("tokenize", "--lang", "en", input="寺は焼失した。\n")
    assert (result.out.split()[:3], result.err) == (["寺", "は", "焼失"], "")


def test_a_long_run_of_marks_is_normalised_as_python_does_it():
    chance = random.Random(1)
    marks = "\u0301\u0316\u0323\u0344\u0f73\u0f71\u093e\u0e48\u0e38"
    for _ in range(100):
        text = "".join(
            chance.choice("aệ ") + "".join(chance.choices(marks, k=chance.choice([3, 300]))) for _ in range(3)
        )
        for form in ("NFC", "NFD"):
            assert normalize(form, text) == unicodedata.normalize(form, text)
