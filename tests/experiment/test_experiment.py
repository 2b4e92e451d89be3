import gzip
import json
import os
import pty
import re
import shutil
import signal
import subprocess
import termios
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
import sacrebleu
from experiments import copy_sample, experiment, raw_lines, waiting_in_the_aligner, write
from support import DATA, EXAMPLES, command, conllu, run

import reordertools as rt

QUICK = ["--src", "nl", "--tgt", "en", "--tables", "none", "--tune-flags", "--rounds 1", "--goal", "compare"]
PARTS = ("train", "dev", "test")
SENTENCE, TRANSLATION = "Wij moeten dit probleem aanpakken.", "We must tackle this problem."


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
    arguments = ["--corpus", "train.tsv.gz", "--work", "my work", "--reorder", "learned", "--verbose", *QUICK]
    arguments += ["--decoder-flags", "--distortion-limit 0"]  # so that reordering wins
    return folder / "my work", run("experiment", *arguments, cwd=folder)


def test_raw_text_is_prepared_and_scored_as_it_came(raw):
    work, result = raw
    assert "The text is raw (train.tsv.gz looks raw)" in result.err
    assert "keeps 401 of 404 pairs. Left out: 1 with an empty side, 1 of over 80 tokens, 1 with one" in result.err
    assert re.search(r"made learned/model in [\d.]+ (s|min), \d+ MB", result.err)
    assert result.out.startswith("learned is best on the dev set")
    assert result.out.endswith("\nreordertools translate --model 'my work/system'\n")
    output = (work / "ngram" / "learned" / "test.1.txt").read_text().splitlines()
    assert (len(output), output[0], output[50]) == (52, TRANSLATION, "")
    score = sacrebleu.corpus_bleu(output, [[*raw_lines("test.en"), "Nothing.", "<s>  | ||| [x]"]]).score
    for table in (result.out, (work / "ngram" / "scores.txt").read_text()):
        assert re.search(rf"(?m)^learned +{score:.2f} ", table)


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
        ({"version": 5}, "upgrade"),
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


def test_threads_that_share_a_translator_each_get_their_own_sentences():
    texts = [raw_lines("train.nl")[start::4] for start in range(4)]
    with rt.Translator(DATA / "system-v1", jobs=2) as translator, ThreadPoolExecutor(4) as threads:
        assert list(threads.map(translator.translate, texts)) == list(map(translator.translate, texts))


@pytest.fixture
def echoing_system(tmp_path, monkeypatch):
    """Its Moses gives each line back, as the real one does with words that it does not know."""
    monkeypatch.delenv("MOSES", raising=False)
    write(tmp_path / "moses" / "bin" / "moses", ["#!/bin/sh", "exec cat"]).chmod(0o755)
    path = shutil.copytree(DATA / "system-v1", tmp_path / "system") / "system.json"
    change = {"moses": str(tmp_path / "moses"), "is_raw": False, "preordering": None}
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    return path.parent


def test_threads_that_share_a_moses_each_get_their_own_sentences(echoing_system):
    texts = [[f"thread {thread} line {line}" for line in range(3000)] for thread in range(4)]
    with rt.Translator(echoing_system) as translator, ThreadPoolExecutor(4) as threads:
        assert list(threads.map(translator.translate, texts)) == texts


def test_a_moses_system_leaves_prepared_text_as_it_is_written(echoing_system):
    lines = ["a &lt; b &amp; c", "a < b & [ c ]"]
    with rt.Translator(echoing_system) as translator:
        assert translator.translate(lines) == lines


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--reorder", "learnt"], "unknown variant 'learnt'"),
        (["--tables", "graph-msd-$(x)"], "unknown variant"),
        (["--reorder", "full+learned"], "two source models"),
        (["--learn-flags", "--nonsense"], "LEARN_FLAGS: No such option"),
        (["--learn-flags", "--help"], "LEARN_FLAGS: No such option"),
        (["--align-flags", "union"], "ALIGN_FLAGS: 'union' belongs to no flag"),
        (["--tune-flags", "--rounds 0"], "TUNE_FLAGS: Invalid value for '--rounds'"),
        (["--tokenize", "14a"], "unknown tokeniser"),
        (["--moses", "nowhere"], "bin/moses does not exist"),
        (["--goal", "given/nothing"], "no step of this experiment makes given/nothing"),
        (["--links", "nowhere"], "no such file of links"),
        (["--links", EXAMPLES / "train.links", "--raw", "yes"], "cannot go with raw text"),
    ],
)
def test_a_wrong_setting_is_refused_before_any_work(arguments, message, tmp_path):
    assert message in experiment(tmp_path, *arguments, status=2).err
    assert not list(tmp_path.iterdir())


