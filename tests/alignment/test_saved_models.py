"""A saved aligner gives right scores, is used only for its own languages, and is never lost."""

import random
import subprocess
import time

import pytest
from support import DATA, EXAMPLES, command, lines_from, refusal, run, zipf_text

import reordertools as rt
from reordertools.alignment.agreement.model_file import load_aligner

DUTCH, ENGLISH = ((EXAMPLES / f"train.{end}").read_text().splitlines() for end in ("nl", "en"))
TEXTS = ["--source", EXAMPLES / "train.nl", "--target", EXAMPLES / "train.en"]
SWAPPED = ["--source", EXAMPLES / "train.en", "--target", EXAMPLES / "train.nl"]
LETTERS = str.maketrans("0123456789", "klmnopqrst")


def with_wrong_pairs():
    """Synthetic word-for-word pairs in any order. Every fifth has the target of the pair before it."""
    chance = random.Random(1)
    sentences = [chance.sample(range(300), chance.randint(6, 12)) for _ in range(600)]
    source = [" ".join(f"{word:04}" for word in words) for words in sentences]
    target = [" ".join(chance.sample(line.translate(LETTERS).split(), line.count(" ") + 1)) for line in source]
    target[4::5] = target[3::5]
    return source, target


def scores(tmp_path, source, target, **options):
    lines_from(rt.align, source=source, target=target, scores=tmp_path / "scores", **options)
    return list(map(float, (tmp_path / "scores").read_text().split()))


def share_under_0(values):
    return sum(value < 0 for value in values) / len(values)


def test_a_saved_model_scores_its_training_pairs_as_training_did(tmp_path):
    (source, target), model = with_wrong_pairs(), tmp_path / "model"
    trained = scores(tmp_path, source, target, save_model=model)
    assert share_under_0(trained[4::5]) > 0.9 > 0.1 > share_under_0(trained[::5])
    assert scores(tmp_path, source, target, model=model) == trained
    assert scores(tmp_path, source[::-1], target[::-1], model=model, format="json") == trained[::-1]
    assert scores(tmp_path, source[4:5], [target[4].upper()], model=model) == trained[4:5]


def test_a_pair_that_was_trained_on_twice_is_left_out_twice(tmp_path):
    (source, target), model = with_wrong_pairs(), tmp_path / "model"
    scores(tmp_path, source, target, save_model=model)
    again = scores(tmp_path, source, target, model=model, save_model=model)
    assert share_under_0(again[4::5]) > 0.9
    assert scores(tmp_path, source, target, model=model) == again


def test_a_model_that_lists_no_pairs_recognises_them_by_its_counts(tmp_path, monkeypatch):
    (source, target), model = with_wrong_pairs(), tmp_path / "model"
    scores(tmp_path, source, target, save_model=model)
    new = [f"{source[0]} 9999"], target[:1]
    of_new = scores(tmp_path, *new, model=model)
    counts = load_aligner(model)._replace(trained=load_aligner(DATA / "aligner-v1.model").trained)
    monkeypatch.setattr("reordertools.alignment.builtin.load_aligner", lambda _: counts)
    assert share_under_0(scores(tmp_path, source, target, model=model)[4::5]) > 0.9
    assert scores(tmp_path, *new, model=model) == of_new


def test_a_version_4_model_has_its_languages_and_its_pairs():
    counts = load_aligner(DATA / "aligner-v4.model")
    assert (counts.languages, len(counts.trained.hashes)) == (("nl", "en"), len(set(DUTCH[:40])))
    assert rt.align_sentences(DUTCH[:1], ENGLISH[:1], model=DATA / "aligner-v4.model")[0].startswith("0-0 1-1")


@pytest.mark.parametrize("name", ["aligner-v1.model", "aligner-v4.model"])
def test_the_other_direction_is_refused_and_the_model_stays(name, tmp_path):
    model = tmp_path / name
    model.write_bytes(before := (DATA / name).read_bytes())
    for more in ([], ["--save-model", model], ["--format", "json"]):
        assert refusal("align", *SWAPPED, "--model", model, *more).startswith(f"{model}: the model is for the other")
    assert "other direction" in refusal("align", "--model", model, input=f"{ENGLISH[0]} ||| {DUTCH[0]}\n")
    assert model.read_bytes() == before
    with pytest.raises(rt.InputError, match="other direction"):
        rt.Aligner.load(model).align_batch(zip(ENGLISH, DUTCH, strict=True))
    with pytest.raises(rt.InputError, match=r"other direction|is for nl to en, but the text is en to nl; swap"):
        lines_from(rt.project, [f"<b>{ENGLISH[0]}</b>"], DUTCH[:1], src="en", tgt="nl", model=model)


def test_recorded_languages_are_checked_by_any_name_and_outlast_further_training(tmp_path):
    model = tmp_path / "model"
    run("align", *TEXTS, "--model", DATA / "aligner-v4.model", "--save-model", model)
    run("align", *TEXTS, "--model", model, "--src", "Dutch", "--tgt", "en-GB")
    message = refusal("align", *TEXTS, "--model", model, "--src", "de", "--tgt", "en")
    assert "the model is for nl to en, but the text is de to en" in message


def test_another_language_is_refused_but_a_word_list_is_not():
    model, lines = DATA / "aligner-v1.model", zipf_text(1, len(ENGLISH))
    foreign = [" ".join(words or ["w1"]).translate(LETTERS) for words in lines]
    with pytest.raises(rt.InputError, match=r"the source text .* is in another language"):
        rt.align_sentences(foreign, ENGLISH, model=model)
    words = [f"woord{number}" for number in range(400)]
    assert set(rt.align_sentences(words, words, model=model)) == {"0-0"}


@pytest.mark.parametrize("text", ["", "\n\n"])
def test_nothing_to_learn_from_is_refused_and_the_old_model_stays(text, tmp_path):
    (empty := tmp_path / "empty").write_text(text)
    (model := tmp_path / "model").write_text("good")
    for arguments in (
        ["align", "--source", empty, "--target", empty, "--save-model", model],
        ["align", "--source", empty, "--target", empty, "--src", "nl", "--tgt", "en", "--save-model", model],
        ["tokenize", "--lang", "nl", empty, "--save-truecaser", model],
        ["tokenize", "--lang", "nl", empty, "--save-pieces", model],
    ):
        assert f"{empty}:1: " in (message := run(*arguments, status=1).err.splitlines()[-1])
        assert "nothing to learn from" in message
        assert model.read_text() == "good"
    with pytest.raises(rt.InputError, match="nothing to learn from"):
        rt.Aligner.train([])


def test_two_runs_that_continue_one_model_both_count(tmp_path):
    model = tmp_path / "model"
    run("align", *TEXTS, "--save-model", model)
    continuing = command("align", "--model", model, "--save-model", model, "-j", 1)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(continuing, **pipes) as first:
        first.stdin.write(b"wij zien eerste ||| we see first\n" * 20_000)  # enough to start on; the rest never comes
        first.stdin.flush()
        while not list(tmp_path.glob(".reordertools-*/model")):
            assert first.poll() is None
            time.sleep(0.01)
        with subprocess.Popen(continuing, **pipes) as second:
            second.stdin.write(b"wij zien tweede ||| we see second\n")
            second.stdin.close()
            assert b"Waiting for another run" in second.stderr.readline()
            first.stdin.close()
    assert (first.returncode, second.returncode) == (0, 0)
    assert {"eerste", "twee"} <= load_aligner(model).stems[0].numbers.keys()
