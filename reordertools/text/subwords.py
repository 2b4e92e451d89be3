"""Cutting rare words into subwords that are common, by sentencepiece's unigram model (Kudo 2018).

A decoder can then translate a word that it has never seen, or build one. Only words of letters are cut. Names stay
whole, because a name that is unknown is best copied.
"""

import io
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

import regex

from reordertools.base.formats.subwords import SUBWORD_MARK, require_whole_words
from reordertools.base.io.blocks import Block
from reordertools.base.io.streams import File
from reordertools.base.storage.versions import versioned_bytes, versioned_file

FORMAT = "reordertools pieces"
VERSION = 1

_WORD = regex.compile(r"\p{L}[\p{L}\p{M}'’\u200c\u200d]{1,99}")
_WORD_START = "▁"  # as sentencepiece writes it
_LONGEST_SUBWORD = 16
_LEAST_SUBWORDS = 300
_MOST_WORDS = 100_000  # to learn from


class Fineness(NamedTuple):
    common: int  # a word that was seen this often stays whole
    words_per_subword: int


# A known source word is best translated whole. A target word is best built from its stem and its endings.
FOR_SOURCE, FOR_TARGET = Fineness(4, 8), Fineness(40, 40)


class WordCounts:
    """The words of a tokenised text that could be cut."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        tokens = Counter(token for block in blocks for line in block.lines() for token in line.split(" "))
        words = {word: count for word, count in tokens.most_common() if _WORD.fullmatch(word)}
        # Cherokee is written in capitals, so there a capital shows no name.
        self.keeps_names = 2 * sum(count for word, count in words.items() if word[0].isupper()) < sum(words.values())
        self.counts = {word: count for word, count in words.items() if may_cut(word, self.keeps_names)}


def may_cut(token: str, keeps_names: bool) -> bool:
    return bool(_WORD.fullmatch(token)) and not (keeps_names and token[0].isupper())


class Subwords:
    def __init__(self, scores: Mapping[str, float], whole: Iterable[str], keeps_names: bool) -> None:
        """`scores` are the subwords' log probabilities."""
        self._scores, self._whole, self._keeps_names = scores, set(whole), keeps_names
        self._cut_token = lru_cache(1 << 16)(self._cut_anew)

    def __reduce__(self) -> tuple[object, ...]:
        return Subwords, (self._scores, self._whole, self._keeps_names)

    @classmethod
    def learn(cls, words: WordCounts, fineness: Fineness) -> "Subwords":
        """Each word counts once, so that the subwords suit the rare words."""
        whole = [word for word, count in words.counts.items() if count >= fineness.common]
        examples = list(words.counts)[:_MOST_WORDS]
        subwords = max(_LEAST_SUBWORDS, len(examples) // fineness.words_per_subword)
        return cls(_unigram_scores(examples, subwords), whole, words.keeps_names)

    @classmethod
    def load(cls, file: File) -> "Subwords":
        damaged = "this is not a file of subwords, or it is damaged; make one with reorder-tokenize --save-pieces"
        with versioned_file(file, FORMAT, VERSION, damaged) as stored:
            if not all(-1e6 <= score <= 1e6 for score in stored["scores"].values()):
                raise ValueError
            return cls(stored["scores"], stored["whole"], bool(stored["keeps_names"]))

    def to_bytes(self) -> bytes:
        stored = {"keeps_names": self._keeps_names, "scores": self._scores, "whole": sorted(self._whole)}
        return versioned_bytes(FORMAT, VERSION, stored)

    def cut(self, line: str) -> str:
        return " ".join(map(self._cut_token, line.split(" ")))

    def cut_block(self, block: Block) -> Block:
        """Cut the words of a text that the user tokenised. It is refused if it has subwords already."""
        require_whole_words(block)
        return block.with_lines(map(self.cut, block.lines()))

    def _cut_anew(self, token: str) -> str:
        """A word with a letter that the subwords lack stays whole too."""
        if token in self._whole or not may_cut(token, self._keeps_names):
            return token
        subwords = (one.removeprefix(_WORD_START) for one in likeliest_subwords(_WORD_START + token, self._scores))
        return f" {SUBWORD_MARK}".join(filter(None, subwords)) or token


def likeliest_subwords(text: str, scores: Mapping[str, float]) -> list[str]:
    """The likeliest way to put the text together from subwords, or an empty list if there is none."""
    best: list[tuple[float, list[str]]] = [(0, [])]  # for each beginning of the text
    for end in range(1, len(text) + 1):
        best.append((-math.inf, []))
        for start in range(max(0, end - _LONGEST_SUBWORD), end):
            score = best[start][0] + scores.get(subword := text[start:end], -math.inf)
            if score > best[end][0]:
                best[end] = score, [*best[start][1], subword]
    return best[-1][1]


def _unigram_scores(words: list[str], subwords: int) -> dict[str, float]:
    """Each letter is a subword too."""
    import sentencepiece

    if not words:
        return {}
    # It considers only subwords that different characters follow, so it would miss an ending that is always last.
    lines = [f"{word}{number % 2}" for number, word in enumerate(words)]
    letters, model = {*"".join(lines), _WORD_START}, io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=model,
        vocab_size=1 + len(letters) + subwords,  # the first is its unknown subword
        hard_vocab_limit=False,
        max_sentencepiece_length=_LONGEST_SUBWORD,
        character_coverage=1,
        normalization_rule_name="identity",
        split_by_unicode_script=False,
        split_digits=True,
        bos_id=-1,
        eos_id=-1,
        num_threads=1,  # the result depends on it
        minloglevel=2,
    )
    learned = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    scores = {learned.id_to_piece(number): learned.get_score(number) for number in range(1, len(learned))}
    return {subword: round(score, 4) for subword, score in scores.items() if not subword.isdigit()}
