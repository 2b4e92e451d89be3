"""`reorder-tokenize` as an object."""

from collections.abc import Iterable

from reordertools.errors import OptionError
from reordertools.files.streams import File
from reordertools.objects.words import Sentence, words_of
from reordertools.runtime.arguments import checked
from reordertools.text.scripts import language_of
from reordertools.text.tokenization import Token, Tokenization, detokenize


class Tokenizer:
    """Cuts lines into the tokens that `tokenize` writes with the same arguments, and says where each one stood.

    Offsets count the characters of the line as it was given. The tokens' spans are in order, do not overlap, and
    cover all of the line but its blanks. For tokens that are not `reversible`, control characters and zero-width
    spaces are blanks too. `truecaser` and `pieces` are the files that `tokenize` saved.
    A subword may begin inside one of the line's characters. That goes to the subword before, so a span can be empty.
    """

    @checked()
    def __init__(
        self, lang: str, *, reversible: bool = False, truecaser: File | None = None, pieces: File | None = None
    ) -> None:
        self._tokenization = Tokenization.load(language_of(lang, []), reversible, truecaser, pieces)

    @checked()
    def tokenize(self, line: str) -> list[Token]:
        """The line's tokens. A line break in it is a blank like any other."""
        if not isinstance(line, str):
            raise OptionError("give one line as a string; tokenize_batch takes a list of them")
        return self._tokenization.tokens(line)

    @checked()
    def tokenize_batch(self, lines: Iterable[str]) -> list[list[Token]]:
        """The tokens of each line."""
        if isinstance(lines, str):
            raise OptionError("give a list of lines, not one string")
        return list(map(self.tokenize, lines))

    @checked()
    def undo(self, tokens: Sentence) -> str:
        """Ordinary text again, with subwords joined and, if there is a truecaser, with capitals."""
        splitter, is_reversible, truecaser, _ = self._tokenization
        return detokenize(splitter.language, is_reversible, truecaser, " ".join(words_of(tokens, "<tokens>", 1)))
