"""A sentence as a program gives it to an object."""

import re
from collections.abc import Iterable
from itertools import starmap
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from reordertools.base.declarations import KEYED_ADVICE, is_keyed
from reordertools.base.errors import InputError
from reordertools.base.io.streams import File, NamedLines, is_lines

if TYPE_CHECKING:
    from .tokenizer import Token

Sentence: TypeAlias = "Iterable[str | Token] | str"

_IN_NO_FILE = re.compile("[\n\0\ud800-\udfff]")


def words_of(sentence: Sentence, name: str, number: int) -> list[str]:
    """The words, if a line of a file could hold them. `name` and `number` give the place in an error."""
    if isinstance(sentence, str):
        sentence = filter(None, sentence.removesuffix("\n").removesuffix("\r").split(" "))
    if is_keyed(sentence):
        raise InputError(name, number, f"the sentence is a {type(sentence).__name__}{KEYED_ADVICE}")
    try:
        words = [word if isinstance(word, str) else word.text for word in sentence]
    except (TypeError, AttributeError):
        raise InputError(name, number, "a sentence must be a list of strings or tokens, or one string") from None
    joined = "".join(words)
    if " " in joined or not all(words) or _IN_NO_FILE.search(joined):
        word = next(word for word in words if not word or " " in word or _IN_NO_FILE.search(word))
        cause = "it is empty, or has a space, a line break or something that is not text"
        raise InputError(name, number, f"{word[:40]!r} cannot be a word: {cause}; tokenise the sentence first")
    return words


def as_lines(values: Any, name: str) -> File:
    """Turn lists of tokens, links or positions into the lines that a file would have. A file stays as it is."""
    if not is_lines(values):
        return cast(File, values)

    def line(number: int, items: Any) -> str:
        if isinstance(items, str):
            return items
        if is_keyed(items) or not isinstance(items, Iterable):
            raise InputError(name, number, "each line must be a string, or a list of words, links or positions")
        return " ".join(words_of(list(map(_as_word, items)), name, number))

    return NamedLines(starmap(line, enumerate(values, 1)), name)


def _as_word(item: Any) -> Any:
    """A link is a `Link` or any pair of positions."""
    if isinstance(item, Integral):
        return str(item)
    is_link = isinstance(item, tuple | list) and len(item) > 1 and all(isinstance(x, Integral) for x in item[:2])
    return f"{item[0]}-{item[1]}" if is_link else item
