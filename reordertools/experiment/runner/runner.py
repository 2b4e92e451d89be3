"""Running the steps that are out of date, a few at a time, each in a draft folder and with a log."""

import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import asdict, is_dataclass
from functools import partial
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, NamedTuple

from reordertools.base.errors import ReorderError, warn
from reordertools.base.runtime.calls import Call
from reordertools.base.runtime.progress import Stages, duration
from reordertools.experiment.migrations import inherited_record
from .ledger import DRAFTS, Ledger, Record
from .steps import Input, Mentioned, Output, Reused, Step, UserFile, UserOutput, log_name, placed

_TICK_SECONDS = 0.5
_NICENESS = 5
_CHANGED = "changed while it was read"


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
            self._ledger.restrict_folders()
        self._ledger.save()
        if failures:
            raise failures[0]

    def _next_ready(self, waiting: list[Step]) -> Step | None:
        unfinished = [*waiting, *(started.step for started in self._running.values())]
        missing = {file for step in unfinished for file in step.outputs}
        return next((step for step in waiting if missing.isdisjoint(step.awaited)), None)

    def _start(self, step: Step) -> None:
        ledger, settings = self._ledger, step.recorded_settings()
        planned = Record(settings, self._hashes(step), {})
        done = ledger.steps.get(step.name) or inherited_record(ledger, step, planned)
        if done and done[:3] == (settings, planned.read, ledger.hashes([*step.outputs, *done.wrote])):
            ledger.confirm(step.outputs, done)
            self._stages.ended(step.stage, is_timed=False)
            return
        started = _Started(step, planned, time.monotonic())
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

    def _hashes(self, step: Step) -> dict[str, str]:
        """The hashes of a step's inputs. What it writes for the user counts too, so that a lost file is made again."""
        return self._ledger.hashes([*step.files(Input), *self._names(step, UserFile).difference(step.outputs)])

    def _names(self, step: Step, kind: type[UserFile]) -> set[str]:
        return {self._ledger.name_of(path) for path in step.files(kind) if os.path.exists(path)}

    def _as_read(self, step: Step, before: Mapping[str, str]) -> dict[str, str]:
        """The hashes to record when a step ends. An input that changed meanwhile gets one that no file has.

        A file that a command only mentions is that command's own if it is new, or changed under the last run too.
        """
        after, earlier = self._hashes(step), self._ledger.steps.get(step.name)
        own = self._names(step, UserOutput) | {
            name
            for name in self._names(step, Mentioned)
            if name not in before or (earlier and earlier.read.get(name) == _CHANGED)
        }
        changed = sorted(name for name in {*before, *after} - own if before.get(name) != after.get(name))
        for name in changed:
            warn(f"{self._ledger.work / name} changed while {step.name} was made from it; run the experiment again")
        return after | dict.fromkeys(changed, _CHANGED)

    def _draft(self, step: Step) -> Path:
        """The folder in which a step writes. It is the same in every run, so that a parse finds its checkpoints."""
        return self._root / DRAFTS / step.name.replace("/", ".")

    def _act_politely(self, step: Step) -> object:
        os.nice(_NICENESS)
        return self._act(step)

    def _act(self, step: Step) -> object:
        (self._root / DRAFTS).mkdir(mode=0o700, exist_ok=True)  # a draft gets its own mode only when it is published
        for name in step.outputs:
            (self._draft(step) / name).parent.mkdir(parents=True, exist_ok=True)
        places = {Input: self._root, Reused: self._root, Output: self._draft(step)}
        result = placed(step.action, lambda file: str(places[type(file)] / file if type(file) in places else file))()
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
        record = planned._replace(read=self._as_read(step, planned.read), result=result)
        self._ledger.publish(step.outputs, self._draft(step), record)
        self._stages.ended(step.stage, is_timed=not step.is_quick)
