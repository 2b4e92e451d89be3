"""Stanza as a parser of text that is already tokenised."""

import gc
import html
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib import import_module
from itertools import accumulate
from typing import Any

import numpy as np

from reordertools.base.formats.subwords import JOINER
from reordertools.base.formats.trees.conllu import Token
from ._spanning import best_heads
from .stanza_models import StanzaModel, has_processor, pipeline_of

_PROCESSORS = "tokenize,pos,lemma,depparse"
# Stanza pads each batch to its longest sentence. Sorted, small batches waste little and stay in the cache.
_BATCH_WORDS = 800
_ESCAPE = re.compile(r"&(?:amp|lt|gt|apos|quot|bar|bra|ket|#\d{1,6});")
_MOSES_ESCAPES = {"&bar;": "|", "&bra;": "[", "&ket;": "]"}
TESTED_VERSIONS = ("1.15.1",)


def unescape(token: str) -> str:
    """The characters that Moses's `&apos;` and the like stand for."""
    return _ESCAPE.sub(lambda match: _MOSES_ESCAPES.get(match[0]) or html.unescape(match[0]) or match[0], token)


def words_of(model: StanzaModel, sentences: Sequence[Sequence[str]]) -> list[list[list[str]]]:
    """What the parser is to see for each token: itself, or the words of a multiword token."""
    if not sentences:
        return []
    pipeline_of(model, _PROCESSORS)  # which downloads the list of models
    found = expanded(model, [list(map(_shown, tokens)) for tokens in sentences])
    return [
        [words if len(words) > 1 else [token] for token, words in zip(*both, strict=True)]
        for both in zip(sentences, found, strict=True)
    ]


def parse_sentences(model: StanzaModel, sentences: Sequence[Sequence[str]]) -> list[list[Token]]:
    """A tree for each sentence, none of which may be empty."""
    trees: list[list[Token]] = [[] for _ in sentences]
    if not sentences:
        return trees
    pipeline = pipeline_of(model, _PROCESSORS)
    for batch in _batches([len(words) for words in sentences]):
        with warnings.catch_warnings(action="ignore"), shortcuts():
            document = pipeline([[_shown(word) for word in sentences[number]] for number in batch])
        for number, parsed in zip(batch, document.sentences, strict=True):
            trees[number] = [
                Token(form, word.head - 1, word.upos or "_", word.deprel or "_", word.feats or "_", word.xpos or "_")
                for form, word in zip(sentences[number], parsed.words, strict=True)
            ]
    return trees


def _shown(word: str) -> str:
    word = unescape(word.strip(JOINER))
    return word[:200] if word.strip() else "_"  # Stanza has no use for blank or endless words


def _batches(lengths: list[int]) -> list[list[int]]:
    batches: list[list[int]] = [[]]
    for number in sorted(range(len(lengths)), key=lengths.__getitem__):
        if batches[-1] and (len(batches[-1]) + 1) * lengths[number] > _BATCH_WORDS:
            batches.append([])
        batches[-1].append(number)
    return batches


def expanded(model: StanzaModel, sentences: Sequence[Sequence[str]]) -> list[list[list[str]]]:
    """Expand multiword tokens, such as German `zum`. A parser without an `mwt` model was trained on them whole."""
    if not has_processor(model, "mwt"):
        return [[[token] for token in tokens] for tokens in sentences]
    if has_processor(model, "tokenize"):
        return _in_context(pipeline_of(model, "tokenize,mwt", is_tokenised=False), sentences)
    look_up = pipeline_of(model, "tokenize,mwt").processors["mwt"].trainer.dict_expansion
    return [[(look_up(token) or "").split() or [token] for token in tokens] for tokens in sentences]


def _in_context(pipeline: Any, sentences: Sequence[Sequence[str]]) -> list[list[list[str]]]:
    """Only the tokeniser can tell French `des` from `de les`. It is believed where it finds the same token."""
    with warnings.catch_warnings(action="ignore"):
        documents = pipeline.bulk_process([" ".join(tokens) for tokens in sentences])
    results = []
    for tokens, document in zip(sentences, documents, strict=True):
        found = {
            (token.start_char, token.text): [part for word in token.words for part in word.text.split()]
            for token in document.iter_tokens()
            if len(token.words) > 1
        }
        starts = accumulate((len(token) + 1 for token in tokens), initial=0)
        results.append([found.get(place) or [place[1]] for place in zip(starts, tokens, strict=False)])
    return results


def _best_tree(_: Any, scores: Any) -> Any:
    return np.array(best_heads(np.asarray(scores, np.float64).tobytes(), len(scores)))


def _padded(original: Any, rows: Any, count: int, pad_id: int = 0) -> Any:
    """One tensor from padded rows, where Stanza makes a tensor for each row."""
    import torch

    if count != len(rows) or not all(isinstance(row, list) and row and isinstance(row[0], int) for row in rows):
        return original(rows, count, pad_id)
    width = max(map(len, rows))
    return torch.from_numpy(np.array([row + [pad_id] * (width - len(row)) for row in rows], np.int64))


_SHORTCUTS: list[tuple[str, str, Callable[..., Any]]] = [
    ("stanza.models.depparse.model", "chuliu_edmonds_one_root", _best_tree),
    ("stanza.models.depparse.data", "get_long_tensor", _padded),
    ("stanza.models.pos.data", "get_long_tensor", _padded),
]


@contextmanager
def shortcuts() -> Iterator[None]:
    """Replace Stanza's slowest Python, which doubles its speed. That is private, so only tested versions get it."""
    with ExitStack() as restore:
        if import_module("stanza").__version__ in TESTED_VERSIONS:
            for name, function, quicker in _SHORTCUTS:
                module = import_module(name)
                original = getattr(module, function)
                restore.callback(setattr, module, function, original)
                setattr(module, function, partial(quicker, original))
        if gc.isenabled():  # a batch makes many objects, and each full collection walks all of PyTorch
            restore.callback(gc.enable)
            gc.disable()
        yield
