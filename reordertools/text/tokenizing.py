"""Ordinary text to tokens that are safe for Moses, and back: by sacremoses, fugashi or rjieba."""

import re
import shlex
import unicodedata
from collections.abc import Callable, Iterator
from importlib.util import find_spec

from reordertools.errors import OptionError, missing_extra

# The modules of each extra, which is named after its language.
SEGMENTERS = {"ja": ("fugashi", "unidic_lite"), "zh": ("rjieba",)}
_ALIASES = {
    "jp": "ja", "jpn": "ja", "japanese": "ja", "cn": "zh", "cmn": "zh", "zho": "zh", "chinese": "zh",
    "eng": "en", "english": "en", "deu": "de", "german": "de", "fra": "fr", "french": "fr", "ita": "it", "kor": "ko",
}  # fmt: skip
ESCAPES = {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;"}
UNESCAPES = {escape: sign for sign, escape in ESCAPES.items()} | {"&apos;": "'", "&quot;": '"'}
_ESCAPE_TABLE = str.maketrans(ESCAPES)
_ESCAPED = re.compile("|".join(UNESCAPES))
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u200b\ufeff]+")
_CURLY_APOSTROPHE = re.compile(r"(?<=\w)’(?=\w)")
# The libraries slow down or crash on a very long line. A piece ends at a space or a full stop if it can.
_PIECE = re.compile(r".{1,5000}(?:$|[ 。])|.{5000}")


def language_code(name: str) -> str:
    """`ja` for `JA`, `jpn` or `ja-JP`."""
    if not re.fullmatch(r"[\w.-]+", name):
        raise OptionError(f"{name!r} is not a language; give a code such as en, de or ja")
    code = re.split(r"[-_.]", name.lower())[0]
    return _ALIASES.get(code, code)


def require_segmenter(language: str) -> None:
    for module in SEGMENTERS.get(language, ()):
        if not find_spec(module):
            raise missing_extra(f"tokenising {language}", module, language)


def is_blank(line: str) -> bool:
    """Whether it has no token."""
    return not line or bool(_BLANKS.fullmatch(line))


def pieces_of(line: str) -> Iterator[str]:
    return (piece for found in _PIECE.findall(line) if (piece := found.strip(" ")))


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda found: UNESCAPES[found[0]], text)


def tokenizer_for(language: str) -> Callable[[str], str]:
    require_segmenter(language)
    split = _japanese() if language == "ja" else _chinese() if language == "zh" else _spaced(language)

    def tokenize(line: str) -> str:
        # An accent that is a character of its own would be cut off its letter.
        line = _BLANKS.sub(" ", unicodedata.normalize("NFC", line))
        return " ".join(token for piece in pieces_of(line) for token in split(piece).split()).translate(_ESCAPE_TABLE)

    return tokenize


def detokenizer_for(language: str) -> Callable[[str], str]:
    if language in SEGMENTERS:
        return lambda line: _close_up(_unescape(line).split())
    from sacremoses import MosesDetokenizer

    moses = MosesDetokenizer(language)
    return lambda line: moses.detokenize(_unescape(line).split(), unescape=False)


def _spaced(language: str) -> Callable[[str], str]:
    from sacremoses import MosesTokenizer

    moses = MosesTokenizer(language)
    return lambda text: moses.tokenize(_CURLY_APOSTROPHE.sub("'", text), escape=False, return_str=True)


def _japanese() -> Callable[[str], str]:
    import fugashi
    import unidic_lite

    # The dictionary is named, since fugashi would prefer another that happens to be installed.
    folder = unidic_lite.DICDIR
    tagger = fugashi.GenericTagger(shlex.join(["-Owakati", "-r", f"{folder}/mecabrc", "-d", folder]))
    return lambda text: tagger.parse(text)


def _chinese() -> Callable[[str], str]:
    import rjieba

    return lambda text: " ".join(rjieba.cut(text))


def _close_up(tokens: list[str]) -> str:
    """Japanese and Chinese have spaces only within a quotation from a script that has them."""
    text = ""
    for token in tokens:
        after_word = _is_spaced_letter(text[-1:])
        after_clause = text.endswith((",", ".", ":", ";", "!", "?")) and _is_spaced_letter(text[-2:-1])
        is_spaced = _is_spaced_letter(token[0]) and (after_word or (after_clause and token[0].isalpha()))
        text += " " * is_spaced + token
    return text


def _is_spaced_letter(character: str) -> bool:
    return character.isalnum() and unicodedata.east_asian_width(character) not in ("W", "F", "H")
