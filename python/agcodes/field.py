"""Finite fields, and their elements."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from . import _native
from ._arrays import given, is_galois, labels, take
from ._numbers import Integers, Labels, at, integer, is_sage, shown

_native_field = functools.lru_cache(maxsize=32)(_native.Field)


class Field:
    """The finite field GF(q), by its order or as a field of SageMath or `galois`.

    `modulus` is the minimal polynomial of `a`, as text or by its label. The default is the Conway
    polynomial. Calling the field gives an `Element`; its methods compute on arrays of labels.

    >>> F = Field(16)
    >>> F.modulus, F(3), F("a^4") == F(3)
    ('a^4 + a + 1', a^4, True)
    >>> F.multiply([1, 2, 3], 2)
    array([2, 4, 6], dtype=uint8)
    """

    order: int
    """The number of elements."""
    characteristic: int
    """The prime p."""
    degree: int
    """The degree over GF(p)."""
    dtype: np.dtype[Any]
    """The least unsigned integer type that holds the labels, which results have."""

    _variable = "x"

    def __init__(self, order: Any, modulus: str | int | None = None) -> None:
        self._sage: Any = None
        if isinstance(order, Field):
            native, self._sage = order._native, order._sage
        elif hasattr(order, "irreducible_poly"):
            text = str(int(order.irreducible_poly)) if order.degree > 1 else None
            native = _native_field(str(order.order), text)
        elif is_sage(order) and hasattr(order, "characteristic"):
            from . import _sage

            native, self._sage = _native_field(*_sage.field_key(order)), order
        else:
            text = order if isinstance(order, str) else str(integer(order, "order", below=2**64))
            native = _native_field(text, None if modulus is None else str(modulus))
            modulus = None
        if modulus is not None:
            raise TypeError(f"{shown(order)} has a modulus already, so {modulus} is one too many")
        self._adopt(native)

    def _adopt(self, native: _native.Field) -> None:
        self._native = native
        self.order, self.characteristic, modulus = native.parameters()
        self.degree = len(modulus) - 1
        self.dtype = np.min_scalar_type(self.order - 1)
        # The labels of a prime field do not depend on its modulus.
        self._key = (self.order, tuple(modulus) if self.degree > 1 else ())

    @classmethod
    def _wrap(cls, native: _native.Field) -> Self:
        field = cls.__new__(cls)
        field._sage = None
        field._adopt(native)
        return field

    def _require(self, other: Any) -> None:
        """Refuse objects over another field, whose labels would mean other elements."""
        other = other if isinstance(other, Field) else Field(other)
        if other._key != self._key:
            raise ValueError(f"expected {self._described()}, not {other._described()}")

    def _with_variable(self, ring: Any) -> Field:
        """An equal field, whose polynomials go back to SageMath in the variable of `ring`."""
        field = Field(self)
        field._variable = ring.variable_name()
        return field

    def _described(self) -> str:
        return f"{self} with modulus {self.modulus}" if self.degree > 1 else str(self)

    def _scalar(self, value: Any) -> int | None:
        """The label of an operand of arithmetic, or `None` if it is not a scalar."""
        if isinstance(value, Element):
            self._require(value.field)
            return value.label
        if isinstance(value, np.integer) and self.degree > 1 and value >= self.characteristic:
            raise TypeError(
                f"the NumPy integer {value} may be a label of {self} or a multiple of 1: "
                f"write field({value}) for the label, or int({value}) for the multiple"
            )
        if isinstance(value, numbers.Integral):
            return int(value) % self.characteristic
        if is_galois(value) and value.ndim == 0 or is_sage(value) and _is_finite(value.parent()):
            return self(value).label
        return None

    def _text(self, label: int) -> str:
        """The element as an equation spells it, where a bare integer is read modulo p."""
        p = self.characteristic
        digits = [(label // p**i % p, i) for i in range(self.degree)]
        terms = [f"{digit}*a^{i}" if i else str(digit) for digit, i in digits if digit]
        return f"({' + '.join(terms) or 0})"

    @property
    def modulus(self) -> str:
        """The minimal polynomial of `a` over GF(p)."""
        return self._native.modulus_text()

    @property
    def generator(self) -> Element:
        """The root `a` of the modulus."""
        return Element(self, self._native.generators()[0])

    @property
    def primitive_element(self) -> Element:
        """An element that generates the multiplicative group: `a`, if that does."""
        return Element(self, self._native.generators()[1])

    def __call__(self, value: Any) -> Element:
        """The element with this label, or that this text spells."""
        if isinstance(value, str):
            return Element(self, self._native.read(value))
        array = labels(self, value)
        if array.ndim:
            raise TypeError(f"expected one element, not the shape {array.shape}; use Field.array")
        return Element(self, int(array))

    def array(self, values: Any) -> Labels:
        """A new NumPy array of the labels of `values`, which are checked.

        >>> Field(4).array([[1, 2], [3, 4]])
        Traceback (most recent call last):
        ValueError: a label of GF(4) must be from 0 to 3, not 4
        """
        return labels(self, values)

    def random(self, shape: Any = (), seed: Any = None) -> Labels:
        """Uniform labels. `seed` is an integer, or a NumPy generator to draw from."""
        if seed is not None and not isinstance(seed, np.random.Generator):
            seed = integer(seed, "seed", below=2**128)
        drawn = np.random.default_rng(seed).integers(0, self.order, shape, self.dtype)
        return np.asarray(drawn)

    def add(self, a: Any, b: Any) -> Any:
        """The sums of two arrays of labels, broadcast as NumPy does."""
        return self._combine("+", a, b)

    def subtract(self, a: Any, b: Any) -> Any:
        """The differences of two arrays of labels."""
        return self._combine("-", a, b)

    def multiply(self, a: Any, b: Any) -> Any:
        """The products of two arrays of labels."""
        return self._combine("*", a, b)

    def divide(self, a: Any, b: Any) -> Any:
        """The quotients of two arrays of labels."""
        return self._combine("*", a, self.power(b, -1))

    def negative(self, a: Any) -> Any:
        """The negatives of an array of labels."""
        return self._combine("-", 0, a)

    def power(self, a: Any, exponent: Any) -> Any:
        """The powers of an array of labels. The exponent is any integer."""
        array, give = take(self, a)
        exponent = integer(exponent, "the exponent", -(2**4096), 2**4096)
        if exponent < 0 and not array.all():
            raise ZeroDivisionError(f"division by zero{at(array == 0)}")
        reduced = exponent and (exponent - 1) % (self.order - 1) + 1
        return given(self._native.powers(array, reduced), give)

    def _combine(self, operation: str, a: Any, b: Any) -> Any:
        (left, give), (right, other) = take(self, a), take(self, b)
        left, right = np.broadcast_arrays(left, right)
        return given(self._native.combine(operation, left, right), give or other)

    def matmul(self, a: Any, b: Any) -> Any:
        """The product of matrices or vectors of labels.

        >>> Field(7).matmul([1, 2], [[1, 0, 3], [0, 1, 4]])
        array([1, 2, 4], dtype=uint8)
        """
        (left, give), (right, other) = take(self, a), take(self, b)
        columns = right[:, None] if right.ndim == 1 else right
        product = self._native.product(left[None] if left.ndim == 1 else left, columns)
        return given(product.reshape(left.shape[:-1] + right.shape[1:]), give or other)

    def row_reduce(self, matrix: Any) -> Any:
        """The reduced row echelon form."""
        array, give = take(self, matrix)
        return given(self._native.echelon_form(array), give)

    def rank(self, matrix: Any) -> int:
        """The rank of a matrix."""
        return int(self._native.echelon_form(take(self, matrix)[0]).any(axis=1).sum())

    def null_space(self, matrix: Any) -> Any:
        """A basis, in rows, of the vectors v with `matrix` @ v = 0."""
        array, give = take(self, matrix)
        return given(self._native.right_kernel(array), give)

    def to_galois(self, values: Any = None) -> Any:
        """This field in `galois`, or with `values` an array over it."""
        import galois

        if self.degree == 1:
            field = galois.GF(self.order)
        else:
            digits = enumerate(self._key[1])
            modulus = sum(digit * self.characteristic**i for i, digit in digits)
            field = galois.GF(self.order, irreducible_poly=modulus)
        return field if values is None else field(labels(self, values))

    def to_sage(self, values: Any = None) -> Any:
        """This field in SageMath, or with `values` an element, vector or matrix over it."""
        from . import _sage

        if self._sage is None:
            self._sage = _sage.make_field(self)
        return self._sage if values is None else _sage.give(self._sage, labels(self, values))

    def __iter__(self) -> Iterator[Element]:
        return (Element(self, label) for label in range(self.order))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[Any, ...]:
        return Field, (self.order, self.modulus)

    def __str__(self) -> str:
        return f"GF({self.order})"

    def __repr__(self) -> str:
        modulus = f", modulus={self.modulus!r}" if self.degree > 1 else ""
        return f"Field({self.order}{modulus})"


def _is_finite(parent: Any) -> bool:
    return hasattr(parent, "multiplicative_generator")


class Element:
    """An element of a `Field`. It prints as a power of `a`, and `int` gives its label.

    In arithmetic the integer n stands for n times 1, as in SageMath and `galois`.

    >>> a = Field(9).generator
    >>> a**2 - 1, int(a**2 - 1), 3 * a
    (a, 3, 0)
    """

    __slots__ = ("field", "label")
    # NumPy then leaves its scalars' operators to ours.
    __array_ufunc__ = None

    def __init__(self, field: Field, label: int) -> None:
        self.field = field
        self.label = label

    def _labels_in(self, field: Field) -> Integers:
        field._require(self.field)
        return np.array(self.label, field.dtype)

    def _combine(self, operation: str, other: Any, swap: bool = False) -> Element:
        right = self.field._scalar(other)
        if right is None:
            return NotImplemented  # type: ignore[no-any-return]
        pair = (right, self.label) if swap else (self.label, right)
        return Element(self.field, self.field._native.combine_two(operation, *pair))

    def __add__(self, other: Any) -> Element:
        return self._combine("+", other)

    def __sub__(self, other: Any) -> Element:
        return self._combine("-", other)

    def __rsub__(self, other: Any) -> Element:
        return self._combine("-", other, swap=True)

    def __mul__(self, other: Any) -> Element:
        return self._combine("*", other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Element:
        divisor = self.field._scalar(other)
        return NotImplemented if divisor is None else self * Element(self.field, divisor) ** -1

    def __rtruediv__(self, other: Any) -> Element:
        return (self**-1)._combine("*", other)

    def __neg__(self) -> Element:
        return 0 - self

    def __pow__(self, exponent: Any) -> Element:
        return Element(self.field, int(self.field.power(self, exponent)))

    def log(self) -> int:
        """The logarithm to the field's primitive element."""
        logarithm = self.field._native.logarithm(self.label)
        if logarithm is None:
            raise ValueError(f"the logarithm of {self} in {self.field} cannot be found")
        return logarithm

    def to_sage(self) -> Any:
        """This element in SageMath."""
        return self.field.to_sage(self)

    def __eq__(self, other: object) -> bool:
        """An integer is compared as a label, and a negative one as a multiple of 1."""
        if isinstance(other, numbers.Integral):
            number = int(other)
            return self.label == (number if number >= 0 else number % self.field.characteristic)
        try:
            return self.field._scalar(other) == self.label
        except ValueError:
            return False

    def __hash__(self) -> int:
        return hash(self.label)

    def __bool__(self) -> bool:
        return self.label != 0

    def __int__(self) -> int:
        return self.label

    def __reduce__(self) -> tuple[Any, ...]:
        return Element, (self.field, self.label)

    def __repr__(self) -> str:
        return self.field._native.name(self.label)
