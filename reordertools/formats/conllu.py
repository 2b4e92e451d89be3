"""CoNLL-U files: cutting them at sentences, trees as values, and writing them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reordertools.errors import InputError
from reordertools.formats._conllu import Trees, scan_sentences
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.blocks import MAX_LINE_BYTES, Block, LineReader

_WORD_LINE = re.compile(rb"^\d+(?:[-.]\d+)?(?:\t[^\t\n]*){7}", re.MULTILINE)
_OTHER_LINE = re.compile(rb"^(?!#|[ \t\r]*$)", re.MULTILINE)
_SENTENCE_COMMENT = re.compile(rb"^# (?:sent_id|text) =", re.MULTILINE)
_UNPARSED = "# parsed = no"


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
    return _UNPARSED in trees.lines(sentence)


def count_unparsed(data: bytes) -> int:
    return data.count(f"\n{_UNPARSED}\n".encode())


def holds_trees(lines: LineReader) -> bool:
    """Whether a file is CoNLL-U rather than text, judged by its first line that is not a comment."""
    opening = b"" if lines.typed else lines.peek(1 << 16)
    first = _OTHER_LINE.search(opening)
    return bool(_WORD_LINE.match(opening, first.start()) if first else _SENTENCE_COMMENT.search(opening))


class TreeReader:
    unit = "sentence"

    def __init__(self, lines: LineReader) -> None:
        self.name = lines.name
        self.taken = 0
        self._lines = lines
        self._ahead = b""
        self._is_last = False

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
        return self._lines.take(scan_sentences(self._ahead, count, self._is_last)[1])


def format_tree(number: int, tokens: Sequence[Token], parsed: bool = True) -> str:
    lines = [f"# sent_id = {number}", " ".join(["# text =", *(token.form for token in tokens)])]
    if not parsed:
        lines.append(_UNPARSED)
    lines += [
        f"{position}\t{form}\t_\t{tag}\t{fine_tag}\t{features}\t{head + 1}\t{relation}\t_\t_"
        for position, (form, head, tag, relation, features, fine_tag) in enumerate(tokens, 1)
    ]
    return "\n".join(lines) + "\n\n"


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
    lines = [line for line in lines if line.strip(" \t\r")]
    if all(old == new for new, old in enumerate(order)):
        return "\n".join(lines) + "\n\n"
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
            row[9] = "|".join(note for note in row[9].split("|") if note != "SpaceAfter=No") or "_"
    text = "# text = " + " ".join(tokens[old][0][1] for old in order)
    comments = [text if re.match(r"# text ?=", line) else line for line in lines if line.startswith("#")]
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