def test_a_missing_set_is_refused_before_any_work(tmp_path):
    assert "nowhere.nl: no such file" in experiment(tmp_path, "--dev", "nowhere", status=1).err
    assert not list(tmp_path.iterdir())


def test_all_the_programs_that_moses_lacks_are_named_before_any_work(tmp_path):
    for name in ("moses", "mert", "kbmira"):
        write(tmp_path / "moses" / "bin" / name, []).chmod(0o755)
    error = experiment(tmp_path, "--moses", "moses", status=2).err
    assert ("/bin/pro," in error, "/bin/extract," in error, "/bin/mert," in error) == (True, True, False)
    assert not (tmp_path / "work").exists()


@pytest.fixture
def bare(tmp_path):
    """The sample's text alone."""
    return ["--corpus", copy_sample(tmp_path), "--src", "nl", "--tgt", "en", "--work", tmp_path / "work"]


def test_a_token_that_training_would_refuse_is_found_first(bare, tmp_path):
    path = tmp_path / "train.en"
    path.write_text(path.read_text().replace("\n", "\n<s> ", 1))
    assert "train.en:2: the word <s>" in run("experiment", *bare, status=1).err
    assert not (tmp_path / "work").exists()


def test_a_tab_in_prepared_text_stops_the_learned_variant_only_if_it_was_asked_for(bare, tmp_path):
    path = tmp_path / "train.nl"
    path.write_text(path.read_text().replace(" ", "\t", 1))
    result = run("experiment", *bare, f"--stanza-dir={tmp_path}", "--tune-flags", "--rounds 1")
    assert re.findall(r"(?m)^(\w+) +[\d.]+ ", result.out) == ["baseline", "graph"]
    assert f"Skipping learned: {path}:1: the line has a tab" in result.err
    assert f"error: {path}:1: the line has a tab" in run("experiment", *bare, "--reorder", "learned", status=1).err


def test_without_a_parser_a_default_variant_is_skipped_and_one_that_was_asked_for_is_an_error(bare, tmp_path):
    arguments = [*bare, f"--stanza-dir={tmp_path}", "--goal", "filters"]
    said = run("experiment", *arguments, "--learn-flags", "--max-sentences 9").err
    (line,) = [line for line in said.splitlines() if "limited" in line]
    assert re.fullmatch(r"Skipping limited, which needs a parser: [\w (-]+\)?\.", line)
    assert "the variant limited needs a parser" in run("experiment", *arguments, "--reorder", "limited", status=1).err


def test_a_kept_system_holds_the_parser_that_stanza_downloaded(stanza_models, bare, tmp_path):
    language, models = stanza_models
    home = shutil.copytree(models, tmp_path / "home", copy_function=shutil.copyfile)
    for folder in [home, *filter(Path.is_dir, home.rglob("*"))]:
        folder.chmod(0o755)
    arguments = [*bare, "--parse-lang", language, "--reorder", "full", "--decoder-flags", "--distortion-limit 0"]
    downloaded = os.environ | {"STANZA_RESOURCES_DIR": str(home)}
    experiment(tmp_path, *arguments, "--goal", "full/dev.src", "--goal", "full/train.src", env=downloaded)
    for part in ("train", "dev"):  # a target in the parser's order, so that its variant wins
        (tmp_path / f"{part}.en").write_bytes((tmp_path / "work" / "full" / f"{part}.src").read_bytes())
    assert experiment(tmp_path, *arguments, "--goal", "compare", env=downloaded).out.startswith("full is best")
    shutil.rmtree(home)
    translated = run("translate", "--model", tmp_path / "work", tmp_path / "test.nl", env=downloaded).out
    assert translated == (tmp_path / "work" / "ngram" / "full" / "test.1.out").read_text()


