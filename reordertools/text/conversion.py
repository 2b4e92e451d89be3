"""One language's way from ordinary text to tokens, and back, as functions of a line."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from reordertools.formats.blocks import Block
from reordertools.text.tokenizing import detokenizer_for, tokenizer_for

if TYPE_CHECKING:
    from reordertools.text.truecasing import Truecaser

Conversion = Callable[[str], str]


def to_tokens(language: str, truecaser: "Truecaser | None") -> Conversion:
    tokenize = tokenizer_for(language)
    return (lambda line: truecaser.apply(tokenize(line))) if truecaser else tokenize


def to_text(language: str, truecaser: "Truecaser | None") -> Conversion:
    detokenize = detokenizer_for(language)
    return (lambda line: detokenize(truecaser.undo(line))) if truecaser else detokenize


def convert_block(convert: Conversion, block: Block) -> Block:
    return block._replace(data="".join(f"{convert(line)}\n" for line in block.lines()).encode())
