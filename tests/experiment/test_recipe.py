import re
import shutil
import sys

import pytest
from support import EXAMPLES, ROOT, run, shell

MAKE = 'make -o "$VENV/installed" VENV="$VENV" WORK="$WORK" TUNE_FLAGS="--rounds 1" VERBOSE=1 '


def make(folder, arguments, **variables):
    return shell(MAKE + arguments, ROOT, VENV=sys.prefix, WORK=folder / "work", **variables)


def made(result):
    assert result.returncode == 0, result.stderr
    return {line.split("/work/")[-1] for line in result.stdout.splitlines() if line.startswith("making ")}


@pytest.fixture
def corpus(tmp_path):
    """With a name that a careless shell command would trip on."""
    return shutil.copytree(EXAMPLES, tmp_path / "it's my `data`") / "train"


def assert_is_about_the_readmes_table(output):
    """Another processor's rounding takes learning and tuning along other paths."""
    shown = (ROOT / "README.md").read_text().split("$ make\n")[1].split("```")[0]
    printed, expected = (dict(re.findall(r"(?m)^([a-z]+) +(\d+\.\d\d)\b", text)) for text in (output, shown))
    assert list(printed) == list(expected)
    assert list(map(float, printed.values())) == pytest.approx(list(map(float, expected.values())), abs=3)
    assert max(map(float, printed.values())) - 2 > float(printed["baseline"]) < 90


def test_plain_make_shows_the_filters_and_ends_in_the_table(tmp_path):
    plain = MAKE.split(" TUNE_FLAGS")[0]
    result = shell(f"{plain} -j2", ROOT, VENV=sys.prefix, WORK=tmp_path / "work")
    assert_is_about_the_readmes_table(result.stdout)
    assert not made(result)
    for shown in ("training, tuning and testing collins", "SHD² after", "afwijzen|reject", " ||| "):
        assert shown in result.stdout
    assert len(result.stdout.splitlines()) < 40
    *_, verdict, table, last = result.stdout.split("\n\n")
    assert "is saved" in verdict
    assert [row.split()[0] for row in table.splitlines()] == [
        "system",
        "baseline",
        "limited",
        "collins",
        "learned",
        "graph",
    ]
    assert max(map(len, f"{verdict}\n{table}".splitlines())) <= 80
    assert last.endswith(f"reordertools translate --model {tmp_path}/work/system\n")
    rows = (tmp_path / "work" / "ngram" / "scores.txt").read_text().splitlines()
    assert [row.split()[0] for row in rows[4:10]] == ["system", "baseline", "limited", "collins", "learned", "graph"]
    assert "800 pairs for training" in rows[1]
    assert any(row.startswith("BLEU|nrefs:1") for row in rows)
    assert "real corpora score lower" in rows[2]
    assert rows[0] in (tmp_path / "work" / "ngram" / "report.html").read_text()
    assert not made(shell(f"{plain} VERBOSE=1", ROOT, VENV=sys.prefix, WORK=tmp_path / "work"))
    assert_cleaning_names_what_it_deletes_and_keeps_the_rest(tmp_path)


def test_only_what_is_out_of_date_is_redone(corpus, tmp_path):
    def filters(settings=""):
        return made(make(tmp_path, f'filters CORPUS="$PREFIX" SRC=nl TGT=en {settings}', PREFIX=corpus))

    assert "filters/train.tuples" in filters()
    corpus.with_suffix(".nl").touch()
    assert not filters()
    assert filters("R=0.3") == {"limited/train.order", "limited/train.src"}
    target = corpus.with_suffix(".en")
    target.write_text(target.read_text().replace("the", "a"))
    redone = filters("R=0.3")
    assert "filters/train.tuples" in redone
    assert "limited/train.order" not in redone


def test_the_built_in_decoder_gets_grown_links_unless_flags_say_otherwise(corpus, tmp_path):
    corpus.with_suffix(".links").unlink()
    texts = ["--source", corpus.with_suffix(".nl"), "--target", corpus.with_suffix(".en")]
    links = []
    for setting in ("", "ALIGN_FLAGS="):
        made(make(tmp_path, f'"$WORK/data/train.links" CORPUS="$PREFIX" SRC=nl TGT=en {setting}', PREFIX=corpus))
        links.append((tmp_path / "work" / "data" / "train.links").read_text())
    assert links == [run("align", *texts, "--heuristic", "grow-diag-final-and").out, run("align", *texts).out]
    assert links[0] != links[1]


