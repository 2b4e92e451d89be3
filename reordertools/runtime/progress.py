"""Progress bars. They are off until the command line turns them on, so the library prints nothing."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

_enabled = False


def enable() -> None:
    global _enabled
    _enabled = True


def track(
    items: Iterable[T], unit: str, done: Callable[[], int] | None = None, total: int | None = None
) -> Iterator[T]:
    """Yield the items. The bar shows `done()`, or else the number of items."""
    if not _enabled:
        yield from items
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its monitor thread would be running when workers fork
    with tqdm(unit=f" {unit}", total=total, delay=0.5, leave=False, unit_scale=total is None) as bar:
        for item in items:
            yield item
            bar.update(done() - bar.n if done else 1)
