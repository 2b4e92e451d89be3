"""Running the steps that are out of date, a few at a time, each in a draft folder and with a log."""

import os
import shlex
import time
from collections.abc import Sequence
from dataclasses import asdict, is_dataclass
from functools import partial
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, NamedTuple

from reordertools.errors import ReorderError
from reordertools.runtime.calls import Call
from reordertools.runtime.stages import Stages, duration
from reordertools.workfolder.ledger import DRAFTS, Ledger, Record
from reordertools.workfolder.steps import Step, log_name
from reordertools.workfolder.takeover import inherited_record

_TICK_SECONDS = 0.5
_NICENESS = 5


class StepError(ReorderError):
    def __init__(self, file: Path, reason: str, log: Path) -> None:
        super().__init__(f"failed to make {file} ({reason}); the log is {log}")
        self.reason = reason


class _Started(NamedTuple):
    step: Step
    planned: Record
    since: float


class Runner:
    def __init__(self, ledger: Ledger, root: str, stages: Stages) -> None:
        """`root` is the name for the work folder that actions get."""
        self._ledger, self._root, self._stages = ledger, Path(root), stages
        self._running: dict[Any, _Started] = {}

    def run(self, steps: Sequence[Step], parallel: int = 1) -> None:
        """Run the steps, always starting the first that is ready. After a failure, those that run may finish."""
        waiting = list(steps)
        failures: list[StepError] = []
        self._ledger.remove_drafts()
        try:
            with self._stages.counting([step.stage for step in steps]):
                while self._running or (waiting and not failures):
                    if not failures and len(self._running) < parallel and (step := self._next_ready(waiting)):
                        waiting.remove(step)
                        self._start(step)
                    else:
                        self._stages.tick()
                        failures += filter(None, map(self._reap, wait(list(self._running), _TICK_SECONDS)))
        finally:
            while self._running:
                self._running.popitem()[0].stop()
            self._ledger.remove_drafts()
        self._ledger.save()
        if failures:
            raise failures[0]

    def _next_ready(self, waiting: list[Step]) -> Step | None:
        unfinished = [*waiting, *(started.step for started in self._running.values())]
        missing = {file for step in unfinished for file in step.outputs}
        return next((step for step in waiting if missing.isdisjoint(step.awaited)), None)

    def _start(self, step: Step) -> None:
        ledger = self._ledger
        settings = {name: "" if value is None else str(value) for name, value in step.settings.items()}
        settings |= {flags.setting: shlex.join(flags.words) for flags in step.flags}
        read = ledger.hashes([*step.inputs, *map(ledger.name_of, (*step.outside, *step.programs))])
        planned = Record(settings, read | self._named_in_flags(step), {})
        done = ledger.steps.get(step.name) or inherited_record(ledger, step, planned)
        if done and done[:3] == (settings, planned.read, ledger.hashes([*step.outputs, *done.wrote])):
            ledger.confirm(step.outputs, done)
            self._stages.ended(step.stage, is_timed=False)
            return
        started = _Started(step, planned._replace(read=read), time.monotonic())
        if step.is_quick:
            self._finish(started, self._act(step))
            return
        self._stages.started(step.stage)
        self._stages.detail(f"making {ledger.work / step.name}")
        with ledger.open_log(log_name(step.name)) as log:
            heading = [f"making {step.name}", *(f"{name}={value}" for name, value in settings.items()), ""]
            log.write(os.fsencode("\n".join(heading)))
            gives_way = any(other.step.is_serial for other in self._running.values())
            self._running[Call(partial(self._act_politely if gives_way else self._act, step), log)] = started

    def _named_in_flags(self, step: Step) -> dict[str, str]:
        """The hashes of the files that a step's flags name.

        They are hashed again when the step ends, since a flag such as --save-model names a file to write.
        """
        names = {self._ledger.name_of(path) for flags in step.flags for path in flags.files()}
        return self._ledger.hashes(names - {*step.outputs}, anew=True)

    def _draft(self, step: Step) -> Path:
        """The folder in which a step writes. It is the same in every run, so that a parse finds its checkpoints."""
        return self._root / DRAFTS / step.name.replace("/", ".")

    def _act_politely(self, step: Step) -> object:
        os.nice(_NICENESS)
        return self._act(step)

    def _act(self, step: Step) -> object:
        for name in step.outputs:
            (self._draft(step) / name).parent.mkdir(parents=True, exist_ok=True)
        given = {**step.needs, **step.borrows}
        arguments: dict[str, Any] = {argument: str(self._root / name) for argument, name in given.items()}
        arguments |= {argument: str(self._draft(step) / name) for argument, name in step.makes.items()}
        result = step.action(**arguments | {key: value for flags in step.flags for key, value in flags.options.items()})
        if not (self._draft(step) / step.name).is_file():
            raise ReorderError("the file was not written")
        if is_dataclass(result) and not isinstance(result, type):
            result = asdict(result)
            print("\n".join(f"{name}: {value}" for name, value in result.items()))
        return result

    def _reap(self, call: Any) -> StepError | None:
        started, outcome = self._running.pop(call), call.outcome()
        name, work = started.step.name, self._ledger.work
        self._ledger.close_log(log_name(name))
        if outcome.failure:
            return StepError(work / name, outcome.failure, work / log_name(name))
        self._stages.detail(f"  made {name} in {duration(time.monotonic() - started.since)}, {outcome.megabytes} MB")
        self._finish(started, outcome.result)
        return None

    def _finish(self, started: _Started, result: object) -> None:
        step, planned, _ = started
        record = planned._replace(read=planned.read | self._named_in_flags(step), result=result)
        self._ledger.publish(step.outputs, self._draft(step), record)
        self._stages.ended(step.stage, is_timed=not step.is_quick)
