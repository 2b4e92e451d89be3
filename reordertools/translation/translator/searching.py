"""Preorder a sentence, split it into subwords and decode it, keeping each target word's links to the source."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from reordertools.base.formats.subwords import SUBWORD_MARK, require_whole_words
from reordertools.base.io.blocks import Block
from reordertools.reorder.source.parsing.parser import Parser
from reordertools.reorder.source.preorderer import orders_of
from reordertools.reorder.source.reordering import Reordering
from reordertools.text.subwords import Subwords
from reordertools.translation.interfaces import Barred, Decoded, Decoder, Forced
from reordertools.translation.ngram.search.decoding import searchable_text
from .folder import Description, Parts
from .forcing import TargetWord, with_each_once
from .number_check import Faults, NumberCheck, barred_tokens, without_invented
from .number_rules import NumberRules
from .numerals import unspaced_sides

_PARSED_BYTES = 1 << 15  # a parser is slow on a few sentences at a time
_LONGEST_STRETCH = 30  # of a longer term, the decoder sees only so many words
_NUMBER_RETRIES = 2


class Query(NamedTuple):
    number: int  # of its line
    tokens: list[str]
    forced: Sequence[Forced] = ()
    barred: Collection[str] = ()  # target tokens


class Found(NamedTuple):
    words: list[TargetWord]
    unknown: list[int]  # the positions of source words
    score: float


class _Input(NamedTuple):
    """A sentence as the decoder gets it."""

    tokens: list[str]
    origins: Sequence[int]  # each token's position in the query
    forced: Sequence[Forced]


class Searcher:
    def __init__(self, described: Description, parts: Parts, decoder: Decoder) -> None:
        self._decoder, self._parts = decoder, parts
        self._reordering, self._parser = None, None
        if order := described.preordering:
            model = parts.preorderer or order.model
            self._reordering = Reordering.of(model, order.threshold, order.punctuation, order.heads, order.factor)
            self._parser = Parser(order.parse_lang, parts.stanza) if order.parse_lang else None
        rules = NumberRules.load(parts.numbers) if parts.numbers else None
        self._numbers = NumberCheck(rules, unspaced_sides(described.languages))
        self._source_subwords = self._subwords("src")
        # Even if only the source is cut, since an unknown subword is copied into the translation.
        self._joins_subwords = bool(described.pieces)
        # Each forked worker would load its own parser at every call.
        self.can_fork = decoder.can_fork and not self._parser
        self.can_fork = self.can_fork and (not self._reordering or self._reordering.model.can_fork())
        self.chunk_bytes = max(decoder.chunk_bytes, _PARSED_BYTES if self._parser else 0)

    def _subwords(self, side: str) -> Subwords | None:
        return Subwords.load(self._parts.subwords[side]) if side in self._parts.subwords else None

    @cached_property
    def _target_subwords(self) -> Subwords | None:
        return self._subwords("tgt")

    def search(self, name: str, queries: Sequence[Query]) -> list[Found]:
        """Search a sentence again while its numbers are wrong. What is still wrong after that is edited."""
        results, pending = self._search_once(name, queries) if queries else [], dict(enumerate(queries))
        for retries_left in range(_NUMBER_RETRIES, -1, -1):
            again = {}
            for at, tried in pending.items():
                faults = self._numbers.faults(tried.tokens, queries[at].forced, results[at].words)
                if not any(faults):
                    continue
                stricter = _stricter(tried, faults, results[at].words)
                if retries_left and stricter is not tried:
                    again[at] = stricter
                else:
                    results[at] = results[at]._replace(words=_edited(queries[at], stricter, faults, results[at].words))
            for at, found in zip(again, self._search_once(name, [*again.values()]) if again else (), strict=True):
                results[at] = found._replace(words=_unforced(queries[at], found.words))
            pending = again
        for query, found in zip(queries, results, strict=True):
            self._numbers.respell_copies(query.tokens, found.words)
        return results

    def _search_once(self, name: str, queries: Sequence[Query]) -> list[Found]:
        numbers = [query.number for query in queries]
        block = Block(name, numbers, Block.of(" ".join(query.tokens) for query in queries).data)
        searchable_text(block)  # before it is reordered, and whichever the decoder is
        if self._source_subwords:
            require_whole_words(block)
        orders: Sequence[Sequence[int]] = [range(len(query.tokens)) for query in queries]
        if self._reordering:
            orders = list(orders_of(self._reordering, self._parser, block))
        inputs = list(map(self._input, queries, orders))
        block = block.with_lines(" ".join(one.tokens) for one in inputs)
        pairs = zip(queries, inputs, strict=True)
        decoded = self._decoder.decode(block, [[*one.forced, *map(Barred, query.barred)] for query, one in pairs])
        return list(map(self._found, queries, inputs, decoded))

    def _input(self, query: Query, order: Sequence[int]) -> _Input:
        if query.forced:
            order = _with_stretches_together(order, query.forced)
        tokens = [query.tokens[at] for at in order]
        if self._source_subwords:
            whole = {at for one in query.forced for at in range(one.first, one.end)}
            cut = self._source_subwords.cut
            subwords = [[query.tokens[at]] if at in whole else cut(query.tokens[at]).split(" ") for at in order]
            tokens = [subword for word in subwords for subword in word]
            order = [at for at, word in zip(order, subwords, strict=True) for _ in word]
        places = {position: at for at, position in enumerate(order)} if query.forced else {}
        return _Input(tokens, order, [self._for_decoder(one, places[one.first]) for one in query.forced])

    def _for_decoder(self, forced: Forced, first: int) -> Forced:
        tokens = forced.tokens
        if forced.is_term and self._target_subwords:
            tokens = self._target_subwords.cut(" ".join(tokens)).split(" ")
        return Forced(first, first + min(forced.end - forced.first, _LONGEST_STRETCH), tokens, forced.is_term)

    def _found(self, query: Query, input: _Input, decoded: Decoded) -> Found:
        words = [TargetWord(token, []) for token in decoded.tokens]
        for source, target in decoded.links:
            words[target].sources.append(input.origins[source])
        if self._joins_subwords:
            words = _with_subwords_joined(words)
        unknown = {input.origins[at] for at in decoded.unknown}
        if query.forced:
            words = with_each_once(words, query.forced)
            unknown.difference_update(at for one in query.forced for at in range(one.first, one.end))
        return Found(words, sorted(unknown), decoded.score)

    def close(self) -> None:
        self._decoder.close()


def _stretch(forced: Forced) -> range:
    return range(forced.first, forced.end)


def _stricter(query: Query, faults: Faults, words: Sequence[TargetWord]) -> Query:
    taken = {at for one in query.forced for at in _stretch(one)}
    forced = sorted([*query.forced, *(one for one in faults.lost if taken.isdisjoint(_stretch(one)))])
    barred = sorted({*query.barred, *barred_tokens(words, faults.invented)})
    is_same = (len(forced), len(barred)) == (len(query.forced), len(query.barred))
    return query if is_same else query._replace(forced=forced, barred=barred)


def _edited(query: Query, stricter: Query, faults: Faults, words: Sequence[TargetWord]) -> list[TargetWord]:
    """The words without the invented numbers, and with the lost ones near their source's neighbours."""
    lost = {at for one in faults.lost for at in _stretch(one)}
    missing = {one.first: one for one in stricter.forced if not lost.isdisjoint(_stretch(one))}
    # With their own tokens, they would be found in an equal number that another source word gave.
    stand_ins = [one._replace(tokens=[" "]) for one in missing.values()]
    edited = with_each_once(without_invented(words, faults.invented, query.tokens), stand_ins)
    for word in edited:
        if word.is_forced and word.sources[0] in missing:
            word.token = " ".join(missing[word.sources[0]].tokens)
    return _unforced(query, edited)


