"""An experiment whose decoder gets pieces of words."""

import json
import re

import pytest
from experiments import copy_sample, experiment, write
from support import inflected_pairs

import reordertools as rt

PAIRS = inflected_pairs(680)
RUN = ["--corpus", "train", "--work", "work", "--goal", "compare"]


def write_corpus(folder, pairs):
    for part, lines in {"train": pairs[:600], "dev": pairs[600:640], "test": pairs[640:]}.items():
        for language, side in zip(("nl", "en"), zip(*lines, strict=True), strict=True):
            write(folder / f"{part}.{language}", side)
    return zip(*pairs[640:], strict=True)


def bleu_of(result):
    return float(re.search(r"(?m)^baseline +([\d.]+)", result.stdout.decode())[1])


def test_auto_cuts_the_side_that_gains_and_the_kept_system_does_the_same(tmp_path):
    sources, _ = write_corpus(tmp_path, PAIRS)
    result = experiment(tmp_path, *RUN, "--reorder", "learned", "--learn-flags", "--epochs 1")
    assert "% of the source words are not in the training text" in result.err
    assert "pieces is set to source" in result.err
    assert "rare source words split into subwords" in result.stdout.decode()
    assert "￮" not in (tmp_path / "work/learned/train.src").read_text()
    assert "￮" in (tmp_path / "work/pieces/learned/train.src").read_text()
    kept = json.loads((tmp_path / "work/system/system.json").read_text())["variant"]
    translations = (tmp_path / f"work/ngram/{kept}/test.1.out").read_text().splitlines()
    assert rt.Translator(tmp_path / "work").translate(sources) == translations
    with pytest.raises(rt.InputError, match=":2: a token starts with ￮"):
        rt.Translator(tmp_path / "work").translate(["a", "a ￮b"])
    assert experiment(tmp_path, *RUN, "--reorder", "learned", "--learn-flags", "--epochs 1").made == set()
    assert bleu_of(result) > bleu_of(experiment(tmp_path, *RUN, "--pieces", "no")) + 30
    assert not list(tmp_path.glob("work/system/pieces*"))


def test_auto_leaves_words_whole_where_they_are_best_copied(tmp_path):
    write_corpus(tmp_path, [(f"{source} .", f"{source} .") for source, _ in PAIRS])
    result = experiment(tmp_path, *RUN)
    assert re.search(r"no 100.0, source .* target .* both .* set to no", result.err)
    assert "pieces" not in result.stdout.decode()


def test_with_few_unknown_words_or_the_users_own_links_or_pieces_there_is_no_trial(tmp_path):
    def is_tried():
        return any(name.startswith("pieces/") for name in experiment(tmp_path, *RUN).made)

    copy_sample(tmp_path)
    assert not is_tried()
    write_corpus(tmp_path, [(source, f"{target} ￮s") for source, target in PAIRS])
    assert not is_tried()
    assert "train.tgt:1: a token starts with ￮" in experiment(tmp_path, *RUN, "--pieces", "target", status=1).err
    write_corpus(tmp_path, PAIRS)
    write(tmp_path / "train.links", ["0-0 0-1 1-2 1-3 2-4 2-5"] * 600)
    assert not is_tried()


@pytest.mark.parametrize("decoder", ["ngram", "moses"])
def test_target_pieces_build_new_words_and_are_tuned_and_scored_as_whole_words(decoder, tmp_path, request):
    flags = ["--pieces", "target", "--mono", write(tmp_path / "more", [PAIRS[0][0]])]
    if decoder == "moses":
        flags += ["--moses", request.getfixturevalue("moses"), "--tune-flags", "--batch-mira --maximum-iterations 2"]
    sources, _ = write_corpus(tmp_path, [(f"{target} .", f"{source} .") for source, target in PAIRS])
    assert bleu_of(experiment(tmp_path, *RUN, *flags)) > 70
    work = tmp_path / "work"
    assert "￮" in (work / "pieces/given/mono.tgt").read_text()
    translations = (work / decoder / "baseline/test.1.out").read_text().splitlines()
    new = {word for source, _ in PAIRS[640:] for word in source.split()} - {
        *(tmp_path / "train.en").read_text().split()
    }
    assert len(new.intersection(" ".join(translations).split())) > 0.7 * len(new)
    with rt.Translator(work) as translator:
        assert translator.translate(sources) == [line.strip() for line in translations]
    if decoder == "moses":
        counts = (work / "moses/baseline/tuning.1/run1.scores.dat").read_text().splitlines()[1].split()
        assert counts[1] == "4"  # the words of the first translation
    else:
        assert "Pieces" in json.loads((work / "system/decoder/model.json").read_text())["weights"]
