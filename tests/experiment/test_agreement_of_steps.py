"""What an experiment prints, keeps and reuses follows from its files and its settings alone."""

import inspect
import json
import re
import shlex
import shutil
import tarfile
from functools import partial
from pathlib import Path

import pytest
import sacrebleu
from experiments import NEW_STEPS, contents, copy_sample, experiment, raw_lines, write
from support import DATA, EXAMPLES, ROOT, inflected_pairs, run

import reordertools as rt
from reordertools.base.runtime.progress import Stages
from reordertools.cli import command_of
from reordertools.experiment.flags import MOSES_FLAGS, mentioned_in, read_flags
from reordertools.experiment.runner.ledger import Ledger
from reordertools.experiment.runner.runner import Runner
from reordertools.experiment.runner.steps import Input, Output, Step, UserInput

RUN = ["--corpus", "c/train", "--work", "w", "--goal", "compare"]
LINKS = ["--corpus", "c/train", "--work", "w", "--goal", "data/train.links"]


@pytest.fixture
def here(tmp_path):
    copy_sample(tmp_path / "c")
    return tmp_path


def lines_of(path):
    return path.read_text().splitlines()


@pytest.mark.parametrize(
    "flags",
    [
        ["--align-flags", "--scores c/train.en"],
        ["--align-flags", "--save-model=link"],
        ["--align-flags", "--scores s --save-model ./s"],
        ["--align-flags", "--scores more", "--mono", "more"],
        ["--align-flags", "--scores more", "--train-flags", "--mono more"],
        ["--align-flags", "--scores w/given/test.tgt"],
        ["--align-flags", "--scores w/system/decoder/s"],
        ["--align-flags", "--scores w/ledger.json"],
        ["--reorder", "limited", "--source-flags", "--order c/test.en"],
        ["--moses", "moses", "--decoder-flags", "-n-best-list c/dev.nl 10"],
    ],
)
def test_a_flag_that_would_write_over_an_input_or_a_result_is_refused_before_any_work(flags, here):
    (here / "link").symlink_to("c/dev.nl")
    write(here / "more", ["more text"])
    write(here / "moses" / "bin" / "moses", [])
    before = contents(here)
    assert re.search(r"output of \w+_FLAGS", experiment(here, *RUN, *flags, status=2).err)
    assert contents(here) == before


def test_the_orders_that_a_flag_asks_for_are_those_of_the_test_set(tmp_path):
    flags = ["--work", "w", "--reorder", "full,collins", "--source-flags", "--order orders", "--goal", "compare"]
    experiment(tmp_path, *flags)
    assert (tmp_path / "orders").read_bytes() == (tmp_path / "w/collins/test.order").read_bytes()
    assert not experiment(tmp_path, *flags).made


def test_a_saved_model_is_not_taken_for_the_users_own(tmp_path):
    pairs = inflected_pairs(680)
    for part, lines in {"train": pairs[:600], "dev": pairs[600:640], "test": pairs[640:]}.items():
        for language, side in zip(("nl", "en"), zip(*lines, strict=True), strict=True):
            write(tmp_path / "c" / f"{part}.{language}", side)
    first, second = (experiment(tmp_path, *RUN, "--align-flags", "--save-model m") for _ in range(2))
    assert "pieces is set to source" in first.err
    assert (second.made, second.out) == (set(), first.out)
    (tmp_path / "m").unlink()
    assert experiment(tmp_path, *RUN, "--align-flags", "--save-model m", "--pieces", "source").made == {LINKS[-1]}
    assert (tmp_path / "m").exists()


def test_the_kept_system_searches_as_the_scored_one_did(here):
    flags = ["--decoder-flags", "--distortion-limit 0", "--tune-flags", "--rounds 1 --distortion-limit 6"]
    experiment(here, *RUN, *flags)
    scored = lines_of(here / "w/ngram/baseline/test.1.out")
    assert rt.Translator(here / "w").translate(here / "c/test.nl") == scored
    assert (
        run("ngram", "translate", "--model", "w/ngram/baseline/model.1", "c/test.nl", cwd=here).out.split("\n")[:-1]
        != scored
    )


