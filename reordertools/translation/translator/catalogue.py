"""Filling the untranslated messages of a PO file. polib reads it, and only the lines that change are written anew."""

import codecs
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import polib

from reordertools.base.errors import warn
from reordertools.base.io.blocks import Block, LineReader, require_text, without_marks
from reordertools.text.corpora.catalogues import header_in, line_of, plural_rule, read_catalogue
from reordertools.text.corpora.languages import language_code
from reordertools.translation.interfaces import Message
from .protected import protection_for

_NUMBERS_TRIED = 1000  # as many as msgfmt tries
_MOST_FORMS = 10  # polib reads one digit
_FLAG = re.compile(r"(?:possible-)?(?!no-)(.+)-format")
_CHARSET = re.compile(r'(?m)^((?:msgstr\s*)?"(?:.*\\n)?Content-Type:[^\n]*?charset=)[\w.:-]+')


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
        entries = [entry for entry in entries if entry.msgid and not entry.obsolete]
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
        protection = protection_for(self._languages["src"], formats)
        of_singular, of_plural = protection.placeholders(singular.text), protection.placeholders(plural.text)

        def source_of(numbers: list[int]) -> Message:
            """Russian has one form for 1 and 21, so `One file` will not do for it."""
            is_enough = of_singular == of_plural or (not any(of_singular) and max(numbers, default=0) <= 1)
            return singular if 1 in numbers and len(self._numbers) > 1 and is_enough else plural

        forms = enumerate(self._numbers)
        return {form: source_of(numbers) for form, numbers in forms if not entry.msgstr_plural.get(form)}

    def filled(self, translations: Iterable[str], must_be_utf8: bool) -> bytes:
        """The file, with a translation for each of its `messages`."""
        texts, lines = dict(zip(self.messages, translations, strict=True)), list(self._lines)
        for entry, forms in self._gaps:
            self._fill(lines, entry, {form: texts[message] for form, message in forms.items()})
        return self._encoded("".join(lines), must_be_utf8)

    def _fill(self, lines: list[str], entry: polib.POEntry, forms: dict[int, str]) -> None:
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
        if not entry.fuzzy:
            first = line_of(entry) - 1
            flags = next((at for at in range(first, own[0]) if self._lines[at].lstrip().startswith("#,")), None)
            if flags is not None and entry.flags:
                lines[flags] = lines[flags].replace("#,", "#, fuzzy,", 1)
                return
            first = own[0]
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

    def _encoded(self, text: str, must_be_utf8: bool) -> bytes:
        """In the encoding that the header names, or else in UTF-8 with a header that says so."""
        if codecs.lookup(self._declared).name == "utf-8":
            return text.encode()
        if not must_be_utf8:
            try:
                return text.encode(self._declared)
            except UnicodeEncodeError:
                warn(f"{self._name}: the translations do not fit into {self._declared}, so the result is in UTF-8")
        return _CHARSET.sub(r"\1UTF-8", text, count=1).encode()


def _string(keyword: str, text: str, is_unwrapped: bool) -> str:
    """The lines of a keyword and its string, as polib writes them."""
    written = polib.POEntry(msgid="", msgstr=text).__unicode__(0 if is_unwrapped else 78)
    return keyword + written.partition("\nmsgstr")[2]
