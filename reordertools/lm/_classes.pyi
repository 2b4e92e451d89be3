from collections.abc import Iterable, Sequence

def induce_classes(
    sentences: Iterable[Sequence[int]], words: int, classes: int, rounds: int = 8
) -> list[int]: ...
