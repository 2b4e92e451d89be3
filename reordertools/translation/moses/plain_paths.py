"""Plain names for paths that Moses cannot take.

Moses's scripts put paths into shell commands unquoted, and its decoder splits moses.ini lines at spaces.
So such a path is reached through a symbolic link in the user's data folder. The links stay, because
moses.ini names them, and so they are neither in the cache nor among temporary files.
"""

import glob
import hashlib
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path

from reordertools.base.errors import ReorderError
from reordertools.base.io.temporary import data_folder

_PLAIN = re.compile(r"[\w./+@%-]*")
_STEM = "file"


class PlainPaths:
    def __init__(self) -> None:
        self._renamed: dict[str, str] = {}

    def folder(self, path: str) -> str:
        if _is_plain(path):
            return path
        path = os.path.abspath(path)
        os.makedirs(path, exist_ok=True)
        return _link(path, self._place_for("folder", path))

    def prefix(self, path: str) -> str:
        """A file, or the start of several files' names. They need not exist yet."""
        if _is_plain(path):
            return path
        if path.endswith("/"):
            return os.path.join(self.folder(path), "")
        path = os.path.abspath(path)
        folder, name = os.path.split(path)
        if _PLAIN.fullmatch(name):
            return os.path.join(self.folder(folder), name)
        place = self._place_for("prefix", path)
        os.makedirs(place, exist_ok=True)
        plain = os.path.join(place, _STEM + (".gz" if name.endswith(".gz") else ""))
        self._renamed[plain] = path
        self.settle()
        return plain

    def settle(self) -> None:
        """Move what Moses wrote under a plain name to its real one, and link what is new there."""
        for plain, real in self._renamed.items():
            for written in glob.glob(glob.escape(plain) + "*"):
                if not os.path.islink(written):
                    shutil.move(written, real + written.removeprefix(plain))
            for existing in glob.glob(glob.escape(real) + "*"):
                _link(existing, plain + existing.removeprefix(real))

    def moses_scripts(self, scripts: str) -> str:
        """Moses's scripts find each other by their real paths, so a link would not do: they are copied."""
        scripts = os.path.realpath(scripts)
        if _PLAIN.fullmatch(scripts):
            return scripts
        place = self._place_for("moses", scripts)
        for part in ("training", "generic"):
            shutil.copytree(os.path.join(scripts, part), os.path.join(place, "scripts", part), dirs_exist_ok=True)
        _link(os.path.join(os.path.dirname(scripts), "bin"), os.path.join(place, "bin"))
        return os.path.join(place, "scripts")

    def _place_for(self, kind: str, path: str) -> str:
        # If the data folder's own path is not plain, the nearest folder above the path that is plain serves.
        above = next(filter(_PLAIN.fullmatch, map(str, Path(path).parents)))
        for home in filter(_PLAIN.fullmatch, (data_folder("paths"), f"{above}/.reordertools-paths-{os.getuid()}")):
            with suppress(OSError):
                os.makedirs(home, mode=0o700, exist_ok=True)
                if os.stat(home).st_uid == os.getuid():
                    return os.path.join(home, f"{kind}-{hashlib.sha256(os.fsencode(path)).hexdigest()[:12]}")
        raise ReorderError(f"Moses cannot take the path {path}; set XDG_DATA_HOME to a folder with a plain name")


def _is_plain(path: str) -> bool:
    """Such a path stays as it was written, as it would in Moses's own moses.ini."""
    return bool(_PLAIN.fullmatch(path if os.path.isabs(path) else os.path.join(os.getcwd(), path)))


def _link(target: str, link: str) -> str:
    if not os.path.islink(link):
        os.symlink(target, link)
    return link
