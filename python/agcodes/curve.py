"""Curves over finite fields, and their invariants."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._numbers import integer, is_sage, shown
from .divisor import Divisor, Place
from .field import Field
from .function import Function

if TYPE_CHECKING:
    from .code import Code


class Curve:
    """A curve, as the function field of its nonsingular model.

    Give a field and one equation or a triangular set of them, the name of a family such as
    `"suzuki:q=8"`, or a plane curve or function field of SageMath.

    >>> klein = Curve(8, "x^3*y + y^3 + x")
    >>> klein.genus, klein.count_places(), klein.zeta_function().l_polynomial
    (3, 24, [1, 15, 99, 365, 792, 960, 512])
    >>> suzuki = Curve("suzuki:q=8")
    >>> suzuki.semigroup(suzuki.infinity).generators
    [8, 10, 12, 13]
    """

    field: Field
    """The field of constants."""

    def __init__(self, field: Any, equations: Any = None) -> None:
        self._sage: Any = None
        self._family: str | None = None
        if equations is None and isinstance(field, str):
            self._family, self._native = field, _native.Curve.family(field)
            self.field = Field._wrap(self._native.field())
            return
        if equations is None or is_sage(equations):
            if not is_sage(field if equations is None else equations):
                raise TypeError(f"expected a field and equations, or a name, not {shown(field)}")
            from . import _sage_curves

            self._sage = _sage_curves.origin(field if equations is None else equations)
            self.field, text = _sage_curves.equation(self._sage)
            if equations is not None:
                self.field._require(field)
            equations = text
        else:
            self.field = Field(field)
        texts = list(equations) if isinstance(equations, list | tuple) else [equations]
        for text in texts:
            if not isinstance(text, str):
                raise TypeError(f"an equation must be text, not {shown(text)}")
        self._native = _native.Curve(self.field._native, texts)

    @classmethod
    def _wrap(cls, native: _native.Curve) -> Self:
        curve = cls.__new__(cls)
        curve._sage, curve._family, curve._native = None, None, native
        curve.field = Field._wrap(native.field())
        return curve

    def _require(self, other: Curve) -> None:
        if other != self:
            self.field._require(other.field)
            raise ValueError(f"expected the curve {self}, not {other}")

    @property
    def genus(self) -> int:
        """The genus."""
        return self._native.genus()

    @property
    def equations(self) -> list[str]:
        """The equations, in a form that reads back as this curve."""
        return self._native.equations()

    @property
    def variables(self) -> tuple[Function, ...]:
        """The coordinate functions, such as x and y."""
        return tuple(Function(self, native) for native in self._native.variables())

    @property
    def infinity(self) -> Place:
        """The pole of x, if there is only one and it is rational."""
        return self.place("inf")

    def infinite_places(self) -> list[Place]:
        """The poles of x."""
        return [Place(self, native) for native in self._native.infinite_places()]

    def places(self, degree: int = 1) -> list[Place]:
        """The places of this degree."""
        natives = self._native.places(integer(degree, "degree", 1, 2**32))
        return [Place(self, native) for native in natives]

    def count_places(self, degree: int = 1) -> int:
        """The number of places of this degree, without listing them."""
        degree = integer(degree, "degree", 1)
        count = self._native.count_rational_places() if degree == 1 else None
        return self.zeta_function().count_places(degree) if count is None else count

    def place(self, *where: Any) -> Place:
        """The place with these coordinates, or with a name such as `"inf"` or `"(a, 1)"`.

        A place or a point of the SageMath curve that this one came from works too.
        """
        value = where[0] if len(where) == 1 else where
        if isinstance(value, Place):
            self._require(value.curve)
            return value
        if is_sage(value) and (hasattr(value, "prime_ideal") or hasattr(value, "scheme")):
            from . import _sage_curves

            return _sage_curves.take_place(self, value)
        if not isinstance(value, str):
            labels = self.field.array(value)
            if labels.ndim > 1 or not labels.size:
                raise ValueError(f"expected the coordinates of one point, not {shown(value)}")
            value = f"({','.join(map(str, labels.reshape(-1)))})"
        return Place(self, self._native.place(value))

    def divisor(self, value: Any) -> Divisor:
        """The divisor of a text such as `"5*inf - (0,0)"`, or of a mapping from places to integers.

        A divisor of the SageMath curve that this one came from works too.
        """
        if isinstance(value, Divisor | Place):
            self._require(value.curve)
            return value + 0
        if isinstance(value, str):
            return Divisor._wrap(self, self._native.read_divisor(value))
        zero = Divisor(self, {})
        if isinstance(value, numbers.Integral) and value == 0:
            return zero
        if is_sage(value) and hasattr(value, "prime_ideal"):
            value = {value: 1}
        elif is_sage(value) and hasattr(value, "basis_function_space"):
            value = value.dict()
        if not isinstance(value, Mapping):
            raise TypeError(f"expected a divisor, not {shown(value)}")
        terms: dict[Place, int] = {}
        for key, coefficient in value.items():
            place = self.place(key)
            terms[place] = terms.get(place, 0) + integer(coefficient, "a coefficient", -(2**63))
        return Divisor(self, terms)

    def function(self, value: Any) -> Function:
        """The function of a text such as `"y/(x + a)"`, a constant, or one of SageMath."""
        if isinstance(value, str):
            return Function(self, self._native.read_function(value))
        function = self.variables[0]._operand(value)
        if function is None and is_sage(value):
            from . import _sage_curves

            return _sage_curves.take_function(self, value)
        if function is None:
            raise TypeError(f"expected a function, not {shown(value)}")
        return function

    def canonical_divisor(self) -> Divisor:
        """The divisor of dx."""
        return Divisor._wrap(self, self._native.canonical_divisor())

    def riemann_roch_basis(self, divisor: Any) -> list[Function]:
        """A basis of L(divisor)."""
        basis = self._native.riemann_roch_basis(self.divisor(divisor)._native)
        return [Function(self, native) for native in basis]

    def semigroup(self, place: Any = "inf") -> Semigroup:
        """The Weierstrass semigroup at a rational place."""
        return Semigroup(*self._native.semigroup(self.place(place)._native))

    @functools.cached_property
    def _zeta(self) -> _native.Zeta:
        return self._native.zeta_function()

    def zeta_function(self) -> ZetaFunction:
        """The zeta function, with all that follows from it."""
        return ZetaFunction(self)

    def code(
        self,
        divisor: Any,
        places: Any = None,
        *,
        multipliers: Any = None,
        dual: bool = False,
        subfield: int | None = None,
    ) -> Code:
        """The code of the values of L(divisor) at rational `places`, times the `multipliers`.

        By default the places are the nonsingular affine points outside the divisor, sorted by
        their labels, and `"all"` takes every other rational place too. `dual` gives the dual of
        that code, and `subfield` its words over the subfield of that order.

        >>> Curve(9, "y^3 + y = x^4").code("7*inf + (0,0)", dual=True)
        <[26, 20] code over GF(9): {field = 9, ...}>
        """
        from .code import Code

        return Code._on_curve(self, divisor, places, multipliers, dual, subfield)

    def to_sage(self) -> Any:
        """What this curve came from in SageMath, or else the affine plane curve there."""
        from . import _sage_curves

        if self._sage is None:
            self._sage = _sage_curves.make_curve(self)
        return self._sage

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, Curve) and self._native.is_same(other._native)

    def __hash__(self) -> int:
        return hash((self.field, self.genus))

    def __reduce__(self) -> tuple[Any, ...]:
        return Curve, (self._family,) if self._family else (self.field, self.equations)

    def __str__(self) -> str:
        return f"{', '.join(self.equations)} over {self.field}"

    def __repr__(self) -> str:
        return f"<curve {self}>"


@dataclass(frozen=True)
class Semigroup:
    """The pole orders of the functions that have a pole at one place alone. `in` tests for one."""

    generators: list[int]
    """The minimal generators, in increasing order."""
    gaps: list[int]
    """The numbers that are missing, of which there are as many as the genus."""

    @property
    def conductor(self) -> int:
        """The least number from which on none is missing."""
        return self.gaps[-1] + 1 if self.gaps else 0

    def __contains__(self, number: int) -> bool:
        return number >= 0 and number not in self.gaps


class ZetaFunction:
    """The zeta function L(t) / ((1 - t)(1 - qt)) of a curve.

    >>> zeta = Curve(4, "y^2 + y = x^3").zeta_function()
    >>> zeta.l_polynomial, zeta.class_number, zeta.is_maximal, zeta.count_points(2)
    ([1, 4, 4], 9, True, 9)
    """

    def __init__(self, curve: Curve) -> None:
        self.curve = curve
        self._native = curve._zeta

    @property
    def l_polynomial(self) -> list[int]:
        """The coefficients of L, the lowest first."""
        return self._native.l_polynomial()

    @property
    def class_number(self) -> int:
        """The number of divisor classes of degree zero."""
        return sum(self.l_polynomial)

    @property
    def is_maximal(self) -> bool:
        """Whether the curve has as many rational places as the Hasse-Weil bound allows."""
        return self._native.is_maximal()

    @property
    def is_minimal(self) -> bool:
        """Whether it has as few."""
        return self._native.is_minimal()

    def count_points(self, degree: int = 1) -> int:
        """The number of rational places over the extension of this degree."""
        return self._native.point_counts(integer(degree, "degree", 1))[-1]

    def count_places(self, degree: int = 1) -> int:
        """The number of places of this degree."""
        return self._native.place_counts(integer(degree, "degree", 1))[-1]

    def __reduce__(self) -> tuple[Any, ...]:
        return ZetaFunction, (self.curve,)

    def __repr__(self) -> str:
        return f"<zeta function of {self.curve}>"
