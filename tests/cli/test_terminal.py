"""What a person at a terminal is told."""

import json
import os
import pty
import re
import select
import shutil
import subprocess
import time

import pytest
from support import DATA, EXAMPLES, ROOT, command, lines_from, run, shell, stream

import reordertools as rt


def test_typed_lines_are_asked_for_and_answered_at_once_with_no_bar():
    ours, theirs = pty.openpty()
    arguments = command("source", "-j", 2, "--model", DATA / "preorderer-v1-text.model")
    shown = b""

    def wait_for(text):
        nonlocal shown
        while text not in shown:
            assert select.select([ours], [], [], 60)[0], shown
            shown += os.read(ours, 4096)

    with subprocess.Popen(arguments, stdin=theirs, stdout=theirs, stderr=theirs) as process:
        try:
            wait_for(b"reading standard input")
            time.sleep(0.7)  # a bar appears after half a second
            os.write(ours, b"wij moeten dit probleem aanpakken .\n")
            wait_for(b"wij moeten aanpakken dit probleem .\r\n")
        finally:
            os.write(ours, b"\x04")
    while select.select([ours], [], [], 0)[0]:
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert process.returncode == 0
    assert b"lines/s" not in shown


def test_lmplzs_flag_for_the_order_draws_a_warning(tmp_path):
    assert "write --order 5" in run("lm", "-o", "5", EXAMPLES / "train.en", cwd=tmp_path).err


@pytest.mark.parametrize(
    ("short", "full"), [("graph", "graph-msd"), ("wbe", "wbe-msd"), ("hier", "hier-msd"), ("graphhier-mslr",) * 2]
)
def test_a_table_has_a_short_name(short, full):
    corpus = rt.AlignedCorpus(file=["a b c\tx y z\t0-2 1-0 2-1"])
    assert lines_from(rt.build_table, corpus, model=short) == lines_from(
        rt.build_table, corpus, model=f"{full}-bidirectional-fe"
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("tabel", "table"),
        ("ngram tarin", "train"),
        ("table --modle graph", "--model"),
        ("table --model grpah", "graph"),
        ("table --model wbe-msd-bidirectonal-fe", "bidirectional"),
        ("tuples --method unfol", "unfold"),
        ("source --model limted", "limited"),
        ("experiment --reorder lerned", "learned"),
    ],
)
def test_a_mistyped_word_gets_a_guess(typed, meant, tmp_path):
    assert re.search(f"(?i)did you mean '?{meant}", run(*typed.split(), status=2, cwd=tmp_path).err)


def test_make_help_lists_every_target_and_setting():
    shown = set(re.findall(r"[\w-]+", shell("make help", ROOT).stdout))
    settings = shell("make -s --eval 'list: ; @echo $(RECIPE_SETTINGS)' list", ROOT).stdout.split()
    assert len(settings) > 20
    assert {*settings, "install", "test", "clean-experiment"} <= shown


@pytest.mark.filterwarnings("ignore:reordering does not help")
def test_epochs_count_on_a_small_corpus():
    models = [stream("") for _ in range(2)]
    for epochs, model in enumerate(models, 1):
        rt.learn_preorderer(EXAMPLES / "dev.nl", EXAMPLES / "dev.links", model, epochs=epochs)
    assert models[0].getvalue() != models[1].getvalue()


@pytest.mark.parametrize(
    ("edited", "cause"),
    [
        ('"Wrods": 0.8,', "did you mean 'Words'"),
        ('"Words": "0.8",', "Words must be a number"),
        ('"Words": NaN,', "Words must be a number"),
        ('"Words": 0,8,', "not JSON"),
        ('"Words": 0.8', "not JSON"),
    ],
)
def test_a_weight_edited_by_hand_is_refused_with_its_line(edited, cause, tmp_path):
    path = shutil.copytree(DATA / "ngram-v1", tmp_path / "model") / "model.json"
    lines = json.dumps(json.loads(path.read_text()), indent=2).splitlines()
    at = next(at for at, line in enumerate(lines) if '"Words"' in line)
    path.write_text("\n".join([*lines[:at], edited, *lines[at + 1 :]]))
    with pytest.raises(rt.InputError, match=f"model.json:{at + 1}: .*{cause}"):
        lines_from(rt.translate, path.parent, ["wij"])
