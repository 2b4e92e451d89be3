"""A pretrained multilingual encoder, which gives each subword of a sentence a vector.

Start with `encoding.py`. `finding.py` finds and checks an encoder's files, `transformer.py` runs it, and
`vector_file.py` stores its vectors. These are imported only when an encoder is used.
"""

from typing import TYPE_CHECKING

from reordertools.base.io.streams import StrPath

if TYPE_CHECKING:
    from .encoding import Encoder

PACKAGES = ("torch", "transformers", "huggingface_hub", "safetensors", "tokenizers")  # of the `encoder` extra
BESIDE_A_MODEL = "encoder"  # the folder in which a model file's encoder is looked for first


def open_encoder(name: StrPath) -> "Encoder":
    """The encoder that an `--encoder` names. It is downloaded if need be, and checked."""
    from .encoding import Encoder
    from .finding import find_encoder

    return Encoder(find_encoder(name))
