"""Filling the untranslated messages of a PO file. polib reads it, and only the lines that change are written anew."""

import codecs
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import polib

from reordertools.base.errors import warn
from reordertools.base.io.blocks import Block, LineReader, require_text, without_marks
from reordertools.text.corpora.catalogues import header_in, line_of, plural_rule, read_catalogue
from reordertools.text.corpora.languages import language_code
from reordertools.translation.interfaces import Message
from .syntax.format_strings import grammar_for

_NUMBERS_TRIED = 1000  # as many as msgfmt tries
_MOST_FORMS = 10  # polib reads one digit
_FLAG = re.compile(r"(?:possible-)?(?!no-)(.+)-format")
_CHARSET = re.compile(r'(?m)^((?:msgstr\s*)?"(?:.*\\n)?Content-Type:[^\n]*?charset=)[\w.:-]+')
# Each translator writes their own name for these.
_CREDITS = re.compile(r"translator[-_]credits|(?:NAME|EMAIL) OF TRANSLATORS")
_LONE_APOSTROPHE = re.compile(r"(?<!')'(?:'')*+(?!')")
# msgfmt lets the form for 1 leave out an argument, except in these formats. Python and Ruby allow it for named ones.
_NEED_ALL = {"d", "go", "lisp", "lua", "modula2", "qt", "scheme"}
_NEED_ALL_IN_ORDER = {"python", "ruby"}


class _Gap(NamedTuple):
    """An entry that lacks a translation, or some of its plural forms."""

    entry: polib.POEntry
    forms: dict[int, Message]  # what each missing form is translated from


