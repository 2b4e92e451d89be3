from collections.abc import Callable, Iterable, Iterator

BLOCK_BYTES: int

class RunEncoder:
    def __init__(self, sink: Callable[[bytes, bytes], None], width: int) -> None: ...
    def write(self, records: Merge) -> None: ...
    def flush(self) -> None: ...

class Merge:
    width: int
    def __init__(
        self, sources: Iterable[Iterator[bytes]], width: int, low: bytes = b"", high: bytes | None = None
    ) -> None: ...
