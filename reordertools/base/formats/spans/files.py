"""Which form a file of spans has, and its sentences as text with spans of characters, whatever the form."""

import re
from itertools import accumulate
from typing import NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import Block, LineReader, Reader
from reordertools.base.io.kinds import JSON_LINES, corpus_form, not_line_for_line
from reordertools.base.io.streams import File
from .columns import Columns, Layout, SentenceReader, layout_of
from .json_lines import Document, JsonLayout
from .labels import LabelledSpan
from .tags import TAG, parse_tagged

COLUMNS, JSON, LINES = "columns", "JSON Lines", "lines"
_JSON = re.compile(rb'\s*+(?:\{\s*+"[^\n"]*+"\s*+:|\[\s*+"[^\n]*"\s*+,\s*+\{)')
_LAST_LINK = re.compile(rb"[ \t]\d++[-p?]\d++[ \r]*+\n")
_JSON_LIST = re.compile(rb'\s*+\[\s*+(?:\{\s*+"|\[\s*+")')


class Labelled(NamedTuple):
    line: int
    text: str  # tokens have one space between them
    spans: list[LabelledSpan]  # of characters; that of a pair of tags has the opening tag as its label


class Form(NamedTuple):
    name: str
    layout: Layout | None = None  # of columns
    json: JsonLayout | None = None

    def reader(self, lines: LineReader) -> Reader:
        return SentenceReader(lines, self.layout) if self.layout else lines

    def labelled(self, block: Block) -> list[Labelled]:
        if self.layout:
            return _with_characters(Columns(block, self.layout), block)
        found = []
        for number, line in zip(block.numbers, block.lines(), strict=True):
            if self.json:
                document = Document(block.name, number, line, self.json)
                text, spans = document.text, document.spans
            else:
                text, root = parse_tagged(line)
                spans = [LabelledSpan(tag.start, tag.end, tag.opening) for tag in root.descendants() if tag.closing]
            found.append(Labelled(number, text, [without_whitespace(span, text) for span in spans]))
        return found


def open_spans(file: File, encoding: str | None) -> LineReader:
    lines = LineReader(file, encoding, takes_any_form=True)
    if (form := corpus_form(lines.peek(), is_corpus=False)) not in (None, JSON_LINES):
        raise InputError(lines.name, 1, not_line_for_line(str(form)))
    return lines


def form_of(lines: LineReader, columns: tuple[int, int] | None = None, is_utf16: bool = False) -> Form:
    """A file is in columns only if it has labels there. Any other text is lines, which may have tags."""
    if not columns and _JSON_LIST.match(lines.peek()):
        raise InputError(lines.name, 1, "this is one JSON list; make JSON Lines of it with `jq -c '.[]'`")
    if not columns and _JSON.match(lines.peek()):
        return Form(JSON, json=JsonLayout.of(lines, is_utf16))
    layout = layout_of(lines, columns)
    return Form(COLUMNS, layout) if layout and layout.label is not None else Form(LINES)


def has_tags(lines: LineReader) -> bool:
    return bool(TAG.search(lines.peek().decode(errors="replace")))


def holds_spans(lines: LineReader) -> bool:
    """Gold links may follow sentences that have tags, but then most lines end in a link."""
    opening = lines.peek()
    ends_in_links = 2 * len(_LAST_LINK.findall(opening)) > opening.count(b"\n")
    return form_of(lines).name != LINES or (has_tags(lines) and not ends_in_links)


def without_whitespace(span: LabelledSpan, text: str) -> LabelledSpan:
    """Remove the whitespace at the two ends of a span."""
    inside = text[span.start : span.end]
    start = span.end - len(inside.lstrip())
    return LabelledSpan(start, start + len(inside.strip()), span.label)


def _with_characters(columns: Columns, block: Block) -> list[Labelled]:
    found = [Labelled(line, " ".join(tokens), []) for line, tokens in zip(block.numbers, columns.tokens, strict=True)]
    offsets = list(accumulate((len(token) + 1 for tokens in columns.tokens for token in tokens), initial=0))
    labels, spans = columns.labels, columns.labels.spans()
    for sentence, start, end, kind in zip(labels.sentences_of(spans.starts), *spans, strict=True):
        first = offsets[columns.bounds[sentence]]
        found[sentence].spans.append(
            LabelledSpan(offsets[start] - first, offsets[end] - 1 - first, labels.type_names[kind])
        )
    return found