@pytest.mark.parametrize("decoder", ["ngram", "moses"])
def test_a_raw_line_of_two_sentences_is_scored_as_the_kept_system_translates_it(decoder, tmp_path, request):
    flags = ["--reorder", "learned", "--decoder-flags", "--distortion-limit 0"]  # so that reordering wins
    if decoder == "moses":
        flags += ["--moses", request.getfixturevalue("moses"), "--tune-flags", "--maximum-iterations 1"]
    for name in (f"{part}.{language}" for part in ("train", "dev", "test") for language in ("nl", "en")):
        lines = raw_lines(name)
        write(tmp_path / "c" / name, map(" ".join, zip(lines, lines[::-1], strict=True)) if "test" in name else lines)
    printed = experiment(tmp_path, *RUN, *flags).out
    with rt.Translator(tmp_path / "w") as translator:
        translations = translator.translate(tmp_path / "c/test.nl")
    assert translations == lines_of(tmp_path / "w" / decoder / "learned/test.1.txt")
    assert len(lines_of(tmp_path / "w" / decoder / "learned/test.1.out")) == len(translations)
    score = sacrebleu.corpus_bleu(translations, [lines_of(tmp_path / "c/test.en")]).score
    assert re.search(rf"(?m)^learned +{score:.2f} ", printed)
    assert score > 90


def test_a_file_in_the_flags_is_known_whatever_its_name_holds(here):
    flags = ["--goal", "ngram/baseline/model/model.json", "--train-flags", "--mono=lang=en/news.txt"]
    for text, is_redone in (("one", True), ("one", False), ("two", True)):
        write(here / "lang=en" / "news.txt", [text])
        assert (flags[1] in experiment(here, *LINKS, *flags).made) == is_redone
    assert "lang=en/a,b" in read_flags("train", "-lm 0:3:lang=en/a,b:8", with_moses=True).files


@pytest.mark.parametrize("name", ["outside", "w/inside"])
def test_a_step_whose_input_was_replaced_under_it_is_redone(name, tmp_path):
    def copy(original, output):
        Path(output).write_text(Path(original).read_text())

    def copy_as_it_is_replaced(original, output):
        write(Path(original), ["new"])
        copy(original, output)

    def make(action):
        original = Input("inside") if "/" in name else UserInput(tmp_path / name)
        runner = Runner(Ledger(tmp_path / "w"), tmp_path / "w", Stages(print))
        runner.run([Step(partial(action, original, Output("copy")))])
        return lines_of(tmp_path / "w" / "copy")

    (tmp_path / "w").mkdir()
    write(tmp_path / name, ["old"])
    with pytest.warns(rt.ReorderWarning, match="changed while copy was made from it"):
        assert make(copy_as_it_is_replaced) == ["new"]
    write(tmp_path / name, ["old"])
    assert make(copy) == ["old"]


def test_a_programs_input_that_changes_under_it_counts_but_its_own_log_does_not(tmp_path):
    mine, log, runs = write(tmp_path / "mine", ["old"]), tmp_path / "log", []

    def program(output):
        runs.append(shutil.copyfile(mine, output))
        write(mine, ["new"])
        write(log, [len(runs)])

    def make():
        step = Step(partial(program, Output("copy")), also=mentioned_in([f"--in={mine}", str(log)]), is_quick=True)
        Runner(Ledger(tmp_path), tmp_path, Stages(print)).run([step])
        return len(runs)

    with pytest.warns(rt.ReorderWarning, match="mine changed while copy was made"):
        make()
    with pytest.warns(rt.ReorderWarning, match="log changed"):
        assert [make(), make(), make()] == [2, 3, 3]
    assert lines_of(tmp_path / "copy") == ["new"]