def test_a_named_learned_order_is_kept_though_the_corpus_has_trees(tmp_path):
    arguments = ["--reorder", "learned", "--decoder-flags", "--distortion-limit 0", "--goal", "compare"]
    assert re.match("learned is best on the dev set .*, so it is saved", experiment(tmp_path, *arguments).out)
    translated = run("translate", "--model", tmp_path / "work" / "nl-en", EXAMPLES / "test.nl").out
    assert translated.startswith("we must tackle this problem .")


def test_several_references_count_on_the_dev_set(bare, tmp_path):
    lines = (EXAMPLES / "dev.en").read_text().splitlines()
    write(tmp_path / "dev.en", (f"{' '.join(line.split()[::-1])}\t{line}" for line in lines))
    experiment(tmp_path, *bare, "--goal", "compare")
    output = (tmp_path / "work" / "ngram" / "baseline" / "dev.1.out").read_text().splitlines()
    references = [[" ".join(line.split()[::-1]) for line in lines], lines]
    score = sacrebleu.corpus_bleu(output, references, tokenize="none", force=True).score
    assert json.loads((tmp_path / "work" / "system" / "system.json").read_text())["dev_bleu"] == round(score, 2) > 90


def test_a_test_set_that_training_sees_is_reported_with_its_share(bare, tmp_path):
    assert "also in the training set" not in experiment(tmp_path, *bare, "--goal", "given/test.src").err
    for language in ("nl", "en"):
        seen, new = ((tmp_path / f"{part}.{language}").read_text().splitlines() for part in ("train", "test"))
        write(tmp_path / f"test.{language}", [line.replace(" ", "  ") for line in seen[:20]] + new[20:])
    result = experiment(tmp_path, *bare, "--goal", "compare")
    for said in (result.err, result.out.replace("\n", " "), (tmp_path / "work" / "ngram" / "scores.txt").read_text()):
        assert "40% of the test set (20 of 50 pairs) is also in the training set" in said


def test_only_usable_pairs_are_held_out_and_none_is_lost(tmp_path):
    source, target = ((EXAMPLES / f"train.{language}").read_text().splitlines() for language in ("nl", "en"))
    target[330:], target[300], source[310] = [""] * 70, " \u200b", ""
    write(tmp_path / "train.nl", source)
    write(tmp_path / "train.en", target)
    (tmp_path / "train.nl.conllu").write_text(
        "".join(
            conllu([-1, *[0] * (len(line.split()) - 1)], words=line.split()) if line else "# empty\n\n"
            for line in source
        )
    )
    experiment(tmp_path, "--corpus", "train", "--work", "work", "--goal", "given/dev.src")
    usable = [line for at, line in enumerate(source[:330]) if at not in (300, 310)]
    train, dev, test = ((tmp_path / "work" / "given" / f"{part}.src").read_text().splitlines() for part in PARTS)
    assert (dev, test) == (usable[-64:-32], usable[-32:])
    assert sorted(train + dev + test) == sorted(source)


def test_a_set_with_a_blank_side_is_refused(bare, tmp_path):
    write(tmp_path / "test.en", [""] * 50)
    assert "no pair has words on both sides; the test set" in run("experiment", *bare, status=1).err


def test_flags_that_have_no_use_draw_a_warning(tmp_path):
    said = experiment(tmp_path, "--align-flags", "--heuristic union", "--goal", "data/train.links").err
    assert "the links are from the corpus, so there is no use for ALIGN_FLAGS" in said
    said = experiment(tmp_path, "--source-flags", "--stats --format text", "--goal", "full/dev.src").err
    assert "SOURCE_FLAGS: --format is not used" in said


