"""A line's whole way from ordinary text to tokens, and back: splitting, truecasing and cutting into subwords."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reordertools.files.streams import File
from reordertools.formats.subwords import SUBWORD_MARK, join_subwords
from reordertools.text.joining import join_any, join_reversible
from reordertools.text.offsets import raw_spans
from reordertools.text.subwords import Subwords
from reordertools.text.tokenizing import BLANKS, Words, WordSplitter
from reordertools.text.truecasing import Truecaser

_SPACES = re.compile(r"\s+")  # reversible tokens keep all other blanks
_BETWEEN_TOKENS = re.compile(f" (?!{SUBWORD_MARK})")


class Token(NamedTuple):
    """A token as `reorder-tokenize` writes it, with its place: `line[start:end]` is what the line has there."""

    text: str
    start: int
    end: int


class Tokenization(NamedTuple):
    splitter: WordSplitter
    is_reversible: bool
    truecaser: Truecaser | None = None
    subwords: Subwords | None = None

    @classmethod
    def load(cls, language: str, is_reversible: bool, truecaser: File | None, subwords: File | None) -> "Tokenization":
        """The way of `reorder-tokenize`, where only reversible tokens keep a URL or a tag whole."""
        return cls(
            WordSplitter(language, keeps_verbatim=is_reversible),
            is_reversible,
            None if truecaser is None else Truecaser.load(language, truecaser),
            None if subwords is None else Subwords.load(subwords),
        )

    def apply(self, line: str) -> str:
        """The line's tokens, with a space between them."""
        return self.finish(self._words(line).line)

    def finish(self, tokens: str) -> str:
        """Truecase and cut a line that is split already."""
        tokens = self.truecaser.apply(tokens) if self.truecaser else tokens
        return self.subwords.cut(tokens) if self.subwords else tokens

    def tokens(self, line: str) -> list[Token]:
        words = self._words(line)
        finished = self.finish(words.line)
        texts = list(_cut_alike(words.texts, finished)) if SUBWORD_MARK in finished else words.texts
        spans = raw_spans(line, texts, _SPACES if self.is_reversible else BLANKS)
        return [Token(text, *span) for text, span in zip(finished.split(), spans, strict=True)]

    def _words(self, line: str) -> Words:
        return self.splitter.reversible(line) if self.is_reversible else self.splitter.plain(line)


def _cut_alike(words: Sequence[str], finished: str) -> Iterator[str]:
    """The words, cut where their truecased tokens were."""
    for word, token in zip(words, _BETWEEN_TOKENS.split(finished), strict=True):
        subwords = token.split(f" {SUBWORD_MARK}")
        if len(subwords) > 1 and len(word) != sum(map(len, subwords)):  # İ is i and a dot in lower case
            yield from subwords
            continue
        for subword in subwords[:-1]:
            yield word[: len(subword)]
            word = word[len(subword) :]
        yield word


def detokenize(language: str, is_reversible: bool, truecaser: Truecaser | None, tokens: str) -> str:
    """Ordinary text from a line of tokens. One that has a joiner is always taken for reversible."""
    line = truecaser.undo(join_subwords(tokens)) if truecaser else join_subwords(tokens)
    return join_reversible(line) if is_reversible else join_any(language, line)
