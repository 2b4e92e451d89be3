from collections.abc import Iterable

from reordertools.alignment.agreement.batches import Side

class Spellings:
    def __init__(self, spellings: Iterable[bytes]) -> None: ...

def find_lookalikes(source: Side, sources: Spellings, target: Side, targets: Spellings) -> bytes: ...
