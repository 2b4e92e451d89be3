"""An experiment touches only its own files, and redoes just what has changed."""

import json
import os
import random
import shutil
import signal
import subprocess
import tarfile
import time
from functools import partial
from pathlib import Path

import preloaded
import pytest
from experiments import NEW_STEPS, SMALL, contents, copy_sample, experiment, raw_lines, waiting_in_the_aligner, write
from support import DATA, EXAMPLES, ROOT, command, run

from reordertools.base.runtime.progress import Stages
from reordertools.experiment.runner.ledger import Ledger
from reordertools.experiment.runner.runner import Runner
from reordertools.experiment.runner.steps import Input, Output, Step

HERE = ["--corpus", "data/train", "--work", "."]
LINKS = ["--corpus", "corpus/train", "--work", "work", "--goal", "data/train.links"]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    experiment(folder, "--work", "work")
    return folder / "work"


@pytest.fixture
def work(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "work")


@pytest.mark.parametrize(
    "name",
    [
        "data/train.links", "ngram/report.html", "given/dev.src", "system/decoder/notes", "system/system.json", "data",
        "logs/ngram.baseline.tuned.1.log", "ngram/baseline/model.1", "ledger.json",
    ],
)  # fmt: skip
def test_a_users_file_in_the_way_stops_the_run_before_any_work(name, tmp_path):
    write(tmp_path / "work" / name, ["a user's"])
    error = experiment(tmp_path, "--work", "work", status=1).err
    assert f"error: work/{name.removesuffix('/notes')}:" in error
    assert contents(tmp_path) == {f"work/{name}": b"a user's\n"}


def test_a_link_in_the_way_is_not_written_through(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "train.links").symlink_to("elsewhere")
    assert "data/train.links: the experiment would replace this" in experiment(tmp_path, "--work", ".", status=1).err


def test_a_treebank_in_the_way_is_kept(tmp_path):
    treebank = write(tmp_path / "data" / "train.conllu", (EXAMPLES / "dev.nl.conllu").read_text().splitlines())
    before = contents(tmp_path)
    error = experiment(tmp_path, "--work", ".", "--like", treebank, "--reorder", "like", status=2).err
    assert "data/train.conllu: writing the experiment (WORK) here would destroy" in error
    assert contents(tmp_path) == before


def test_links_that_the_user_put_over_ours_are_theirs_even_if_they_are_the_same(work):
    copy_sample(work / "data", ["train"], ["nl", "en", "links"])
    assert "data/train.links: writing the experiment" in experiment(work, *HERE, status=2).err
    experiment(work, "--work", ".", "--clean")
    assert contents(work) == {f"data/train.{x}": (EXAMPLES / f"train.{x}").read_bytes() for x in ("nl", "en", "links")}


def test_our_links_beside_the_corpus_are_not_taken_for_the_users(tmp_path):
    for language in ("nl", "en"):
        write(tmp_path / "data" / f"train.{language}", raw_lines(f"train.{language}"))
    assert "data/train.links" in experiment(tmp_path, *HERE, "--goal", "filters").made
    again = experiment(tmp_path, *HERE, "--goal", "filters")
    assert (again.made, "The text is raw" in again.err) == (set(), True)


def test_our_links_may_be_fed_back(work):
    assert not experiment(work, "--work", ".", "--links", "data/train.links").made


def test_a_result_that_the_user_has_changed_is_neither_replaced_nor_deleted(work):
    write(work / "ngram" / "report.html", ["a user's"])
    assert (
        "report.html: the experiment would replace this, but it has changed"
        in experiment(work, "--work", ".", status=1).err
    )
    assert "keeping ngram/report.html" in experiment(work, "--work", ".", "--clean").err
    assert contents(work) == {"ngram/report.html": b"a user's\n"}


def test_a_file_that_appears_during_a_step_is_not_replaced(tmp_path):
    copy_sample(tmp_path / "corpus")
    with waiting_in_the_aligner(tmp_path, *SMALL[2:], *LINKS, "--goal", "original/train.links") as (process, pipe):
        write(tmp_path / "work" / "original" / "train.links", ["mine"])
        pipe.write((ROOT / "tests" / "data" / "aligner-v1.model").read_bytes())
        pipe.close()
        error = process.stderr.read()
    assert "original/train.links: the experiment would replace this" in error
    assert (tmp_path / "work" / "original" / "train.links").read_text() == "mine\n"


