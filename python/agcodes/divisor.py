"""The places and divisors of a curve."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import _native
from ._numbers import integer
from .field import Element

if TYPE_CHECKING:
    from .curve import Curve
    from .function import Function


class _Summand:
    """The arithmetic of divisors, in which a place stands for its prime divisor."""

    curve: Curve
    __array_ufunc__ = None

    def _terms(self) -> dict[Place, int]:
        raise NotImplementedError

    def __add__(self, other: Any) -> Divisor:
        # `sum` starts from 0.
        if isinstance(other, numbers.Integral) and other == 0:
            return Divisor(self.curve, self._terms())
        other = self.curve.divisor(other) if isinstance(other, str) else other
        if not isinstance(other, _Summand):
            return NotImplemented
        self.curve._require(other.curve)
        terms = dict(self._terms())
        for place, coefficient in other._terms().items():
            terms[place] = terms.get(place, 0) + coefficient
        return Divisor(self.curve, terms)

    def __mul__(self, factor: Any) -> Divisor:
        factor = integer(factor, "the factor of a divisor", -(2**63))
        return Divisor(self.curve, {place: factor * c for place, c in self._terms().items()})

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Divisor:
        return self * -1

    def __sub__(self, other: Any) -> Divisor:
        return self.__add__(-(self.curve.divisor(other) if isinstance(other, str) else other))

    def __rsub__(self, other: Any) -> Divisor:
        return (-self).__add__(other)


class Place(_Summand):
    """A place of a curve, from `Curve.place` or `Curve.places`. It prints as divisors name it.

    >>> from agcodes import Curve
    >>> curve = Curve(13, "y^2 = x^3 + x")
    >>> P = curve.place(0, 0)
    >>> P.coordinates, P.degree, 3 * curve.infinity + P
    ((0, 0), 1, 3*inf + (0,0))
    """

    def __init__(self, curve: Curve, native: _native.Place) -> None:
        self.curve = curve
        self._native = native

    @functools.cached_property
    def _name(self) -> str:
        return self._native.text()

    def _terms(self) -> dict[Place, int]:
        return {self: 1}

    @property
    def degree(self) -> int:
        """The degree of the residue field."""
        return self._native.degree()

    @property
    def coordinates(self) -> tuple[Element, ...] | None:
        """The point, for a nonsingular affine rational place, and otherwise `None`."""
        labels = self._native.coordinates()
        return None if labels is None else tuple(Element(self.curve.field, c) for c in labels)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Place):
            return NotImplemented
        return self._name == other._name and self.curve == other.curve

    def __lt__(self, other: Place) -> bool:
        if not isinstance(other, Place):
            return NotImplemented
        self.curve._require(other.curve)
        return self._native.precedes(other._native)

    def __hash__(self) -> int:
        return hash(self._name)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.curve.place, (self._name,)

    def __repr__(self) -> str:
        return self._name


class Divisor(_Summand):
    """A sum of places with integer coefficients, from `Curve.divisor` or by arithmetic on places.

    `D[P]` is the coefficient of P, iteration gives the pairs, and `<=` compares coefficients.

    >>> from agcodes import Curve
    >>> curve = Curve(13, "y^2 = x^3 + x")
    >>> D = curve.divisor("3*inf + (0,0)")
    >>> D.degree, D.dimension, D[curve.infinity], D >= 0
    (4, 4, 3, True)
    >>> D.basis()
    [1, y/x, x, y]
    """

    def __init__(self, curve: Curve, terms: dict[Place, int]) -> None:
        self.curve = curve
        self._coefficients = {
            curve.place(place): integer(coefficient, "a coefficient", -(2**32), 2**32 + 1)
            for place, coefficient in terms.items()
            if coefficient
        }

    @classmethod
    def _wrap(cls, curve: Curve, native: _native.Divisor) -> Divisor:
        return cls(curve, {Place(curve, place): c for place, c in native.terms()})

    @functools.cached_property
    def _native(self) -> _native.Divisor:
        return self.curve._native.divisor([(P._native, c) for P, c in self._coefficients.items()])

    def _terms(self) -> dict[Place, int]:
        return self._coefficients

    @property
    def degree(self) -> int:
        """The sum of the coefficients, each times its place's degree."""
        return sum(place.degree * c for place, c in self._coefficients.items())

    @property
    def support(self) -> list[Place]:
        """The places whose coefficients are not zero."""
        return sorted(self._coefficients)

    @property
    def dimension(self) -> int:
        """The dimension of the Riemann-Roch space L(D)."""
        return self.curve._native.dimension(self._native)

    def basis(self) -> list[Function]:
        """A basis of the Riemann-Roch space L(D)."""
        return self.curve.riemann_roch_basis(self)

    def __getitem__(self, place: Any) -> int:
        return self._coefficients.get(self.curve.place(place), 0)

    def __iter__(self) -> Iterator[tuple[Place, int]]:
        return ((place, self._coefficients[place]) for place in self.support)

    def __contains__(self, place: Any) -> bool:
        return self[place] != 0

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def __ge__(self, other: Any) -> bool:
        return all(c >= 0 for c in (self - other)._coefficients.values())

    def __le__(self, other: Any) -> bool:
        return all(c <= 0 for c in (self - other)._coefficients.values())

    def __gt__(self, other: Any) -> bool:
        return self >= other and bool(self - other)

    def __lt__(self, other: Any) -> bool:
        return self <= other and bool(self - other)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Divisor):
            return self.curve == other.curve and self._coefficients == other._coefficients
        return isinstance(other, numbers.Integral) and other == 0 and not self

    def __hash__(self) -> int:
        return hash(frozenset(self._coefficients.items())) if self else 0

    def __reduce__(self) -> tuple[Any, ...]:
        return Divisor, (self.curve, self._coefficients)

    def __repr__(self) -> str:
        return self._native.text()
