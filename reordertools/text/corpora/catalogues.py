"""gettext's catalogues of messages, as text (PO) or compiled (MO). polib reads them."""

import gettext
import os
import re
import struct
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import polib

from reordertools.base.errors import InputError, OptionError, warn
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.decoding import codec_named
from .languages import is_well_known, language_code
from .records import FUZZY, OBSOLETE, UNTRANSLATED, LanguageChooser, Record, Sides

_STRING_LINE = re.compile(r'(#~\s*)?(msgctxt|msgid|msgid_plural|msgstr(?:\[\d\])?)?\s*("(?:[^"\\]++|\\.)*+")')
_ESCAPE = re.compile(rb"\\(?:([0-3]?[0-7]{1,2})|x([0-9a-fA-F]{1,2})|.)")
_CONTROL = re.compile(r"[\x01-\x1f]")
_FOR_ONE_SYSTEM = "compiled for one system's C library"
_SINGULAR_AND_PLURAL = (1, 3)  # 2 would give the dual of Arabic or Slovene


class _Message(NamedTuple):
    line: int
    originals: Sequence[str]  # the singular, and perhaps the plural
    translations: Sequence[str]  # one for each plural form of the language
    left_out: str | None = None


_Part = tuple[Mapping[str, str], list[_Message]]  # a header, and the messages under it


def read_catalogue(name: str, lines: Sequence[str]) -> list[polib.POEntry]:
    """The entries, with any header among them. Of the comments, only the flags are read."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".po") as copy:
        copy.writelines(f"{line}\n" for line in _plain_lines(name, lines))
        # polib takes the last header out of the entries, and drops the last entry if a comment follows it.
        copy.write('msgid ""\nmsgstr ""\n')
        copy.flush()
        try:
            catalogue = polib.pofile(copy.name, encoding="utf-8")
        except OSError as error:
            line = int(found[1]) if (found := re.search(r"\(line (\d+)\)", str(error))) else 1
            cause = "expected msgid and then msgstr; `msgfmt -c` shows more"
            raise InputError(name, min(line, len(lines)), cause) from None
    return [entry for entry in catalogue if line_of(entry) <= len(lines)]


def header_in(entry: polib.POEntry) -> dict[str, str] | None:
    """Its fields, if the entry is a header."""
    return None if entry.msgid or entry.msgctxt else dict(re.findall(r"(?m)^([\w-]++): *+(.*)", entry.msgstr))


def line_of(entry: polib.POEntry) -> int:
    """The number of its first line, or of a line between it and the entry before."""
    return entry.linenum or 1


def po_records(file: LineReader, sides: Sides) -> Iterator[Record]:
    file.declare(polib.detect_encoding(file.opening))
    catalogue = read_catalogue(file.name, [line for block in read_blocks(file) for line in block.lines()])
    parts: list[_Part] = [({}, [])]
    for entry in catalogue:
        if (header := header_in(entry)) is None:
            left_out = OBSOLETE if entry.obsolete else FUZZY if entry.fuzzy else None
            parts[-1][1].append(_message(entry, line_of(entry), left_out))
        else:  # a header, of which `cat` leaves several
            parts.append((header, []))
    yield from _records(file.name, sides, parts)


def _plain_lines(name: str, lines: Sequence[str]) -> Iterator[str]:
    """The lines as polib can read them, with only the comments that matter. It would miss an unclosed string."""
    for number, line in enumerate(map(str.strip, lines), 1):
        if found := _STRING_LINE.fullmatch(line):
            try:
                string = _ESCAPE.sub(_unescaped_byte, found[3].encode()).decode().replace("\r", r"\r")
            except UnicodeDecodeError:
                raise InputError(name, number, "the escapes are not UTF-8; remove them with msgcat") from None
            yield " ".join(filter(None, ("#~" if found[1] else None, found[2], string)))
        elif line and not line.startswith("#"):
            raise InputError(name, number, 'expected msgid or msgstr, and a string between " and "')
        else:
            flags = re.findall(r"[^,\s]+", line[2:]) if line.startswith(("#,", "#=")) else []
            yield f"#, {', '.join(flags)}" if flags else ""


def _unescaped_byte(escape: re.Match[bytes]) -> bytes:
    """polib knows no escapes by number, nor that of the bell. A zero byte counts as a line break."""
    if not escape.lastindex:
        return b"\a" if escape[0] == rb"\a" else escape[0]
    byte = bytes([int(escape[1], 8) if escape[1] else int(escape[2], 16)])
    return rb"\n" if byte in b"\0\n" else b"\\" + byte if byte in b'"\\' else byte


def mo_records(file: LineReader, sides: Sides) -> Iterator[Record]:
    """A message's number stands for its line."""
    data = b"".join(file.pieces())
    try:
        unread = _checked_tables(data)
        encoding = codec_named(file.encoding or polib.detect_encoding(data))
        catalogue = polib.mofile(data, encoding=encoding)  # type: ignore[call-overload]
    except (OSError, struct.error):
        raise InputError(file.name, 1, "this MO file is cut short or damaged; copy it again") from None
    except (UnicodeError, OptionError):
        raise InputError(file.name, 1, "the text is in another encoding; name it with --encoding") from None
    messages = [_message(entry, number, None) for number, entry in enumerate(catalogue, 1)]
    messages += [_Message(len(messages) + 1, [""], [""], _FOR_ONE_SYSTEM)] * unread
    yield from _records(file.name, sides, [(catalogue.metadata, messages)])