def test_cleaning_leaves_nothing_of_ours_and_all_of_theirs(work):
    theirs = [write(work / name, ["a user's"]) for name in ("learned/model", "system/decoder/notes", "logs/my.log")]
    assert not experiment(work, "--work", ".").made
    experiment(work, "--work", ".", "--clean")
    assert {*work.rglob("*")} == {*theirs, *(path.parent for path in theirs), work / "system"}


@pytest.mark.parametrize("how", ["tuned again", "moved and linked"])
def test_cleaning_leaves_a_system_usable_that_was(how, work, tmp_path):
    system = work / "system"
    if how == "tuned again":
        dev = ["--source", EXAMPLES / "test.nl", "--reference", EXAMPLES / "test.en", "--rounds", 1]
        before = contents(system)
        run("ngram", "tune", "--model", system / "decoder", *dev, "--beam", 7)
        assert contents(system) != before
    else:
        system.symlink_to(system.rename(tmp_path / "shipped"))
    kept = contents(system)
    assert "keeping system, a " in experiment(work, "--work", ".", "--clean").err
    assert ([*work.iterdir()], contents(system)) == ([system], kept)
    assert run("translate", "--model", system, input="wij steunen dit plan .\n").out.startswith("we ")


def test_a_ledger_cannot_name_a_file_outside_its_folder(work, tmp_path):
    outside = write(tmp_path / "outside", [])
    ledger = json.loads((work / "ledger.json").read_text())
    for name in ("../outside", str(outside)):
        (work / "ledger.json").write_text(json.dumps(ledger | {"files": {name: ["growing"]}}))
        assert (
            "ledger.json: this is not an experiment's ledger"
            in experiment(work, "--work", ".", "--clean", status=1).err
        )
    assert outside.exists()


@pytest.mark.parametrize("lost", ["system/system.json", "system/decoder/tuples.*", "ngram/baseline/model.1/words.*"])
def test_a_deleted_file_is_made_again_and_nothing_else_is(lost, work, finished):
    next(work.glob(lost)).unlink()
    assert len(experiment(work, "--work", ".").made) == 1
    assert contents(work) == contents(finished)


def test_a_file_that_was_left_empty_is_made_again(work, finished):
    write(work / "ngram" / "baseline" / "test.1.out", [])
    assert experiment(work, "--work", ".").made == {"ngram/baseline/test.1.out"}
    assert contents(work) == contents(finished)


def test_the_logs_are_not_needed(work):
    before = experiment(work, "--work", ".", "--reorder", "collins")
    shutil.rmtree(work / "logs")
    after = experiment(work, "--work", ".", "--reorder", "collins")
    assert (after.made, after.out) == (set(), before.out)
    assert "SHD² after" in after.err


def replace_keeping_size_and_date(path, old, new):
    status = path.stat()
    path.write_bytes(path.read_bytes().replace(old, new))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert (path.stat().st_size, path.stat().st_mtime_ns) == (status.st_size, status.st_mtime_ns)


def test_a_corpus_is_known_by_its_content(tmp_path):
    target = copy_sample(tmp_path / "corpus").with_suffix(".en")
    experiment(tmp_path, *LINKS)
    replace_keeping_size_and_date(target, b"the", b"teh")
    assert experiment(tmp_path, *LINKS).made == {"data/train.links"}
    assert (tmp_path / "work" / "given" / "train.tgt").read_bytes() == target.read_bytes()


def test_a_model_in_the_flags_is_known_by_its_content(tmp_path):
    copy_sample(tmp_path / "corpus")
    experiment(tmp_path, *LINKS, "--align-flags", "--save-model 'my model'")
    assert not experiment(tmp_path, *LINKS, "--align-flags", "--save-model 'my model'").made
    using = [*LINKS, "--align-flags", "--model='my model'"]
    assert [len(experiment(tmp_path, *using).made) for _ in range(2)] == [1, 0]
    run(
        "align", "--source", EXAMPLES / "dev.nl", "--target", EXAMPLES / "dev.en", "--save-model", tmp_path / "my model"
    )
    assert experiment(tmp_path, *using).made == {"data/train.links"}


def test_the_languages_count(tmp_path):
    for ending in ("nl", "en", "fr"):
        write(tmp_path / f"train.{ending}", [f"L'eau {number}, it's cold." for number in range(20)])
    tokens = []
    for target in ("en", "fr"):
        experiment(tmp_path, "--corpus", "train", "--tgt", target, "--work", "work", "--goal", "given/test.tgt")
        tokens.append((tmp_path / "work" / "given" / "test.tgt").read_text().split()[0])
    assert tokens == ["L", "L'￭"]


