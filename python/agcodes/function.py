"""Functions on a curve."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

import numpy as np

from . import _native
from ._numbers import Labels, integer
from ._operators import RingElement
from .divisor import Divisor
from .field import Element

if TYPE_CHECKING:
    from .curve import Curve


class Function(RingElement):
    """A rational function on a curve, from `Curve.variables` or `Curve.function`.

    >>> from agcodes import Curve
    >>> curve = Curve(13, "y^2 = x^3 + x")
    >>> x, y = curve.variables
    >>> f = y**2 / x
    >>> f, f(curve.place(2, 6)), f.valuation("inf"), (y / x).divisor()
    (x^2 + 1, 5, -4, (5,0) + (8,0) - inf - (0,0))
    """

    def __init__(self, curve: Curve, native: _native.Function) -> None:
        self.curve = curve
        self._native = native

    def _operand(self, value: Any) -> Self | None:
        if isinstance(value, type(self)):
            self.curve._require(value.curve)
            return value
        label = self.curve.field._scalar(value)
        return None if label is None else type(self)(self.curve, self.curve._native.constant(label))

    def _combine(self, operation: str, other: Self) -> Self:
        return type(self)(self.curve, self._native.combine(operation, other._native))

    def __pow__(self, exponent: Any) -> Self:
        exponent = integer(exponent, "the exponent", -(2**63))
        base = self._native.inverse() if exponent < 0 else self._native
        if base is None:
            raise ZeroDivisionError("division by the zero function")
        return type(self)(self.curve, base if abs(exponent) == 1 else base.pow(abs(exponent)))

    def __truediv__(self, other: Any) -> Self:
        divisor = self._operand(other)
        return NotImplemented if divisor is None else self * divisor**-1

    def __rtruediv__(self, other: Any) -> Self:
        return (self**-1)._apply("*", other)

    def __call__(self, *place: Any) -> Element:
        """The value at a rational place, which is given as to `Curve.place`."""
        return Element(self.curve.field, int(self.values([self.curve.place(*place)])[0]))

    def values(self, places: Any) -> Labels:
        """The labels of the values at rational places. A pole raises `ZeroDivisionError`."""
        places = [self.curve.place(place) for place in places]
        values = self.curve._native.values(self._native, [place._native for place in places])
        if None in values:
            raise ZeroDivisionError(f"the function has a pole at {places[values.index(None)]}")
        return np.array(values, self.curve.field.dtype)

    def valuation(self, place: Any) -> int:
        """The order of the zero at `place`, which is negative at a pole."""
        order = self.curve._native.valuation(self._native, self.curve.place(place)._native)
        if order is None:
            raise ValueError("the function 0 has no finite valuation")
        return order

    def expand(self, place: Any, terms: int) -> tuple[int, Labels]:
        """The valuation at a rational place, and the first coefficients from there on."""
        place, terms = self.curve.place(place), integer(terms, "terms", 1)
        if not self:
            raise ValueError("the zero function has no valuation, and so no first coefficients")
        return self.curve._native.expand(self._native, place._native, terms)

    def divisor(self) -> Divisor:
        """The zeros less the poles."""
        return Divisor._wrap(self.curve, self.curve._native.principal_divisor(self._native))

    def derivative(self) -> Self:
        """The derivative by x, or by y if the equation is inseparable in y."""
        return type(self)(self.curve, self._native.derivative())

    def to_sage(self) -> Any:
        """This function in the function field of `curve.to_sage()`."""
        from . import _sage_curves

        return _sage_curves.give_function(self)

    def _constant(self) -> Element | None:
        first, *others, denominator = self._native.parts()
        if len(first) > 1 or any(others) or denominator != [1]:
            return None
        return Element(self.curve.field, first[0] if first else 0)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Function):
            return self.curve == other.curve and self._native.parts() == other._native.parts()
        constant = self._constant()
        return constant is not None and constant == other

    def __hash__(self) -> int:
        constant = self._constant()
        return hash(tuple(map(tuple, self._native.parts())) if constant is None else constant)

    def __bool__(self) -> bool:
        return any(self._native.parts()[:-1])

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_parts, (self.curve, self._native.parts())

    def __repr__(self) -> str:
        return self._native.text()


def _from_parts(curve: Curve, parts: list[list[int]]) -> Function:
    return Function(curve, curve._native.function_from_parts(parts))
