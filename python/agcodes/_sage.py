"""The fields, elements, vectors and matrices of SageMath. Only its objects lead here."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.structure.element import Element, Matrix, Vector

from ._arrays import label
from ._numbers import Give, Integers, Labels, shown

if TYPE_CHECKING:
    from .field import Field


def field_key(ring: Any) -> tuple[str, str | None]:
    """The order and the label of the modulus."""
    if not isinstance(ring, FiniteField | IntegerModRing_generic) or not ring.is_field():
        raise TypeError(f"expected a field GF(q), not {shown(ring)}")
    p = int(ring.characteristic())
    if ring.order() == p:
        return str(p), None
    return str(ring.order()), str(sum(int(c) * p**i for i, c in enumerate(ring.modulus())))


def make_field(field: Field) -> Any:
    """The field with the same labels."""
    if field.degree == 1:
        return GF(field.order)
    return GF(field.order, "a", modulus=GF(field.characteristic)["x"](list(field._key[1])))


def take(field: Field, value: Any) -> tuple[Integers, Give | None]:
    """The labels of an element, a vector or a matrix. Integers are labels already."""
    shape: tuple[int, ...]
    if isinstance(value, Matrix):
        ring, shape, entries = value.base_ring(), value.dimensions(), value.list()
    elif isinstance(value, Vector):
        ring, shape, entries = value.base_ring(), (len(value),), value.list()
    elif isinstance(value, Element):
        ring, shape, entries = value.parent(), (), [value]
    else:
        raise TypeError(f"expected elements of {field}, not {shown(value)}")
    if ring.characteristic() == 0:
        return np.array([label(field, c) for c in entries], field.dtype).reshape(shape), None
    field._require(ring)
    labels = [int(c) if field.degree == 1 else int(c.to_integer()) for c in entries]
    return np.array(labels, field.dtype).reshape(shape), functools.partial(give, ring)


def give(ring: Any, labels: Labels) -> Any:
    """An element, a vector, a matrix or nested lists of matrices, by the number of dimensions."""
    if labels.ndim > 2:
        return [give(ring, part) for part in labels]
    element = functools.cache(ring if ring.order() == ring.characteristic() else ring.from_integer)
    entries = [element(c) for c in labels.ravel().tolist()]
    if labels.ndim == 2:
        return matrix(ring, *labels.shape, entries)
    return vector(ring, entries) if labels.ndim else entries[0]