KILLED_AT_A_RENAME = """
import os, signal, sys
left, driver = {}, os.getpid()
def count(event, arguments):
    global left
    if event in ("os.rename", "os.remove") and os.getpid() == driver and (left := left - 1) == 0:
        os.kill(driver, signal.SIGKILL)
sys.addaudithook(count)
"""


@pytest.mark.parametrize("is_redone", [False, True])
def test_a_run_that_is_killed_between_any_two_changes_resumes_to_the_same_bytes(is_redone, finished, tmp_path):
    if is_redone:
        experiment(tmp_path, "--work", "work", "--lm-order", 2)
    chance, kills = random.Random(1), 0
    while True:
        killing = KILLED_AT_A_RENAME.format(chance.randint(2, 14 + kills))
        result = preloaded.run(command("experiment", *SMALL, "--work", "work"), cwd=tmp_path, first=killing)
        if result.returncode != -signal.SIGKILL:
            break
        kills += 1
    assert (result.returncode, kills > 3) == (0, True), result.stderr
    assert contents(tmp_path / "work") == contents(finished)


def test_a_run_that_is_killed_within_steps_resumes_to_the_same_bytes(finished, tmp_path):
    with_workers = command("experiment", *SMALL, "--jobs", 4, "--work", "work")
    for step in ("model.model.json", "tuned.1", "test.1.out"):
        with subprocess.Popen(with_workers, cwd=tmp_path) as process:
            while not (tmp_path / "work" / "logs" / f"ngram.baseline.{step}.log").exists():
                assert process.poll() is None
                time.sleep(0.002)
            process.kill()
    experiment(tmp_path, "--work", "work")
    assert contents(tmp_path / "work") == contents(finished)


