"""CoNLL-U files: cutting them at sentences, and trees as values."""

import re
from typing import NamedTuple

from reordertools.errors import InputError
from reordertools.files.blocks import MAX_LINE_BYTES, Block, LineReader, Reader
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.trees._conllu import Trees, parse_trees, scan_sentences

_WORD_LINE = re.compile(rb"^\d+(?:[-.]\d+)?(?:\t[^\t\n]*){7}", re.MULTILINE)
_HEADLESS_WORD = re.compile(rb"^\d+(?:\t[^\t\n]*){5}\t_\t", re.MULTILINE)
_BYTES_JUDGED = 1 << 16
_OTHER_LINE = re.compile(rb"^(?!#|[ \t\r]*$)", re.MULTILINE)
_SENTENCE_COMMENT = re.compile(rb"^# (?:(?:sent_id|text|generator) =|new(?:doc|par)(?: id =|\r?$))", re.MULTILINE)
UNPARSED = "# parsed = no"
_USUAL = (b"ID", b"FORM", b"LEMMA", b"UPOS", b"XPOS", b"FEATS", b"HEAD", b"DEPREL", b"DEPS", b"MISC")
COLUMNS_LINE = re.compile(rb"# *global\.columns *=(.*)")


class Token(NamedTuple):
    form: str
    head: int  # -1 for a root
    tag: str = "_"
    relation: str = "_"
    features: str = "_"
    fine_tag: str = "_"


def tokens_of(trees: Trees, sentence: int, factor: int | None = None) -> list[Token]:
    """With `factor`, each form is that factor of the token."""
    tokens = [Token(form, head, row[3], row[7], row[5], row[4]) for form, head, row in trees.tokens(sentence)]
    if factor is None:
        return tokens
    source = trees.sentences.block
    forms = " ".join(token.form.replace(" ", "_") for token in tokens) + "\n"
    picked = parse_text(Block(source.name, [source.numbers[sentence]], forms.encode())).factor(factor)[0]
    return [token._replace(form=form) for token, form in zip(tokens, picked, strict=True)]


def is_unparsed(trees: Trees, sentence: int) -> bool:
    """Whether the parser passed this sentence through, so that it must keep its order."""
    return UNPARSED in trees.lines(sentence)


def count_unparsed(data: bytes) -> int:
    return data.count(f"\n{UNPARSED}\n".encode())


def holds_trees(lines: LineReader) -> bool:
    """Whether a file is CoNLL-U rather than text, judged by its first line that is not a comment.

    A line-buffered text may start with `#` too, and needs its answer. So there only CoNLL-U's own comments count.
    """
    opening = lines.peek(_BYTES_JUDGED)
    if COLUMNS_LINE.match(opening):
        return True
    first = _OTHER_LINE.search(opening)
    return bool(_WORD_LINE.match(opening, first.start()) if first else _SENTENCE_COMMENT.search(opening))


def holds_heads(lines: LineReader) -> bool:
    """Whether a file is CoNLL-U that has been parsed, judged by its first sentences."""
    if not holds_trees(lines):
        return False
    while not scan_sentences(lines.peek(_BYTES_JUDGED), 1, False)[0] and lines.wait_for_more(_BYTES_JUDGED):
        pass
    opening = Block(lines.name, range(1, _BYTES_JUDGED), lines.peek(_BYTES_JUDGED))
    return not _HEADLESS_WORD.search(UsualColumns()(opening).data)


class TreeReader:
    unit = "sentence"

    def __init__(self, lines: LineReader) -> None:
        self.name = lines.name
        self.taken = 0
        self._lines = lines
        self._ahead = b""
        self._is_last = False
        self._usual_columns = UsualColumns()

    @property
    def line(self) -> int:
        return self._lines.line

    def available(self, most: int, size: int) -> int:
        while True:
            self._is_last = self._lines.ends_within(size)
            self._ahead = self._lines.peek(size)
            count, _ = scan_sentences(self._ahead, most, self._is_last)
            if count or self._is_last:
                return count
            if self._lines.wait_for_more(size):
                continue
            if size >= MAX_LINE_BYTES:
                raise InputError(
                    self.name,
                    self.line,
                    f"no sentence ends within {MAX_LINE_BYTES >> 20} MiB; CoNLL-U has a blank line after "
                    "each, and plain text must be parsed first (reorder-parse, or --lang)",
                )
            size *= 2

    def take(self, count: int) -> Block:
        self.taken += count
        return self._usual_columns(self._lines.take(scan_sentences(self._ahead, count, self._is_last)[1]))


def text_in(block: Block, reader: Reader) -> Sentences:
    """The words of a block that `reader` gave: of text, or of CoNLL-U with or without heads."""
    return parse_trees(block, needs_heads=False).sentences if isinstance(reader, TreeReader) else parse_text(block)


class UsualColumns:
    """Rewrites CoNLL-U Plus, whose `global.columns` line names its columns, with the usual ten first."""

    def __init__(self) -> None:
        self._count = 0
        self._places: list[int] = []  # of each column that is written; -1 if the file lacks it

    def __call__(self, block: Block) -> Block:
        if not self._places and b"global.columns" not in block.data:
            return block
        lines = enumerate(block.data.split(b"\n")[:-1])
        return block._replace(data=b"".join(self._rewritten(block, *line) + b"\n" for line in lines))

    def _rewritten(self, block: Block, index: int, line: bytes) -> bytes:
        if found := COLUMNS_LINE.match(line):
            return self._read_names(block, index, found[1].split())
        cells = line.split(b"\t")
        if not self._places or not line.strip() or (line.startswith(b"#") and len(cells) != self._count):
            return line
        if len(cells) != self._count:
            cause = f"global.columns names {self._count} columns, but this line has {len(cells)} between tabs"
            raise block.error(index, cause)
        cells.append(b"_")
        return b"\t".join(cells[place] for place in self._places)

    def _read_names(self, block: Block, index: int, names: list[bytes]) -> bytes:
        if b"ID" not in names or b"FORM" not in names or len(set(names)) < len(names):
            raise block.error(index, "global.columns must name ID and FORM, and no column twice")
        written = [*_USUAL, *(name for name in names if name not in _USUAL)]
        self._count = len(names)
        self._places = [] if names == written else [names.index(name) if name in names else -1 for name in written]
        return b"# global.columns = " + b" ".join(written)
