"""The ledger: which files in a work folder are ours, and what each step read and wrote.

A file's hash is entered before the file takes its place. So whenever a run is killed, all that it left is known.
"""

import os
import shutil
import stat
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from reordertools.base.errors import ReorderError
from reordertools.base.io.streams import hash_of
from reordertools.base.io.temporary import move_whole, writing
from reordertools.base.storage.versions import description_bytes, versioned_fields, write_versioned

FORMAT = "reordertools experiment"
VERSION = 2  # a work folder of version 1 has no ledger; see migrations.py
LEDGER = "ledger.json"
DRAFTS = ".reordertools-drafts"
_DESCRIPTIONS = ("system.json", "model.json", "moses.ini")  # the folder of such a file is a model
_GROWING = "growing"  # stands for the hash of a log while its step runs

_Stamp = tuple[int, int, int] | None


class Record(NamedTuple):
    """Files are named from the work folder, or by their absolute path if they are outside it."""

    settings: dict[str, str]
    read: dict[str, str]
    wrote: dict[str, str]
    result: Any = None  # the step's own figures


def hash_if_file(path: Path) -> str | None:
    return hash_of(path) if path.is_file() else None


def _stamp_of(path: Path) -> _Stamp:
    """What shows cheaply that a file has changed in the course of a run."""
    with suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


