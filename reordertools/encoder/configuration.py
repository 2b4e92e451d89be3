"""An encoder's `config.json`: its sizes, and the check that `transformers` will load only the files that we checked."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from reordertools.errors import InputError

CONFIG, SHARD_INDEX = "config.json", "model.safetensors.index.json"
# In these, the first layers alone give what they give inside the whole network.
_FAMILIES = ("bert", "distilbert", "roberta", "xlm-roberta")
_ONLY_SAFETENSORS = "we load only model*.safetensors, and never a pickle"
# The keys that must be unset, each with the reason.
_REFUSED = {
    "configuration_files": "it names other configuration files; put the settings into this one",
    "quantization_config": "the model is quantised; use the model that it was made from",
    "is_decoder": "the model is a decoder, which cannot see the words after a word; use an encoder",
}


class Sizes(NamedTuple):
    layer: int  # whose vectors are used, counted from 1
    width: int
    vocabulary: int
    window: int


def read_sizes(folder: str, weights: Collection[str], layer: int | None) -> Sizes:
    """`weights` are the names of the weight files that the checksum covers. Without a `layer`, the best is chosen."""
    _require_known_shards(Path(folder, SHARD_INDEX), weights)
    if (adapter := Path(folder, "adapter_config.json")).exists():
        raise InputError(str(adapter), None, "an adapter is not supported; merge it into the model's weights")
    path = Path(folder, CONFIG)
    try:
        config = json.loads(path.read_bytes())
        if cause := _why_refused(config, weights):
            raise InputError(str(path), None, cause)
        return _sizes_in(config, layer)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError(str(path), None, "this does not describe an encoder; copy it again") from None


def _require_known_shards(index: Path, weights: Collection[str]) -> None:
    if not index.exists():
        return
    try:
        others = set(json.loads(index.read_bytes())["weight_map"].values()).difference(weights)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(str(index), None, "this is no index of weights, or it is damaged; copy it again") from None
    if others:
        cause = f"it names {min(map(repr, others))}, which is not among the folder's weights; {_ONLY_SAFETENSORS}"
        raise InputError(str(index), None, cause)


def _why_refused(config: Any, weights: Collection[str]) -> str | None:
    if (family := config["model_type"]) not in _FAMILIES:
        return f"the model is of the type {family}, but an encoder must be one of {', '.join(_FAMILIES)}"
    if (named := config.get("transformers_weights")) not in (None, SHARD_INDEX, *weights):
        return f"transformers_weights names {named!r}; {_ONLY_SAFETENSORS}"
    if (positions := config.get("position_embedding_type")) not in (None, "absolute"):
        return f"position_embedding_type is {positions!r}, which transformers would ignore; only 'absolute' works"
    return next((f"{key} is set, so {cause}" for key, cause in _REFUSED.items() if config.get(key)), None)


def _sizes_in(config: Any, layer: int | None) -> Sizes:
    family = config["model_type"]
    keys = ("dim", "n_layers") if family == "distilbert" else ("hidden_size", "num_hidden_layers")
    width, layers, vocabulary = (int(config[key]) for key in (*keys, "vocab_size"))
    # RoBERTa's first two positions are not for words.
    window = int(config["max_position_embeddings"]) - 2 * family.endswith("roberta")
    layer = layer or _best_layer(layers, config.get("architectures") or [])
    if min(width, layer) < 1 or layer > layers or window < 3:
        raise ValueError
    return Sizes(layer, width, vocabulary, window)


def _best_layer(layers: int, architectures: list[str]) -> int:
    """The last layers serve the task that the network was trained for, and more of them do if it compares sentences."""
    fills_gaps = any(name.endswith("ForMaskedLM") for name in architectures)
    return -(-2 * layers // 3) if fills_gaps else -(-layers // 2)
