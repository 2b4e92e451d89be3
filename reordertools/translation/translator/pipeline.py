"""A system in memory: it takes messages apart, searches their sentences, and puts the translations together.

An experiment scores each variant with this, and `reordertools translate` runs the one that was saved.
"""

import os
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple, Protocol

from reordertools.base.errors import InputError, ReorderError
from reordertools.base.io.blocks import Block
from reordertools.base.storage.locations import recall
from reordertools.text.offsets import Span, starts_in
from reordertools.translation.interfaces import Constraints, Decoded, Decoder, Forced, Message, Translation
from reordertools.translation.moses.decoder import MosesDecoder, restore_markup
from reordertools.translation.ngram.search.decoding import NgramDecoder
from .exact_matches import ExactMatches
from .folder import DECODER, Description, Parts, read_description
from .overrides import Glossary, Overrides, TranslationMemory, carried, has_terms
from .raw_text import RawText
from .searching import Found, Query, Searcher
from .segments import Line


class TokenisedLine(NamedTuple):
    text: str
    queries: list[Query]  # just one


class TokenisedText:
    """The counterpart of `RawText`. The tokens are the user's own, so they stay as they are."""

    def __init__(self, glossary: Glossary, memory: TranslationMemory) -> None:
        self._glossary, self._memory = glossary, memory

    def read(self, message: Message) -> TokenisedLine:
        tokens = _tokens(message.text)
        forced = self._terms(message.text, tokens) if self._glossary else []
        return TokenisedLine(message.text, [Query(message.number, tokens, forced)])

    def _terms(self, text: str, tokens: Sequence[str]) -> list[Forced]:
        spans = _spans(text, tokens)
        firsts, lasts = ({span[side]: at for at, span in enumerate(spans)} for side in (0, 1))
        barred = set(range(len(text))) - firsts.keys() - lasts.keys()
        return [
            Forced(firsts[start], lasts[end] + 1, _tokens(translation or text[start:end]), is_term=True)
            for start, end, translation, _ in self._glossary.terms_in(text, 0, len(text), barred)
        ]

    def write(self, line: TokenisedLine, results: Sequence[Found], wants_links: bool) -> Translation:
        (query,), (found,) = line.queries, results
        text, links = " ".join(tokens := [word.token for word in found.words]), []
        if wants_links:
            sources, targets = _spans(line.text, query.tokens), _spans(text, tokens)
            links = sorted({(sources[i], targets[j]) for j, word in enumerate(found.words) for i in word.sources})
        for match, is_correction in self._memory.matches(line.text) if self._memory else ():
            if is_correction or has_terms(match, (" ".join(one.tokens) for one in query.forced)):
                words = _spans(match, _tokens(match))
                links = sorted((span, words[at]) for span, at in carried(links, text, match, words))
                return Translation(match, links, [], 0.0, is_exact_match=True)
        return Translation(text, links, [query.tokens[at] for at in found.unknown], found.score)


def _tokens(text: str) -> list[str]:
    return [token for token in text.split(" ") if token]


def _spans(text: str, tokens: Sequence[str]) -> list[Span]:
    return [(start, start + len(token)) for start, token in zip(starts_in(text, tokens), tokens, strict=True)]


class Batch(NamedTuple):
    name: str  # of the file
    messages: Sequence[Message]
    wants_links: bool = False

    @classmethod
    def of(cls, block: Block, wants_links: bool = False) -> "Batch":
        return cls(block.name, list(map(Message, block.numbers, block.lines())), wants_links)


class Answers(NamedTuple):
    tokens: list[str]  # of each message, as the decoder wrote them
    translations: list[Translation]
    split: set[int]  # the positions of the messages that were translated again in parts, to keep their syntax
    untranslated: set[int]  # of those for which that failed too, and whose translation is their own text


class _Text(Protocol):
    """A kind of text, raw or tokenised."""

    def read(self, message: Message) -> Any:
        """A line, which has `queries` for the search."""

    def write(self, line: Any, results: Sequence[Found], wants_links: bool) -> Translation | Line | None:
        """The line's translation; or another line to search instead; or None if it cannot be translated."""


class Pipeline:
    def __init__(
        self, described: Description, parts: Parts, decoder: Decoder, overrides: Overrides | None = None
    ) -> None:
        glossary, corrections, uses_corpus = overrides or Overrides()
        memory = TranslationMemory(corrections, ExactMatches(parts.corpus) if uses_corpus and parts.corpus else None)
        raw = RawText(described, parts.truecasers, glossary, memory) if described.is_raw else None
        self._text: _Text = raw or TokenisedText(glossary, memory)
        self._searcher = Searcher(described, parts, decoder)
        self.can_fork, self.chunk_bytes = self._searcher.can_fork, self._searcher.chunk_bytes

    @classmethod
    def open(cls, folder: str, moses: str | None, overrides: Overrides, threads: int) -> "Pipeline":
        """A saved system. `moses` and `threads` are for one that Moses decodes."""
        described = read_description(folder)
        decoder = open_decoder(folder, described, moses, threads)
        try:
            return cls(described, Parts.in_folder(folder, described), decoder, overrides)
        except BaseException:
            decoder.close()
            raise

    def __call__(self, batch: Batch) -> Answers:
        lines = dict(enumerate(map(self._text.read, batch.messages)))
        copies = [Translation(message.text, [], [], 0.0) for message in batch.messages]
        answers = Answers([""] * len(lines), copies, set(), set())
        while lines:
            for line in lines.values():
                if isinstance(line, Line) and (cause := line.why_too_large()):
                    raise InputError(batch.name, line.message.number, cause)
            queries = [line.queries for line in lines.values()]
            found = iter(self._searcher.search(batch.name, [query for some in queries for query in some]))
            searched, lines = lines, {}
            for (at, line), some in zip(searched.items(), queries, strict=True):
                results = list(islice(found, len(some)))
                answers.tokens[at] = " ".join([word.token for result in results for word in result.words])
                if isinstance(outcome := self._text.write(line, results, batch.wants_links), Translation):
                    answers.translations[at] = outcome
                elif outcome:
                    lines[at] = outcome
                else:
                    answers.untranslated.add(at)
            answers.split.update(lines)
        return answers._replace(split=answers.split - answers.untranslated)

    def close(self) -> None:
        self._searcher.close()


def open_decoder(folder: str, described: Description, moses: str | None, threads: int) -> Decoder:
    """A saved system's decoder. `moses` and `threads` are for a system that Moses decodes."""
    if not described.moses:
        return NgramDecoder(os.path.join(folder, DECODER))
    top = moses or os.environ.get("MOSES") or described.moses_path or recall(described.moses)
    if not top:
        raise ReorderError("this system needs Moses; name its folder with --moses, or set MOSES")
    running = top, "moses.ini", described.moses_flags, threads, os.path.join(folder, DECODER)
    # Raw text loses its escapes when its tokens are joined.
    return MosesDecoder(*running) if described.is_raw else _InOwnSpelling(described.escapes, *running)


class _InOwnSpelling(MosesDecoder):
    """Moses, with its escapes turned back into what the corpus wrote."""

    def __init__(self, escapes: list[str] | None, *running: Any) -> None:
        super().__init__(*running)
        self._escapes = escapes

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        pairs = zip(super().decode(block, forced), block.lines(), strict=True)
        return [one._replace(tokens=restore_markup(one.tokens, source, self._escapes)) for one, source in pairs]
