"""Putting a source line's tags into its translation, from the outermost pair inwards."""

from collections.abc import Iterator
from typing import NamedTuple

from reordertools.alignment.projection.choice import PairEvidence, choose
from reordertools.alignment.projection.raw_words import Words
from reordertools.base.formats.spans.labels import Place, Span
from reordertools.base.formats.spans.tags import Tag
from reordertools.text.offsets import Edit, Edited

_WORDS_TRIED = 4  # on each side of a tag that stands alone, until one has a place


class _Room(NamedTuple):
    """The part of the target that a pair of tags holds."""

    words: Place
    characters: Place


class Tagger:
    def __init__(self, evidence: PairEvidence, source: Words, target: Words, text: str) -> None:
        self._evidence, self._source, self._target, self._text = evidence, source, target, text
        self.outcomes: list[tuple[Span, float | None]] = []  # each pair with its confidence; None if it found no place

    def tagged(self, root: Tag) -> str:
        return Edited(self._text, self.insertions(root)).text

    def insertions(self, root: Tag) -> Iterator[Edit]:
        """Each tag as an edit of the target, in their order."""
        return self._inside(root, _Room((0, len(self._target.texts)), (0, len(self._text))))

    def _inside(self, parent: Tag, room: _Room) -> Iterator[Edit]:
        rooms = self._rooms_of_pairs(parent, room)
        alone = [tag for tag in parent.children if tag not in rooms]
        places = {tag: self._place_without_words(tag, parent, room, rooms) for tag in alone}
        # Their partners are in other lines, so the document stays well formed only if they keep their order.
        unbalanced = [tag for tag in alone if tag.is_unbalanced]
        places |= zip(unbalanced, sorted(map(places.__getitem__, unbalanced)), strict=True)
        rooms |= {tag: _Room((0, 0), place) for tag, place in places.items()}
        for tag in sorted(parent.children, key=lambda tag: rooms[tag].characters):
            start, end = rooms[tag].characters
            yield start, start, tag.opening
            if tag.closing:
                yield from self._inside(tag, rooms[tag])
                yield end, end, tag.closing

    def _words_of(self, tag: Tag) -> Place:
        return self._source.within(tag.start, tag.end)

    def _allowed_in(self, room: _Room) -> bytearray:
        first, end = room.words
        return bytearray(first) + b"\1" * (end - first) + bytes(len(self._target.texts) - end)

    def _rooms_of_pairs(self, parent: Tag, room: _Room) -> dict[Tag, _Room]:
        """A pair that finds no place goes round the likeliest words that are left. If none are, it gets no room."""
        spans = {tag: span for tag in parent.children if (span := self._words_of(tag))[0] < span[1]}
        if list(spans.values()) == [self._words_of(parent)] and room.characters[0] < room.characters[1]:
            (tag,) = spans
            self.outcomes.append((Span(tag.start, tag.end, tag.opening), 1))
            return {tag: self._whole(tag, parent, room)}
        allowed = self._allowed_in(room)
        chosen = dict(zip(spans, choose(self._evidence, [*spans.values()], (), allowed), strict=True))
        self.outcomes += [(Span(tag.start, tag.end, tag.opening), it and it.confidence) for tag, it in chosen.items()]
        rooms = {}
        for tag in sorted(chosen, key=lambda tag: not chosen[tag]):
            if choice := chosen[tag] or next(iter(self._evidence.candidates(spans[tag], 1, allowed)), None):
                allowed[choice.start : choice.end] = bytes(choice.end - choice.start)
                rooms[tag] = _Room((choice.start, choice.end), self._target.characters(choice.start, choice.end))
        return rooms

    def _whole(self, tag: Tag, parent: Tag, room: _Room) -> _Room:
        """All the words of the room, and the blanks at an end where the source's pair has them too."""
        start, end = self._target.characters(*room.words) if room.words[0] < room.words[1] else room.characters
        start = room.characters[0] if tag.start == parent.start else start
        end = room.characters[1] if tag.end == parent.end else end
        return _Room(room.words, (start, end))

    def _place_without_words(self, tag: Tag, parent: Tag, room: _Room, pairs: dict[Tag, _Room]) -> Place:
        """Where a tag goes that gets no words. That is never inside a pair that did not hold it."""
        gap, (first, end) = self._source.within(tag.start, tag.start)[0], self._words_of(parent)
        (start, stop), has_words = room.characters, room.words[0] < room.words[1]
        # Before the first word and after the last, a tag keeps its place among the blanks.
        left, right = self._target.characters(*room.words) if has_words else (start if pairs else stop, stop)
        if gap <= first:
            return min(start + tag.start - parent.start, left), min(start + tag.end - parent.start, left)
        if gap >= end or not has_words:
            return max(stop - parent.end + tag.start, right), max(stop - parent.end + tag.end, right)
        at, is_after = self._beside_its_word(tag, gap, (first, end), room)
        around = (taken.characters for taken in pairs.values() if taken.characters[0] < at < taken.characters[1])
        at = next(around, (at, at))[is_after]
        return at, at

    def _beside_its_word(self, tag: Tag, gap: int, siblings: Place, room: _Room) -> tuple[int, bool]:
        """The tag's offset, and whether it follows its word: the first that it touches, or else the surer one."""
        allowed = self._allowed_in(room)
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
        return self._target.places[room.words[0] + int(share * (room.words[1] - room.words[0]))][0], False
