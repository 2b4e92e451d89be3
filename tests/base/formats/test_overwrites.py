"""No output destroys an input or another output, whatever names the files go by."""

import os
import shutil

import pytest
from support import DATA, EXAMPLES, run, shell

import reordertools as rt

pytestmark = pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")
CORPUS = "--source s --target t --links a"


@pytest.fixture
def folder(tmp_path):
    copies = {"s": "test.nl", "t": "test.en", "u": "test.en", "a": "test.links", "trees": "test.nl.conllu"}
    for name, example in (copies | {"f.part0": "en-nl.A3.final", "r": "nl-en.A3.final"}).items():
        shutil.copy(EXAMPLES / example, tmp_path / name)
    shutil.copy(DATA / "preorderer-v1-text.model", tmp_path / "learned")
    shutil.copytree(DATA / "ngram-v1", tmp_path / "ngram")
    rt.estimate_lm(EXAMPLES / "train.en", tmp_path / "lm", order=1)
    rt.reorder_source(tmp_path / "trees", tmp_path / "order", model="full", format="order")
    (tmp_path / "weights").write_text("1\n" * 50)
    (tmp_path / "stanza").mkdir()
    (tmp_path / "stanza" / "resources.json").write_text("{}")
    (tmp_path / "soft").symlink_to("a")
    (tmp_path / "here").symlink_to(".")
    os.link(tmp_path / "a", tmp_path / "hard")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        f"tuples {CORPUS} -o t",
        f"tuples {CORPUS} --format source -o t",
        f"table {CORPUS} -o soft",
        f"table {CORPUS} -o hard",
        f"table {CORPUS} -o here/a",
        f"table {CORPUS} -o missing/../a",
        f"table {CORPUS} --instance-weights weights -o weights",
        f"phrases {CORPUS} -o hard",
        f"phrases {CORPUS} --reordering-table wbe t",
        f"phrases {CORPUS} --lexicon new -o here/new.e2f",
        f"check {CORPUS} -o s",
        f"show {CORPUS} -o a",
        "show --trees trees --model learned -o learned",
        "lm t -o ./t",
        "lm -o t < t",
        "lm t >> t",
        "words --lm lm t -o lm",
        "words --lm lm t --n-best 2 -o t",
        "score --links a -o a",
        "score --reference t u -o t",
        "learn --source s --links a -o s",
        "learn --like trees -o trees",
        "learn --rules learned -o learned",
        "compare --reference t u --html t",
        "compare --reference t u -o u",
        "compare --reference t u --html new -o here/new",
        "compare --reference t u --html s >> s",
        "align --source s --target t -o s",
        "align --source s --target t --save-model t",
        "align --source s --target t --save-model new -o here/new",
        "align --source s --target t --model learned -o learned",
        "align -o s < s",
        "score --gold a -o a",
        f"show {CORPUS} --gold u -o u",
        "align --giza f r -o f.part0",
        "permute --order order s -o order",
        "permute --order order s >> s",
        "parse --lang nl s -o s",
        "parse --lang nl --stanza-dir stanza s -o stanza/resources.json",
        "source trees -o trees",
        "source --model learned s -o learned",
        "source --model learned s --order s",
        "source trees --format order --order new -o ./new",
        "ngram translate --model ngram s -o ngram/model.json",
    ],
)
def test_an_output_that_would_destroy_a_file_is_refused(line, folder):
    before = contents(folder)
    if {"<", ">>"}.isdisjoint(line.split()):
        said = run(*line.split(), cwd=folder, status=2).err
    else:
        result = shell(f"reordertools {line}", folder)
        assert result.returncode == 2
        said = result.stderr
    (message,) = said.splitlines()
    assert message.endswith(("name another output file", "a file of its own", "name it with -o"))
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("permute --order order s", "s"),
        ("permute --order order < s", "s"),
        ("permute --order order --format links a", "a"),
        ("source --model learned s", "s"),
        ("source --model full --format conllu trees", "trees"),
        ("words --lm lm t", "t"),
        (f"tuples {CORPUS} --format source", "s"),
    ],
)
def test_a_file_is_filtered_in_place(line, name, folder):
    expected = shell(f"reordertools {line}", folder).stdout
    assert expected != (folder / name).read_text()
    assert shell(f"reordertools {line} -o {name}", folder).returncode == 0
    assert (folder / name).read_text() == expected


def test_the_library_refuses_too_and_knows_an_open_file(tmp_path):
    (text := tmp_path / "text").write_text("a b\n")
    with text.open("rb") as opened, pytest.raises(rt.OptionError) as refused:
        rt.estimate_lm(opened, text)
    assert str(refused.value) == (
        f"{text}: writing the language model here would destroy the text; name another output file"
    )


def test_a_device_may_be_named_twice():
    assert not run("source", os.devnull, "-o", os.devnull, "--order", os.devnull).err


def test_training_keeps_another_programs_model(tmp_path):
    (tmp_path / "model.json").write_text('{"format": "layers-model"}')
    assert "which is not ours" in run("ngram", "train", "--model", tmp_path, input="a\tx\t0-0\n", status=1).err
    assert contents(tmp_path) == {tmp_path / "model.json": b'{"format": "layers-model"}'}


@pytest.mark.parametrize(("tool", "model"), [(["translate"], "system-v2"), (["ngram", "translate"], "ngram-v2")])
def test_a_translation_does_not_replace_its_source(tool, model, tmp_path):
    (text := tmp_path / "text").write_text("wij steunen dit plan .\n")
    result = run(*tool, "--model", DATA / model, text, "-o", text, status=2)
    assert "writing the translation here would destroy the source text" in result.err
    assert text.read_text() == "wij steunen dit plan .\n"
