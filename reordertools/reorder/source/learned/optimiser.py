"""The optimiser: Adam, which for matrices runs in a rotated basis.

A layer's inputs are strongly correlated, while Adam scales each weight on its own. So a matrix's gradient is first
rotated into the basis in which its rows are uncorrelated; Adam steps there, and the step is rotated back. That is SOAP
(Vyas and others 2024), on the inputs' side only. It learns as much as plain Adam from half as many passes.
"""

import numpy as np

from ._adam import adam_step, gradients_by_feature
from .network import Array, Weights

_MEAN_DECAY, _SQUARE_DECAY, _COVARIANCE_DECAY = 0.9, 0.99, 0.9
# The covariance changes slowly, and following it at each step would cost as much as the gradients.
_STEPS_PER_SAMPLE, _STEPS_PER_BASIS = 4, 20
_RATES = {"encoded": 0.15}  # each of its outputs is a sum over hundreds of inputs


class Optimiser:
    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.steps = 0
        self._movers = {
            name: RotatedAdam(values)
            if values.ndim == 3 and values.shape[1] > 1 and name != "encoded"
            else Adam(values)
            for name, values in weights.items()
        }

    def step(self, gradients: Weights, inputs: Array, rate: float) -> None:
        """A feature's vector, and its moments, move only when the feature is among the `inputs`."""
        self.steps += 1
        rate *= (1 - _SQUARE_DECAY**self.steps) ** 0.5 / (1 - _MEAN_DECAY**self.steps)
        for name, gradient in gradients.items():
            if name == "features":
                used, summed = gradients_by_feature(inputs.reshape(len(gradient), -1), gradient)
                self._movers[name].move_rows(self.weights[name], used, summed, rate)
            else:
                self._movers[name].move(self.weights[name], gradient, rate * _RATES.get(name, 1))


class Adam:
    def __init__(self, like: Array) -> None:
        self._means, self._squares = np.zeros_like(like), np.zeros_like(like)

    def move(self, values: Array, gradient: Array, rate: float) -> None:
        self.move_rows(values, np.arange(gradient.size // gradient.shape[-1], dtype=np.int32), gradient, rate)

    def move_rows(self, values: Array, rows: Array, gradient: Array, rate: float) -> None:
        width = gradient.shape[-1]
        changed = (array.reshape(-1, width) for array in (self._means, self._squares, values))
        adam_step(gradient.reshape(-1, width), rows, rate, _MEAN_DECAY, _SQUARE_DECAY, *changed)


class RotatedAdam(Adam):
    """Adam in a basis where a layer's inputs are uncorrelated, for a stack of matrices [matrix, input, output]."""

    def __init__(self, like: Array) -> None:
        super().__init__(like)
        matrices, inputs, _ = like.shape
        self._covariance = np.zeros((matrices, inputs, inputs), np.float32)
        self._basis: Array = np.eye(inputs, dtype=np.float32)
        self._steps = 0

    def move(self, values: Array, gradient: Array, rate: float) -> None:
        if self._steps % _STEPS_PER_SAMPLE == 0:
            self._covariance *= _COVARIANCE_DECAY
            self._covariance += gradient @ _transposed(gradient)
        if self._steps % _STEPS_PER_BASIS == 0:
            # The eigenvectors come sorted by eigenvalue, so each keeps the squares of the one that it replaces.
            old, self._basis = self._basis, np.linalg.eigh(self._covariance).eigenvectors
            self._means = _transposed(self._basis) @ (old @ self._means)
        self._steps += 1
        change = np.zeros_like(values)
        super().move(change, _transposed(self._basis) @ gradient, rate)
        values += self._basis @ change


def _transposed(matrices: Array) -> Array:
    return matrices.swapaxes(1, 2)
