"""Cutting rare words into pieces, and joining them."""

import json
import math
import random
from itertools import combinations, pairwise

import pytest
from support import DATA, inflected_pairs, lines_from, refusal, run, stream

import reordertools as rt
from reordertools.text.subwords import likeliest_subwords

TEXT = [source for source, _ in inflected_pairs(600)]


@pytest.fixture(scope="module")
def pieces(tmp_path_factory):
    path = tmp_path_factory.mktemp("pieces") / "pieces.json"
    rt.tokenize([*TEXT, *["tatale"] * 4], stream(""), lang="tr", save_pieces=path)
    return path


def test_the_likeliest_subwords_equal_trying_every_cut():
    chance = random.Random(1)
    for _ in range(300):
        scores = {"".join(chance.choices("ab", k=chance.randint(1, 3))): -chance.random() for _ in range(7)}
        text = "".join(chance.choices("ab", k=chance.randint(1, 7)))
        places = (inner for count in range(len(text)) for inner in combinations(range(1, len(text)), count))
        cuts = [[text[start:end] for start, end in pairwise([0, *inner, len(text)])] for inner in places]
        best = max(sum(scores.get(piece, -math.inf) for piece in cut) for cut in cuts)
        found = likeliest_subwords(text, scores)
        assert (found in cuts) == (best > -math.inf)
        assert not found or sum(map(scores.get, found)) == pytest.approx(best)


def test_only_rare_words_of_known_letters_are_cut_and_no_names(pieces):
    stem = TEXT[0][:6]
    whole = f"tatale {stem.title()}ger {stem}geø {stem}2ger ."
    assert lines_from(rt.tokenize, [f"{stem}ger {whole}"], lang="tr", pieces=pieces) == [f"{stem} ￮ger {whole}"]


def test_a_text_in_capitals_has_no_names():
    capitals = [line.upper() for line in TEXT]
    assert "￮" in lines_from(rt.tokenize, capitals, lang="chr", save_pieces=stream(""))[0]


@pytest.mark.parametrize("flags", [[], ["--reversible"]])
def test_learning_cuts_as_the_saved_file_does_and_undoing_gives_the_text_back(flags, tmp_path):
    text = "".join(f"{line.capitalize()}, ￮ {line.split()[0]}.\n" for line in TEXT)
    common, case, saved = ["tokenize", "--lang", "es", *flags], tmp_path / "case", tmp_path / "pieces"
    cut = run(*common, "--save-truecaser", case, "--save-pieces", saved, input=text).stdout.decode()
    assert cut.count("￮") > 2 * len(TEXT)
    assert run(*common, "--truecaser", case, "--pieces", saved, input=text).stdout.decode() == cut
    assert run(*common, "--truecaser", case, "--undo", input=cut).stdout.decode() == text


@pytest.mark.parametrize("lang", ["en", "th", "am"])
@pytest.mark.parametrize("reversible", [False, True])
def test_a_mark_of_the_texts_own_is_never_taken_for_a_piece(lang, reversible):
    chance = random.Random(1)
    lines = ["".join(chance.choices(["￮", "￮", "a", " ", ".", "1", "\u0301", "ก", "-", "'"], k=6)) for _ in range(500)]
    tokens = lines_from(rt.tokenize, lines, lang=lang, reversible=reversible)
    undone = lines_from(rt.tokenize, tokens, lang=lang, reversible=reversible, undo=True)
    assert [line.count("￮") for line in undone] == [line.count("￮") for line in lines]


@pytest.mark.parametrize("lines", [[], [""], ["1 2 ."], ["ab"], ["Ab cd " + "e" * 500]])
def test_a_text_with_hardly_a_word_is_learned_from(lines):
    cut = lines_from(rt.tokenize, lines, lang="en", save_pieces=stream(""))
    assert [line.replace(" ￮", "") for line in cut] == lines


def test_misuse_and_damage_are_refused(pieces, tmp_path):
    assert "neither --undo nor" in run("tokenize", "--lang", "tr", "--undo", "--save-pieces", "new", status=2).err
    with pytest.raises(rt.ReorderError, match=r"pieces\.json"):
        rt.tokenize(["a"], pieces, lang="tr", pieces=pieces)
    (tmp_path / "bad").write_text(json.dumps(json.loads(pieces.read_text()) | {"scores": {"a": "b"}}))
    assert "not a file of subwords" in refusal("tokenize", "--lang", "tr", "--pieces", tmp_path / "bad")


def test_a_version_1_file_still_cuts():
    cut = lines_from(rt.tokenize, ["we reported Reported"], lang="en", pieces=DATA / "pieces-v1.json")
    assert cut == ["we re ￮port ￮ed Reported"]
