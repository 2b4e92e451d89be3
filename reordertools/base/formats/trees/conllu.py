"""Reading and writing CoNLL-U."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain, filterfalse
from typing import NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.io.blocks import MAX_LINE_BYTES, Block, LineReader, Reader
from ._conllu import STAND_IN_WORD, Trees, parse_trees, scan_sentences

_WORD_LINE = re.compile(rb"^\d+(?:[-.]\d+)?(?:\t[^\t\n]*){7}", re.MULTILINE)
_HEADLESS_WORD = re.compile(rb"^\d+(?:\t[^\t\n]*){5}\t_\t", re.MULTILINE)
_BYTES_JUDGED = 1 << 16
_OTHER_LINE = re.compile(rb"^(?!#|[ \t\r]*$)", re.MULTILINE)
_SENTENCE_COMMENT = re.compile(rb"^# (?:(?:sent_id|text|generator) =|new(?:doc|par)(?: id =|\r?$))", re.MULTILINE)
UNPARSED = "# parsed = no"
_USUAL = (b"ID", b"FORM", b"LEMMA", b"UPOS", b"XPOS", b"FEATS", b"HEAD", b"DEPREL", b"DEPS", b"MISC")
COLUMNS_LINE = re.compile(rb"# *global\.columns *=(.*)")
_TEXT = re.compile(r"# text ?=")
_COPY_OF = re.compile(r"(?:(?<=^CopyOf=)|(?<=\|CopyOf=))\d+")
_EMPTY_LINE = ["# text = _", STAND_IN_WORD]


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
    forms = " ".join(token.form.replace(" ", "_") for token in tokens)
    picked = parse_text(Block.of([forms], source.name, source.numbers[sentence])).factor(factor)[0]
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


def sentence_reader(lines: LineReader) -> Reader:
    return TreeReader(lines) if holds_trees(lines) else lines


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


def format_tree(number: int, words: Sequence[Token], parsed: bool = True, tokens: Mapping[range, str] = {}) -> str:
    """`tokens` has the form of each multiword token, by the positions of its words."""
    rows = [[f"{at + 1}\t{word.form}\t_\t{_analysis(word)}\t_\t_"] for at, word in enumerate(words)]
    text = [word.form for word in words]
    for span, form in tokens.items():
        rows[span.start].insert(0, f"{span.start + 1}-{span.stop}\t{form}" + "\t_" * 8)
        text[span.start : span.stop] = [form, *[""] * (len(span) - 1)]
    lines = [f"# text = {' '.join(filter(None, text))}", *([] if parsed else [UNPARSED]), *chain.from_iterable(rows)]
    return "\n".join([f"# sent_id = {number}", *(lines if words else _EMPTY_LINE)]) + "\n\n"


def _analysis(word: Token) -> str:
    return f"{word.tag}\t{word.fine_tag}\t{word.features}\t{word.head + 1}\t{word.relation}"


def word_rows(lines: Sequence[str]) -> list[list[str]]:
    """Without multiword tokens and empty nodes."""
    return [row for line in lines if (row := line.split("\t"))[0].isdigit()]


def format_completed(lines: Sequence[str], words: Sequence[Token], parsed: bool = True) -> str:
    """A sentence's lines with the heads and relations of `words`, and with their tags where it has none."""
    found = iter(words)
    completed = []
    for row in (line.split("\t") for line in lines):
        if row[0].isdigit():
            first = 3 if row[3] == "_" else 6
            row[first:8] = _analysis(next(found)).split("\t")[first - 3 :]
        completed.append("\t".join(row))
    return format_unchanged(completed if parsed else [*completed, UNPARSED])


def format_unchanged(lines: Sequence[str]) -> str:
    comments = [line for line in lines if line.startswith("#")]
    if rows := [line for line in lines if line.strip(" \t\r") and not line.startswith("#")]:
        return "\n".join([*comments, *rows]) + "\n\n"
    return "\n".join([*filterfalse(_TEXT.match, comments), *_EMPTY_LINE]) + "\n\n"


def chain_of(words: Sequence[str]) -> list[Token]:
    """A stand-in tree, which no model has a reason to change."""
    return [Token(word, at - 1, "X", "dep" if at else "root") for at, word in enumerate(words)]


def require_no_tabs(text: Sentences) -> None:
    fix = "pick one column with `cut -f`, or replace tabs with tr '\\t' ' '"
    text.refuse_bytes(b"\t", f"a token has a tab, which CoNLL-U cannot hold; {fix}")


def format_untreed(text: Sentences) -> bytes:
    require_no_tabs(text)
    trees = zip(text.block.numbers, text, strict=True)
    return "".join(format_tree(number, chain_of(words), parsed=False) for number, words in trees).encode()


def format_reordered(lines: list[str], order: Sequence[int]) -> str:
    """A sentence's lines with its tokens in a new order, and every reference to a word renumbered."""
    if all(old == new for new, old in enumerate(order)):
        return format_unchanged(lines)
    lines = [line for line in lines if line.strip(" \t\r")]
    opening, tokens = _group_rows([line.split("\t") for line in lines if not line.startswith("#")])
    rows = opening + [row for old in order for row in tokens[old]]
    words = (row[0] for row in rows if row[0].isdigit())
    numbers = {old.lstrip("0"): str(new) for new, old in enumerate(words, 1)}

    def renumber(reference: str) -> str:
        word, dot, node = reference.partition(".")
        return "-".join(numbers.get(part.lstrip("0"), part) for part in word.split("-")) + dot + node

    for row in rows:
        row[0], row[6] = renumber(row[0]), renumber(row[6])
        if len(row) > 8:
            edges = [edge.partition(":") for edge in row[8].split("|")]
            edges = [(renumber(head), colon, relation) for head, colon, relation in edges]
            edges.sort(key=lambda edge: [part.zfill(9) for part in edge[0].split(".")])
            row[8] = "|".join(map("".join, edges))
        if len(row) > 9:  # spacing described the old neighbours
            notes = "|".join(note for note in row[9].split("|") if note != "SpaceAfter=No") or "_"
            row[9] = _COPY_OF.sub(lambda found: renumber(found[0]), notes)
    text = "# text = " + " ".join(tokens[old][0][1] for old in order)
    comments = [text if _TEXT.match(line) else line for line in lines if line.startswith("#")]
    return "\n".join(comments + ["\t".join(row) for row in rows]) + "\n\n"


def _group_rows(rows: list[list[str]]) -> tuple[list[list[str]], list[list[list[str]]]]:
    """The empty nodes before the first word, and each token's rows with the empty nodes that follow it."""
    groups: list[list[list[str]]] = [[]]
    token_end = 0
    for row in rows:
        first, _, last = row[0].partition("-")
        if "." not in first and int(first) > token_end:
            groups.append([])
            token_end = int(last or first)
        groups[-1].append(row)
    return groups[0], groups[1:]
