"""A line's tokens with their places, and the sentences in it."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import regex

from .offsets import Span, raw_spans
from .tokens import WHITESPACE, WordSplitter, is_punctuation

_END = regex.compile(r"[\p{Sentence_Terminal}།]+")
_INITIAL_OR_ORDINAL = regex.compile(r"\p{Lu}|\d\d?")
_NEEDS_NO_SPACE = regex.compile(r"[。！？]")
_OPENING = regex.compile(r"\p{Ps}")
_CLOSING = regex.compile(r"[\p{Pe}\p{Pf}]")


class Sentence(NamedTuple):
    words: list[str]  # the plain tokens, not escaped
    spans: list[Span]
    joined: list[bool]  # whether each has no space before it, and one False for the end

    @classmethod
    def at(cls, words: list[str], spans: list[Span]) -> "Sentence":
        joined = [False, *[before[1] == after[0] for before, after in pairwise(spans)], False]
        return cls(words, spans, joined[: len(words) + 1])

    @classmethod
    def of(cls, line: str, splitter: WordSplitter, part: Span | None = None, wholes: Iterable[Span] = ()) -> "Sentence":
        """The tokens of a line, or of a part of it. Each of the `wholes` is one token, just as the line has it."""
        words, spans, (done, stop) = [], [], part or (0, len(line))
        for start, end in [*wholes, (stop, stop)]:
            if done < start:
                more = splitter.split(normalised := splitter.normalised(text := line[done:start]))
                words += more
                spans += _spans(text, normalised, more, done)
            if start < end:
                words.append(line[start:end])
                spans.append((start, end))
            done = end
        return cls.at(words, spans)

    def cut(self, line: str, offsets: Collection[int]) -> "Sentence":
        """The sentence with its words cut wherever one of these offsets falls inside them."""
        words, spans = [], []
        for word, (start, end) in zip(self.words, self.spans, strict=True):
            parts = list(pairwise([start, *(at for at in range(start + 1, end) if at in offsets), end]))
            words += [line[first:last] for first, last in parts] if len(parts) > 1 else [word]
            spans += parts
        return Sentence.at(words, spans)

    def parts(self, inner: Collection[int] = ()) -> list["Sentence"]:
        """The line's sentences, none of which starts at an offset in `inner`.

        An empty line has one. An abbreviation keeps its full stop, so it ends no sentence.
        """
        starts = [at for at in self._starts() if self.spans[at][0] not in inner]
        bounds = pairwise([0, *starts, len(self.words)])
        return [Sentence.at(self.words[a:b], self.spans[a:b]) for a, b in bounds] if starts else [self]

    def _starts(self) -> Iterator[int]:
        if not _END.search("".join(self.words[:-1])):
            return
        ending, has_words = "", False
        last_word = max((at for at, word in enumerate(self.words) if not is_punctuation(word)), default=-1)
        for at, word in enumerate(self.words[: last_word + 1]):
            if _END.fullmatch(word):
                before = self.words[at - 1] if at else ""
                is_short_form = word == "." and bool(_INITIAL_OR_ORDINAL.fullmatch(before))
                ending = word if has_words and not is_short_form else ""
                continue
            if ending and self._closes(at):
                continue
            is_apart = not self.joined[at] or (_NEEDS_NO_SPACE.match(ending) and self.words[at - 1] == ending)
            if ending and is_apart and not _is_lower(word) and word not in ",;:":
                yield at
                has_words = False
            ending, has_words = "", has_words or not is_punctuation(word)

    def _closes(self, at: int) -> bool:
        """Whether this is a quotation mark or a bracket that belongs to the sentence before it."""
        word = self.words[at]
        is_free_of_words = is_punctuation(word) and (not self.joined[at + 1] or is_punctuation(self.words[at + 1]))
        return self.joined[at] and bool(_CLOSING.fullmatch(word) or (is_free_of_words and not _OPENING.fullmatch(word)))


def _spans(text: str, normalised: str, words: list[str], offset: int) -> list[Span]:
    """The places of words that were cut from the normalised text, in a line that has the text at this offset."""
    spans, end = [], 0
    for word in words if text == normalised else ():
        if (start := text.find(word, end)) < 0:  # a tokeniser of version 1 may have changed the word
            break
        end = start + len(word)
        spans.append((offset + start, offset + end))
    if len(spans) == len(words):
        return spans
    size = len(text)
    return [(offset + min(start, size), offset + min(end, size)) for start, end in raw_spans(text, words, WHITESPACE)]


def _is_lower(word: str) -> bool:
    """Georgian letters count as lower case, though a sentence starts with them."""
    return word.islower() and word[0].title() != word[0]