@pytest.fixture
def old(tmp_path):
    """Two work folders of version 1, with their corpora and the dates of their files."""
    with tarfile.open(DATA / "work-v1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    for manifest in tmp_path.rglob("manifest.json"):
        manifest.write_text(manifest.read_text().replace("/FOLDER", str(tmp_path)))
    return tmp_path


OLD_RUNS = {
    "raw": [*HERE, "--reorder", "learned"],
    "trees": ["--corpus", "corpus/train", "--work", "work", "--reorder", "collins"],
}


def test_a_folder_of_version_1_is_taken_over_with_its_results(old):
    before = contents(old / "trees")
    made = experiment(old / "trees", *OLD_RUNS["trees"]).made
    translations = {f"ngram/{variant}/{part}.1.out" for variant in ("baseline", "collins") for part in ("dev", "test")}
    assert made == {"system/system.json", "ngram/scores.txt", *translations, *NEW_STEPS}
    after = contents(old / "trees")
    changed = {os.path.basename(file) for file in before if after.get(file) != before[file]}
    assert {name for name in changed if not name.endswith(".log")} == {"system.json", "scores.txt", "report.html"}
    assert "ngram/baseline/model/model.json" in experiment(old / "trees", *OLD_RUNS["trees"], "--lm-order", 2).made


def test_raw_text_in_a_folder_of_version_1_is_tokenised_anew(old, tmp_path):
    fresh = shutil.copytree(old / "raw" / "data", tmp_path / "fresh" / "data", ignore=shutil.ignore_patterns("*.links"))
    made = experiment(old / "raw", *OLD_RUNS["raw"]).made
    assert "ngram/baseline/tuned.1" in made
    assert "learned/model" not in made  # the source's tokens and the links come out the same
    (old / "raw" / "learned" / "model").unlink()
    assert experiment(old / "raw", *OLD_RUNS["raw"]).out == experiment(fresh.parent, *OLD_RUNS["raw"]).out
    assert contents(old / "raw" / "system") == contents(fresh.parent / "system")


def test_what_version_1_made_with_other_settings_or_of_other_text_is_redone(old):
    made = experiment(old / "trees", *OLD_RUNS["trees"], "--tune-flags", "--rounds 2", "--goal", "compare").made
    assert "ngram/baseline/tuned.1" in made
    assert "ngram/baseline/model/model.json" not in made
    replace_keeping_size_and_date(old / "trees" / "corpus" / "train.en", b"the", b"teh")
    assert "filters/train.tuples" in experiment(old / "trees", *OLD_RUNS["trees"], "--goal", "filters").made


def test_what_version_1_left_out_of_date_is_redone(old):
    (old / "trees" / "work" / "settings" / "TUNE_FLAGS").touch()
    assert "ngram/baseline/tuned.1" in experiment(old / "trees", *OLD_RUNS["trees"]).made


@pytest.mark.parametrize(("name", "work"), [("raw", "."), ("trees", "work")])
def test_cleaning_a_folder_of_version_1_keeps_what_its_logs_do_not_account_for(name, work, old):
    theirs = [
        "like/model",
        "data/dev.conllu",
        "ngram/report.html",
        "ngram/baseline/notes",
        "logs/data.log",
        "settings/X",
    ]
    for file in theirs:
        write(old / name / work / file, ["+ a user's"])
    experiment(old / name, "--work", work, "--clean")
    corpus = [f"data/{part}.{ending}" for part in ("train", "dev", "test") for ending in ("nl", "en")]
    assert {*contents(old / name / work)} == {*theirs, *corpus * (name == "raw")}


def test_a_file_that_the_run_reads_is_never_adopted(old):
    links = old / "trees" / "work" / "data" / "train.links"
    assert "would destroy the corpus" in experiment(old / "trees", *OLD_RUNS["trees"], "--links", links, status=2).err
    theirs = write(old / "raw" / "data" / "train.links", ["0-0"] * 40)
    assert "would destroy the corpus" in experiment(old / "raw", *OLD_RUNS["raw"], status=2).err
    assert theirs.read_text() == "0-0\n" * 40


def test_variants_share_what_they_have_in_common_and_equal_a_training_of_their_own(tmp_path):
    experiment(tmp_path, "--work", "work", "--reorder", "collins", "--tables", "graph collins+hier graph+wbe")
    work = tmp_path / "work"

    def distinct(pattern):
        return len({path.stat().st_ino for path in work.glob(pattern)})

    for part, count in {"class-lm": 1, "target-lm": 1, "tuples": 2, "tuple-lm": 2}.items():
        assert distinct(f"ngram/*/model*/{part}.*") == count
    assert [distinct(f"**/reordering-table.{table}-*") for table in ("graph", "wbe")] == [1, 2]
    for variant, source in (("collins+hier", "collins"), ("graph", "original")):
        corpus = ["--source", f"{source}/train.src", "--target", "given/train.tgt", "--links", f"{source}/train.links"]
        (table,) = work.glob(f"ngram/{variant}/reordering-table.*")
        run("ngram", "train", *corpus, "--reordering-table", table, "--model", tmp_path / variant, cwd=work)
        assert contents(tmp_path / variant) == contents(work / "ngram" / variant / "model")


def test_a_variant_can_be_added_to_a_folder_of_version_1(old):
    made = experiment(old / "trees", *OLD_RUNS["trees"], "--tables", "graph").made
    assert {name for name in made if name.endswith("model.json")} == {"ngram/graph/model/model.json"}


def test_only_the_steps_that_start_beside_a_serial_one_give_way(tmp_path):
    def report(output, **_):
        Path(output).write_text(str(os.nice(0)))

    steps = [
        Step(partial(report, Output("serial")), is_serial=True),
        Step(partial(report, Output("beside"))),
        Step(partial(report, Output("after"), input=Input("serial"))),
    ]
    Runner(Ledger(tmp_path), tmp_path, Stages(print)).run(steps, parallel=2)
    serial, beside, after = (int((tmp_path / step.name).read_text()) for step in steps)
    assert serial == after == os.nice(0)
    assert beside == min(serial + 5, 19)


def test_another_metric_tunes_again_and_leads_the_tables(work):
    result = experiment(work, "--work", ".", "--metric", "chrf")
    assert "ngram/baseline/tuned.1" in result.made
    assert not any(name.endswith("model.json") for name in result.made)
    assert "chrf: ()" not in (work / "logs" / "ngram.baseline.tuned.1.log").read_text()
    assert ("chrF" in result.out, "BLEU" in result.out) == (True, False)
    rows = (work / "ngram" / "scores.txt").read_text().splitlines()
    assert next(row for row in rows if row.startswith("system")).split()[:6] == [
        "system",
        "chrF",
        "95%",
        "CI",
        "p",
        "BLEU",
    ]
