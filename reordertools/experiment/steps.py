"""Running the steps that are out of date, a few at a time, each with its log.

As in make, a step is out of date if a file that it needs is newer than one that it makes. A setting is a file too,
which changes only when its value does.
"""

import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import Popen
from typing import NamedTuple

from reordertools.errors import OptionError, ReorderError
from reordertools.runtime.programs import start_program

Say = Callable[[str], None]

TOOL = '"$PYTHON" -P -m reordertools'
_POLL_SECONDS = 0.02
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Step(NamedTuple):
    """Files are named from the work folder. `settings/NAME` stands for a setting.

    The action is a function, or a bash script. A script finds the work folder in $W and its file in $OUT, and must
    make that whole or not at all.
    """

    file: str
    needs: Sequence[str]
    action: str | Callable[[], None]
    also_makes: Sequence[str] = ()
    is_quiet: bool = False  # for a function that only copies


def setting(*names: str) -> list[str]:
    return [f"settings/{name}" for name in names]


def log_name(file: str) -> str:
    return f"logs/{file.replace('/', '.')}.log"


def printed_lines(log: Path) -> list[str]:
    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
    return [line for line in lines if line.strip() and not line.startswith("+")]  # + marks the commands


def needed_for(goals: Iterable[str], steps: Sequence[Step]) -> list[Step]:
    """In the order of `steps`. A file that no step makes is a setting, or was staged."""
    makers = {file: step for step in steps for file in (step.file, *step.also_makes)}
    needed, waiting = set(), list(goals)
    for goal in waiting:
        if goal not in makers and not goal.startswith("given/"):
            raise OptionError(f"no step of this experiment makes {goal}")
    while waiting:
        if (step := makers.get(waiting.pop())) and step.file not in needed:
            needed.add(step.file)
            waiting += step.needs
    return [step for step in steps if step.file in needed]


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds < 100 else f"{seconds / 60:.1f} min"


class _Started(NamedTuple):
    step: Step
    process: Popen[bytes]
    since: float


class Runner:
    def __init__(self, work: str, environment: Mapping[str, str], say: Say) -> None:
        self._work = Path(work)
        self._environment = {"PYTHON": sys.executable, "W": os.path.abspath(work), **environment}
        self._say = say
        self._running: list[_Started] = []

    def run(self, steps: Sequence[Step], values: Mapping[str, str], parallel: int = 1) -> None:
        """Of the steps that can start, the first does. After a failure, those that are running may finish.

        `values` has each setting's.
        """
        self._store_settings(steps, values)
        waiting = list(steps)
        failures: list[ReorderError] = []
        try:
            while self._running or (waiting and not failures):
                if not failures and len(self._running) < parallel and (step := self._next_ready(waiting)):
                    waiting.remove(step)
                    if self._is_out_of_date(step):
                        self._start(step)
                else:
                    time.sleep(_POLL_SECONDS)
                    failures += [failure for started in list(self._running) if (failure := self._reap(started))]
        finally:
            self._stop_all()
        if failures:
            raise failures[0]

    def _store_settings(self, steps: Sequence[Step], values: Mapping[str, str]) -> None:
        for name in {need for step in steps for need in step.needs if need.startswith("settings/")}:
            path = self._work / name
            value = os.fsencode(values[path.name] + "\n")
            if not path.exists() or path.read_bytes() != value:
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(value)

    def _next_ready(self, waiting: list[Step]) -> Step | None:
        unfinished = [*waiting, *(started.step for started in self._running)]
        missing = {file for step in unfinished for file in (step.file, *step.also_makes)}
        return next((step for step in waiting if missing.isdisjoint(step.needs)), None)

    def _is_out_of_date(self, step: Step) -> bool:
        made = [self._work / file for file in (step.file, *step.also_makes)]
        if not all(path.exists() for path in made):
            return True
        oldest = min(path.stat().st_mtime_ns for path in made)
        return any((self._work / need).stat().st_mtime_ns > oldest for need in step.needs)

    def _start(self, step: Step) -> None:
        """A function runs here and now, so it must be quick."""
        path, log_path = self._work / step.file, self._work / log_name(step.file)
        path.parent.mkdir(parents=True, exist_ok=True)
        say: Say = (lambda _: None) if step.is_quiet else self._say
        say(f"making {path}")
        since = time.monotonic()
        if not isinstance(step.action, str):
            step.action()
            say(f"  made {step.file} in {duration(time.monotonic() - since)}")
            return
        log_path.parent.mkdir(exist_ok=True)
        environment = {**self._environment, "OUT": os.path.abspath(path)}
        with open(log_path, "wb") as log:
            process = start_program(["bash", "-exo", "pipefail", "-c", step.action], environment, log)
        self._running.append(_Started(step, process, since))

    def _reap(self, started: _Started) -> ReorderError | None:
        """Report on a step if it has ended, and return its failure."""
        ended, status, usage = os.wait4(started.process.pid, os.WNOHANG)
        if not ended:
            return None
        started.process.returncode = os.waitstatus_to_exitcode(status)
        self._running.remove(started)
        _close(started.process)
        file = started.step.file
        if status:
            self._discard(started.step)
            return StepError(self._work / file, self._work / log_name(file))
        memory = usage.ru_maxrss * _MAXRSS_BYTES >> 20
        self._say(f"  made {file} in {duration(time.monotonic() - started.since)}, {memory:,} MB")
        return None

    def _stop_all(self) -> None:
        while self._running:
            started = self._running.pop()
            _close(started.process)
            self._discard(started.step)

    def _discard(self, step: Step) -> None:
        """A user's own command may have left half a file, which would pass for a new one."""
        if not self._is_out_of_date(step):
            with suppress(OSError):
                (self._work / step.file).unlink()


class StepError(ReorderError):
    def __init__(self, file: Path, log: Path) -> None:
        printed = printed_lines(log)
        self.reason = printed[-1] if printed else "it printed nothing"
        super().__init__(f"failed to make {file} ({self.reason}); the log is {log}")


def _close(process: Popen[bytes]) -> None:
    with process:  # closes its input, which stops all that it started, and waits
        pass
