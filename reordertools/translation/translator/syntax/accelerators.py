"""Keyboard accelerators: the mark before one letter of a label, as in `&Copy`, `Pr_operties` or `開く(_O)`.

The mark is removed before the search and from training text, and is put on a letter of the translation.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from reordertools.text.offsets import Edit
from .inline import NOT_TRANSLATED

_MARK = "&amp;|[&_~]"
# The word must stand alone. An entity, a path or a call may have these marks too.
_IN_A_WORD = re.compile(
    rf"(?<![^\s(>-])(?P<head>[^\W\d_]*+)(?P<mark>{_MARK})(?P<tail>[^\W\d_]++)(?![\w=(\\\[]|[\w.:-]*+;|\.\w|::)"
)
_IN_BRACKETS = re.compile(rf" ?\((?P<mark>{_MARK})(?P<letter>[A-Z0-9])\)")
_NOT_A_MARK = re.compile(r"&&|&(?:amp;)?(?!\S)|&(?!amp;\w)[\w#.:-]++;|<[^<>]*+>")
_HAS_CODE = re.compile(rf"{NOT_TRANSLATED.pattern}|`|://|\]\(")
_LABEL = re.compile(r"\W*+_?[^a-z].{0,100}(?<![^.]\.)")  # it starts with a capital, and is not a sentence
_ENDING = re.compile(r"(?:\.\.\.|[…:：])?\s*+$")
_SHORTEST_WORD = 3  # of a compound such as `file_name`


class Accelerator(NamedTuple):
    start: int  # of the text to remove
    end: int
    mark: str
    letter: str

    def insertion(self, translation: str, free: str) -> Edit:
        """Put the mark on a letter that is in `free`, which is the translation with all but its prose masked.

        The source's own letter is best, and then the start of a word. A script without case has no key for its
        letters, so it gets the source's letter in brackets.
        """
        cased = [at for at, letter in enumerate(free) if letter.lower() != letter.upper()]
        if not cased:
            at = next(_ENDING.finditer(translation)).start()
            return at, at, f"({self.mark}{self.letter.upper()})"

        def rank(at: int) -> tuple[bool, ...]:
            return free[at].lower() == self.letter.lower(), free[at].isascii(), not free[at - 1 : at].isalpha()

        at = max(cased, key=rank)
        return at, at, self.mark


def accelerator_in(message: str, is_word: Callable[[str], bool]) -> Accelerator | None:
    """Find a message's accelerator. `is_word` tells `hi_dden` from an identifier, by the word without its mark."""
    if not (found := _candidate(message)) or found.re is _IN_BRACKETS:
        return found and Accelerator(*found.span(), found["mark"], found["letter"])
    head, tail = found["head"], found["tail"]
    word, is_label = head + tail, bool(_LABEL.fullmatch(message))
    is_compound = all(len(part) >= _SHORTEST_WORD and is_word(part) for part in (head, tail)) and not is_word(word)
    if found["mark"][0] == "&":
        is_clear = word[0].isupper() or (is_label and not is_compound)
    else:
        is_known = found["mark"] == "_" and word.islower() and is_word(word)
        is_clear = is_label and (word[0].isupper() or is_known) and not is_compound
    return Accelerator(*found.span("mark"), found["mark"], tail[0]) if is_clear else None


def _candidate(message: str) -> re.Match[str] | None:
    """A message has one mark at most. `R&D` and `MAX_SIZE` have a capital after their mark, and are not candidates."""
    if ("&" not in message and "_" not in message and "~" not in message) or _HAS_CODE.search(message):
        return None
    for found in [*_IN_BRACKETS.finditer(message), *_IN_A_WORD.finditer(message)][:3]:
        is_name = found.re is _IN_A_WORD and found["head"] and not found["tail"].islower()
        if not is_name and _NOT_A_MARK.sub("", message).count(found["mark"][0]) == 1:
            return found
    return None


def without_accelerator(line: str, translation: str = "") -> str:
    """Remove the mark from a line of training text. An identifier is known by being copied into the translation."""
    if not (found := _candidate(line)):
        return line
    if found[0] in (translation or line) and not accelerator_in(line, is_word=lambda _: False):
        return line
    start, end = found.span(0 if found.re is _IN_BRACKETS else "mark")
    return line[:start] + line[end:]
