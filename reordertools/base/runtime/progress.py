"""Progress bars, and the lines that report an experiment's stages. The command line turns bars on, not the library."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

T = TypeVar("T")

_enabled = False
_say: Callable[[str], None] | None = None
_BAR = "{bar:20} {n} of {total} steps, {elapsed}  {desc}"


def enable(say: Callable[[str], None], bars: bool) -> None:
    global _enabled, _say
    _enabled, _say = bars, say


def expect_typing() -> None:
    """A bar would be drawn over what is typed."""
    global _enabled
    _enabled = False
    if _say:
        _say("reading standard input: type lines and end with Ctrl-D, or see --help")


def shows_bars() -> bool:
    return _enabled


def new_bar(**options: Any) -> Any:
    """A tqdm bar that leaves no trace, or None if bars are off."""
    if not _enabled:
        return None
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its monitor thread would be running when workers fork
    return tqdm(leave=False, **options)


def track(
    items: Iterable[T], unit: str, done: Callable[[], int] | None = None, total: int | None = None
) -> Iterator[T]:
    """Yield the items. The bar shows `done()`, or else the number of items."""
    bar = new_bar(unit=f" {unit}", total=total, delay=0.5, unit_scale=total is None)
    if bar is None:
        yield from items
        return
    with bar:
        for item in items:
            yield item
            bar.disable = not _enabled
            bar.update(done() - bar.n if done else 1)


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds < 100 else f"{seconds / 60:.1f} min"


class Stages:
    """A stage's time is that in which any of its steps ran. Stages may run side by side."""

    def __init__(self, write: Callable[[str], None], verbose: bool = False) -> None:
        self._write = write
        self._verbose = verbose
        self._bar: Any = None
        self._left: Counter[str] = Counter()
        self._running: Counter[str] = Counter()
        self._seconds: dict[str, float] = defaultdict(float)
        self._last_tick = time.monotonic()

    def say(self, message: str) -> None:
        with nullcontext() if self._bar is None else self._bar.external_write_mode():
            self._write(message)

    def detail(self, message: str) -> None:
        if self._verbose:
            self.say(message)

    def took(self, seconds: float, stage: str) -> None:
        self.say(f"{duration(seconds):>9}  {stage}")

    @contextmanager
    def counting(self, stage_of_each_step: Sequence[str]) -> Iterator[None]:
        self._left, self._running = Counter(stage_of_each_step), Counter()
        self._bar = new_bar(total=len(stage_of_each_step), bar_format=_BAR, dynamic_ncols=True)
        try:
            with nullcontext() if self._bar is None else self._bar:
                yield
        finally:
            self._bar = None

    def started(self, stage: str) -> None:
        self.tick()
        self._running[stage] += 1

    def ended(self, stage: str, is_timed: bool) -> None:
        """A step is timed if it was `started`. A stage without one gets no line."""
        self.tick(1)
        self._running[stage] -= is_timed
        self._left[stage] -= 1
        if not self._left[stage] and stage in self._seconds:
            self.took(self._seconds.pop(stage), stage)

    def tick(self, steps: int = 0) -> None:
        earlier, self._last_tick = self._last_tick, time.monotonic()
        for stage in +self._running:
            self._seconds[stage] += self._last_tick - earlier
        if self._bar is not None:
            self._bar.n += steps
            self._bar.set_description_str("; ".join(+self._running))
