"""Which files are the user's, and the checks that an experiment would destroy none of them. These change nothing."""

import os
import stat
from collections.abc import Iterable, Sequence
from pathlib import Path

from reordertools.base.errors import OptionError
from reordertools.base.io.output import Several, refuse_overwrites
from .aligning import LINKS
from .migrations import open_ledger
from .runner.ledger import LEDGER, Ledger
from .runner.steps import Step, UserInput, UserOutput, log_name
from .settings import PARTS, Settings
from .stage import Files


def open_work_folder(settings: Settings, files: dict[str, list[Files]]) -> tuple[Ledger, list[str]]:
    """The ledger, and the user's files that the run reads. Links that we made are taken out of `files`.

    With `--corpus data/train --work .`, they lie where the user's would.
    """
    beside = [] if settings.links else [(one, one.pop("links")) for one in files.get("train", []) if "links" in one]
    corpora = [one for several in files.values() for one in several]
    inputs = list(filter(None, [settings.like, *(path for one in corpora for path in one.values()), *settings.mono]))
    ledger = open_ledger(settings.work, [*inputs, *settings.flag_files])
    for train, links in beside:
        if not (ledger.has_read(train["src"]) and ledger.is_ours(ledger.name_of(links))):
            train["links"] = links
            inputs.append(links)
    is_fed_back = settings.links and ledger.name_of(settings.links) == LINKS and ledger.is_ours(LINKS)
    if is_fed_back and files.keys() == set(PARTS):  # no pair is cut off, so they are only copied onto themselves
        inputs.remove(settings.links)
    ledger.disown(inputs)
    return ledger, inputs


def disown_links_of_another_corpus(ledger: Ledger) -> None:
    """Links beside a corpus that we never read may have been put there with it, even if they equal ours."""
    beside = Path(ledger.work, LINKS).parent.glob(f"{Path(LINKS).stem}.*")
    if any(ledger.name_of(path) not in ledger.files and not ledger.has_read(path) for path in map(str, beside)):
        ledger.disown([str(ledger.work / LINKS)])


def names_written(steps: Sequence[Step]) -> list[str]:
    return [name for step in steps for name in step.outputs] + [log_name(s.name) for s in steps if not s.is_quick]


def require_inputs_spared(ledger: Ledger, steps: Sequence[Step], inputs: Sequence[str]) -> None:
    # Steps share files by hard links, and replace each name on its own. So only a symbolic link makes two names one.
    written = {ledger.work / name for name in names_written(steps)}
    linked = {path for path in written if path.is_file() and path.stat().st_nlink > 1}
    for group in (written - linked, *([path] for path in linked)):
        refuse_overwrites({"corpus": Several(inputs)}, {"experiment (WORK)": Several(group)})


def require_room_for_flags(settings: Settings, ledger: Ledger, steps: Sequence[Step], inputs: Sequence[str]) -> None:
    """A file that a flag writes must be none that any step reads or makes. `steps` are all that there could be."""
    written = {
        f"output of {flags.setting}": Several(file for file in flags.files if isinstance(file, UserOutput))
        for flags in settings.flags.values()
    }
    read = Several({file for step in steps for file in step.files(UserInput)})
    refuse_overwrites({"corpus": Several(inputs), "experiment's input": read}, written)
    ours = {LEDGER, *ledger.files, *names_written(steps)}
    for kind, paths in written.items():
        for path in map(str, paths):
            name = Path(ledger.name_of(path))
            if not ours.isdisjoint([str(name), *(f"{folder}/" for folder in name.parents)]):
                raise OptionError(f"{path}: the {kind} would take the place of a file of the experiment; name another")


def withheld_permissions(inputs: Iterable[str], work: str) -> int:
    """Return a umask for `work`, so that nobody can read it who cannot read each of its inputs.

    An input is also private if a folder above it is. A folder that is above `work` too protects both alike.
    """
    place, folder = Path(os.path.realpath(work)), os.stat(work)
    group = folder.st_gid if folder.st_mode & stat.S_ISGID else os.getegid()  # of new files
    withheld = 0
    for path in map(Path, map(os.path.realpath, filter(os.path.exists, inputs))):
        needed = {path: stat.S_IROTH} | {one: stat.S_IXOTH for one in path.parents if not place.is_relative_to(one)}
        for step, bit in needed.items():
            status = step.stat()
            if not status.st_mode & bit:
                withheld |= stat.S_IRWXO
            if not status.st_mode & (bit << 3 if status.st_gid == group else bit):
                withheld |= stat.S_IRWXG
    return withheld
