"""Taking over a work folder of version 1, which has a manifest, logs and a file for each setting, but no ledger."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from fnmatch import filter as matching
from pathlib import Path

from .runner.ledger import Ledger, Record, hash_if_file
from .runner.steps import Input, Step, log_name

_RECORD = "version 1"
_MANIFEST = "given/manifest.json"
_SOURCE_MODELS = ("limited", "full", "readoff", "collins", "learned", "like")
_FOLDERS = ("given", "data", "original", *_SOURCE_MODELS, "filters", "ngram", "moses", "system", "settings")
_PART = "(train|dev|test)"
_MODEL = r"(?:model\.json|[a-z-]+\.[0-9a-f]{16}\.(?:arpa|txt)\.gz)"
_SETTING = "[A-Z]+_FLAGS|R|RAW|LIKE|GIZA|STANZA_DIR|PARSE_LANG|LM_ORDER|LEARN_FROM|VARIANTS|TUNINGS|TOKENIZE|DECODER"
# Files without a log of their own, each with a pattern for the steps whose logs account for it.
_MADE_WITH = {
    r"given/raw/truecaser\.(src|tgt)": r"given/raw/train.\1.tokens",
    rf"learned/{_PART}\.input": "learned/model",
    rf"original/({_PART}\.src|train\.links|test\.order)": "*/baseline/*",
    r"original/train\.(src|links)": "filters/*",
    r"moses/giza/.*": "data/train.links",
    rf"(ngram/[^/]+)/(model/{_MODEL}|reordering-table\.[\w-]+\.gz)": r"\1/model/model.json",
    rf"(ngram/[^/]+)/model\.(\d+)/{_MODEL}": r"\1/tuned.\2",
    rf"moses/({_PART}\.tgt|text\.\w+/{_PART}\.src)": "moses/*",
    r"(moses/text\.\w+)/(train\.tgt|train\.links|model/.*)": r"\1/trained",
    r"(moses/[^/]+)/reordering-table\.[\w-]+\.gz": r"\1/moses.ini",
    r"(moses/[^/]+)/(filtered/.*|dev-and-test\.src)": r"\1/filtered.ini",
    r"(moses/[^/]+)/tuning\.(\d+)/.*": r"\1/tuned.\2.ini",
    r"system/(system\.json|preorderer\.model|truecaser\.(src|tgt)\.json|stanza/.*)": "*/dev.1.out",
    rf"system/decoder/({_MODEL}|moses\.ini|\d+\..*)": "*/dev.1.out",
}
_ALWAYS_OURS = rf"{_MANIFEST}|given/(raw/)?{_PART}\.(src|tgt)|given/{_PART}\.(links|conllu)|settings/({_SETTING})"
# These are ours if they have the bytes of a file in `given`.
_COPY = rf"data/({_PART}\.conllu|train\.links)|original/{_PART}\.src|learned/{_PART}\.input|moses/.*train\.(src|tgt)"
_LOG = rf"logs/(given\.(raw\.)?{_PART}|data\.({_PART}|trial)|{'|'.join(_SOURCE_MODELS)}|filters|ngram|moses)\..+\.log"
# Settings that had no file, as the commands in a log show them.
_LOGGED = {
    "MOSES": ("moses/lm.bin", r"\+ (\S+)/bin/build_binary"),
    "WORK": ("moses/lm.bin", r" (\S+)/moses/train\.tgt"),
}


def open_ledger(work: str, inputs: Collection[str]) -> Ledger:
    """The folder's own, or one of what version 1 left there. `inputs` are never adopted."""
    ledger = Ledger(work)
    for name, record in ledger.steps.items():
        # Release 0.1.0 recorded only other metrics. Before it, a given seed went to every run, so those are redone.
        if re.fullmatch(r"ngram/.*/tuned\.\d+", name) and "--seed" not in record.settings.get("TUNE_FLAGS", ""):
            record.settings.setdefault("METRIC", "bleu")
    if ledger.files or not (corpus := _corpus_in_manifest(ledger.work)):
        return ledger
    paths = filter(Path.is_file, ledger.work.glob("logs/*.log"))
    texts = {f"logs/{path.name}": path.read_text("utf-8", "replace") for path in paths}
    logs = {name: text for name, text in texts.items() if text.startswith("+") and re.fullmatch(_LOG, name)}
    ledger.files = {name: [digest] for name, digest in ledger.hashes([*logs, *_made(ledger.work, logs)]).items()}
    read = dict.fromkeys(map(ledger.name_of, corpus), "")
    for name in {*read, *map(ledger.name_of, inputs)}:
        ledger.files.pop(name, None)
    files = ledger.hashes(["settings/"])
    settings = {Path(name).name: (ledger.work / name).read_text("utf-8", "replace")[:-1] for name in files}
    settings["METRIC"] = "bleu"  # the only one that version 1 had
    for setting, (file, pattern) in _LOGGED.items():
        if found := re.search(pattern, logs.get(log_name(file), "")):
            settings[setting] = found[1]
    ledger.steps[_RECORD] = Record(settings, read, ledger.hashes(ledger.files))
    if "moses/giza/train.src" in ledger.files:
        with suppress(OSError):
            (ledger.work / "moses/giza/model").rmdir()  # it was left empty, and a ledger lists only files
    return ledger


def _corpus_in_manifest(work: Path) -> list[str]:
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        files = [path for _, states in json.loads((work / _MANIFEST).read_bytes())[0] for path, _, _ in states]
        return files if "\0" not in "".join(files) else []
    return []


def _made(work: Path, logs: Collection[str]) -> Iterator[str]:
    staged = set(map(hash_if_file, work.glob("given/*.*")))
    for path in (path for folder in _FOLDERS for path in (work / folder).rglob("*") if path.is_file()):
        name = str(path.relative_to(work))
        makers = [found.expand(step) for pattern, step in _MADE_WITH.items() if (found := re.fullmatch(pattern, name))]
        is_logged = log_name(name) in logs or any(matching(logs, log_name(step)) for step in makers)
        if name == "data/train.links" and (copy := hash_if_file(work / "original/train.links")):
            is_logged = is_logged and hash_if_file(path) == copy  # or else the user has put their own there since
        elif re.fullmatch(r"(ngram|moses)/(scores\.txt|report\.html)", name):
            is_logged = is_logged or b" for this test. Scores are on " in path.read_bytes()
        is_copy = re.fullmatch(_COPY, name) and hash_if_file(path) in staged
        if is_logged or is_copy or re.fullmatch(_ALWAYS_OURS, name):
            yield name


def inherited_record(ledger: Ledger, step: Step, planned: Record) -> Record | None:
    """The step's record, if version 1 made its files with these settings, and would by their dates not do so again."""
    old = ledger.steps.get(_RECORD)
    wrote = ledger.hashes(step.outputs)
    if not old or step.is_quick or step.name not in wrote or not planned.settings.items() <= old.settings.items():
        return None
    if re.search(r"-fe?\b.*/model/", step.name):  # a table's type was then taken from such a folder's name
        return None
    needed = ledger.hashes(step.files(Input))
    required = (name for name in step.outputs if not name.startswith("aligner/"))  # those only save work
    is_whole = all(ledger.hashes([name]) for name in required) and (wrote | needed).items() <= old.wrote.items()
    sources = [*planned.read, *ledger.hashes(f"settings/{name}" for name in planned.settings)]
    made_at = (ledger.work / step.name).stat().st_mtime_ns
    is_newest = all((ledger.work / name).stat().st_mtime_ns <= made_at for name in sources)
    return planned._replace(wrote=wrote) if is_whole and is_newest else None
