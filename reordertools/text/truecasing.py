"""Giving each word its usual case, as Moses's truecaser does, so that `The` and `the` are one word."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable

from sacremoses import MosesDetruecaser, MosesTruecaser

from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.streams import File, name_of
from reordertools.formats.versions import versioned_fields
from reordertools.text.tokenizing import pieces_of

FORMAT = "reordertools truecaser"
VERSION = 1


class CaseCounts:
    """How tokenised text spells its words where they do not start a sentence, and how its lines start."""

    def __init__(self, lines: Iterable[str] = ()) -> None:
        self.forms: Counter[str] = Counter()
        self.capital_lead = 0  # lines that start in upper case, less those in lower case
        moses = MosesTruecaser()
        for line in lines:
            self.forms.update(form for _, form, _ in moses.learn_truecase_weights(line.split()))
            self.capital_lead += line[:1].isupper() - line[:1].islower()

    def add(self, other: "CaseCounts") -> None:
        self.forms.update(other.forms)
        self.capital_lead += other.capital_lead


class Truecaser:
    def __init__(self, usual: list[str], others: list[str], capitalises: bool) -> None:
        """`others` are the rarer forms that were seen, which may stay inside a sentence."""
        self._stored = {"usual": usual, "others": others, "capitalises": capitalises}
        self._moses = MosesTruecaser()
        self._moses.model = {"best": {form.lower(): form for form in usual}, "known": set(others)}
        self._restorer = MosesDetruecaser() if capitalises else None

    @classmethod
    def learn(cls, counts: CaseCounts) -> "Truecaser":
        by_word = defaultdict(list)
        for form, _ in counts.forms.most_common():
            by_word[form.lower()].append(form)
        others = [form for forms in by_word.values() for form in forms[1:]]
        return cls([forms[0] for forms in by_word.values()], others, counts.capital_lead > 0)

    @classmethod
    def load(cls, file: File) -> "Truecaser":
        text = b"".join(block.data for block in read_blocks(LineReader(file)))
        damaged = "this is not a truecaser, or it is damaged; make one with reorder-tokenize --save-truecaser"
        with versioned_fields(name_of(file), text, FORMAT, VERSION, damaged) as stored:
            if any(form.split() != [form] for form in stored["usual"]):
                raise ValueError
            return cls(stored["usual"], stored["others"], bool(stored["capitalises"]))

    def to_bytes(self) -> bytes:
        stored = {"format": FORMAT, "version": VERSION, **self._stored}
        return json.dumps(stored, ensure_ascii=False, indent=0).encode() + b"\n"

    def apply(self, line: str) -> str:
        return " ".join(self._moses.truecase(piece, return_str=True, use_known=True) for piece in pieces_of(line))

    def undo(self, line: str) -> str:
        """Sentences get their capitals back, if the text that was learned from had them."""
        return self._restorer.detruecase(line, return_str=True) if self._restorer else line
