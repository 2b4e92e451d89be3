"""What a file of lines needs beyond its single lines: refusing a structured file, and copying its blocks of code."""

import re
from collections.abc import Iterator

from reordertools.base.errors import InputError, warn
from reordertools.base.io.blocks import Block, LineReader
from reordertools.base.io.kinds import TO_PO
from reordertools.translation.interfaces import Message
from .syntax.inline import NOT_TRANSLATED

_COMMENTS = r"(?:\s*+(?:[#!;]|//).*+\n|\s*+/\*(?s:.*?)\*/)*+\s*+"
_KEY = r"[A-Za-z][\w.-]*+"
# Each kind of file with its converter, and a pattern for its name or for the start of its text.
_STRUCTURED = {
    ("JSON", "json2po"): (r"json[cl5]?|arb", r'\s*+(?:(?:\[\s*+)?\{\s*+"[^\n"]*+"\s*+:|\[\s*+"[^\n]*"\s*+,\s*+")'),
    ("YAML", "yaml2po"): (
        r"ya?ml",
        rf"%YAML|{_COMMENTS}(?:---\s*+\n{_KEY}:|(?=[a-z]){_KEY}:\s*?\n ++{_KEY}:|(?=[a-z]++[_.]){_KEY}: .*+\n{_KEY}: )",
    ),
    ("a file of keys and values", "prop2po"): (
        r"properties|strings",
        rf'{_COMMENTS}(?:{_KEY} ?=[^=\n].*+\n{_COMMENTS}{_KEY} ?=[^=]|"[^"\n]++"\s*+=\s*+".*";)',
    ),
    ("a file of subtitles", "sub2po"): (r"srt|vtt|ass|ssa", r"\s*+\d++\s++[\d:]{8}[,.]\d++ -->|WEBVTT|\[Script Info\]"),
}
_FENCE = re.compile(r"\s*+(`{3,}+|~{3,}+(?=\w))[^`]*+$")  # tildes alone may underline a heading
_OPENING_TAG = re.compile(r"(?:.*>(?=<(?:script|style|pre)\b[^<>]*+>\s*+$)|\s*+)(?=(<(!--|[\w:.-]++).*))")


def refuse_structured(file: LineReader) -> None:
    """Translating such a file line by line would change its keys or its times."""
    opening = file.opening[:2000].decode(errors="replace")
    for (kind, converter), (endings, text) in _STRUCTURED.items():
        if re.search(rf"\.(?:{endings})(?:\.(?:gz|bz2|xz|zst))?$", file.name) or re.match(text, opening):
            raise InputError(file.name, 1, f"this is {kind}, and not lines of text; {TO_PO} {converter}")


def messages_in(blocks: Iterator[Block]) -> Iterator[list[Message]]:
    """Yield each block's lines. Those of a fenced block, a comment or a code element of several lines are code."""
    closing, name, first = "", "", 0
    for block in blocks:
        messages = []
        for number, line in zip(block.numbers, block.lines(), strict=True):
            if closing:
                is_code, closing = True, "" if closing in line.lower() else closing
            else:
                closing, name, first = _closing_for(line), block.name, number
                is_code = bool(closing)
            messages.append(Message(number, line, is_code=is_code))
        yield messages
    if closing:
        warn(f"{name}:{first}: no {closing} ends the code that starts here, so the rest of the text is not translated")


def _closing_for(line: str) -> str:
    """Return the mark that a later line needs to end the code that this one starts, if it starts any."""
    if fence := _FENCE.match(line):
        return "" if fence[1] in line[fence.end(1) :] else fence[1]
    if not (tag := _OPENING_TAG.match(line)) or not (tag[2] == "!--" or NOT_TRANSLATED.match(tag[1])):
        return ""
    closing = "-->" if tag[2] == "!--" else f"</{tag[2].lower()}>"
    # In `<code> is an element`, the tag is a word.
    return "" if closing in tag[1].lower() or re.match(r"[^>]*+(?<=/)>|<\w++> [a-z]++ ", tag[1]) else closing