class Catalogue:
    def __init__(self, file: LineReader, languages: dict[str, str]) -> None:
        self._name, self._languages, self._declared = file.name, languages, polib.detect_encoding(file.opening)
        file.declare(self._declared)
        data = b"".join(file.pieces())
        require_text(Block(file.name, range(1, data.count(b"\n") + 2), data))
        self._lines = re.findall(r"[^\n]*\n|[^\n]+", without_marks(data, len(data)).decode())
        entries = read_catalogue(file.name, self._lines)
        header = next(filter(None, map(header_in, entries)), {})
        language = language_code(header.get("Language") or languages["tgt"])
        if language and language != languages["tgt"]:
            warn(f"{file.name}: the file is for {language}, but the system translates into {languages['tgt']}")
        entries = [entry for entry in entries if _is_translatable(entry)]
        needs_forms = any(not all(entry.msgstr_plural.values()) for entry in entries)
        self._numbers = self._numbers_by_form(header) if needs_forms else []
        self._gaps = [_Gap(entry, forms) for entry in entries if (forms := self._missing_forms(entry))]
        self.messages = [message for gap in self._gaps for message in dict.fromkeys(gap.forms.values())]

    def _numbers_by_form(self, header: dict[str, str]) -> list[list[int]]:
        """The numbers that take each plural form."""
        count = re.search(r"nplurals\s*=\s*(\d{1,2})\b", header.get("Plural-Forms", ""))
        try:
            if not count or not 0 < int(count[1]) <= _MOST_FORMS:
                raise ValueError
            rule, numbers = plural_rule(header), defaultdict(list)
            for number in range(_NUMBERS_TRIED):
                numbers[rule(number)].append(number)
        except (ValueError, ZeroDivisionError):
            warn(f"{self._name}: the header has no usable Plural-Forms, so two are filled; msginit would add it")
            return [[1], [2]]
        return [numbers[form] for form in range(int(count[1]))]

    def _missing_forms(self, entry: polib.POEntry) -> dict[int, Message]:
        formats = frozenset(found[1] for flag in entry.flags if (found := _FLAG.fullmatch(flag)))
        singular, plural = (
            Message(line_of(entry), text.replace("''", "'") if "java" in formats else text, formats)
            for text in (entry.msgid, entry.msgid_plural)
        )
        if not entry.msgid_plural:
            return {} if entry.msgstr or entry.msgstr_plural else {0: singular}
        grammar = grammar_for(self._languages["src"], formats)
        (in_order, named), (all_in_order, all_named) = map(grammar.placeholders, (singular.text, plural.text))
        lacks_none = (in_order, named) == (all_in_order, all_named)
        may_lack = formats.isdisjoint(_NEED_ALL | _NEED_ALL_IN_ORDER if all_in_order else _NEED_ALL)
        lacks_one = in_order == all_in_order[: len(in_order)] and named <= all_named and len(all_named - named) <= 1

        def source_of(numbers: list[int]) -> Message:
            """Russian has one form for 1 and 21, so `One file` will not do for it."""
            is_enough = lacks_none or (lacks_one and may_lack and numbers[-1:] == [1])
            return singular if 1 in numbers and len(self._numbers) > 1 and is_enough else plural

        forms = enumerate(self._numbers)
        return {form: source_of(numbers) for form, numbers in forms if not entry.msgstr_plural.get(form)}

    def fill(self, outcomes: Mapping[Message, tuple[str | None, bool]]) -> Counter[str]:
        """Fill in each message's translation, if it has one, and count the entries by the fields of `TranslateStats`.

        Each translation comes with whether it was made in parts.
        """
        counts, lines = Counter[str](), list(self._lines)
        for entry, forms in self._gaps:
            texts = {form: text for form, message in forms.items() if (text := outcomes[message][0])}
            if is_java := any("java" in message.formats for message in forms.values()):
                texts = {form: re.sub("''?", "''", text) for form, text in texts.items()}
            # In Java's format, a lone apostrophe quotes the text after it, directives included.
            if len(texts) < len(forms) or (is_java and _LONE_APOSTROPHE.search(f"{entry.msgid} {entry.msgid_plural}")):
                counts["untranslated"] += 1
                continue
            self._fill(lines, entry, texts)
            counts.update(translated=1, split=int(any(outcomes[message][1] for message in forms.values())))
        self._lines = lines
        return counts

    def _fill(self, lines: list[str], entry: polib.POEntry, forms: Mapping[int, str]) -> None:
        """Changes the entry's lines in place, so that all keep their numbers."""
        own = list(self._own_lines(line_of(entry) - 1))
        ending = "\r\n" if self._lines[own[0]].endswith("\r\n") else "\n"
        keywords = [(at, found) for at in own if (found := re.match(r"\s*msgstr(?:\[(\d)\])?", self._lines[at]))]
        parts = {}  # the text of each form
        for (start, found), (end, _) in zip(keywords, [*keywords[1:], (own[-1] + 1, None)], strict=True):
            if entry.msgstr_plural.get(form := int(found[1] or 0)):
                parts[form] = "".join(lines[start:end]).rstrip("\r\n") + ending
            lines[start:end] = [""] * (end - start)
        for form, text in forms.items():
            keyword = f"msgstr[{form}]" if entry.msgid_plural else "msgstr"
            parts[form] = _string(keyword, text, "no-wrap" in entry.flags).replace("\n", ending)
        lines[keywords[0][0]] = "".join(parts[form] for form in sorted(parts))
        first = own[0]
        # gettext reads only the last line of flags.
        flags = [at for at in range(line_of(entry) - 1, first) if re.match(r"\s*#,\s*\w", self._lines[at])]
        if flags and not re.search(r",\s*fuzzy\b", lines[flags[-1]]):
            lines[flags[-1]] = lines[flags[-1]].replace("#,", "#, fuzzy,", 1)
        elif not flags:
            while first and self._lines[first - 1].startswith("#|"):
                first -= 1
            lines[first] = f"#, fuzzy{ending}{lines[first]}"

    def _own_lines(self, start: int) -> Iterator[int]:
        """The numbers of the lines with the keywords and strings of the entry that starts here."""
        is_in_translation = False
        for at in range(start, len(self._lines)):
            line = self._lines[at].lstrip()
            if is_in_translation and line and not line.startswith(('"', "msgstr")):
                return
            if line and not line.startswith("#"):
                is_in_translation = is_in_translation or line.startswith("msgstr")
                yield at

    def encoded(self, must_be_utf8: bool) -> bytes:
        """Return the file in the encoding that its header names, or else in UTF-8 with a header that says so."""
        text = "".join(self._lines)
        if codecs.lookup(self._declared).name == "utf-8":
            # A template has a word in place of its encoding, and gettext would drop all but ASCII.
            is_template = (found := _CHARSET.search(text)) and found[0].endswith("=CHARSET")
            return _CHARSET.sub(r"\1UTF-8", text, count=1).encode() if is_template else text.encode()
        if not must_be_utf8:
            try:
                return text.encode(self._declared)
            except UnicodeEncodeError:
                warn(f"{self._name}: the translations do not fit into {self._declared}, so the result is in UTF-8")
        return _CHARSET.sub(r"\1UTF-8", text, count=1).encode()


def _is_translatable(entry: polib.POEntry) -> bool:
    is_credit = any(_CREDITS.fullmatch(text or "") for text in (entry.msgid, entry.msgctxt))
    return bool(entry.msgid) and not (entry.obsolete or is_credit or "read-only" in entry.flags)


def _string(keyword: str, text: str, is_unwrapped: bool) -> str:
    """The lines of a keyword and its string, as polib writes them."""
    written = polib.POEntry(msgid="", msgstr=text).__unicode__(0 if is_unwrapped else 78)
    return keyword + written.partition("\nmsgstr")[2]
