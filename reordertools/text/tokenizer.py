"""The whole conversion of a line to tokens and back: splitting, truecasing and subword segmentation."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from reordertools.base.declarations import checked
from reordertools.base.errors import OptionError
from reordertools.base.formats.subwords import SUBWORD_MARK, join_subwords
from reordertools.base.io.streams import File
from .offsets import raw_spans
from .rawness import looks_tokenised
from .scripts import language_of
from .subwords import Subwords
from .tokens import WHITESPACE, Words, WordSplitter, join_any, join_reversible
from .truecasing import Truecaser
from .values import Sentence, words_of

_SPACES = re.compile(r"\s+")  # reversible tokens keep all other control characters
_BETWEEN_TOKENS = re.compile(f" (?!{SUBWORD_MARK})")


class Token(NamedTuple):
    """A token as `reorder-tokenize` writes it, with its offsets: `line[start:end]` is its original text."""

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
        """Set it up as `reorder-tokenize` does, where only reversible tokens keep a URL or a tag whole."""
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
        spans = raw_spans(line, texts, _SPACES if self.is_reversible else WHITESPACE)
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


class Tokenizer:
    """Splits lines into the tokens that `tokenize` writes with the same arguments, and gives each token's offsets.

    Offsets count the characters of the line as it was given. The tokens' spans are in order, do not overlap, and
    cover all of the line but its whitespace. For tokens that are not `reversible`, control characters and zero-width
    spaces count as whitespace too. `truecaser` and `pieces` are the files that `tokenize` saved. A subword may begin
    inside one of the line's characters. That character then belongs to the subword before, so a span can be empty.
    """

    @checked()
    def __init__(
        self, lang: str, *, reversible: bool = False, truecaser: File | None = None, pieces: File | None = None
    ) -> None:
        self._tokenization = Tokenization.load(language_of(lang, []), reversible, truecaser, pieces)

    @checked()
    def tokenize(self, line: str) -> list[Token]:
        """Return the line's tokens. A line break in it counts as whitespace."""
        if not isinstance(line, str):
            raise OptionError("give one line as a string; tokenize_batch takes a list of them")
        return self._tokenization.tokens(line)

    @checked()
    def tokenize_batch(self, lines: Iterable[str]) -> list[list[Token]]:
        """Return the tokens of each line."""
        if isinstance(lines, str):
            raise OptionError("give a list of lines, not one string")
        return list(map(self.tokenize, lines))

    @checked()
    def undo(self, tokens: Sentence) -> str:
        """Detokenise: join the tokens and subwords into ordinary text, and restore capitals if there is a truecaser."""
        splitter, is_reversible, truecaser, _ = self._tokenization
        return detokenize(splitter.language, is_reversible, truecaser, " ".join(words_of(tokens, "<tokens>", 1)))


LineTokenizer = Callable[[str], list[Token]]

_BETWEEN_SPACES = re.compile(r"[^ \t\n]+")


def tokenizer_for(language: str, first_lines: Sequence[str]) -> LineTokenizer:
    """Text that looks tokenised keeps its tokens. Any other gets those of `reorder-tokenize`."""
    return at_spaces if looks_tokenised(first_lines) else Tokenizer(language_of(language, first_lines)).tokenize


def at_spaces(line: str) -> list[Token]:
    return [Token(found[0], *found.span()) for found in _BETWEEN_SPACES.finditer(line)]
