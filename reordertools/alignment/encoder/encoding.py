"""Vectors for the words of tokenised sentences. Each word is first split into the encoder's own subwords."""

import html
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.base.errors import InputError
from reordertools.base.formats.subwords import JOINER, SUBWORD_MARK
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.threads import MODEL_LOCK
from reordertools.base.runtime.workers import Workers
from .finding import CONFIG, TOKENIZER, EncoderFiles, EncoderRecord, find_recorded
from .vector_file import VectorFile, Vectors, key_of, write_vector_file

if TYPE_CHECKING:
    from .transformer import Transformer

_REMEMBERED_WORDS = 1 << 16
_MOST_SUBWORDS = 20  # of one word; the rest of a long address would only crowd out its neighbours
_MOST_CHARACTERS = 200
_WORD_START = "▁"  # SentencePiece's
Words = Sequence[str]

_GROUP_WORDS = 8000  # whose vectors are held at once; among so many, most sentences find others of their length
_BATCH_SUBWORDS = 512
_WORDS_JUDGED = 5000
_LOADED_AT_ONCE = 2
_LONGEST_CAUSE = 200  # characters of a library's message
_LARGEST_VALUE = np.finfo(np.float16).max
_stored_for_all: list[VectorFile] = []


class _Subwords:
    def __init__(self, files: EncoderFiles) -> None:
        from tokenizers import Tokenizer

        path = os.path.join(files.folder, TOKENIZER)
        try:
            self._tokenizer = tokenizer = Tokenizer.from_file(path)
            tokenizer.no_padding()
            tokenizer.no_truncation()
            self.opening, self.closing = tokenizer.encode("").ids
            self._unknown = next(at for at in map(tokenizer.token_to_id, ("<unk>", "[UNK]")) if at is not None)
        except Exception:  # the library raises no class of its own
            raise InputError(path, None, "this is not the tokeniser of a BERT-like encoder; copy it again") from None
        if tokenizer.get_vocab_size() > files.vocabulary:
            raise InputError(path, None, "this has more subwords than the encoder has vectors; copy its own tokeniser")
        self._word_start = tokenizer.token_to_id(_WORD_START)
        self._most = min(_MOST_SUBWORDS, files.window - 2)
        self.of_word = lru_cache(_REMEMBERED_WORDS)(self._of_word)

    def _of_word(self, token: str) -> list[int]:
        """At least one subword, so that a word which the tokeniser drops keeps its place.

        A mark of a word's start that stands alone is left out. In segmented Japanese, every other subword is one.
        """
        numbers = self._tokenizer.encode(_as_text(token), add_special_tokens=False).ids
        return [number for number in numbers if number != self._word_start][: self._most] or [self._unknown]

    def unknown_share(self, tokens: Iterable[str]) -> float:
        """The share of the letters for which it has no subword."""
        unknown = letters = 0
        for text in map(_as_text, tokens):
            cut = self._tokenizer.encode(text, add_special_tokens=False)
            spans = {span for number, span in zip(cut.ids, cut.offsets, strict=True) if number == self._unknown}
            unknown += sum(letter.isalpha() for start, end in spans for letter in text[start:end])
            letters += sum(map(str.isalpha, text))
        return unknown / max(letters, 1)


def _as_text(token: str) -> str:
    """Without our marks and Moses's escapes, and after a space, which a byte-level tokeniser needs to see a word."""
    text = token.strip(JOINER + SUBWORD_MARK)[:_MOST_CHARACTERS]
    return f" {html.unescape(text) if ';' in text else text}"


class Encoded(NamedTuple):
    """One sentence."""

    vectors: Vectors  # [subword, unit]
    sizes: NDArray[np.intp]  # each word's number of subwords

    @property
    def starts(self) -> NDArray[np.intp]:
        return np.cumsum(self.sizes) - self.sizes

    def of_words(self) -> NDArray[np.float32]:
        """Each word's vector, which is the mean of its subwords'."""
        means: NDArray[np.float32] = np.add.reduceat(self.vectors.astype(np.float32), self.starts)
        means /= self.sizes[:, None]
        return means