class Ledger:
    def __init__(self, work: str) -> None:
        self.work = Path(work)
        self.steps: dict[str, Record] = {}
        self.files: dict[str, list[str]] = {}  # with two hashes while one version replaces another
        self._hashes: dict[str, tuple[_Stamp, str | None]] = {}
        self._withheld = 0
        if os.path.lexists(path := str(self.work / LEDGER)):
            damaged = "this is not an experiment's ledger, or it is damaged; move it, or name another work folder"
            with versioned_fields(path, description_bytes(path, damaged), FORMAT, VERSION, damaged) as stored:
                self.steps = {name: Record(**fields) for name, fields in stored["steps"].items()}
                self.files = {name: list(map(str, hashes)) for name, hashes in stored["files"].items()}
                texts = [text for step in self.steps.values() for part in step[:3] for text in (*part, *part.values())]
                if "\0" in "".join([*texts, *self.files]) or any({"", ".", ".."} & {*n.split("/")} for n in self.files):
                    raise ValueError

    def save(self) -> None:
        steps = {name: record._asdict() for name, record in sorted(self.steps.items())}
        fields = {"files": dict(sorted(self.files.items())), "steps": steps}
        write_versioned(str(self.work / LEDGER), FORMAT, VERSION, fields)
        restrict(self.work / LEDGER, self._withheld)

    def withhold(self, permissions: int) -> None:
        """Take these bits from the modes of our files, now and as they are made."""
        self._withheld = permissions
        for name in filter(self.is_ours, self.files if permissions else ()):
            restrict(self.work / name, permissions)
        self.restrict_folders()

    def restrict_folders(self) -> None:
        """A folder that also holds a file of the user's keeps its mode."""
        ours = {Path(name) for name in (LEDGER, DRAFTS, *self.files)} if self._withheld else set()
        folders = {folder for name in ours for folder in name.parents}
        for folder in folders:
            with suppress(OSError):
                if all(folder / name in ours or folder / name in folders for name in os.listdir(self.work / folder)):
                    restrict(self.work / folder, self._withheld)

    def name_of(self, path: str) -> str:
        real = os.path.realpath(path)
        linked = (name for name in self.files if real.endswith(os.path.basename(name)))
        ours = next((name for name in linked if os.path.realpath(self.work / name) == real), None)
        return ours or real.removeprefix(os.path.join(os.path.realpath(self.work), ""))

    def hashes(self, names: Iterable[str], anew: bool = False) -> dict[str, str]:
        """The hash of each of these files that exists."""
        found = self._expanded(names)
        for name in found:
            stamp = _stamp_of(self.work / name)
            if anew or name not in self._hashes or self._hashes[name][0] != stamp:
                self._hashes[name] = stamp, hash_if_file(self.work / name)
        return {name: digest for name in found if (digest := self._hashes[name][1])}

    def has_read(self, path: str) -> bool:
        name = self.name_of(path)
        return any(name in record.read for record in self.steps.values())

    def is_ours(self, name: str) -> bool:
        """A power cut may leave a file of ours empty, and then there is nothing in it to lose."""
        path, known = self.work / name, self.files.get(name)
        if not known or path.is_symlink() or not path.is_file():
            return False
        return _GROWING in known or not path.stat().st_size or self.hashes([name])[name] in known

    def disown(self, paths: Iterable[str]) -> None:
        """Treat these files as the user's, even if we made them. That lasts only if the run goes on to save."""
        for name in list(map(self.name_of, paths)):
            self.files.pop(name, None)

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse to go on if anything but our own is where these would be written."""
        for name in names:
            within = self._expanded([name]) if (self.work / name).is_dir() else []
            in_the_way = [file for file in within or [name] if not self.is_ours(file)]
            in_the_way += [str(folder) for folder in Path(name).parents if not (self.work / folder).is_dir()]
            for file in in_the_way:
                if os.path.lexists(self.work / file):
                    cause = "it has changed since it was made" if file in self.files else "did not make it"
                    raise ReorderError(
                        f"{self.work / file}: the experiment would replace this, but {cause}; "
                        "move or delete it, or name another work folder"
                    )

    def open_log(self, name: str) -> BinaryIO:
        self.require_free([name])
        self.files[name] = [_GROWING]
        self.save()
        with writing(str(path := self.work / name)):
            path.parent.mkdir(exist_ok=True)
            path.unlink(missing_ok=True)
            return open(path, "xb", buffering=0, opener=partial(os.open, mode=0o666 & ~self._withheld))

    def close_log(self, name: str) -> None:
        self.files[name] = list(self.hashes([name], anew=True).values())

    def publish(self, outputs: Sequence[str], draft: Path, record: Record) -> None:
        """Move a step's draft into the work folder. A file that comes out the same stays as it is."""
        paths = filter(Path.is_file, sorted(draft.rglob("*")))
        new = {str(path.relative_to(draft)): hash_of(path) for path in paths}
        old = self.hashes([*outputs, *new], anew=True)
        self.require_free([*old, *new])
        self.steps[outputs[0]] = record._replace(wrote=new)
        self.files |= {name: [*self.files.get(name, []), digest] for name, digest in new.items()}
        self.save()
        if new != old:
            for name in new:
                restrict(draft / name, self._withheld)
            # The first output describes the others, as `model.json` does, so it goes out first and comes in last.
            kept = {name for name in old if old[name] == new.get(name)}
            kept -= set() if kept == old.keys() else {outputs[0]}
            for name in sorted(old.keys() - kept, key=outputs[0].__ne__):
                self._delete(name)
            for name in sorted(new.keys() - kept, key=outputs[0].__eq__):
                move_whole(draft / name, self.work / name)
        self._hashes |= {name: (_stamp_of(self.work / name), digest) for name, digest in new.items()}
        self.confirm(outputs, self.steps[outputs[0]])
        self.save()

    def confirm(self, outputs: Sequence[str], record: Record) -> None:
        """A step's files are as `record` says, so their earlier versions can be forgotten."""
        self.steps[outputs[0]] = record
        for name in self._expanded(outputs):
            self.files.pop(name, None)
        self.files |= {name: [digest] for name, digest in record.wrote.items()}

    def clean(self, say: Callable[[str], None]) -> None:
        """Delete every file that is still as we made it, and the ledger last.

        A model that has changed stays whole, and so does a folder that is reached through a symbolic link.
        """
        self.save()
        changed = {name for name in self.files if os.path.lexists(self.work / name) and not self.is_ours(name)}
        models = {Path(name).parent for name in self.files if Path(name).name in _DESCRIPTIONS} - {Path()}
        kept = {folder: "a model that has changed" for name in changed for folder in models & {*Path(name).parents}}
        folders = {folder for name in self.files for folder in Path(name).parents[:-1]}
        kept |= {folder: "a link to another folder" for folder in folders if (self.work / folder).is_symlink()}
        for folder in sorted(folder for folder in kept if kept.keys().isdisjoint(folder.parents)):
            say(f"keeping {self.work / folder}, {kept[folder]}")
        for name in sorted(name for name in self.files if kept.keys().isdisjoint(Path(name).parents)):
            if name in changed:
                say(f"keeping {self.work / name}, which has changed since it was made")
            elif self.is_ours(name):
                say(f"deleting {self.work / name}")
                self._delete(name)
        self.remove_drafts()
        say(f"deleting {self.work / LEDGER}")
        self._delete(LEDGER)
        with suppress(OSError):
            self.work.rmdir()

    def _delete(self, name: str) -> None:
        """Delete a file, and the folders that this leaves empty."""
        (self.work / name).unlink(missing_ok=True)
        self.files.pop(name, None)
        self._hashes.pop(name, None)
        with suppress(OSError):
            for folder in Path(name).parents[:-1]:
                with suppress(FileNotFoundError):
                    (self.work / folder).rmdir()

    def remove_drafts(self) -> None:
        shutil.rmtree(self.work / DRAFTS, ignore_errors=True)

    def _expanded(self, names: Iterable[str]) -> list[str]:
        """The names, with each folder replaced by those of our files that are in it."""
        given = set(names)
        folders = tuple(name for name in given if name.endswith("/"))
        return sorted(given.difference(folders) | {name for name in self.files if name.startswith(folders)})


def restrict(path: Path, withheld: int) -> None:
    """Some file systems have no modes, and a link's target is not ours."""
    with suppress(OSError):
        if withheld and not path.is_symlink() and (mode := stat.S_IMODE(path.stat().st_mode)) & withheld:
            path.chmod(mode & ~withheld)
