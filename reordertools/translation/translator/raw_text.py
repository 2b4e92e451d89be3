"""What a system of raw text does around its search: take a message apart, and put its translation together.

    message      "  Click <b>Save</b>.  Then wait.\\n"
    segments     "Click Save."   "Then wait."

All that is between the segments is copied. Each word's span is carried through every edit on the way.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile

from reordertools.base.formats.spans.tags import TAG
from reordertools.text.offsets import Edit, Edited, Span
from reordertools.text.scripts import WITHOUT_SPACES
from reordertools.text.sentences import Sentence
from reordertools.text.tokenize import Conversion
from reordertools.text.tokens import WordSplitter
from reordertools.text.truecasing import Truecaser
from reordertools.translation.interfaces import Message, Translation
from reordertools.translation.migrations import version_1_tokeniser
from .casing import Casing
from .finishing import Finisher, Rendering
from .folder import Description
from .layout import line_breaks, pinned_marks
from .markup import Markup
from .overrides import Glossary, TranslationMemory, carried, has_terms
from .searching import Found
from .segments import Line, Segment, Segmenter

_Links = list[tuple[int, Span]]  # a source word's position, and a span of the translation


class RawText:
    def __init__(
        self, described: Description, truecasers: Mapping[str, str], glossary: Glossary, memory: TranslationMemory
    ) -> None:
        loaded = {side: Truecaser.load(described.languages[side], file) for side, file in truecasers.items()}
        source = loaded.get("src")
        truecase: Conversion = source.apply if source else str
        if described.is_by_sacremoses:
            splitter, truecase = version_1_tokeniser(described.languages["src"], source)
        else:
            splitter = WordSplitter(described.languages["src"], keeps_verbatim=True)
        casing = Casing(truecase, source, loaded.get("tgt"))
        self._segmenter, self._memory = Segmenter(described, splitter, casing, glossary), memory
        self._finish = Finisher(described.languages["tgt"], casing, described.free_signs)
        self._has_spaces = described.languages["tgt"] not in WITHOUT_SPACES

    def read(self, message: Message) -> Line:
        return self._segmenter.line(message)

    def write(self, line: Line, results: Sequence[Found], wants_links: bool) -> Translation:
        """`results` are those of the line's queries."""
        raw, respellings = line.markup.line, line.protection.respellings(line.text)
        parts, links, unknown, score = [], list[tuple[Span, Span]](), [], 0.0
        done, size, remaining = 0, 0, iter(results)
        for segment, (start, end) in zip(line.segments, _raw_spans(line), strict=True):
            between = raw[done:start] if segment.starts_cell else self._between_sentences(raw[done:start])
            rendering = None
            if segment.query:
                found = next(remaining)
                rendering = self._finish(found, segment.sentence, segment.fixed, segment.style, respellings)
                if match := self._memory and self._sentence_match(line, segment, rendering, respellings):
                    rendering = match
                else:
                    unknown += [line.text[slice(*segment.sentence.spans[at])] for at in found.unknown]
                    score += found.score
            text, its_links = self._as_raw(line, segment, (start, end), rendering, wants_links)
            size += len(between)
            for at, (first, last) in its_links:
                links.append((line.markup.plain.origin(segment.sentence.spans[at]), (size + first, size + last)))
            parts += [between, text]
            done, size = end, size + len(text)
        links = sorted({link for link in links if all(start < end for start, end in link)})
        translation = Translation("".join(parts) + raw[done:], links, unknown, score)
        return (self._memory and self._line_match(line, translation, respellings)) or translation

    def _between_sentences(self, between: str) -> str:
        """Keep the tags between two sentences, and space them as the target language does."""
        tags = [found[0] for found in TAG.finditer(between)] if "<" in between else []
        closing = list(takewhile(lambda tag: tag.startswith("</"), tags))
        if "\n" in between or (tags and self._has_spaces and len(between) > sum(map(len, tags))):
            return between
        return "".join([*closing, " " if self._has_spaces else "", *tags[len(closing) :]])

    def _as_raw(
        self, line: Line, segment: Segment, span: Span, rendering: Rendering | None, wants_links: bool
    ) -> tuple[str, _Links]:
        """With its tags, entities and line breaks. A sentence that got no translation is copied."""
        markup, (start, end), spans = line.markup, segment.span, segment.sentence.spans
        raw = markup.line[slice(*span)]
        if not rendering or not rendering.text:
            copies = map(markup.plain.origin, spans if wants_links else ())
            return raw, [(at, (first - span[0], last - span[0])) for at, (first, last) in enumerate(copies)]
        edits: list[Edit] = []
        if markup.marks and (root := markup.tags_in(raw)).children:
            from .tag_placing import placed_tags

            inside = [(first - start, last - start) for first, last in spans]
            edits += placed_tags(root, line.text[start:end], inside, rendering, self._has_spaces)
        if "\n" in raw:
            edits += line_breaks(markup.plain.text[start:end], rendering.text)
        edits += markup.escapes(rendering.text)
        edited = Edited(rendering.text, sorted(edits, key=lambda edit: edit[:2]))
        return edited.text, [(i, edited.moved(rendering.spans[j])) for i, j in (rendering.links if wants_links else ())]

    def _sentence_match(
        self, line: Line, segment: Segment, decoded: Rendering, respellings: Mapping[str, str]
    ) -> Rendering | None:
        """A person's translation of the sentence. It will get the source's tags, so it loses its own."""
        if (source := line.text[slice(*segment.span)]) == line.markup.line:  # `_line_match` sees to that
            return None
        for match, is_correction in self._memory.matches(source):
            text = Markup(match).plain.text
            if _is_fit(line, [segment], source, text, is_correction, respellings):
                words = Sentence.of(text, self._segmenter.target_splitter).spans
                links = ((i, decoded.spans[j]) for i, j in decoded.links)
                return Rendering(text, words, carried(links, decoded.text, text, words))
        return None

    def _line_match(self, line: Line, decoded: Translation, respellings: Mapping[str, str]) -> Translation | None:
        """A person's translation of the whole message, with the message's own whitespace and line breaks."""
        raw = line.markup.line
        source, start = raw.strip(), len(raw) - len(raw.lstrip())
        for match, is_correction in self._memory.matches(source):
            if line.markup.admits(match) and _is_fit(line, line.segments, source, match, is_correction, respellings):
                edges = (0, 0, raw[:start]), (len(match), len(match), raw[start + len(source) :])
                edited, links = Edited(match, [edges[0], *line_breaks(source, match), edges[1]]), []
                if decoded.links:
                    plain = Markup(match).plain
                    words = Sentence.of(plain.text, self._segmenter.target_splitter).spans
                    found = carried(decoded.links, decoded.text, plain.text, words)
                    links = sorted((span, edited.moved(plain.origin(words[at]))) for span, at in found)
                return Translation(edited.text, links, [], 0.0, is_exact_match=True)
        return None


