"""Telling the forms of the source and the target by their first lines."""

from collections.abc import Callable

from reordertools.errors import InputError, warn
from reordertools.files.blocks import BLOCK_BYTES, LineReader, Reader
from reordertools.formats.spans.columns import Layout, layout_of, sentence_lines, with_scheme
from reordertools.formats.spans.files import COLUMNS, JSON, LINES, Form, form_of, has_tags
from reordertools.formats.spans.json_lines import Document
from reordertools.formats.spans.tags import parse_tagged
from reordertools.projection.column_form import ColumnSource
from reordertools.projection.outcomes import Source
from reordertools.text.rawness import LINES_JUDGED, warn_if_raw
from reordertools.text.scripts import is_unsegmented

_MOST_TOKENS = 100  # in the usual sentence of a file in columns


def open_forms(
    source: LineReader, target: LineReader, languages: tuple[str, str], columns: tuple[int, int] | None
) -> tuple[Source, list[Reader]]:
    """How to read a chunk, and the two readers that give the chunks."""
    form, target_form = form_of(source, columns), form_of(target)
    if target_form.name not in (form.name, LINES):
        cause = f"this is {target_form.name}, but the source is {form.name}; give one sentence on each line"
        raise InputError(target.name, 1, cause)
    if form.layout:
        layout = _target_layout(source, form.layout, target, columns)
        lines = [] if layout else _first_texts(target, Form(LINES))
        segment = _segmenter(languages[1], lines) if is_unsegmented(lines) else None
        warn_if_raw([] if layout or segment else [target])
        source_form = ColumnSource(with_scheme(source, form.layout), layout, segment)
        return source_form, [form.reader(source), Form(COLUMNS, layout).reader(target)]
    # These bring the tokenisers, which columns need not wait for.
    from reordertools.projection.raw_forms import JsonSource, TaggedSource
    from reordertools.text.tokenization import cutter_for

    if form.name == LINES and source.peek().strip() and not has_tags(source):
        warn(f"{source.name}: its first lines have no tags, no columns with labels such as B-PER, and no JSON")
    cutters = (
        cutter_for(languages[0], _first_texts(source, form)),
        cutter_for(languages[1], _first_texts(target, target_form)),
    )
    raw = JsonSource(cutters, target_form.name == JSON) if form.name == JSON else TaggedSource(cutters)
    return raw, [source, target]


def _segmenter(language: str, first_lines: list[str]) -> Callable[[str], str]:
    from reordertools.text.tokenization import cutter_for

    cut = cutter_for(language, first_lines)
    return lambda line: " ".join(line[start:end] for _, start, end in cut(line))


def _first_texts(file: LineReader, form: Form) -> list[str]:
    lines = enumerate(file.peek().decode(errors="replace").split("\n")[:-1][:LINES_JUDGED], 1)
    return [Document(file.name, at, line).text if form.name == JSON else parse_tagged(line)[0] for at, line in lines]


def _target_layout(
    source: LineReader, given: Layout, target: LineReader, columns: tuple[int, int] | None
) -> Layout | None:
    """The target's columns, or None if it has a sentence on each line.

    Short sentences can look like columns. Then blank lines show it, or the source's number of sentences does.
    """
    if not (layout := layout_of(target)):
        return None
    if columns and layout.width == given.width:
        layout = layout._replace(token=given.token)
    is_clear = layout.label is not None or layout.separator == "\t"
    layout = layout._replace(label=None)
    if is_clear:
        return layout
    sentences, lines = _count_sentences(target, layout), target.peek().count(b"\n")
    if source.ends_within(BLOCK_BYTES) and target.ends_within(BLOCK_BYTES):
        wanted = _count_sentences(source, given)
        if wanted in (sentences, lines):
            return None if wanted == lines else layout
    return layout if _MOST_TOKENS * (sentences - 1) > lines else None


def _count_sentences(file: LineReader, layout: Layout) -> int:
    return len(sentence_lines(layout.roles(file.peek().replace(b"\r\n", b"\n")))[0])
