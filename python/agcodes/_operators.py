"""The operators that polynomials and functions share."""

from typing import Any, Self


class RingElement:
    """Derives the operators of a commutative ring from two methods."""

    # NumPy then leaves its scalars' operators to ours.
    __array_ufunc__ = None

    def _operand(self, value: Any) -> Self | None:
        """The value as an element of the same ring, or `None` if it is of another kind."""
        raise NotImplementedError

    def _combine(self, operation: str, other: Self) -> Self:
        raise NotImplementedError

    def _apply(self, operation: str, value: Any, swap: bool = False) -> Self:
        other = self._operand(value)
        if other is None:
            return NotImplemented  # type: ignore[no-any-return]
        return other._combine(operation, self) if swap else self._combine(operation, other)

    def __add__(self, other: Any) -> Self:
        return self._apply("+", other)

    def __sub__(self, other: Any) -> Self:
        return self._apply("-", other)

    def __rsub__(self, other: Any) -> Self:
        return self._apply("-", other, swap=True)

    def __mul__(self, other: Any) -> Self:
        return self._apply("*", other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Self:
        return self._apply("*", -1)
