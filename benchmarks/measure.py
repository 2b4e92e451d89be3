"""Running a shell command for its time, memory and temporary files."""

import os
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

SHARED = Path(os.environ.get("SHARED") or Path(__file__).parents[2] / "shared").resolve()
_PEER_NAMES = ("MOSES", "BTG", "FAST_ALIGN", "GIZA")
_PEERS = {name: Path(os.environ[name]).resolve() for name in _PEER_NAMES if os.environ.get(name)}
WORKS = [Path(os.environ[name]).resolve() for name in ("MOSES_WORK", "NGRAM_WORK") if os.environ.get(name)]
KEEP = Path(os.environ["KEEP"]).resolve() if os.environ.get("KEEP") else None
TUNINGS = int(os.environ.get("TUNINGS") or 3)
_ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}


class Cost(NamedTuple):
    wall: float
    cpu: float
    memory: float  # MB: the peak of the sum over all processes; only if watched
    temporary: float  # MB
    output: str


class Corpus(NamedTuple):
    source: Path
    target: Path
    links: Path

    @classmethod
    def named(cls, name: str, part: str = "train") -> "Corpus":
        return cls(*(SHARED / "corpora" / name / f"{part}.{end}" for end in (*name.split("-")[:2], "links")))

    @property
    def trees(self) -> Path:
        return Path(f"{self.source}.conllu.gz")

    @property
    def flags(self) -> str:
        return shlex.join(f"--{name}={path}" for name, path in self._asdict().items())


def quoted(path: Path) -> str:
    return shlex.quote(str(path))


def peer(name: str) -> str | None:
    if name not in _PEERS:
        print(f"{name} is not set, so there is no peer to compare with.\n")
    return quoted(_PEERS[name]) if name in _PEERS else None


def measure(script: str, one_core: bool = False, watch: Path | None = None) -> Cost:
    """With `watch`, memory and that folder's size are sampled, which takes a little time itself.

    Memory is the sum over all processes, with a page that they share counted once.
    """
    pin = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if one_core else []
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    memory = temporary = 0
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(
            [*pin, "bash", "-eo", "pipefail", "-c", script], stdout=output, stderr=errors, env=_ENVIRONMENT
        )
        while watch and process.poll() is None:
            with suppress(psutil.Error, OSError):
                family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
                memory = max(memory, sum(one.memory_full_info().pss for one in family))
                temporary = max(temporary, _bytes_held(watch, family))
            time.sleep(min(1, 0.1 + (time.perf_counter() - start) / 100))
        status = process.wait()
        wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
        output.seek(0)
        errors.seek(0)
        if status:
            sys.exit(f"Failed: {script}\n{errors.read()[-2000:]}")
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return Cost(wall, cpu, memory / 2**20, temporary / 2**20, output.read())


def _bytes_held(folder: Path, processes: list[psutil.Process]) -> int:
    """Of the files in the folder, with those that have no name and are only open."""
    opened = (link for one in processes for link in Path(f"/proc/{one.pid}/fd").glob("*"))
    inside = [link for link in opened if link.readlink().is_relative_to(folder.resolve())]
    return sum({status.st_ino: status.st_size for status in map(Path.stat, [*folder.rglob("*"), *inside])}.values())


def fastest(script: str, times: int = 3, one_core: bool = False) -> Cost:
    return min(measure(script, one_core) for _ in range(times))


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )


def ratio(theirs: float | None, ours: float) -> str:
    return "no peer" if theirs is None else f"{theirs / ours:.1f}×"
