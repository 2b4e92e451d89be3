from collections.abc import Iterable

def induce_classes(
    sentences: Iterable[Iterable[int]],
    words: int,
    classes: int,
    rounds: int = 8,
    memory: int = ...,
    temp_dir: str | None = None,
) -> list[int]: ...
