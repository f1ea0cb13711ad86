"""Labels from whatever holds them: arrays, lists, and the objects of `galois` and SageMath."""

from __future__ import annotations

import functools
import sys
from collections.abc import Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from ._numbers import EXACT_FLOATS, Give, Integers, Labels, at, integer, is_sage, shown

if TYPE_CHECKING:
    from .field import Field


def is_galois(value: object) -> bool:
    """Whether the value is an array of `galois`, which is then loaded already."""
    galois = sys.modules.get("galois")
    return galois is not None and isinstance(value, galois.FieldArray)


@functools.lru_cache(maxsize=64)
def _galois_field(kind: Any) -> tuple[Field, Give]:
    from .field import Field

    return Field(kind), functools.partial(_as_galois, kind)


def _as_galois(kind: Any, array: Labels) -> Any:
    # Their constructor checks every label, which takes longer than decoding a word.
    result = kind.Zeros(np.shape(array))
    result.view(np.ndarray)[...] = array
    return result


def unmasked(values: np.ma.MaskedArray[Any, Any]) -> Any:
    """The data of a masked array, in its own kind. NumPy's `getdata` fails on those of `galois`."""
    return np.asarray(values).view(values.baseclass)


def take(field: Field, values: Any) -> tuple[Integers, Give | None]:
    """The labels of `values`, and how to give labels back in the same kind.

    The native module checks the range of an integer array as it copies it, so that is left to it.
    """
    if type(values) is np.ndarray and values.dtype.kind in "iu":
        return values, None
    if is_galois(values):
        kind: Any = type(values)
        theirs, give = _galois_field(kind)
        field._require(theirs)
        return take(field, values.view(np.ndarray))[0], give
    if is_sage(values):
        from . import _sage

        return _sage.take(field, values)
    if hasattr(values, "_labels_in"):
        return values._labels_in(field), None
    if isinstance(values, np.ma.MaskedArray):
        if np.any(mask := np.ma.getmask(values)):
            raise ValueError(f"a symbol is masked{at(np.asarray(mask))}, but must be known")
        return take(field, unmasked(values))
    if isinstance(values, bytes | bytearray):
        return np.frombuffer(values, np.uint8), None
    if isinstance(values, str | Mapping | Set) or values is None:
        raise TypeError(f"expected elements of {field}, not {shown(values)}")
    if hasattr(values, "__array__"):
        return _from_array(field, np.asarray(values))
    if isinstance(values, Iterable):
        return _from_items(field, list(values))
    return np.array(label(field, values), field.dtype), None


def labels(field: Field, values: Any) -> Labels:
    """A new array of the labels of `values`, checked and of the field's dtype."""
    return field._native.checked(take(field, values)[0])


def given(array: Labels, give: Give | None) -> Any:
    """The labels in the caller's kind."""
    return array if give is None else give(array)


def label(field: Field, value: Any) -> int:
    """The label that a number is."""
    if isinstance(value, bool | np.bool_) and field.order == 2:
        return int(value)
    return integer(value, f"a label of {field}", below=field.order)


def _from_array(field: Field, array: np.ndarray[Any, Any]) -> tuple[Integers, Give | None]:
    kind = array.dtype.kind
    if kind in "iu":
        return array, None
    if kind == "O":
        flat, give = _from_items(field, list(array.ravel()))
        return flat.reshape(array.shape + flat.shape[1:]), give
    if kind == "b" and field.order == 2:
        return array.astype(np.uint8), None
    if kind != "f":
        raise TypeError(f"labels of {field} must be integers, not of dtype {array.dtype}")
    exact = min(2 ** (np.finfo(array.dtype).nmant + 1), EXACT_FLOATS)
    wrong = ~((array == np.floor(array)) & (np.abs(array) < exact))
    if wrong.any():
        raise ValueError(f"{array[wrong][0]}{at(wrong)} is not an exact integer")
    return array.astype(np.int64), None


def _from_items(field: Field, items: list[Any]) -> tuple[Integers, Give | None]:
    # NumPy would drop the field of each item, and round large integers of mixed sign.
    if all(type(item) is int for item in items) and (
        not items or min(items) >= 0 and max(items) < field.order
    ):
        return np.array(items, field.dtype), None
    parts = [take(field, item) for item in items]
    shapes = {array.shape for array, _ in parts}
    if len(shapes) > 1:
        first, second, *_ = sorted(shapes)
        raise ValueError(f"the items have different shapes, {first} and {second}")
    stacked = np.stack([field._native.checked(array) for array, _ in parts])
    return stacked, next((give for _, give in parts if give is not None), None)