def _unforced(query: Query, words: Sequence[TargetWord]) -> list[TargetWord]:
    """The words, with those that were forced only as numbers made ordinary again."""
    own, result = {one.first for one in query.forced}, []
    for word in words:
        is_number = word.is_forced and word.sources[0] not in own
        result += [TargetWord(token, word.sources) for token in word.token.split(" ")] if is_number else [word]
    return result


def _with_stretches_together(order: Sequence[int], forced: Sequence[Forced]) -> Sequence[int]:
    """A term's words stay side by side, where the first of them has gone."""
    stretches = {one.first: range(one.first, one.end) for one in forced if one.end - one.first > 1}
    inner = {at for stretch in stretches.values() for at in stretch[1:]}
    if not inner:
        return order
    return [at for first in order if first not in inner for at in stretches.get(first, [first])[:_LONGEST_STRETCH]]


def _with_subwords_joined(subwords: Sequence[TargetWord]) -> list[TargetWord]:
    words: list[TargetWord] = []
    for subword in subwords:
        if not subword.token.startswith(SUBWORD_MARK) or subword.token == SUBWORD_MARK:
            words.append(subword)
        elif words:
            words[-1].token += subword.token[1:]
            words[-1].sources += subword.sources
        else:
            words.append(TargetWord(subword.token[1:], subword.sources))
    return words
