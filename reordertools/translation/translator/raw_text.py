"""What a system of raw text does around its search: take a message apart, and put its translation together.

    message      "  Click <b>Save</b>.  Then wait.\\n"
    segments     "Click Save."   "Then wait."

All that is between the segments is copied. Each word's span is carried through every edit on the way.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile

import regex

from reordertools.base.formats.spans.tags import Role, Tag, tree_of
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
from .overrides import Glossary, TranslationMemory, carried, has_terms
from .searching import Found
from .segments import Line, Segment, Segmenter
from .syntax.check import all_syntax, failures
from .syntax.enclosures import Enclosure
from .syntax.layout import line_breaks
from .syntax.markup import Mark, Markup

_AT_WORD_EDGES = {"`", "*", "**", "_", "__"}
_NOT_BEFORE_MARKUP = regex.compile(r"""[\w,.;!?\p{Pe}]|(["'])\1|\p{Ps}\p{Pe}""")  # the last two would quote its mark
_NOT_AFTER_MARKUP = regex.compile(r"[\w\p{Ps}]")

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

    def write(self, line: Line, results: Sequence[Found], wants_links: bool) -> Translation | Line | None:
        """Return the translation, given the `results` of the line's queries.

        If its syntax has not survived, return the line to search instead, or None if it cannot be split any further.
        """
        if line.message.is_code:
            return Translation(line.message.text, [], [], 0.0)
        assembled, scattered = self._assembled(line, results, wants_links)
        translation = self._with_accelerator(line, assembled)
        if match := self._memory and self._line_match(line, translation):
            return match
        if not (lost := scattered | failures(line.syntax, assembled.text, line.failed)):
            return translation
        failed = line.failed | (all_syntax(line.syntax) if line.failed else lost)
        return self._segmenter.split_at(line, failed) if failed != line.failed else None

    def _assembled(self, line: Line, results: Sequence[Found], wants_links: bool) -> tuple[Translation, set[Span]]:
        """Return the translation, and the ends of each quotation whose words it has scattered."""
        markup, respellings = line.syntax.markup, line.syntax.respellings()
        if line.accelerator:
            respellings[line.accelerator.mark[0]] = ""
        parts, links, unknown, score = [], list[tuple[Span, Span]](), [], 0.0
        done, size, remaining, scattered = 0, 0, iter(results), set[Span]()
        for segment, (start, end) in zip(line.segments, _raw_spans(line), strict=True):
            between = markup.line[done:start] if segment.starts_cell else self._between_sentences(markup, done, start)
            rendering, spans = None, segment.source.sentence.spans
            if segment.query:
                found = next(remaining)
                rendering = self._finish(found, segment.source, respellings)
                if match := self._memory and self._sentence_match(line, segment, rendering):
                    rendering = match
                else:
                    unknown += [line.syntax.text[slice(*spans[at])] for at in found.unknown]
                    score += found.score
                    for one in (one for one in rendering.enclosures if one.is_scattered):
                        scattered |= {(at, at) for at in (one.start - 1, one.end + 1)}  # just outside its marks
            text, its_links = self._as_raw(line, segment, (start, end), rendering, wants_links)
            size += len(between)
            links += [(markup.plain.origin(spans[at]), (size + first, size + last)) for at, (first, last) in its_links]
            parts += [between, text]
            done, size = end, size + len(text)
        links = sorted({link for link in links if all(start < end for start, end in link)})
        return Translation("".join(parts) + markup.line[done:], links, unknown, score), scattered

    def _with_accelerator(self, line: Line, translation: Translation) -> Translation:
        if not (accelerator := line.accelerator):
            return translation
        removal = accelerator.start, accelerator.end, ""
        syntax = self._segmenter.syntax(translation.text, line.message.formats)
        at, _, mark = accelerator.insertion(syntax.text, syntax.prose)
        at = syntax.markup.plain.origin((at, at))[0]
        source, target = Edited(line.message.text, [removal]), Edited(translation.text, [(at, at, mark)])
        links = [(source.origin(one), target.moved(other)) for one, other in translation.links]
        return translation._replace(text=target.text, links=links)

    def _between_sentences(self, markup: Markup, start: int, end: int) -> str:
        """Keep the marks between two sentences, and space them as the target language does."""
        between, marks = markup.line[start:end], markup.marks_within(start, end)
        closing, texts = len(list(takewhile(lambda mark: mark.role.closes, marks))), [mark.text for mark in marks]
        if "\n" in between or (marks and self._has_spaces and len(between) > sum(map(len, texts))):
            return between
        return "".join([*texts[:closing], " " if self._has_spaces else "", *texts[closing:]])

    def _as_raw(
        self, line: Line, segment: Segment, span: Span, rendering: Rendering | None, wants_links: bool
    ) -> tuple[str, _Links]:
        """With its marks, entities and line breaks. A sentence that got no translation is copied."""
        markup, (start, end), spans = line.syntax.markup, segment.span, segment.source.sentence.spans
        raw = markup.line[slice(*span)]
        if not rendering or not rendering.text:
            copies = map(markup.plain.origin, spans if wants_links else ())
            return raw, [(at, (first - span[0], last - span[0])) for at, (first, last) in enumerate(copies)]
        edits: list[Edit] = []
        if (marks := markup.marks_within(*span)) or rendering.enclosures:
            from .tag_placing import placed_tags

            root = _tree(markup, marks, rendering.enclosures, segment.span)
            inside = [(first - start, last - start) for first, last in spans]
            edits += placed_tags(root, line.syntax.text[start:end], inside, rendering, self._has_spaces)
        if edits or "`" in rendering.text:
            edits = _with_spaces(edits, rendering)
        if "\n" in raw:
            edits += line_breaks(markup.plain.text[start:end], rendering.text)
        edits += markup.escapes(rendering.text)
        edited = Edited(rendering.text, sorted(edits, key=lambda edit: edit[:2]))
        return edited.text, [(i, edited.moved(rendering.spans[j])) for i, j in (rendering.links if wants_links else ())]

    def _sentence_match(self, line: Line, segment: Segment, decoded: Rendering) -> Rendering | None:
        """A person's translation of the sentence. It will get the source's tags, so it loses its own."""
        if (source := line.syntax.text[slice(*segment.span)]) == line.message.text:  # `_line_match` sees to that
            return None
        for match, is_correction in self._memory.matches(source):
            text = Markup(match).plain.text
            if _is_fit(line, [segment], source, text, is_correction):
                words = Sentence.of(text, self._segmenter.target_splitter).spans
                links = ((i, decoded.spans[j]) for i, j in decoded.links)
                return Rendering(text, words, carried(links, decoded.text, text, words))
        return None

    def _line_match(self, line: Line, decoded: Translation) -> Translation | None:
        """A person's translation of the whole message, with the message's own whitespace and line breaks."""
        raw = line.message.text
        source, start = raw.strip(), len(raw) - len(raw.lstrip())
        for match, is_correction in self._memory.matches(source):
            if line.syntax.markup.admits(match) and _is_fit(line, line.segments, source, match, is_correction):
                edges = (0, 0, raw[:start]), (len(match), len(match), raw[start + len(source) :])
                edited, links = Edited(match, [edges[0], *line_breaks(source, match), edges[1]]), []
                if decoded.links:
                    plain = Markup(match).plain
                    words = Sentence.of(plain.text, self._segmenter.target_splitter).spans
                    found = carried(decoded.links, decoded.text, plain.text, words)
                    links = sorted((span, edited.moved(plain.origin(words[at]))) for span, at in found)
                return Translation(edited.text, links, [], 0.0, is_exact_match=True)
        return None


def _is_fit(line: Line, segments: Iterable[Segment], source: str, match: str, is_correction: bool) -> bool:
    """The glossary wins over the corpus. A correction wins over both, unless it breaks a format that gettext checks."""
    if is_correction and not line.message.formats:
        return True
    fixed = (one for segment in segments for one in segment.source.fixed.values())
    terms = (one.text for one in fixed if one.is_term and not is_correction)
    return has_terms(match, terms) and line.syntax.grammar.is_valid(source, match)


def _tree(markup: Markup, marks: Iterable[Mark], enclosures: Iterable[Enclosure], segment: Span) -> Tag:
    """Pair up a segment's marks. An enclosure goes outside the marks that it touches."""
    found = [(mark.offset, 1, mark.text, mark.role) for mark in marks]
    for one in enclosures:
        opening, closing = (Edited(text, markup.escapes(text)).text for text in (one.opening, one.closing))
        found.append((one.start, 0, opening, Role(f"#{one.start}", opens=True, closes=False)))
        found.append((one.end, 2, closing, Role(f"#{one.start}", opens=False, closes=True)))
    found.sort(key=lambda mark: mark[:2])
    return tree_of(((offset - segment[0], text, role) for offset, _, text, role in found), segment[1] - segment[0])


def _with_spaces(marks: Sequence[Edit], rendering: Rendering) -> list[Edit]:
    """Add a space where emphasis or code would touch a word, as it would in Japanese. reST does not allow that."""
    text, opened, edits = rendering.text, set[str](), []
    code = [(start, end) for start, end in rendering.spans if text.count("`", start, end) > 1]
    starts, ends = {start for start, _ in code}, {end for _, end in code}
    for at, _, mark in marks:
        kind = "`" if "`" in mark and not mark.startswith("<") else mark
        if kind in opened:
            ends.add(at)
        elif kind in _AT_WORD_EDGES:
            starts.discard(at)  # code that starts here is inside this mark
            if at in ends or (at and _NOT_BEFORE_MARKUP.match(text, at - 1)):
                ends.discard(at)
                edits.append((at, at, " "))
        opened ^= {kind} & _AT_WORD_EDGES
        edits.append((at, at, mark))
    spaces = {at for at in starts if at in ends or (at and _NOT_BEFORE_MARKUP.match(text, at - 1))}
    spaces.update(at for at in ends if _NOT_AFTER_MARKUP.match(text, at))
    return [*edits, *((at, at, " ") for at in spaces)]


def _raw_spans(line: Line) -> Iterator[Span]:
    """Each segment in the raw line. It takes in a tag at its edge whose partner is inside it, so both can move."""
    marks = line.syntax.markup.marks
    starts = [mark.start for mark in marks]
    for segment in line.segments:
        first, last = segment.span
        start, end = line.syntax.markup.plain.origin(segment.span)
        at = bisect_left(starts, start) - 1
        while at >= 0 and marks[at].offset == first:
            start = marks[at].start if first < (marks[at].partner or 0) < last else start
            at -= 1
        at = bisect_left(starts, end)
        while at < len(marks) and marks[at].offset == last:
            end = marks[at].end if first < (marks[at].partner or 0) < last else end
            at += 1
        yield start, end
