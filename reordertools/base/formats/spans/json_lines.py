"""JSON Lines with a text and its spans, as spaCy, Prodigy, doccano, Label Studio and Hugging Face write them.

`json_fields.py` finds a record's spans of characters, `token_labels.py` reads its labels of tokens, and
`json_output.py` writes it with a translation. A record with a position that we could not move is refused here.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader, parse_json_line, require_characters
from .json_fields import Fields, Place, SpanField, UnknownPositionError
from .labels import LabelledSpan, Span
from .token_labels import TokenLayout, spans_of, token_layout, tokens_in

_RECORDS_JUDGED = 200
_IN_UTF16 = "the offsets count UTF-16 units, as doccano's do, and not characters; give --utf16"


class JsonLayout(NamedTuple):
    tokens: TokenLayout | None = None
    is_utf16: bool = False

    @classmethod
    def of(cls, file: LineReader, is_utf16: bool) -> "JsonLayout":
        lines = enumerate(file.first_lines()[:_RECORDS_JUDGED], 1)
        return cls(token_layout([parse_json_line(file.name, *line) for line in lines if line[1].strip()]), is_utf16)

    def length(self, text: str) -> int:
        """The text's length in the units that the file's offsets count."""
        return len(text.encode("utf-16-le", "surrogatepass")) // 2 if self.is_utf16 else len(text)


class Record:
    """One line, with its text. That is made from its `tokens` if it has no field for it."""

    def __init__(self, name: str, number: int, line: str, layout: JsonLayout) -> None:
        self._name, self._number, self.layout = name, number, layout
        self.whole = parse_json_line(name, number, line) if line.strip() else {"text": ""}
        self.top: dict[str, Any] = self.whole if isinstance(self.whole, dict) else {}
        self.text_field = _text_in(self.whole)
        self.tokens = tokens_in(self.top, layout.tokens.tokens) if layout.tokens else None
        if not self.text_field and self.tokens is None:
            raise self._error('expected an object with a string under "text" or "context", or a list of "tokens"')
        self.text: str = self.text_field.value if self.text_field else " ".join(self.tokens or ())
        require_characters(name, number, self.text)

    def _error(self, cause: str) -> InputError:
        return InputError(self._name, self._number, cause)


class Document(Record):
    """A record with its `spans`, in characters. One that only repeats another's offsets is not among them."""

    def __init__(self, name: str, number: int, line: str, layout: JsonLayout) -> None:
        super().__init__(name, number, line, layout)
        tokens = layout.tokens if layout.tokens and self.tokens is not None else TokenLayout("tokens", {}, [])
        per_token = tokens.tokens, *tokens.schemes, *tokens.others
        try:
            self.fields = Fields(self.whole, {"tokens", "sents", "meta", *per_token})
        except UnknownPositionError as error:
            cause = f'"{error}" seems to hold a position that we cannot move; remove it, or put it under "meta"'
            raise self._error(cause) from None
        if self.fields.spans and not self.text_field:
            raise self._error('spans need the "text" whose characters they count; or give a label for each token')
        offsets = self._in_characters(list(map(self._offsets_of, self.fields.spans)))
        self.located = list(zip(self.fields.spans, offsets, strict=True))
        self.token_spans = {key: self._spans_of_tokens(key, scheme) for key, scheme in tokens.schemes.items()}
        self.spans, seen = [span for spans in self.token_spans.values() for span in spans], set()
        for field, span in sorted(self.located, key=lambda pair: not pair[0].is_labelled):
            if field.is_labelled or span not in seen:
                self.spans.append(LabelledSpan(*span, field.label))
                seen.add(span)

    def _offsets_of(self, field: SpanField) -> Span:
        fields, (first, last) = field.fields, field.keys
        start, end = fields[first], fields[first if last is None else last]
        if not all(type(edge) is int or (type(edge) is float and edge.is_integer()) for edge in (start, end)):
            raise self._error(f"a span's offsets must be whole numbers, not {start!r:.20} and {end!r:.20}")
        return int(start), int(end) + (self.layout.length(str(fields["text"])) if last is None else 0)

    def _in_characters(self, offsets: list[Span]) -> list[Span]:
        """Check the offsets. If they fit the words only in other units, those are what they count."""
        text = self.text
        if offsets and self.tokens and max(map(max, offsets)) <= len(self.tokens):
            edges = {edge for place in self._token_places() for edge in place}
            if not edges.issuperset(edge for span in offsets for edge in span):
                raise self._error("the spans seem to count tokens; give character offsets, or a label for each token")
        if offsets and max(text, default="") > "\uffff":
            units = list(accumulate((1 + (letter > "\uffff") for letter in text), initial=0))
            converted = [(bisect_left(units, start), bisect_left(units, end)) for start, end in offsets]
            if self.layout.is_utf16:
                offsets = converted
            elif _fit_words(text, converted) and not _fit_words(text, offsets):
                raise self._error(_IN_UTF16)
        for field, (start, end) in zip(self.fields.spans, offsets, strict=True):
            if not 0 <= start <= end <= len(text):
                raise self._error(f"the span from {start} to {end} is not within the text's {len(text):,} characters")
            quoted, found = field.fields.get("text") if isinstance(field.fields, dict) else None, text[start:end]
            if isinstance(quoted, str) and quoted.replace("\\n", "\n").split() != found.replace("\\n", "\n").split():
                cause = f"the span {quoted[:40]!r} has the offsets of {found[:40]!r}"
                raise self._error(f"{cause}; they must count characters, or UTF-16 units with --utf16")
        return offsets

    def _token_places(self) -> list[Span]:
        places, end = [], 0
        for token in self.tokens or ():
            if (start := self.text.find(token, end)) < 0:
                raise self._error(f'the token {token[:40]!r} is not in the text; leave out "text" to use the tokens')
            places.append((start, end := start + len(token)))
        return places

    def _spans_of_tokens(self, key: str, scheme: str) -> list[LabelledSpan]:
        places = self._token_places()
        try:
            spans = spans_of(self.top.get(key), len(places), scheme)
        except ValueError as error:
            raise self._error(f'"{key}" {error}') from None
        return [LabelledSpan(places[start][0], places[end - 1][1], label) for start, end, label in spans]


def _fit_words(text: str, spans: Sequence[Span]) -> bool:
    """Whether each span is within the text, has no space at an end, and does not begin or end inside a word."""
    if not all(0 <= start <= end <= len(text) and text[start:end] == text[start:end].strip() for start, end in spans):
        return False
    return not any(0 < edge < len(text) and text[edge - 1 : edge + 1].isalnum() for span in spans for edge in span)


def _text_in(whole: Any) -> Place | None:
    if isinstance(whole, list):  # spaCy's ["text", {"entities": ...}]
        return Place(whole, 0) if len(whole) == 2 and isinstance(whole[0], str) and isinstance(whole[1], dict) else None
    holders = [whole, whole.get("data")] if isinstance(whole, dict) else []
    places = (Place(one, key) for key in ("text", "context", "data") for one in holders if isinstance(one, dict))
    return next((place for place in places if isinstance(place.parent.get(place.key), str)), None)
