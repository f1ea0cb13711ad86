"""Polynomials in one variable."""

from __future__ import annotations

import sys
from typing import Any, Self

from . import _native
from ._arrays import given, labels, take
from ._numbers import Integers, Labels, integer, is_sage, shown
from ._operators import RingElement
from .field import Element, Field


def _vector(field: Field, values: Any, name: str) -> Integers:
    array = take(field, values)[0]
    if array.ndim != 1:
        raise ValueError(f"the {name} must have one dimension, not the shape {array.shape}")
    return array


def is_foreign_poly(value: Any) -> bool:
    """Whether the value is a polynomial of `galois`, or one of SageMath in one variable."""
    galois = sys.modules.get("galois")
    if galois is not None and isinstance(value, galois.Poly):
        return True
    return is_sage(value) and hasattr(value, "is_gen") and hasattr(value, "padded_list")


class Poly(RingElement):
    """A polynomial in x, from the labels of its coefficients with the lowest first.

    `Poly(f)` takes a polynomial of SageMath or `galois`.

    >>> x = Poly.x(7)
    >>> f = (x**2 + 1) * (x - 3) ** 2
    >>> f
    x^4 + x^3 + 3*x^2 + x + 2
    >>> f.factor(), f(3), f == Poly(7, [2, 1, 3, 1, 1])
    ([(x + 4, 2), (x^2 + 1, 1)], 0, True)
    """

    field: Field
    """The field of the coefficients."""

    def __init__(self, field: Any, coefficients: Any = None) -> None:
        if coefficients is None:
            if not is_foreign_poly(field):
                raise TypeError(f"expected a field and coefficients, not {shown(field)}")
            field, coefficients = field.base_ring() if is_sage(field) else field.field, field
        self.field = field if isinstance(field, Field) else Field(field)
        if is_foreign_poly(coefficients):
            foreign = coefficients
            self.field._require(foreign.base_ring() if is_sage(foreign) else foreign.field)
            if is_sage(foreign):
                self.field = self.field._with_variable(foreign.parent())
            coefficients = foreign.list() if is_sage(foreign) else foreign.coeffs[::-1]
        self._native = _native.Poly(
            self.field._native, _vector(self.field, coefficients, "coefficients")
        )

    @classmethod
    def _wrap(cls, field: Field, native: _native.Poly) -> Self:
        poly = cls.__new__(cls)
        poly.field, poly._native = field, native
        return poly

    @classmethod
    def x(cls, field: Any) -> Self:
        """The variable."""
        return cls(field, [0, 1])

    @classmethod
    def from_roots(cls, field: Any, roots: Any) -> Self:
        """The monic polynomial with these roots."""
        field = Field(field)
        native = _native.Poly.from_roots(field._native, _vector(field, roots, "roots"))
        return cls._wrap(field, native)

    @classmethod
    def interpolate(cls, field: Any, points: Any, values: Any) -> Self:
        """The polynomial of least degree with these values at these points."""
        field = Field(field)
        points, values = _vector(field, points, "points"), _vector(field, values, "values")
        return cls._wrap(field, _native.Poly.interpolate(field._native, points, values))

    @property
    def coefficients(self) -> Labels:
        """The labels of the coefficients, the lowest first."""
        return self._native.coefficients()

    @property
    def degree(self) -> int:
        """The degree, which is -1 for zero."""
        return self._native.degree()

    def __call__(self, points: Any) -> Any:
        """The value at one element, or the labels of the values at an array of labels."""
        array, give = take(self.field, points)
        values = self._native.evaluate(array)
        return given(values, give) if array.ndim or give else Element(self.field, int(values))

    def _operand(self, value: Any) -> Self | None:
        if isinstance(value, type(self)):
            self.field._require(value.field)
            return value
        if is_foreign_poly(value):
            return type(self)(self.field, value)
        label = self.field._scalar(value)
        return None if label is None else type(self)(self.field, [label])

    def _required(self, value: Any) -> Self:
        other = self._operand(value)
        if other is None:
            raise TypeError(f"expected a polynomial over {self.field}, not {shown(value)}")
        return other

    def _combine(self, operation: str, other: Self) -> Self:
        return self._wrap(self.field, self._native.combine(operation, other._native))

    def __pow__(self, exponent: Any) -> Self:
        return self._wrap(self.field, self._native.pow(integer(exponent, "the exponent")))

    def __divmod__(self, other: Any) -> tuple[Self, Self]:
        divisor = self._required(other)
        if not divisor:
            raise ZeroDivisionError("division by the zero polynomial")
        quotient, remainder = self._native.div_rem(divisor._native)
        return self._wrap(self.field, quotient), self._wrap(self.field, remainder)

    def __floordiv__(self, other: Any) -> Self:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Any) -> Self:
        return self.__divmod__(other)[1]

    def xgcd(self, other: Any) -> tuple[Self, Self, Self]:
        """The monic greatest common divisor g, and s and t with g = s * self + t * other."""
        g, s, t = self._native.xgcd(self._required(other)._native)
        return self._wrap(self.field, g), self._wrap(self.field, s), self._wrap(self.field, t)

    def gcd(self, other: Any) -> Self:
        """The monic greatest common divisor."""
        return self.xgcd(other)[0]

    def derivative(self) -> Self:
        """The derivative."""
        return self._wrap(self.field, self._native.derivative())

    def roots(self) -> list[tuple[Element, int]]:
        """The roots in the field, each with its multiplicity."""
        return [(Element(self.field, root), count) for root, count in self._native.roots()]

    def factor(self) -> list[tuple[Self, int]]:
        """The monic irreducible factors, each with its multiplicity."""
        return [(self._wrap(self.field, factor), count) for factor, count in self._native.factor()]

    def to_sage(self, variable: str | None = None) -> Any:
        """This polynomial in SageMath, by default in the variable that it came with, or x."""
        variable = variable or self.field._variable
        return self.field.to_sage()[variable](list(self.field.to_sage(self.coefficients)))

    def to_galois(self) -> Any:
        """This polynomial in `galois`."""
        import galois

        coefficients = self.coefficients if self else labels(self.field, [0])
        return galois.Poly(self.field.to_galois(coefficients), order="asc")

    def __eq__(self, other: object) -> bool:
        if is_foreign_poly(other):
            other = Poly(other)
        if isinstance(other, Poly):
            return self.field == other.field and self._key() == other._key()
        return self.degree <= 0 and self(0) == other

    def _key(self) -> bytes:
        return self.coefficients.tobytes()

    def __hash__(self) -> int:
        return hash(self(0) if self.degree <= 0 else self._key())

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __reduce__(self) -> tuple[Any, ...]:
        return Poly, (self.field, self.coefficients)

    def __repr__(self) -> str:
        return self._native.text()
