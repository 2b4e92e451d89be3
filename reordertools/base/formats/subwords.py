"""Text whose words are cut into subwords. Each subword but a word's first starts with a mark: `ev ￮ler ￮de`."""

import re

from reordertools.base.io.blocks import Block

JOINER = "￭"  # OpenNMT's mark on a token that had no space at that side
SUBWORD_MARK = "￮"
# A mark that stands alone is a character of the text itself. Perl reads this pattern in the same way.
BEFORE_SUBWORD = f"(?m)(?:^| ){SUBWORD_MARK}(?! |$)"
_BEFORE_SUBWORD = re.compile(BEFORE_SUBWORD)
_ENCODED_MARK = SUBWORD_MARK.encode()


def has_subwords(text: str) -> bool:
    return SUBWORD_MARK in text and bool(_BEFORE_SUBWORD.search(text))


def join_subwords(text: str) -> str:
    return _BEFORE_SUBWORD.sub("", text) if SUBWORD_MARK in text else text


def join_encoded_subwords(text: bytes) -> bytes:
    return join_subwords(text.decode()).encode() if _ENCODED_MARK in text else text


def require_whole_words(block: Block) -> None:
    for index, line in enumerate(block.lines()):
        if has_subwords(line):
            cause = f"a token starts with {SUBWORD_MARK}, which marks a subword; give whole words"
            raise block.error(index, cause)
