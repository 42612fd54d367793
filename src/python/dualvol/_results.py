"""What the compiled module hands back, as arrays and warnings."""

import inspect
import warnings
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Value = TypeVar("Value")


class MeshWarning(UserWarning):
    """Something was mended, left out or assumed, and the work went on."""


def warned(result: tuple[Value, list[str]]) -> Value:
    """Raises a result's warnings at the line that called this package."""
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    for message in result[1]:
        warnings.warn(message, MeshWarning, stacklevel=depth)
    return result[0]


def floats(block: _native.Block, *row: int) -> Floats:
    return np.frombuffer(memoryview(block), np.float64).reshape(-1, *row)


def integers(block: _native.Block, *row: int) -> Integers:
    return np.frombuffer(memoryview(block), np.int64).reshape(-1, *row)
