"""Putting a sentence's tags into its translation by the decoder's links, as `reorder-project` does by an aligner's."""

from collections.abc import Collection, Iterable

import numpy as np

from reordertools.alignment.projection.choice import PairEvidence
from reordertools.alignment.projection.evidence import given_evidence
from reordertools.alignment.projection.raw_words import Words, linked_words, words_in
from reordertools.alignment.projection.tagging import Tagger
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.spans.tags import Tag
from reordertools.base.io.blocks import Block
from reordertools.text.offsets import Edit, Span
from reordertools.text.tokenizer import Token
from reordertools.text.tokens import escape
from .finishing import Rendering


def placed_tags(root: Tag, text: str, spans: list[Span], translation: Rendering, has_spaces: bool) -> list[Edit]:
    """The root's tags, and the `spans` of the source's words, are in its plain `text`."""
    translation = _with_negations_whole(translation)
    edges = {at for tag in root.descendants() for at in (tag.start, tag.end)}
    cuts: tuple[list[int], list[int]] = [], []  # a word that was copied keeps the tags inside it
    for (start, end), (first, last) in ((spans[i], translation.spans[j]) for i, j in translation.links):
        if text[start:end] == translation.text[first:last]:
            inside = edges.intersection(range(start + 1, end))
            cuts[0].extend(inside)
            cuts[1].extend(first + at - start for at in inside)
    source, target = _words(text, spans, cuts[0]), _words(translation.text, translation.spans, cuts[1])
    sentences = [parse_text(Block.of([" ".join(side.texts)])) for side in (source, target)]
    links = list(linked_words(source, target, translation.links))
    evidence = PairEvidence(given_evidence((sentences[0], sentences[1]), np.ones(1, bool), [links]), 0)
    insertions = Tagger(evidence, source, target, translation.text).insertions(root)
    alone = (tag for tag in root.descendants() if not tag.closing)
    spaced = {tag.opening for tag in alone if has_spaces and text[max(tag.start - 1, 0) : tag.start + 1] == "  "}
    return [_padded(insertion, translation.text, spaced) for insertion in insertions]


def _with_negations_whole(translation: Rendering) -> Rendering:
    """`don` and `'t` are two tokens, but no tag may come between them."""
    spans: list[Span] = []
    numbers = []
    for start, end in translation.spans:
        if spans and spans[-1][1] == start and translation.text[start:end].lower() in ("'t", "’t"):
            start = spans.pop()[0]
        numbers.append(len(spans))
        spans.append((start, end))
    return Rendering(translation.text, spans, [(source, numbers[target]) for source, target in translation.links])


def _words(text: str, spans: Iterable[Span], cuts: Iterable[int]) -> Words:
    return words_in(text, [Token(escape(text[start:end]) or "_", start, end) for start, end in spans], cuts)


def _padded(insertion: Edit, text: str, spaced: Collection[str]) -> Edit:
    """A tag that stood between two spaces, as an icon does, touches no word."""
    at, _, tag = insertion
    if tag not in spaced:
        return insertion
    before, after = (" " if letter.isalnum() else "" for letter in (text[max(at - 1, 0) : at], text[at : at + 1]))
    return at, at, before + tag + after
