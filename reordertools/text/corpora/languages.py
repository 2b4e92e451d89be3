"""A language's code from any usual name for it. The names and codes are Unicode's (CLDR), through langcodes."""

import re
from collections.abc import Sequence
from functools import lru_cache

# Country codes that people use for languages.
_MISTAKEN = {"jp": "ja", "cn": "zh"}
# Norwegian is mostly written as Bokmål, and tools name it either way.
_SAME_LANGUAGE = {"nb": "no"}
# Parts of file names and headings, some of which are also the codes of small languages.
_NO_LANGUAGE = {
    "src", "tgt", "trg", "ref", "raw", "tok", "txt", "bpe", "und", "mul", "source", "target", "text", "texts",
    "sentence", "sentences", "translation", "translations", "lang", "language", "label", "word", "words", "phrase",
    "phrases", "segment", "segments", "string", "strings", "original", "version", "column", "content", "side",
}  # fmt: skip
# These are languages only where nothing else in the name is one.
_USUAL_ENDINGS = {
    "dev", "tst", "val", "trn", "low", "lem", "pos", "seg", "spm", "tag", "hyp", "sys", "out", "all", "new", "old",
    "tmp", "bak", "big", "in",
}  # fmt: skip
_SCRIPT_MODIFIERS = {"@latin": "-latn", "@cyrillic": "-cyrl"}  # of a POSIX locale, such as sr@latin
_LONGEST_NAME = 200
_NAMES_KEPT = 4096


@lru_cache(_NAMES_KEPT)
def language_tag(name: str) -> str | None:
    """`ko-Hang` for `kor_Hang`; `ko` for `kor`, `Korean`, `raw.ko` or `ko.low`; None if it names no language.

    If several parts of the name could be languages, it is the last of those that are most likely.
    """
    name = re.sub(r"@\w+", lambda found: _SCRIPT_MODIFIERS.get(found[0], ""), name.lower())
    parts = name.split(".") if len(name) <= _LONGEST_NAME else []
    tags = [(part, tag) for part in reversed(parts) if (tag := _tag_by_code(part) or _tag_by_name(part))]
    if len(tags) > 1:
        tags.sort(key=lambda found: (found[0] in _USUAL_ENDINGS, -_language_rank(found[1])))
    return tags[0][1] if tags else None


def _language_rank(tag: str) -> int:
    from langcodes import Language

    code = tag.partition("-")[0]
    return 2 if len(code) == 2 else int(Language.get(code).speaking_population() > 0)


def _words(text: str, between: str) -> list[str]:
    return [word for word in re.split(between, text) if word and word not in _NO_LANGUAGE]


def _parenthesis(text: str) -> tuple[str, str]:
    """The text outside a parenthesis, and that inside it."""
    before, _, rest = text.partition("(")
    inside, _, after = rest.rpartition(")")
    return (f"{before} {after}", inside) if ")" in rest else (text, "")


def _tag_by_code(text: str) -> str | None:
    """A script or a region that is not known is ignored."""
    import langcodes

    outside, inside = _parenthesis(text)
    phrases = _words(outside, r"[\s/]+")
    if len(phrases) != 1 or not text.isascii() or not (words := _words(phrases[0], "[-_]")):
        return None
    if len(words) > 1:
        words = [word for word in words if word not in _USUAL_ENDINGS or word == "in"] or words
    words[0] = _MISTAKEN.get(words[0], words[0])
    valid = filter(langcodes.tag_is_valid, ("-".join(words), words[0]))
    return next((_narrowed(str(langcodes.standardize_tag(tag, macro=True)), inside) for tag in valid), None)


def _tag_by_name(text: str) -> str | None:
    """The library would take any text that begins with a name, such as `English is hard`."""
    import langcodes

    outside, inside = _parenthesis(text)
    for phrase in (f"{inside} {outside}", outside):  # Chinese (Traditional)
        words = [word for word in _words(phrase, r"[-_/\s]+") if word != "in"]
        if code := _code_named("language", words):
            return _narrowed(str(langcodes.standardize_tag(code, macro=True)), inside)
    return None


def _code_named(kind: str, words: Sequence[str]) -> str | None:
    from language_data.names import name_to_code

    whole, shorter = (
        name and (name_to_code(kind, name, "en") or name_to_code(kind, name))
        for name in (" ".join(words), " ".join(words[:-1]))
    )
    return whole if whole != shorter else None


def _narrowed(tag: str, remark: str) -> str:
    """The tag with the script or the region that a remark names, as in `Portuguese (Brazil)` or `English (en-GB)`."""
    if "-" in tag or not remark:
        return tag
    if (narrower := _tag_by_code(remark)) and narrower.startswith(f"{tag}-"):
        return narrower
    subtag = _code_named("script", remark.split()) or _code_named("territory", remark.split())
    return f"{tag}-{subtag}" if subtag else tag


def language_code(name: str) -> str | None:
    """The language's code without its script or region, such as `en` for `en-US`."""
    tag = language_tag(name)
    return tag and tag.partition("-")[0]


def is_well_known(name: str) -> bool:
    """Whether it names a language with a code of two letters. Most words of three letters are some language's code."""
    return len(language_code(name) or "") == 2 and name.lower() not in _USUAL_ENDINGS


def likely_script(name: str) -> str | None:
    from langcodes import Language

    return (tag := language_tag(name)) and Language.get(tag).maximize().script


def is_traditional_chinese(name: str) -> bool:
    return language_code(name) == "zh" and likely_script(name) == "Hant"


def distance_between(wanted: str, name: str) -> int | None:
    """How far a name is from the wanted language, or None if it cannot stand for it.

    The same spelling is nearest. `pt` and `pt-BR` can stand for each other, but `pt-PT` and `pt-BR` cannot.
    """
    from langcodes import tag_distance

    if name.casefold() == wanted.casefold():
        return -2
    if not (tag := language_tag(wanted)) or not (other := language_tag(name)):
        return None
    if any(ours and theirs and ours != theirs for ours, theirs in zip(_variety(tag), _variety(other), strict=True)):
        return None
    return -1 if other == tag else tag_distance(tag, other)


@lru_cache(_NAMES_KEPT)
def _variety(tag: str) -> tuple[str, str | None, str | None]:
    """The language, and the script and the region if the tag gives them. For Chinese, a region implies a script."""
    from langcodes import Language

    parts, code = Language.get(tag), tag.partition("-")[0]
    script = likely_script(tag) if code == "zh" and parts.territory else parts.script
    return _SAME_LANGUAGE.get(code, code), script, parts.territory
