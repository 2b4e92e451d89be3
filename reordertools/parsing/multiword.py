"""The words behind a token such as German `zum`. Stanza's parsers learned from those, and never saw the token."""

import warnings
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from reordertools.parsing.stanza_models import StanzaModel, has_processor, pipeline_of


def expanded(model: StanzaModel, sentences: Sequence[Sequence[str]]) -> list[list[list[str]]]:
    """Each token's words. A parser that comes with no `mwt` model learned from the tokens themselves."""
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