def test_a_new_revision_of_a_step_does_not_reuse_the_old_result(tmp_path):
    def make(text, revision):
        step = Step(partial(lambda output: Path(output).write_text(text), Output("made")), revision=revision)
        Runner(Ledger(tmp_path), tmp_path, Stages(print)).run([step])
        return (tmp_path / "made").read_text()

    assert [make("a", 1), make("b", 1), make("c", 2), make("d", 2)] == ["a", "a", "c", "c"]


def test_a_folder_of_version_2_keeps_its_models_and_is_only_scored_again(tmp_path):
    with tarfile.open(DATA / "work-v2.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    before = contents(tmp_path)
    flags = ["--corpus", "c/train", "--work", ".", "--reorder", "limited", "--tables", "graph", "--tunings", 2]
    flags += ["--pieces", "both", "--mono", "c/dev.en"]
    result = experiment(tmp_path, *flags)
    assert {name for name in result.made if not name.endswith(".out")} == {
        "system/system.json",
        "ngram/scores.txt",
        "given/mono.tgt",
        "data/train.links",  # its settings have changed, but it comes out the same
        *NEW_STEPS,
    }
    assert "on the dev set" in result.out
    after = contents(tmp_path)
    changed = {name for name in before | after if before.get(name) != after.get(name) and not name.startswith("logs/")}
    assert changed - {"ngram/scores.txt", "ngram/report.html"} == {
        "ledger.json",
        "system/system.json",
        "system/numbers.json",
        "exact-matches.bin",
        "aligner/data.train.links.scores",
        *NEW_STEPS,
    }
    assert (experiment(tmp_path, *flags).made, contents(tmp_path)) == (set(), after)


def test_flags_add_to_the_defaults(here):
    experiment(here, *LINKS)
    usual = (here / "w/data/train.links").read_bytes()
    assert experiment(here, *LINKS, "--align-flags", "--scores s").made
    assert ((here / "w/data/train.links").read_bytes(), len(lines_of(here / "s"))) == (usual, 400)
    assert usual != run("align", "--source", "c/train.nl", "--target", "c/train.en", cwd=here).stdout


@pytest.mark.parametrize(
    ("name", "with_moses", "text", "merged"),
    [
        ("align", False, "--heuristic=union", "--heuristic=union"),
        ("align", False, "--aligner eflomal", "--aligner eflomal"),
        ("align", False, "", ""),
        ("align", True, "--scores s", "--scores s"),
        ("decoder", True, "--stack 9 -dl 0", "-search-algorithm 1 -cube-pruning-pop-limit 200 --stack 9 -dl 0"),
        ("tune", True, "--nbest=9", "--batch-mira --maximum-iterations 6 --return-best-dev --nbest=9"),
        ("tune", True, "--hg-mira", "--nbest 50 --maximum-iterations 6 --return-best-dev --hg-mira"),
        ("tune", True, None, MOSES_FLAGS["tune"]),
        ("tune", True, "", ""),
    ],
)
def test_a_default_flag_gives_way_only_to_the_users_own(name, with_moses, text, merged):
    assert shlex.join(read_flags(name, text, with_moses).words) == merged


def test_the_tunings_seeds_follow_from_the_users(tmp_path):
    def weights(work, run):
        return json.loads((tmp_path / work / f"ngram/baseline/model.{run}/model.json").read_text())["weights"]

    for work, tunings, seed in (("a", 2, 7), ("b", 1, 8)):
        flags = ["--corpus", ROOT / "examples" / "train", "--work", work, "--goal", "compare"]  # tuning gains there
        experiment(tmp_path, *flags, "--tunings", tunings, "--tune-flags", f"--rounds 1 --seed {seed}")
    assert weights("a", 1) != weights("a", 2) == weights("b", 1)
    write(tmp_path / "moses" / "bin" / "moses", [])
    flags = ["--moses", "moses", "--tunings", 2, "--tune-flags", "--batch-mira-args '-r 7'"]
    assert "all the tunings would be the same" in experiment(tmp_path, *flags, status=2).err


@pytest.mark.parametrize(
    "flags",
    [
        ["--reorder", "limited,collins", "--source-flags", "--model full"],
        ["--reorder", "learned,full", "--source-flags", f"--model '{DATA}/preorderer-v2.model'"],
        ["--reorder", "limited", "-R", "0.5,0.9", "--source-flags", "-R 0.7"],
    ],
)
def test_one_system_under_two_names_is_refused(flags, tmp_path):
    assert "one system under two names" in experiment(tmp_path, *flags, status=2).err
    assert not list(tmp_path.iterdir())


def test_a_variant_whose_model_a_flag_replaces_says_so(tmp_path):
    flags = ["--work", "w", "--reorder", "limited", "--source-flags", "--model full", "--goal", "limited/test.src"]
    assert "the variant limited keeps its name, but its model is full" in experiment(tmp_path, *flags).err
    assert (tmp_path / "w/limited/test.src").read_text() == run(
        "source", "--model", "full", EXAMPLES / "test.nl.conllu"
    ).out


def test_a_refusal_changes_nothing(here):
    experiment(here, *RUN)
    before = contents(here)
    for flags in (["--mono", "w/given/train.tgt"], ["--links", "w/original/train.links"]):
        assert "would destroy the corpus" in experiment(here, *RUN, *flags, status=2).err
        assert contents(here) == before
    assert not experiment(here, *RUN).made


def test_a_test_set_that_tuning_sees_is_reported(here):
    said = experiment(here, *LINKS, "--test", "c/dev").err
    assert "warning: 100% of the test set (50 of 50 pairs) is also in the dev set" in said
    assert "also in the" not in experiment(here, *LINKS).err


def test_each_of_several_thresholds_is_a_variant_and_dev_chooses(tmp_path, capfd):
    said = []
    result = rt.run_experiment(
        corpus=EXAMPLES / "train", src="nl", tgt="en", work=tmp_path, reorder=["limited"], tables="none",
        threshold=[0.5, 1], tune_flags="--rounds 1", decoder_flags="--distortion-limit 0", progress=said.append,
    )  # fmt: skip
    assert capfd.readouterr() == ("", "")
    assert any("tuning and testing limited-R0.5" in line for line in said)
    assert list(result.scores) == list(result.dev_scores) == ["baseline", "limited-R0.5", "limited-R1.0"]
    assert result.summary.startswith("limited-R0.5 is best on the dev set")
    for threshold in (0.5, 1.0):
        reordered = run("source", "-R", threshold, EXAMPLES / "test.nl.conllu").out
        assert (tmp_path / f"limited-R{threshold}" / "test.src").read_text() == reordered
    translations = rt.Translator(result.system).translate(EXAMPLES / "test.nl")
    score = sacrebleu.corpus_bleu(translations, [lines_of(EXAMPLES / "test.en")], tokenize="none", force=True).score
    assert (result.kept, result.scores["baseline"].bleu) == ("baseline", pytest.approx(score))  # there is no parser

    flags = ["--work", tmp_path, "--reorder", "limited", "-R", "0.5,1", "--decoder-flags", "--distortion-limit 0"]
    resumed = experiment(tmp_path, *flags)
    assert (resumed.made, resumed.out) == (set(), f"{result.summary}\n")


def test_the_function_has_the_commands_options_and_defaults():
    context = command_of("experiment").make_context("experiment", [])
    arguments = {name: one.default for name, one in inspect.signature(rt.run_experiment).parameters.items()}
    assert context.params.keys() - arguments == {"clean", "verbose", "installer", "progress_to_stdout"}
    del arguments["progress"]
    assert arguments == {name: context.params[name] for name in arguments}


@pytest.mark.parametrize(
    "wrong", [{"threshold": "0,5"}, {"threshold": []}, {"tunings": 0}, {"raw": True}, {"pieces": "all"}, {"jobs": 0}]
)
def test_the_function_refuses_what_the_command_would(wrong, tmp_path):
    with pytest.raises(rt.OptionError):
        rt.run_experiment(work=tmp_path / "w", **wrong)
    assert not list(tmp_path.iterdir())
