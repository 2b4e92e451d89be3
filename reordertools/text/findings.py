"""The kinds of trouble that a corpus can have, and the report of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from reordertools.options import GIZA_RATIO
from reordertools.text.rawness import ADVICE, LINES_JUDGED

_LINES_LISTED = 10
_ESCAPE = "escape them with Moses's escape-special-chars.perl"
_CLEAN = "clean-corpus-n.perl removes such pairs"
# Kind: whether our tools would stop, and what it means.
_KINDS = {
    "unreadable": (True, "the corpus cannot be read to its end"),
    "not text": (True, "the line has a byte that is not in the encoding; name the right one with --encoding"),
    "one side": (True, "a corpus has source and target between tabs or ` ||| `; to check one text, use --source"),
    "no pairs": (True, "there is nothing to learn from"),
    "unequal lengths": (True, "the files do not have one line for each pair"),
    "bad line": (True, "the line cannot be split into the corpus's columns"),
    "bad links": (True, "links are malformed or out of range"),
    "token |||": (True, f"it would break a phrase or reordering table; {_ESCAPE}"),
    "reserved word": (True, f"a language model cannot hold <s>, </s> or <unk> as a target word; {_ESCAPE}"),
    "tab": (True, "reordering, parsing and language models refuse a tab inside a sentence; replace it with a space"),
    "carriage return": (True, "a language model cannot hold one inside a target word; remove it"),
    "raw text": (False, f"the first {LINES_JUDGED} lines show text that is not cut into words; {ADVICE}"),
    "special characters": (False, f"Moses reads | as a factor mark, and < > [ ] as markup; {_ESCAPE}"),
    "unusual spaces": (
        False,
        "control or space characters inside a token, where other tools may split",
    ),
    "empty side": (False, f"Moses and GIZA++ drop these; {_CLEAN}"),
    "too long": (False, f"GIZA++ cuts sentences of over {{most}} words short; {_CLEAN}"),
    "length ratio": (
        False,
        f"GIZA++ cuts a side that is over {GIZA_RATIO} times as long as the other; {_CLEAN}",
    ),
    "no links": (False, "no phrase pair is extracted from these"),
}


@dataclass(frozen=True)
class Finding:
    """One kind of trouble. `lines` holds the first ten pairs that have it, and `detail` is about the first."""

    kind: str
    is_error: bool
    count: int
    lines: tuple[int, ...]
    meaning: str
    detail: str


@dataclass(frozen=True)
class CorpusReport:
    pairs: int
    findings: tuple[Finding, ...]


class Findings:
    def __init__(self, max_length: int) -> None:
        self._max_length = max_length
        self._lines: defaultdict[str, list[int]] = defaultdict(list)
        self._counts: Counter[str] = Counter()
        self._details: dict[str, str] = {}

    def note(self, kind: str, line: int, detail: str) -> None:
        self._counts[kind] += 1
        self._details.setdefault(kind, detail)
        self._lines[kind] = sorted([*self._lines[kind], line])[:_LINES_LISTED]

    def __iter__(self) -> Iterator[Finding]:
        for kind, (is_error, meaning) in _KINDS.items():
            if count := self._counts[kind]:
                meaning = meaning.format(most=self._max_length)
                yield Finding(kind, is_error, count, tuple(self._lines[kind]), meaning, self._details[kind])
