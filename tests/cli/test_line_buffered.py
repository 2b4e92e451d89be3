"""Another program keeps a tool open, and waits for each answer before it sends more."""

import codecs
import gzip
import os
import select

import preloaded
import pytest
from support import DATA, EXAMPLES, command, run

DUTCH = ["a\n", "\n", *(EXAMPLES / "test.nl").read_text().splitlines(keepends=True)[:3], "# wij\n"]
TREES = [f"{tree}\n\n" for tree in (EXAMPLES / "test.nl.conllu").read_text().split("\n\n")[:3]]
ALIGN = ["align", "--model", DATA / "aligner-v1.model"]
LEARNED = ["source", "--model", DATA / "preorderer-v2.model"]


def answers(arguments, messages):
    with preloaded.started(command(*arguments, "--line-buffered", "-j", 2)) as process:
        for message in messages:
            process.stdin.write(message)
            assert select.select([process.stdout], [], [], 120)[0], f"no answer to {message}"
            yield os.read(process.stdout.fileno(), 1 << 16)
        process.stdin.close()
        assert process.stdout.read() == b""
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("arguments", "messages"),
    [
        (["tokenize", "--lang", "nl", "--pieces", DATA / "pieces-v1.json"], DUTCH),
        (["tokenize", "--lang", "nl", "--undo"], DUTCH),
        (["translate", "--model", DATA / "system-v2"], DUTCH),
        (LEARNED, DUTCH[::-1]),
        (LEARNED, TREES),
        (["source", "-R", 0.5, "--format", "conllu"], TREES),
        (ALIGN, ["a\tb\n", "wij moeten\twe must\n", "\t\n"]),
        (ALIGN, ["\n", "wij moeten ||| we must\n", "wij\twet ||| we\n", "a ||| b\n"]),
    ],
)
def test_each_sentence_is_answered_before_the_next_as_in_a_batch(arguments, messages):
    answered = list(answers(arguments, map(str.encode, messages)))
    assert b"".join(answered).decode() == run(*arguments, input="".join(messages)).out


def test_text_is_parsed_and_answered_line_by_line(stanza_models):
    arguments = ["source", "--model", "full", "--lang", stanza_models[0], "--stanza-dir", stanza_models[1]]
    answered = list(answers(arguments, map(str.encode, DUTCH)))
    assert b"".join(answered).decode() == run(*arguments, input="".join(DUTCH)).out


@pytest.mark.parametrize(("mark", "encoding"), [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le")])
def test_a_byte_order_mark_and_crlf_hold_no_answer_back(mark, encoding):
    messages = [mark + "é.\r\n".encode(encoding), "b\r\n".encode(encoding)]
    assert list(answers(["tokenize", "--lang", "fr", "--reversible"], messages)) == ["é ￭.\n".encode(), b"b\n"]


def test_compressed_input_is_still_read():
    trees = gzip.compress((EXAMPLES / "train.nl.conllu").read_bytes())
    assert run("source", "--line-buffered", input=trees).out == run("source", input=trees).out


@pytest.mark.parametrize("arguments", [["align"], ["tokenize", "--lang", "en", "--save-truecaser", "t"]])
def test_what_must_read_everything_first_is_refused(arguments, tmp_path):
    assert "--line-buffered" in run(*arguments, "--line-buffered", status=2, cwd=tmp_path).err