class Encoder:
    """The network is loaded when a sentence first needs it. A process has one copy, whichever objects use it."""

    def __init__(self, files: EncoderFiles, stored: Sequence[VectorFile] | None = None) -> None:
        self.files, self.record, self.width = files, files.record, files.width
        self._stored = list(_stored_for_all) if stored is None else stored
        self._subwords = _subwords_of(files)

    def __reduce__(self) -> tuple[object, ...]:
        return _received, (self.record, self.files.folder)

    def encode(self, sentences: Iterable[Words]) -> Iterator[Encoded]:
        for group in in_groups(sentences):
            yield from self._encode_group(group)

    def storing(self, sentences: Iterable[Words], path: str, workers: Workers, total: int | None = None) -> "Encoder":
        """Write the sentences' vectors to a file, and return an encoder that reads them from there."""
        if not workers.is_cluster:
            self._transformer()  # even if some vectors are stored, these are new
        groups = self.fit_for(workers).map(self._keyed_vectors, in_groups(_each_once(self.record, sentences)))
        write_vector_file(path, track(chain.from_iterable(groups), "sentences (encoding)", total=total))
        return Encoder(self.files, [VectorFile(path), *self._stored])

    def can_fork(self) -> bool:
        """A GPU serves only the process that opened it.

        This loads the network, so that workers share its memory, unless stored vectors may spare us that.
        """
        may_do_without = self._stored and not _transformer_of.cache_info().currsize
        return bool(may_do_without) or self._transformer().is_on_cpu

    def fit_for(self, workers: Workers) -> Workers:
        """These workers if they can encode, or else this process alone."""
        return workers if workers.is_cluster or self.can_fork() else Workers(1)

    def why_unfit(self, tokens: Iterable[str], side: str) -> str | None:
        """A warning if the encoder cannot even spell most of this text."""
        share = self._subwords.unknown_share(islice(tokens, _WORDS_JUDGED))
        return f"{share:.0%} of the {side} text is unknown to the encoder {self.record.name}" if share > 0.5 else None

    def _keyed_vectors(self, group: list[Words]) -> list[tuple[bytes, Vectors]]:
        keys = [key_of(self.record, words) for words in group]
        return [(key, encoded.vectors) for key, encoded in zip(keys, self._encode_group(group), strict=True)]

    def _encode_group(self, group: list[Words]) -> list[Encoded]:
        encoded = []
        waiting: dict[int, list[tuple[list[int], Vectors]]] = defaultdict(list)  # by length: subwords, and their place
        for words in group:
            cut = list(map(self._subwords.of_word, words))
            sizes = np.array(list(map(len, cut)), np.intp)
            if (vectors := self._looked_up(words, int(sizes.sum()))) is None:
                vectors, numbers = np.empty((sizes.sum(), self.width), np.float16), list(chain(*cut))
                for window in _windows(len(numbers), self.files.window - 2):
                    waiting[window.stop - window.start].append((numbers[window], vectors[window]))
            encoded.append(Encoded(vectors, sizes))
        for length, windows in waiting.items():
            size = max(1, _BATCH_SUBWORDS // length)
            for start in range(0, len(windows), size):
                self._fill(windows[start : start + size])
        return encoded

    def _looked_up(self, words: Words, subwords: int) -> Vectors | None:
        found = (file.find(key_of(self.record, words), subwords, self.width) for file in self._stored)
        return next((vectors for vectors in found if vectors is not None), None)

    def _fill(self, windows: Sequence[tuple[list[int], Vectors]]) -> None:
        opening, closing = self._subwords.opening, self._subwords.closing
        states = self._transformer().run([[opening, *numbers, closing] for numbers, _ in windows])
        if not (np.abs(states) < _LARGEST_VALUE).all():
            raise InputError(self.files.folder, None, "the encoder gives numbers that are not finite; copy it again")
        for (_, vectors), state in zip(windows, states, strict=True):
            vectors[:] = state[1:-1]

    def _transformer(self) -> "Transformer":
        with MODEL_LOCK:
            return _transformer_of(self.files)


def with_stored_vectors(files: Sequence[str], action: Callable[..., object], /, **arguments: Any) -> object:
    """Run an experiment's step, in a process of its own, where each encoder first looks in these files."""
    _stored_for_all[:] = map(VectorFile, files)
    return action(**arguments)


def _received(record: EncoderRecord, folder: str) -> Encoder:
    """A worker on another machine may lack the folder, and then finds the encoder as a saved model would."""
    return Encoder(find_recorded(record, "the model", folder))


_subwords_of = lru_cache(_LOADED_AT_ONCE)(_Subwords)


@lru_cache(_LOADED_AT_ONCE)
def _transformer_of(files: EncoderFiles) -> "Transformer":
    from .transformer import Transformer

    try:
        return Transformer(files.folder, files.record.layer)
    except Exception as error:  # an invalid configuration raises errors of many kinds, and in several libraries
        cause = " ".join(str(error).split())[:_LONGEST_CAUSE]
        advice = f"check its {CONFIG}, or copy it again"
        raise InputError(files.folder, None, f"cannot load the encoder: {cause}; {advice}") from None


def in_groups(sentences: Iterable[Words]) -> Iterator[list[Words]]:
    """As many sentences at a time as may have their vectors in memory."""
    group: list[Words] = []
    size = 0
    for words in sentences:
        group.append(words)
        if (size := size + len(words) + 1) >= _GROUP_WORDS:
            yield group
            group, size = [], 0
    if group:
        yield group


def _each_once(record: EncoderRecord, sentences: Iterable[Words]) -> Iterator[Words]:
    seen = set()
    for words in sentences:
        if (key := key_of(record, words)) not in seen:
            seen.add(key)
            yield words


def _windows(length: int, longest: int) -> Iterator[slice]:
    """A sentence that is too long for the encoder is read in equal parts."""
    count = -(-length // longest)
    return (slice(length * part // count, length * (part + 1) // count) for part in range(count))
