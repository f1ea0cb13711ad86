"""The built-in channels, from the keywords that name them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ._numbers import integer, real, shown

MAX_SETTINGS = 10_000


class Noise(NamedTuple):
    """One setting. An `int` is an exact number of symbols, and a `float` a probability."""

    errors: int | float
    erasures: int | float
    ebn0: float | None
    depth: int


def noises(
    errors: Any,
    error_probability: Any,
    erasures: Any,
    erasure_probability: Any,
    ebn0: Any,
    interleave: Any,
) -> list[Noise]:
    """Every combination of the values, each of which is `None`, a number or several."""
    depth = integer(interleave, "interleave", 1, 1025)
    is_hard = any(x is not None for x in (errors, error_probability, erasures, erasure_probability))
    if ebn0 is not None:
        if is_hard:
            raise ValueError("ebn0 is a channel of its own, and takes no errors or erasures")
        return [Noise(0, 0, real(value, "ebn0"), depth) for value in _several(ebn0, "ebn0")]
    if not is_hard:
        return []
    wrong = _amounts("error", errors, error_probability)
    erased = _amounts("erasure", erasures, erasure_probability)
    if (count := len(wrong) * len(erased)) > MAX_SETTINGS:
        raise ValueError(f"the sweeps make {count} settings, and the limit is {MAX_SETTINGS}")
    return [Noise(t, e, None, depth) for e in erased for t in wrong]


def _amounts(name: str, counts: Any, probabilities: Any) -> list[int | float]:
    if counts is not None and probabilities is not None:
        raise ValueError(f"give {name}s or {name}_probability, not both")
    if probabilities is not None:
        name = f"{name}_probability"
        return [real(value, name) for value in _several(probabilities, name)]
    name = f"{name}s"
    return [0] if counts is None else [integer(value, name) for value in _several(counts, name)]


def _several(values: Any, name: str) -> list[Any]:
    if isinstance(values, str):
        raise TypeError(f"{name} must be a number or several, not {shown(values)}")
    if not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0:
        return [values]
    items = [item for item, _ in zip(values, range(MAX_SETTINGS + 1), strict=False)]
    if not 1 <= len(items) <= MAX_SETTINGS:
        raise ValueError(f"{name} must have from 1 to {MAX_SETTINGS} values, not {shown(values)}")
    return items
