"""Which of a training run's lexicons are ours to rebuild. Moses keeps any that it finds, even of another corpus.

The note `lex-made.json`, in the model's folder, has the hash of each lexicon that step 4 wrote, and the sizes and dates
of the corpus that it read. A lexicon with another hash is the user's.
"""

import hashlib
import os
from collections.abc import Sequence
from typing import Any

from reordertools.storage.versions import versioned_file, write_versioned

FORMAT = "reordertools lexicon note"
VERSION = 1


class Lexicons:
    """The two files of one pair of factors, as they are before step 4."""

    def __init__(self, paths: Sequence[str], model_dir: str) -> None:
        self.paths = paths
        name, dot, factors = os.path.splitext(os.path.basename(paths[0]))[0].partition(".")
        self._note = os.path.join(model_dir, f"{name}-made{dot}{factors}.json")  # which `lex.*` does not match
        found, self._corpus = list(filter(os.path.exists, paths)), None
        self.ours: list[str] = []
        if os.path.exists(self._note):
            damaged = "this note of an earlier step is damaged; delete it and the lexicons"
            with versioned_file(self._note, FORMAT, VERSION, damaged) as fields:
                hashes, self._corpus = dict(fields["hashes"]), fields["corpus"]
            self.ours = [path for path in found if hashes.get(os.path.basename(path)) == _hash_of(path)]
        elif found:
            from reordertools.system.migrations import lexicons_before_notes

            self.ours = lexicons_before_notes(found, model_dir)
        self.users = [path for path in found if path not in self.ours]

    def are_stale(self, corpus: dict[str, Any]) -> bool:
        """Whether we made them from other files than those with these stamps."""
        return bool(self.ours) and corpus != self._corpus

    def record(self, corpus: dict[str, Any]) -> None:
        """Note that step 4 has made all but the user's files, from the corpus with these stamps."""
        made = (path for path in self.paths if path not in self.users and os.path.exists(path))
        hashes = {os.path.basename(path): _hash_of(path) for path in made}
        write_versioned(self._note, FORMAT, VERSION, {"hashes": hashes, "corpus": corpus})


def _hash_of(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
