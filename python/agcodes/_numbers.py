"""Numbers from Python, NumPy and SageMath, as plain ones."""

import operator
import secrets
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Labels: TypeAlias = NDArray[np.unsignedinteger[Any]]
Integers: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Give: TypeAlias = Callable[[Labels], Any]
"""Turns labels into the kind of object that the caller gave."""

EXACT_FLOATS = 2**53
"""From here on, a float may be the rounding of another integer."""


def shown(value: object) -> str:
    """The value for a message, cut short if it is long."""
    text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) <= 80 else f"{text[:76]} ..."


def is_sage(value: object) -> bool:
    """Whether the value is one of SageMath's, which is then loaded already."""
    return type(value).__module__.startswith("sage.")


def integer(value: Any, name: str, least: int = 0, below: int = 2**63) -> int:
    """The argument `name` as an `int`. A float will do if it is one, such as `1e6`."""
    if isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be an integer, not {shown(value)}")
    try:
        number = operator.index(value)
    except TypeError:
        approximate = real(value, name, "an integer")
        if not approximate.is_integer() or abs(approximate) >= EXACT_FLOATS:
            raise ValueError(f"{name} must be an integer, not {shown(value)}") from None
        number = int(approximate)
    if not least <= number < below:
        raise ValueError(f"{name} must be from {least} to {below - 1}, not {shown(number)}")
    return number


def real(value: Any, name: str, kind: str = "a number") -> float:
    """The argument `name` as a `float`."""
    try:
        if not isinstance(value, str | bytes | complex) and np.ndim(value) == 0:
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise TypeError(f"{name} must be {kind}, not {shown(value)}")


def reals(values: Any, name: str) -> Floats:
    """The argument `name` as an array of doubles."""
    if np.ma.is_masked(values):
        where = at(np.ma.getmaskarray(values))
        raise ValueError(f"{name} is masked{where}; name the unknown symbols with erasures=")
    array = np.asarray(values)
    if array.dtype.kind not in "fiuO":
        raise TypeError(f"{name} must be real numbers, not of dtype {array.dtype}")
    array = array.astype(np.float64, order="C")
    if np.isnan(array).any():
        raise ValueError(f"{name} has nan{at(np.isnan(array))}")
    return array


def at(flags: Mask) -> str:
    """Where the first flag is set, for a message."""
    index = [int(i) for i in np.unravel_index(flags.argmax(), flags.shape)]
    return f" at index {index}" if index else ""


def seed_of(seed: Any) -> int:
    """The seed, or one drawn from a NumPy generator, or a fresh one for `None`."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**64, dtype=np.uint64))
    return secrets.randbits(64) if seed is None else integer(seed, "seed", below=2**64)
