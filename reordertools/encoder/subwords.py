"""Our tokens as the numbers of an encoder's own subwords."""

import html
import os
from collections.abc import Iterable
from functools import lru_cache

from reordertools.encoder.finding import TOKENIZER, EncoderFiles
from reordertools.errors import InputError
from reordertools.formats.subwords import JOINER, SUBWORD_MARK

_REMEMBERED_WORDS = 1 << 16
_MOST_SUBWORDS = 20  # of one word; the rest of a long address would only crowd out its neighbours
_MOST_CHARACTERS = 200
_WORD_START = "▁"  # SentencePiece's


class Subwords:
    def __init__(self, files: EncoderFiles) -> None:
        from tokenizers import Tokenizer

        path = os.path.join(files.folder, TOKENIZER)
        try:
            self._tokenizer = tokenizer = Tokenizer.from_file(path)
            tokenizer.no_padding()
            tokenizer.no_truncation()
            self.opening, self.closing = tokenizer.encode("").ids
            self._unknown = next(at for at in map(tokenizer.token_to_id, ("<unk>", "[UNK]")) if at is not None)
        except Exception:  # the library raises no class of its own
            raise InputError(path, None, "this is not the tokeniser of a BERT-like encoder; copy it again") from None
        if tokenizer.get_vocab_size() > files.vocabulary:
            raise InputError(path, None, "this has more subwords than the encoder has vectors; copy its own tokeniser")
        self._word_start = tokenizer.token_to_id(_WORD_START)
        self._most = min(_MOST_SUBWORDS, files.window - 2)
        self.of_word = lru_cache(_REMEMBERED_WORDS)(self._of_word)

    def _of_word(self, token: str) -> list[int]:
        """At least one subword, so that a word which the tokeniser drops keeps its place.

        A mark of a word's start that stands alone is left out. In segmented Japanese, every other subword is one.
        """
        numbers = self._tokenizer.encode(_as_text(token), add_special_tokens=False).ids
        return [number for number in numbers if number != self._word_start][: self._most] or [self._unknown]

    def unknown_share(self, tokens: Iterable[str]) -> float:
        """The share of the letters for which it has no subword."""
        unknown = letters = 0
        for text in map(_as_text, tokens):
            cut = self._tokenizer.encode(text, add_special_tokens=False)
            spans = {span for number, span in zip(cut.ids, cut.offsets, strict=True) if number == self._unknown}
            unknown += sum(letter.isalpha() for start, end in spans for letter in text[start:end])
            letters += sum(map(str.isalpha, text))
        return unknown / max(letters, 1)


def _as_text(token: str) -> str:
    """Without our marks and Moses's escapes, and after a space, which a byte-level tokeniser needs to see a word."""
    text = token.strip(JOINER + SUBWORD_MARK)[:_MOST_CHARACTERS]
    return f" {html.unescape(text) if ';' in text else text}"
