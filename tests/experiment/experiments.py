"""Running small experiments, and looking at what they did."""

import os
import re
import shutil
import subprocess
import time
from contextlib import contextmanager, suppress

from support import EXAMPLES, command, run

CORPUS = ["--corpus", EXAMPLES / "train", "--src", "nl", "--tgt", "en"]
SMALL = [*CORPUS, "--reorder", "none", "--tables", "none", "--tune-flags", "--rounds 1"]
SMALL += ["--jobs", "1", "--parallel", "2"]  # workers would take longer to fork than the sample takes to decode
NEW_STEPS = {"aligner/numbers.json", "aligner/train.scores"}  # that a stored work folder lacks


def experiment(folder, *arguments, **options):
    """Only a baseline, unless the arguments name more. `made` has the steps that ran."""
    small = SMALL[2:] if "--corpus" in arguments else SMALL  # a second corpus would be added to the first
    result = run("experiment", *small, "--verbose", *arguments, cwd=folder, **options)
    result.made = set(re.findall(r"(?m)^  made (\S+) in", result.err))
    return result


@contextmanager
def waiting_in_the_aligner(folder, *arguments):
    """A running experiment, and the pipe from which its aligning step has begun to read a model."""
    os.mkfifo(pipe := folder / "pipe")
    words = command("experiment", *arguments, "--align-flags", f"--model '{pipe}'")
    with subprocess.Popen(words, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        held = None
        while not held:
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.01)
            with suppress(OSError):  # nobody reads it yet
                held = os.open(pipe, os.O_WRONLY | os.O_NONBLOCK)
        os.set_blocking(held, True)
        with open(held, "wb", 0) as writer:
            yield process, writer


def copy_sample(folder, parts=("train", "dev", "test"), endings=("nl", "en")):
    folder.mkdir(parents=True, exist_ok=True)
    for name in (f"{part}.{ending}" for part in parts for ending in endings):
        shutil.copyfile(EXAMPLES / name, folder / name)
    return folder / "train"


def raw_lines(name):
    return [line[0].upper() + line[1:].replace(" .", ".") for line in (EXAMPLES / name).read_text().splitlines()]


def write(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
