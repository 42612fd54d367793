"""Turns whatever holds numbers into the arrays that the compiled module takes, or says why not."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Floats, Integers

_Number = TypeVar("_Number", np.float64, np.int64)


def _numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as cause:
        raise ValueError(f"{name} must be numbers, in rows of one length ({cause})") from None
    if array.dtype.kind not in "biufc":
        raise ValueError(f"{name} must be numbers, not {array.dtype}")
    if array.dtype.kind == "c" and array.imag.any():
        raise ValueError(f"{name} must be real, not complex")
    return array.real


def _native_array(array: NDArray[Any], dtype: type[_Number]) -> NDArray[_Number]:
    """A plain, aligned array in this machine's byte order, with any strides. It is copied only if need be."""
    return np.require(array, dtype, ["ALIGNED", "ENSUREARRAY"])


def _require(is_good: NDArray[np.bool_], array: NDArray[Any], name: str, rule: str) -> None:
    if not is_good.all():
        place = tuple(np.argwhere(~is_good)[0].tolist())
        value = str(array[place]).replace("nan", "NaN")
        raise ValueError(f"{name}{list(place)} is {value}; {rule}")


def finite(values: ArrayLike, name: str, *, allows_mask: bool = False) -> Floats:
    """Masked entries become NaN."""
    array = _native_array(_numbers(values, name), np.float64)
    is_masked = np.ma.getmask(values)
    rule = "it must be finite" + (", or masked with numpy.ma for no value" if allows_mask else "")
    _require(np.isfinite(array) | is_masked, array, name, rule)
    if is_masked.any() and not allows_mask:
        raise ValueError(f"{name} has masked entries")
    return np.where(is_masked, np.nan, array) if is_masked.any() else array


def whole(values: ArrayLike, name: str) -> Integers:
    array = _numbers(values, name)
    if array.dtype.kind == "f":
        _require(np.isfinite(array) & (array == np.rint(array)), array, name, "it must be a whole number")
    if array.size and max(int(array.max()), -int(array.min())) >= 2**63:
        raise ValueError(f"{name} has a number that is too large")
    return _native_array(array, np.int64)


def _require_rows(array: NDArray[Any], name: str, width: int, meaning: str) -> None:
    if array.ndim != 2 or array.shape[1] != width:
        hint = f"; try {name}.T" if array.ndim == 2 and array.shape[0] == width else ""
        if array.ndim == 2 and (width, array.shape[1]) == (4, 3):
            hint += '; triangles must first be filled with tets, as "From a surface" in docs/python.md does'
        raise ValueError(f"{name} must have the shape (n, {width}), {meaning}, not {array.shape}{hint}")


def mesh(V: ArrayLike, T: ArrayLike) -> tuple[Floats, Integers]:
    points, tets = finite(V, "V"), whole(T, "T")
    _require_rows(points, "V", 3, "with x, y and z for each point")
    _require_rows(tets, "T", 4, "with four indices for each tet")
    if tets.size and tets.min() >= 1 and tets.max() == len(points):
        raise ValueError(f"T counts from 1, up to {len(points)}; indices count from 0, so pass T - 1")
    _require_indices(tets, "T", len(points))
    return points, tets


def _require_indices(indices: Integers, name: str, count: int) -> None:
    if indices.size and not 0 <= indices.min() <= indices.max() < count:
        rule = f"an index must be from 0 to {count - 1}, since V has {count} points"
        _require((indices >= 0) & (indices < count), indices, name, rule)


def vertices(values: ArrayLike, name: str, count: int) -> list[int]:
    """From indices, or from a truth value for each point."""
    array = _numbers(values, name)
    if array.dtype.kind == "b" and array.shape != (count,):
        raise ValueError(f"a mask for {name} must have the shape ({count},), not {array.shape}")
    indices = whole(np.flatnonzero(array) if array.dtype.kind == "b" else array.ravel(), name)
    _require_indices(indices, name, count)
    return list(indices.tolist())
