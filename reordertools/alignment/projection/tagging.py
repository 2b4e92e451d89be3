"""Putting a source line's tags into its translation, from the outermost pair inwards."""

from collections.abc import Iterator
from typing import NamedTuple

from reordertools.base.formats.spans.labels import LabelledSpan, Span
from reordertools.base.formats.spans.tags import Tag
from reordertools.text.offsets import Edit
from .choice import PairEvidence, choose
from .raw_words import Words

_WORDS_TRIED = 4  # on each side of a tag that stands alone, until one has a place


class _Region(NamedTuple):
    """The part of the target that a pair of tags holds."""

    words: Span
    characters: Span


class Tagger:
    def __init__(self, evidence: PairEvidence, source: Words, target: Words, text: str) -> None:
        self._evidence, self._source, self._target, self._text = evidence, source, target, text
        self.outcomes: list[tuple[LabelledSpan, float | None]] = []  # with the confidence, or None if not projected

    def insertions(self, root: Tag) -> Iterator[Edit]:
        """Each tag as an edit of the target, in their order."""
        return self._inside(root, _Region((0, len(self._target.texts)), (0, len(self._text))))

    def _inside(self, parent: Tag, region: _Region) -> Iterator[Edit]:
        regions = self._regions_of_pairs(parent, region)
        alone = [tag for tag in parent.children if tag not in regions]
        places = {tag: self._place_without_words(tag, parent, region, regions) for tag in alone}
        # Their partners are in other lines or in other pairs, so the document is well formed only in this order.
        halves = [tag for tag in alone if tag.keeps_order]
        places |= zip(halves, sorted(map(places.__getitem__, halves)), strict=True)
        for pair in (pair for pair in regions if halves and any(tag.keeps_order for tag in pair.descendants())):
            (start, end), position = regions[pair].characters, parent.children.index(pair)
            places |= {tag: min(places[tag], (start, start)) for tag in parent.children[:position] if tag in halves}
            places |= {tag: max(places[tag], (end, end)) for tag in parent.children[position:] if tag in halves}
        regions |= {tag: _Region((0, 0), place) for tag, place in places.items()}
        for tag in sorted(parent.children, key=lambda tag: regions[tag].characters):
            start, end = regions[tag].characters
            yield start, start, tag.opening
            if tag.closing:
                yield from self._inside(tag, regions[tag])
                yield end, end, tag.closing

    def _words_of(self, tag: Tag) -> Span:
        return self._source.within(tag.start, tag.end)

    def _allowed_in(self, region: _Region) -> bytearray:
        first, end = region.words
        return bytearray(first) + b"\1" * (end - first) + bytes(len(self._target.texts) - end)

    def _regions_of_pairs(self, parent: Tag, region: _Region) -> dict[Tag, _Region]:
        """Place each pair of tags. One that is not projected encloses the likeliest free words, if there are any."""
        spans = {tag: span for tag in parent.children if (span := self._words_of(tag))[0] < span[1]}
        if list(spans.values()) == [self._words_of(parent)] and region.characters[0] < region.characters[1]:
            (tag,) = spans
            self.outcomes.append((LabelledSpan(tag.start, tag.end, tag.opening), 1))
            return {tag: self._whole(tag, parent, region)}
        allowed = self._allowed_in(region)
        chosen = dict(zip(spans, choose(self._evidence, [*spans.values()], (), allowed), strict=True))
        self.outcomes += [
            (LabelledSpan(tag.start, tag.end, tag.opening), it and it.confidence) for tag, it in chosen.items()
        ]
        regions = {}
        for tag in sorted(chosen, key=lambda tag: not chosen[tag]):
            if choice := chosen[tag] or next(iter(self._evidence.candidates(spans[tag], 1, allowed)), None):
                allowed[choice.start : choice.end] = bytes(choice.end - choice.start)
                regions[tag] = _Region((choice.start, choice.end), self._target.characters(choice.start, choice.end))
        return regions

    def _whole(self, tag: Tag, parent: Tag, region: _Region) -> _Region:
        """Enclose all the region's words, and the whitespace at an end if the source's pair encloses it too."""
        start, end = self._target.characters(*region.words) if region.words[0] < region.words[1] else region.characters
        start = region.characters[0] if tag.start == parent.start else start
        end = region.characters[1] if tag.end == parent.end else end
        return _Region(region.words, (start, end))

    def _place_without_words(self, tag: Tag, parent: Tag, region: _Region, pairs: dict[Tag, _Region]) -> Span:
        """Where a tag goes that gets no words. That is never inside a pair that did not hold it."""
        gap, (first, end) = self._source.within(tag.start, tag.start)[0], self._words_of(parent)
        (start, stop), has_words = region.characters, region.words[0] < region.words[1]
        # Before the first word and after the last, a tag keeps its place in the whitespace.
        left, right = self._target.characters(*region.words) if has_words else (start if pairs else stop, stop)
        if gap <= first:
            return min(start + tag.start - parent.start, left), min(start + tag.end - parent.start, left)
        if gap >= end or not has_words:
            return max(stop - parent.end + tag.start, right), max(stop - parent.end + tag.end, right)
        at, is_after = self._beside_its_word(tag, gap, (first, end), region)
        around = (taken.characters for taken in pairs.values() if taken.characters[0] < at < taken.characters[1])
        at = next(around, (at, at))[is_after]
        return at, at

    def _beside_its_word(self, tag: Tag, gap: int, siblings: Span, region: _Region) -> tuple[int, bool]:
        """The tag's offset, and whether it follows its word: the first that it touches, or else the surer one."""
        allowed = self._allowed_in(region)
        follows = self._source.places[gap - 1][1] == tag.start
        touches = {True: follows, False: not follows and self._source.places[gap][0] <= tag.end}
        for distance in range(_WORDS_TRIED):
            anchors = [
                (touches[is_after], choice.score, is_after, choice)
                for is_after, word in ((True, gap - 1 - distance), (False, gap + distance))
                if siblings[0] <= word < siblings[1]
                for choice in self._evidence.candidates((word, word + 1), 1, allowed)
                if choice.score > 0
            ]
            if anchors:
                *_, is_after, choice = max(anchors)
                return self._target.characters(choice.start, choice.end)[is_after], is_after
        share = (gap - siblings[0]) / (siblings[1] - siblings[0])
        return self._target.places[region.words[0] + int(share * (region.words[1] - region.words[0]))][0], False