def _checked_tables(data: bytes) -> int:
    """Check that each string is in the file, which polib does not. Returns the number of messages that it cannot read.

    Those have a placeholder such as `<PRIu64>`, and have had tables of their own since revision 0.1 of the format.
    """
    order = "<" if data.startswith(b"\xde") else ">"
    revision, count, *tables = struct.unpack_from(f"{order}4I", data, 4)
    strings = [struct.unpack_from(f"{order}2I", data, table + 8 * at) for table in tables for at in range(count)]
    (unread,) = struct.unpack_from(f"{order}I", data, 36) if revision & 0xFFFF else (0,)
    if any(data[start + size : start + size + 1] != b"\0" for size, start in strings) or unread > len(data):
        raise struct.error
    return int(unread)


def _message(entry: polib.POEntry | polib.MOEntry, line: int, left_out: str | None) -> _Message:
    forms = [entry.msgstr_plural.get(at, "") for at in range(max(entry.msgstr_plural, default=-1) + 1)]
    originals = [entry.msgid, entry.msgid_plural] if entry.msgid_plural else [entry.msgid]
    return _Message(line, originals, forms or [entry.msgstr], left_out)


def _records(name: str, sides: Sides, parts: Sequence[_Part]) -> Iterator[Record]:
    chooser, is_assumed = LanguageChooser(name, sides), False
    for header, messages in parts:
        languages, forms = _languages(name, sides, header, messages), _plural_forms(header)
        for line, originals, translations, left_out in messages:
            for original, form in zip(originals, forms if len(originals) > 1 else [0], strict=True):
                translation = translations[form] if 0 <= form < len(translations) else ""
                reason = left_out or (None if translation.strip() else UNTRANSLATED)
                source, target = (_CONTROL.sub("\n", text) for text in (original, translation))
                yield (record := chooser.directed(Record(line, source, target, reason), languages))
                is_assumed = is_assumed or not (languages[0] or record.left_out)
    chooser.finish()
    if is_assumed:
        warn(f"{name}: the msgids are taken to be in one of your two languages, but most programs' are in English")


def plural_rule(header: Mapping[str, str]) -> Callable[[int], int]:
    """The function from a number to its plural form. It raises a `ValueError` if the header has none."""
    return gettext.c2py(header.get("Plural-Forms", "").partition("plural=")[2].partition(";")[0])


def _plural_forms(header: Mapping[str, str]) -> Sequence[int]:
    """Which translations go with the singular and the plural."""
    try:
        return list(map(plural_rule(header), _SINGULAR_AND_PLURAL))
    except (ValueError, ZeroDivisionError):
        return 0, 1


def _languages(name: str, sides: Sides, header: Mapping[str, str], messages: Sequence[_Message]) -> tuple[str, str]:
    """The languages of the messages and of their translations. The first is blank if English does not fit."""
    path = name.split(os.sep)
    by_name = path[-3] if path[-2:-1] == ["LC_MESSAGES"] and len(path) > 2 else path[-1].partition(".")[0]
    target = header.get("Language") or (by_name if is_well_known(by_name) else "")
    if source := header.get("X-Source-Language"):
        return source, target
    wanted = [language_code(side) for side in sides[:2]]
    is_english = _is_mostly_copied(messages) if language_code(target) == "en" else "en" in wanted
    return "en" if is_english or wanted == ["en", "en"] else "", target


def _is_mostly_copied(messages: Sequence[_Message]) -> bool:
    """Whether the translations have the messages' own words, as an `en_GB.po` of an English program does."""
    pairs = [(set(x.originals[0].lower().split()), set(x.translations[0].lower().split())) for x in messages]
    return 2 * sum(len(words & translated) for words, translated in pairs) >= sum(len(found) for _, found in pairs)