def _is_fit(
    line: Line, segments: Iterable[Segment], source: str, match: str, is_correction: bool, respelt: Mapping[str, str]
) -> bool:
    """The glossary wins over the corpus. A correction wins over both, unless it breaks a format that gettext checks."""
    if is_correction and not line.message.formats:
        return True
    terms = (one.text for segment in segments for one in segment.fixed.values() if one.is_term and not is_correction)
    return has_terms(match, terms) and line.protection.is_valid(source, match, respelt)


def _raw_spans(line: Line) -> Iterator[Span]:
    """Each segment in the raw line. It takes in a tag at its edge whose partner is inside it, so both can move."""
    marks = line.markup.marks
    starts, pinned = [mark.start for mark in marks], pinned_marks(line.markup) if marks else ()
    for segment in line.segments:
        first, last = segment.span
        start, end = line.markup.plain.origin(segment.span)
        at = bisect_left(starts, start) - 1
        while at >= 0 and marks[at].offset == first and at not in pinned:
            start = marks[at].start if first < (marks[at].partner or 0) < last else start
            at -= 1
        at = bisect_left(starts, end)
        while at < len(marks) and marks[at].offset == last and at not in pinned:
            end = marks[at].end if first < (marks[at].partner or 0) < last else end
            at += 1
        yield start, end