def test_a_failed_step_names_its_log_and_the_next_run_resumes(corpus, tmp_path):
    settings = 'CORPUS="$PREFIX" SRC=nl TGT=en REORDER=collins TABLES=none TUNINGS=2 '
    made(make(tmp_path, settings + "filters", PREFIX=corpus))
    failed = make(tmp_path, settings + "THREADS=1 TRAIN_FLAGS='--lm nowhere'", PREFIX=corpus)
    log = tmp_path / "work" / "logs" / "ngram.baseline.model.model.json.log"
    assert failed.returncode
    assert f"the log is {log}" in failed.stderr
    assert "nowhere: cannot read" in log.read_text()
    resumed = made(make(tmp_path, settings, PREFIX=corpus))
    assert "ngram/collins/test.2.out" in resumed
    assert "filters/train.tuples" not in resumed


def test_bare_text_is_split_aligned_and_parsed(stanza_models, tmp_path):
    for language in ("nl", "en"):
        shutil.copy(EXAMPLES / f"train.{language}", tmp_path / f"corpus.{language}")
    settings = f'filters CORPUS={tmp_path}/corpus SRC=nl TGT=en PARSE_LANG={stanza_models[0]} STANZA_DIR="$MODELS"'
    assert "data/train.conllu" in made(make(tmp_path, settings, MODELS=stanza_models[1]))
    parts = [(tmp_path / "work" / "given" / f"{part}.src").read_text() for part in ("train", "dev", "test")]
    assert "".join(parts) == (EXAMPLES / "train.nl").read_text()
    assert [part.count("\n") for part in parts] == [320, 40, 40]


def test_bad_input_is_reported_by_its_own_name(corpus, tmp_path):
    corpus.with_suffix(".links").write_text("99-0\n" * 400)
    result = make(tmp_path, 'CORPUS="$PREFIX" SRC=nl TGT=en', PREFIX=corpus)
    assert f"{corpus}.links:1: the link 99-0 is out of range" in result.stderr


def test_work_that_would_replace_the_users_links_is_refused(tmp_path):
    data = shutil.copytree(EXAMPLES, tmp_path / "work" / "data")
    result = make(tmp_path, f"CORPUS={data}/train SRC=nl TGT=en")
    assert result.returncode
    assert f"{data}/train.links: writing the experiment (WORK) here would destroy the corpus" in result.stderr


def options_from(arguments, **exported):
    """What make would pass on, and say."""
    return shell(f"make -n -o .venv/installed {arguments}", ROOT, **exported).stdout


def test_common_names_are_not_taken_from_the_environment():
    passed = options_from("", WORK="/cluster", SRC="/usr/src", TEST="1", TUNINGS=2)
    assert "--work='work/sample'" in passed
    assert "--tunings='2'" in passed
    assert "--src" not in passed
    assert "--test" not in passed
    assert "Ignoring SRC WORK TEST from the environment" in passed
    assert "Taking TUNINGS from the environment" in passed
    assert "--work='work/de-en'" in options_from("CORPUS=data", WORK="/cluster", SRC="de", TGT="en")
    assert "--work='mine'" in options_from("WORK=mine", WORK="/cluster")
    assert "WORK is not taken from the environment" in shell("make clean-experiment", ROOT, WORK="/cluster").stderr


def test_settings_that_are_exported_with_the_corpus_are_taken_with_a_notice():
    passed = options_from("", CORPUS="data", SRC="de", TGT="en", WORK="run")
    assert "--work='run'" in passed
    assert "Taking CORPUS SRC TGT WORK from the environment" in passed


def test_a_treebank_adds_its_variant_and_a_changed_one_is_learned_again(tmp_path):
    treebank = tmp_path / "a treebank"
    treebank.write_bytes((EXAMPLES / "train.nl.conllu").read_bytes())
    arguments = ["experiment", "--work", tmp_path / "work", "--goal", "like/test.src", "--verbose"]
    assert "needs a treebank" in run(*arguments, "--reorder", "like", status=2).err
    assert "made like/model" in run(*arguments, "--like", treebank).err
    assert "made" not in run(*arguments, "--like", treebank).err
    treebank.write_bytes((EXAMPLES / "dev.nl.conllu").read_bytes())
    assert "made like/test.order" in run(*arguments, "--like", treebank).err


def test_cleaning_needs_an_experiment(tmp_path):
    assert "There is no experiment" in make(tmp_path, "clean-experiment").stderr


def assert_cleaning_names_what_it_deletes_and_keeps_the_rest(tmp_path):
    work = tmp_path / "work"
    theirs = {
        work / name
        for name in (
            "notes",
            "data/corpus.nl",
            "logs/my run.log",
            "ngram/mine/model.json",
            "system/notes",
            "like/model",
        )
    }
    for path in theirs:
        path.parent.mkdir(exist_ok=True)
        path.write_text("a user's")
    ours = {path for path in work.rglob("*") if path.is_file()} - theirs
    named = [line.removeprefix("deleting ") for line in make(tmp_path, "clean-experiment").stdout.splitlines()]
    assert all(any(map(path.is_relative_to, named)) for path in ours)
    assert {path for path in work.rglob("*") if path.is_file()} == theirs
