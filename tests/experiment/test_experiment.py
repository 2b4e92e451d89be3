import gzip
import json
import os
import pty
import re
import shutil
import signal
import subprocess

import pytest
import sacrebleu
from support import DATA, EXAMPLES, command, run

import reordertools as rt
from reordertools.evaluation.comparison import compare
from reordertools.experiment import checks
from reordertools.experiment.running import run_experiment
from reordertools.experiment.settings import Settings
from reordertools.experiment.stage import inspect_corpus
from reordertools.pictures.scores import verdict

QUICK = ["--src", "nl", "--tgt", "en", "--tables", "none", "--tune-flags", "--rounds 1", "--goal", "compare"]
SENTENCE, TRANSLATION = "Wij moeten dit probleem aanpakken.", "We must tackle this problem."


def raw_lines(name):
    return [line[0].upper() + line[1:].replace(" .", ".") for line in (EXAMPLES / name).read_text().splitlines()]


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    """An experiment on ordinary text in compressed files of two columns, under names with spaces."""
    folder = tmp_path_factory.mktemp("it's raw")
    extra = {
        "train": [
            "\tOnly one side.",
            f"{'Lang ' * 81}\t{'Long ' * 81}",
            f"Kort\t{'Long ' * 10}",
            "Zo de wij\tSo the we",
        ],
        "test": ["\tNothing.", "<s> | ||| [x]\t<s>  | ||| [x]"],
    }
    for part in ("train", "dev", "test"):
        rows = [
            *map("\t".join, zip(raw_lines(f"{part}.nl"), raw_lines(f"{part}.en"), strict=True)),
            *extra.get(part, []),
        ]
        (folder / f"{part}.tsv.gz").write_bytes(gzip.compress("\r\n".join(rows).encode()))
    arguments = ["--corpus", "train.tsv.gz", "--work", "my work", "--reorder", "learned", *QUICK]
    arguments += ["--decoder-flags", "--distortion-limit 0"]  # so that reordering wins
    return folder / "my work", run("experiment", *arguments, cwd=folder)


def test_raw_text_is_prepared_and_scored_as_it_came(raw):
    work, result = raw
    assert "The text is raw (train.tsv.gz looks raw)" in result.err
    assert "keeps 401 of 404 pairs. Left out: 1 with an empty side, 1 of over 80 tokens, 1 with one" in result.err
    assert re.search(r"made learned/model in [\d.]+ (s|min), \d+ MB", result.err)
    assert result.out == (work / "ngram" / "scores.txt").read_text()
    output = (work / "ngram" / "learned" / "test.1.txt").read_text().splitlines()
    assert (len(output), output[0], output[50]) == (52, TRANSLATION, "")
    score = sacrebleu.corpus_bleu(output, [[*raw_lines("test.en"), "Nothing.", "<s>  | ||| [x]"]]).score
    assert re.search(rf"(?m)^learned +{score:.2f} ", result.out)


def test_the_kept_system_can_be_moved_and_repeats_the_experiments_translations(raw, tmp_path):
    work, _ = raw
    system = shutil.copytree(work / "system", tmp_path / "moved")
    assert str(work) not in (system / "system.json").read_text()
    assert json.loads((system / "system.json").read_text())["variant"] == "learned"
    wanted = (work / "ngram" / "learned" / "test.1.txt").read_text()
    assert run("translate", "--model", system, work / "given" / "raw" / "test.src").out == wanted
    translator = rt.Translator(work, jobs=2)
    assert translator.translate([SENTENCE] * 200) == [TRANSLATION] * 200
    assert translator.translate([]) == []
    with pytest.raises(rt.OptionError, match="not one string"):
        translator.translate(SENTENCE)
    with pytest.raises(rt.OptionError, match="would destroy the system"):
        translator.translate_file([SENTENCE], work / "system" / "system.json")


def test_a_version_1_system_answers_each_typed_line():
    ours, theirs = pty.openpty()
    arguments = command("translate", "--model", DATA / "system-v1")
    with subprocess.Popen(arguments, stdin=theirs, stdout=subprocess.PIPE, text=True) as process:
        for _ in range(2):
            os.write(ours, f"{SENTENCE}\n".encode())
            assert process.stdout.readline() == f"{TRANSLATION}\n"
        os.write(ours, b"\x04")
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "upgrade"),
        ({"languages": []}, "damaged"),
        ({"truecased": ["../x"]}, "damaged"),
        ({"preordering": {"model": "learned"}}, "damaged"),
        ({"moses": "/nowhere"}, "needs Moses"),
    ],
)
def test_a_broken_system_is_refused(change, message, tmp_path, monkeypatch):
    monkeypatch.delenv("MOSES", raising=False)
    path = shutil.copytree(DATA / "system-v1", tmp_path / "copy") / "system.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(rt.ReorderError, match=message):
        rt.Translator(path.parent)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"reorder": "learnt"}, "unknown variant 'learnt'"),
        ({"tables": "graph-msd-$(x)"}, "unknown variant"),
        ({"reorder": "full+learned"}, "two source models"),
        ({"learn_flags": "--nonsense"}, "LEARN_FLAGS: No such option"),
        ({"tune_flags": "--rounds 0"}, "TUNE_FLAGS: Invalid value for '--rounds'"),
        ({"tokenize": "14a"}, "unknown tokeniser"),
        ({"moses": "nowhere"}, "bin/moses does not exist"),
        ({"dev": "nowhere"}, "nowhere.nl: no such file"),
        ({"links": "nowhere"}, "no such file of links"),
        ({"links": str(EXAMPLES / "train.links"), "raw": "yes"}, "cannot go with raw text"),
    ],
)
def test_a_wrong_setting_is_refused_before_any_work(settings, message, tmp_path):
    with pytest.raises(rt.ReorderError, match=message):
        run_experiment(Settings(work=str(tmp_path / "work"), **settings), ["compare"], print)
    assert not (tmp_path / "work").exists()


