"""Quicker ways to the same results, put in place of Stanza's slowest Python while it parses.

The functions are private to Stanza, so only the versions that the tests have compared get them.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from reordertools.parsing._spanning import best_heads

TESTED_VERSIONS = ("1.15.1",)


def _best_tree(_: Any, scores: Any) -> Any:
    return np.array(best_heads(np.asarray(scores, np.float64).tobytes(), len(scores)))


def _padded(original: Any, rows: Any, count: int, pad_id: int = 0) -> Any:
    """One tensor from padded rows, where Stanza makes a tensor for each row."""
    import torch

    if count != len(rows) or not all(isinstance(row, list) and row and isinstance(row[0], int) for row in rows):
        return original(rows, count, pad_id)
    width = max(map(len, rows))
    return torch.from_numpy(np.array([row + [pad_id] * (width - len(row)) for row in rows], np.int64))


_SHORTCUTS: list[tuple[str, str, Callable[..., Any]]] = [
    ("stanza.models.depparse.model", "chuliu_edmonds_one_root", _best_tree),
    ("stanza.models.depparse.data", "get_long_tensor", _padded),
    ("stanza.models.pos.data", "get_long_tensor", _padded),
]


@contextmanager
def shortcuts() -> Iterator[None]:
    with ExitStack() as restore:
        if import_module("stanza").__version__ in TESTED_VERSIONS:
            for name, function, quicker in _SHORTCUTS:
                module = import_module(name)
                original = getattr(module, function)
                restore.callback(setattr, module, function, original)
                setattr(module, function, partial(quicker, original))
        if gc.isenabled():  # a batch makes many objects, and each full collection walks all of PyTorch
            restore.callback(gc.enable)
            gc.disable()
        yield
