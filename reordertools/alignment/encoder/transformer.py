"""The first layers of a BERT-like network, run by `transformers`. Only this module imports PyTorch.

A sentence's vectors do not depend on the others in its batch: a batch has sentences of one length, so none is
padded, and each subword is rounded to int8 by a scale of its own.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import torch
import transformers
from numpy.typing import NDArray

_LARGEST_INT8 = 127
_LEAST_SCALE = 1e-12
_ROW_STEP = 16  # oneDNN keeps compiled code for each size of product, which would take memory in every worker


class Transformer:
    def __init__(self, folder: str, layers: int) -> None:
        """The weights are read from safetensors, and no code is taken from the folder."""
        with _quietly(), _on_one_thread():
            network, report = transformers.AutoModel.from_pretrained(
                folder, num_hidden_layers=layers, dtype=torch.float32, attn_implementation="sdpa",
                use_safetensors=True, trust_remote_code=False, use_kernels=False, local_files_only=True,
                output_loading_info=True,
            )  # fmt: skip
            if missing := [name for name in report["missing_keys"] if not name.startswith("pooler.")]:
                raise ValueError(f"it has no weights for {min(missing)}")
            network.pooler = None
            self._device = torch.accelerator.current_accelerator(check_available=True) or torch.device("cpu")
            self._network = network.to(self._device)
            self.is_on_cpu = self._device.type == "cpu"
            if self.is_on_cpu and _has_fast_int8():
                _round_to_int8(network)

    def run(self, batch: Sequence[Sequence[int]]) -> NDArray[np.float32]:
        """The last layer's vectors, as [sentence, subword, unit], for sentences of one length."""
        with torch.inference_mode(), _on_one_thread():
            states = self._network(torch.tensor(batch, device=self._device))[0]
            vectors: NDArray[np.float32] = states.cpu().numpy()
        return vectors


def _has_fast_int8() -> bool:
    """Without these instructions, PyTorch's product of int8 matrices may be slower than that of floats."""
    return bool(torch.backends.mkldnn.is_available() and torch.cpu.get_capabilities().get("avx512_vnni"))


def _round_to_int8(module: Any) -> None:
    for name, part in module.named_children():
        if isinstance(part, torch.nn.Linear):
            setattr(module, name, _Int8Linear(part))
        else:
            _round_to_int8(part)


class _Int8Linear(torch.nn.Module):  # type: ignore[misc]
    """PyTorch's own dynamic quantisation has one scale for a whole batch, which changes the vectors far more."""

    def __init__(self, linear: Any) -> None:
        super().__init__()
        weights, scales = _rounded_rows(linear.weight.detach())
        self._weights, self._scales, self._bias = weights.to(torch.int8).T, scales.T, linear.bias.detach()

    def forward(self, inputs: Any) -> Any:
        rows, scales = _rounded_rows(inputs.flatten(0, -2))
        padded = rows.new_zeros((len(rows) + -len(rows) % _ROW_STEP, rows.shape[1]), dtype=torch.int8)
        padded[: len(rows)] = rows
        sums = torch._int_mm(padded, self._weights)[: len(rows)].float().mul_(scales)
        return torch.addcmul(self._bias, sums, self._scales, out=sums).unflatten(0, inputs.shape[:-1])


def _rounded_rows(matrix: Any) -> tuple[Any, Any]:
    """The matrix in whole numbers that fit int8, and the scale of each row."""
    scales = matrix.abs().amax(1, keepdim=True).div_(_LARGEST_INT8).clamp_(_LEAST_SCALE)
    return (matrix / scales).round_(), scales


@contextmanager
def _on_one_thread() -> Iterator[None]:
    """`--jobs` decides how many cores are used, and a worker would hang if it were forked after PyTorch's threads."""
    usual = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(usual)


@contextmanager
def _quietly() -> Iterator[None]:
    """`transformers` would draw a bar, and list each weight of the layers that are left out."""
    logging = transformers.logging
    level, has_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(level)
        if has_bars:
            logging.enable_progress_bar()
