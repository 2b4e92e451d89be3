"""More target text than the corpus has."""

import json

import pytest
from support import EXAMPLES, arpa_entries, corpus_of, lines_from, refusal, run, without_single_4grams

import reordertools as rt

AMBIGUOUS = [(["bank"], ["bank"], [(0, 0)])] * 2 + [(["bank"], ["sofa"], [(0, 0)])] * 2


@pytest.mark.parametrize("word", ["bank", "sofa"])
def test_more_text_settles_what_the_corpus_leaves_open(word, tmp_path):
    rt.train_ngram(corpus_of(AMBIGUOUS), tmp_path / "model", mono=[[f"soft {word}"] * 5])
    assert lines_from(rt.translate, tmp_path / "model", ["soft bank"]) == [f"soft {word}"]


@pytest.mark.filterwarnings("ignore:the text is too small")
def test_the_model_is_that_of_the_corpus_and_all_the_files_at_any_number_of_jobs(sample, tmp_path):
    files = [EXAMPLES / "dev.en", EXAMPLES / "test.nl"]
    for jobs in (1, 2):
        rt.train_ngram(sample, tmp_path / str(jobs), mono=files, jobs=jobs)
    assert (tmp_path / "1" / "model.json").read_bytes() == (tmp_path / "2" / "model.json").read_bytes()
    rt.export_ngram(tmp_path / "1", "mono-lm", tmp_path / "ours")
    text = [line for path in (EXAMPLES / "train.en", *files) for line in path.read_text().splitlines()]
    rt.estimate_lm(text, tmp_path / "whole", order=4)
    ours, whole = (arpa_entries((tmp_path / name).read_text().splitlines()) for name in ("ours", "whole"))
    whole = without_single_4grams(whole, map(str.split, text))
    assert ours.keys() == whole.keys()
    assert all(ours[words] == pytest.approx(whole[words], abs=1e-5) for words in whole)


def test_a_model_without_more_text_has_neither_the_part_nor_the_weight(tmp_path):
    rt.train_ngram(corpus_of(AMBIGUOUS), model := tmp_path / "model", mono=[["a b"]])
    rt.train_ngram(corpus_of(AMBIGUOUS), model)
    assert not list(model.glob("mono*"))
    assert "trained without --mono" in run("ngram", "export", "--model", model, "--part", "mono-lm", status=2).err
    described = json.loads((model / "model.json").read_text())
    described["weights"]["MonoLM"] = 1
    (model / "model.json").write_text(json.dumps(described))
    assert "'MonoLM' is unknown" in refusal("ngram", "translate", "--model", model, input="bank\n")


def test_faulty_text_is_refused_with_its_line_and_leaves_no_model(tmp_path):
    with pytest.raises(rt.InputError, match=":2: the word <s> is reserved"):
        rt.train_ngram(corpus_of(AMBIGUOUS), tmp_path / "model", mono=[["a"], ["b", "<s> c"]])
    with pytest.raises(rt.OptionError, match="as a list"):
        rt.train_ngram(corpus_of(AMBIGUOUS), tmp_path / "model", mono="more.txt")
    assert not list(tmp_path.iterdir())