def test_a_raw_target_keeps_its_spacing_and_accents_whatever_its_language_is_called(tmp_path):
    def styled(line):
        return unicodedata.normalize("NFD", f"‹{line.replace(' the ', ' thẹ́ ')}›")

    for part in PARTS:
        rows = zip(map(styled, raw_lines(f"{part}.en")), raw_lines(f"{part}.nl"), strict=True)
        write(tmp_path / f"{part}.csv", ["yo;nld", *map(";".join, rows)])
    result = experiment(
        tmp_path, "--corpus", "train.csv", "--src", "Dutch", "--tgt", "Yoruba", "--work", "work", "--goal", "compare"
    )
    assert "tokenised as nl and yo" in result.err
    assert float(re.search(r"(?m)^baseline +([\d.]+)", result.out)[1]) > 90
    assert "￭" not in (tmp_path / "work" / "given" / "train.src").read_text()
    assert rt.Translator(tmp_path / "work").translate([SENTENCE]) == [f"‹{TRANSLATION}›"]


def test_the_user_may_overrule_whether_text_is_raw(bare, tmp_path):
    text = write(tmp_path / "train.en", raw_lines("train.en")).read_text()
    for raw, is_kept in (("no", True), ("auto", False), ("no", True), ("yes", False)):
        experiment(tmp_path, *bare, "--raw", raw, "--goal", "given/train.tgt")
        assert ((tmp_path / "work" / "given" / "train.tgt").read_text() == text) == is_kept


def test_an_interrupted_run_stops_its_step_and_the_next_one_resumes(bare, tmp_path):
    options = [*bare, "--reorder=", "--goal=data/train.links"]
    with waiting_in_the_aligner(tmp_path, *options) as (process, pipe):
        process.send_signal(signal.SIGTERM)
        process.wait()
        with pytest.raises(BrokenPipeError):  # the step is gone
            pipe.write(b"x")
    assert process.returncode == -signal.SIGTERM
    run("experiment", *options)
    assert (tmp_path / "work" / "data" / "train.links").read_text().count("\n") == 400


def test_a_step_that_is_killed_is_an_error_that_names_the_signal(bare, tmp_path):
    with waiting_in_the_aligner(tmp_path, *bare, "--goal", "data/train.links") as (process, _):
        (step,) = psutil.Process(process.pid).children()
        step.kill()
        error = process.stderr.read()
    assert process.returncode == 1
    assert "data/train.links (it was killed by SIGKILL); the log is" in error


def test_a_terminal_gets_a_bar(tmp_path):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    shown = b""
    with subprocess.Popen(
        command("experiment", "--reorder=none", "--goal=filters"), cwd=tmp_path, stderr=theirs
    ) as process:
        os.close(theirs)
        with suppress(OSError):  # a terminal's end
            while piece := os.read(ours, 4096):
                shown += piece
    assert process.returncode == 0
    assert re.search(rb"\d of \d steps, \d\d:\d\d  tuples and the graph table", shown)


def warnings_for(folder, **sets):
    """What the first step says of the sample with these files in place of its own."""
    corpus = copy_sample(folder / "corpus")
    for name, lines in sets.items():
        write(corpus.with_name(name.replace("_", ".")), lines)
    return experiment(folder, "--corpus", corpus, "--work", "work", "--goal", "given/test.src").err


def test_sets_that_are_prepared_differently_draw_a_warning(tmp_path):
    def raw(*parts):
        return {f"{part}_{side}": raw_lines(f"{part}.{side}") for part in parts for side in ("nl", "en")}

    warned = warnings_for(tmp_path / "one", **raw("test"))
    assert re.findall(r"The (\w+) set .* looks raw, but the training text is tokenised", warned) == ["test"]
    warned = warnings_for(tmp_path / "two", **raw("train", "test"))
    assert re.findall(r"The (\w+) set .* looks tokenised, but", warned) == ["dev"]
    assert "too low" not in warnings_for(tmp_path / "three", **raw("train", "dev", "test")) + warnings_for(tmp_path)


def test_overlap_is_counted_by_the_sources_letters(tmp_path):
    sources, targets = ((EXAMPLES / f"train.{side}").read_text().splitlines()[:50] for side in ("nl", "en"))
    warned = warnings_for(
        tmp_path, test_nl=[line.title().replace(" .", " !") for line in sources], test_en=targets[::-1]
    )
    assert "100% of the test set (50 of 50 pairs) is also in the training set" in warned
