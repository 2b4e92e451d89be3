"""Files that are not lines of text, known by their first bytes."""

import re

_UNPACK = "unpack it, and give the text file inside"
_GIVE_ARPA = "give the ARPA file that it was built from"
_TO_JSON_LINES = ".to_json('corpus.jsonl', orient='records', lines=True), and give that to reorder-clean"
TO_PO = "convert it to PO with the Translate Toolkit's"
_PROLOGUE = rb"(?>\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>)*+"
_KINDS = {
    rb"PK\x03\x04.{0,2000}\[Content_Types\]\.xml|PK\x03\x04.{26}(?:mimetype|docProps/|xl/)|\xd0\xcf\x11\xe0": (
        "a spreadsheet or another office document; save it as CSV or as plain text"
    ),
    rb"PK\x03\x04.{26}model\.json": "a reordertools model; give it with --model",
    rb"PK\x03\x04|PK\x05\x06": f"a zip archive; {_UNPACK}",
    rb".{257}ustar[\0 ]": f"a tar archive; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7z archive; {_UNPACK}",
    rb"Rar!\x1a\x07": f"a RAR archive; {_UNPACK}",
    rb"PAR1[\0-\x08\x0e-\x1f]": "a Parquet file; convert it with pandas: read_parquet(FILE)" + _TO_JSON_LINES,
    rb"ARROW1\0|\xff{4}.{2}\0\0\x10\0": "an Arrow file; convert it with Hugging Face's datasets: Dataset.to_json",
    _PROLOGUE + rb"<TS\s": f"a Qt translation file; {TO_PO} ts2po",
    _PROLOGUE + rb"<(?:martif|tbx)\s": f"a TBX file; {TO_PO} tbx2po",
    rb"%PDF-\d\.\d[\r\n]": "a PDF file; give plain text",
    rb"mmap lm http://kheafield\.com": f"a binary KenLM model; {_GIVE_ARPA}",
    rb"SRILM_BINARY_NGRAM": f"a binary SRILM model; {_GIVE_ARPA}",
    rb"Q?blmtI? \d": "a binary IRSTLM model; convert it with `compile-lm --text=yes`",
}
_ANY = re.compile(b"|".join(b"(%b)" % opening for opening in _KINDS), re.DOTALL)


def why_not_text(opening: bytes) -> str | None:
    found = _ANY.match(opening)
    return f"this is {list(_KINDS.values())[found.lastindex - 1]}" if found and found.lastindex else None


TMX, XLIFF, SGML, WMT_XML, JSON_LINES = "TMX", "XLIFF", "WMT's SGML", "WMT's XML", "JSON Lines"
PO, MO = "a gettext PO file", "a gettext MO file"
_PO_COMMENTS = rb"(?:#[^\n]*+\n|\s)*+"
_PO_STRINGS = rb'(?:\s*+"[^\n]*+\n)++\s*+'
# What no tool could mean to take as text.
_CERTAIN_FORMS = {
    TMX: _PROLOGUE + rb"<tmx\b",
    XLIFF: _PROLOGUE + rb"<(?:\w+:)?xliff\b",
    SGML: _PROLOGUE + rb"(?i:<(?:mteval|srcset|refset|tstset)\b|<doc\s[^>]*docid)",
    WMT_XML: _PROLOGUE + rb"<dataset\b[^>]*+>\s*+<(?:doc|collection)\b",
    JSON_LINES: rb'\s*+\{[^\n]*"translation"\s*+:\s*+\{',
    PO: rb"%b(?:msgctxt%b)?msgid%b(?:msgstr|msgid_plural)" % (_PO_COMMENTS, _PO_STRINGS, _PO_STRINGS),
    MO: rb"\xde\x12\x04\x95|\x95\x04\x12\xde",
}
_LIKELY_FORMS = {SGML: rb"\s*+<seg[\s>]", JSON_LINES: rb'\s*+\{\s*+"[^\n"]*+"\s*+:'}
_MAY_HAVE_A_FORM = re.compile(rb"\s*+(?:[<{#]|msg|[\xde\x95][\x12\x04])")


def corpus_form(opening: bytes, is_corpus: bool = True) -> str | None:
    """Name the corpus format that a file starts with. If the file `is_corpus`, weaker evidence is enough."""
    if b"\0" in opening[:2]:  # XML may be in UTF-16 without a mark
        opening = opening.replace(b"\0", b"")
    if not _MAY_HAVE_A_FORM.match(opening):
        return None
    forms = [*_CERTAIN_FORMS.items(), *(_LIKELY_FORMS.items() if is_corpus else ())]
    return next((form for form, pattern in forms if re.match(pattern, opening, re.DOTALL)), None)


def not_line_for_line(form: str) -> str:
    return f"this is {form}, which cannot be read line for line; get its sentences out with reorder-clean"