@pytest.fixture
def bare(tmp_path):
    """The sample's text alone."""
    for path in [*EXAMPLES.glob("*.nl"), *EXAMPLES.glob("*.en")]:
        shutil.copy(path, tmp_path)
    return {"corpus": str(tmp_path / "train"), "src": "nl", "tgt": "en", "work": str(tmp_path / "work")}


def test_a_token_that_training_would_refuse_is_found_first(bare, tmp_path):
    path = tmp_path / "train.en"
    path.write_text(path.read_text().replace("\n", "\n<s> ", 1))
    with pytest.raises(rt.InputError, match=r"train\.en:2: the word <s>"):
        run_experiment(Settings(**bare), ["compare"], print)


def test_a_tab_in_prepared_text_stops_the_learned_variant_only_if_it_was_asked_for(bare, tmp_path):
    path = tmp_path / "train.nl"
    path.write_text(path.read_text().replace(" ", "\t", 1))
    settings, said = Settings(**bare), []
    fitted = checks.fitted_to_tokens(settings, inspect_corpus(settings), said.append)
    assert [variant.name for variant in fitted.variants()] == ["baseline", "limited", "graph"]
    assert said[0].startswith(f"Skipping learned: {path}:1: the line has a tab")
    with pytest.raises(rt.InputError, match=r"train\.nl:1: the line has a tab"):
        run_experiment(Settings(**bare, reorder="learned"), ["compare"], print)


def test_a_users_file_is_not_replaced_by_the_system(bare, tmp_path):
    (tmp_path / "work" / "system" / "decoder").mkdir(parents=True)
    with pytest.raises(rt.ReorderError, match="the kept system would replace this"):
        run_experiment(Settings(**bare), ["compare"], print)


def test_without_a_parser_a_default_variant_is_skipped_and_one_that_was_asked_for_is_an_error(bare, monkeypatch):
    def absent():
        raise rt.ReorderError("no Stanza")

    monkeypatch.setattr(checks, "require_stanza", absent)
    said = []
    run_experiment(Settings(**bare, learn_flags="--max-sentences 9"), ["filters"], said.append)
    assert "Skipping limited, for want of a parser: no Stanza" in said
    with pytest.raises(rt.ReorderError, match="the variant limited needs a parser"):
        run_experiment(Settings(**bare, reorder="limited"), ["filters"], print)


def test_the_user_may_overrule_whether_text_is_raw(bare, tmp_path):
    text = "".join(f"{line}\n" for line in raw_lines("train.en"))
    (tmp_path / "train.en").write_text(text)
    for raw, is_kept in (("no", True), ("auto", False), ("no", True), ("yes", False)):
        run_experiment(Settings(**bare, raw=raw, reorder=""), ["given/train.tgt"], print)
        assert ((tmp_path / "work" / "given" / "train.tgt").read_text() == text) == is_kept


def test_an_interrupted_run_stops_its_step_and_the_next_one_resumes(bare, tmp_path):
    options = [f"--{name}={value}" for name, value in bare.items()] + ["--reorder=", "--goal=data/train.links"]
    os.mkfifo(pipe := tmp_path / "pipe")
    stalls = f'echo half > "$OUT"; sleep 600 > "{pipe}"'
    with subprocess.Popen(command("experiment", *options, "--align", stalls)) as process, open(pipe) as held:
        process.send_signal(signal.SIGTERM)
        assert held.read() == ""  # the end comes when the step is gone
    assert process.returncode == -signal.SIGTERM
    run("experiment", *options)
    assert (tmp_path / "work" / "data" / "train.links").read_text().count("\n") == 400


def test_the_verdict_tells_a_gain_from_chance():
    wanted = (EXAMPLES / "test.en").read_text().splitlines()
    poor, near = [line.replace(" the ", " a ") for line in wanted], ["x", *wanted[1:]]

    def said(*systems):
        named = zip(("baseline", "other"), ([text] for text in systems), strict=False)
        return verdict(compare(list(named), [wanted], "none", 200))

    assert re.match(
        r"other won with 100.00 BLEU, [\d.]+ above baseline. The gain is more than chance", said(poor, wanted)
    )
    assert "The gain may be chance" in said(near, wanted)
    assert re.match(
        r"No variant beat baseline, at 100.00 BLEU. The nearest, other, is [\d.]+ below", said(wanted, poor)
    )
    assert said(wanted) == "There is only baseline, which scores 100.0 BLEU."
