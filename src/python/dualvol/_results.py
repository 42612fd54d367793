"""The types of what the compiled module hands back, and its warnings."""

import inspect
import warnings
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Value = TypeVar("Value")


class MeshWarning(UserWarning):
    """Something was mended, left out or assumed, and the work went on."""


def warned(result: tuple[Value, list[str]]) -> Value:
    """Raises a result's warnings at the line that called this package."""
    value, messages = result
    frame = inspect.currentframe()
    depth = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        depth += 1
    for message in messages:
        warnings.warn(message, MeshWarning, stacklevel=depth)
    return value
