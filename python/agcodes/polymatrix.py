"""Matrices of polynomials: normal forms, approximant bases and kernels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any, Literal, Self, overload

from . import _native
from ._numbers import integer, is_sage, shown
from .field import Field
from .poly import Poly, is_foreign_poly


class PolyMatrix:
    """A matrix over F[x], whose rows span a module. It cannot be changed.

    An entry is a `Poly`, a constant, or the labels of its coefficients with the lowest first.
    `PolyMatrix(M)` takes a polynomial matrix of SageMath.

    Under a `shift`, x^k in column j weighs `x_weight` * k + shift[j]. The column of a row's
    heaviest term, the rightmost among equals, is its pivot.

    >>> x = Poly.x(3)
    >>> M = PolyMatrix(3, [[x, x**2], [1, x], [x + 1, 1]])
    >>> P, U = M.popov_form(transformation=True)
    >>> P
    [x + 1, 1]
    [    1, x]
    [    0, 0]
    >>> U @ M == P, M.rank(), M.kernel_basis().shape
    (True, 2, (1, 3))
    """

    field: Field
    """The field of the coefficients."""

    __array_ufunc__ = None

    def __init__(self, field: Any, rows: Iterable[Iterable[Any]] | None = None) -> None:
        foreign: Any = field if rows is None else rows
        is_matrix = is_sage(foreign) and hasattr(foreign, "ncols")
        if rows is None:
            if not is_matrix:
                raise TypeError(f"expected a field and rows, not {shown(field)}")
            ring = foreign.base_ring()
            field, rows = ring if ring.is_field() else ring.base_ring(), foreign
        self.field = field if isinstance(field, Field) else Field(field)
        zero = Poly(self.field, [])
        entries = [[_entry(zero, entry) for entry in row] for row in foreign]
        columns = len(entries[0]) if entries else foreign.ncols() if is_matrix else 0
        for index, row in enumerate(entries):
            if len(row) != columns:
                raise ValueError(f"row {index} has {len(row)} entries, but row 0 has {columns}")
        self._fill((len(entries), columns), [entry for row in entries for entry in row])
        if is_matrix and is_foreign_poly(foreign.base_ring().one()):
            self.field = self.field._with_variable(foreign.base_ring())

    def _fill(self, shape: tuple[int, int], entries: list[Poly]) -> None:
        natives = [entry._native for entry in entries]
        self._native = _native.PolyMatrix(self.field._native, shape, natives)

    @classmethod
    def _of(cls, field: Field, shape: tuple[int, int], entries: list[Poly]) -> Self:
        matrix = cls.__new__(cls)
        matrix.field = field
        matrix._fill(shape, entries)
        return matrix

    @classmethod
    def _wrap(cls, field: Field, native: _native.PolyMatrix) -> Self:
        matrix = cls.__new__(cls)
        matrix.field, matrix._native = field, native
        return matrix

    @classmethod
    def identity(cls, field: Any, size: int) -> Self:
        """The identity matrix."""
        field, size = Field(field), integer(size, "size", below=2**15)
        zero, one = Poly(field, []), Poly(field, [1])
        entries = [one if i == j else zero for i in range(size) for j in range(size)]
        return cls._of(field, (size, size), entries)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._native.shape()

    @property
    def degree(self) -> int:
        """The greatest degree of an entry, which is -1 for a zero matrix."""
        return self._native.degree()

    @property
    def T(self) -> Self:
        """The transpose."""
        rows, columns = self.shape
        entries = [self._entry(i, j) for j in range(columns) for i in range(rows)]
        return self._of(self.field, (columns, rows), entries)

    def _entry(self, row: int, column: int) -> Poly:
        return Poly._wrap(self.field, self._native.entry(row, column))

    def _entries(self) -> list[Poly]:
        return [entry for row in self for entry in row]

    def __getitem__(self, index: Any) -> Any:
        """An entry for `[i, j]`, a list for one row or column, and a matrix for slices."""
        row, column = index if isinstance(index, tuple) else (index, slice(None))
        rows, columns = range(self.shape[0])[row], range(self.shape[1])[column]
        if isinstance(rows, int) and isinstance(columns, int):
            return self._entry(rows, columns)
        if isinstance(rows, int):
            return [self._entry(rows, j) for j in columns]
        if isinstance(columns, int):
            return [self._entry(i, columns) for i in rows]
        entries = [self._entry(i, j) for i in rows for j in columns]
        return self._of(self.field, (len(rows), len(columns)), entries)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[list[Poly]]:
        return (self[i] for i in range(len(self)))

    def _combine(self, operation: str, other: Any) -> Self:
        if is_sage(other) and hasattr(other, "ncols"):
            other = PolyMatrix(self.field, other)
        if not isinstance(other, PolyMatrix):
            return NotImplemented  # type: ignore[no-any-return]
        self.field._require(other.field)
        return self._wrap(self.field, self._native.combine(operation, other._native))

    def __add__(self, other: Any) -> Self:
        return self._combine("+", other)

    def __sub__(self, other: Any) -> Self:
        return self._combine("-", other)

    def __matmul__(self, other: Any) -> Self:
        return self._combine("*", other)

    def __mul__(self, other: Any) -> Self:
        """The product with a polynomial or a constant, or as in SageMath with a matrix."""
        factor = Poly(self.field, [])._operand(other)
        if factor is None:
            return self._combine("*", other)
        return self._of(self.field, self.shape, [factor * entry for entry in self._entries()])

    def __rmul__(self, other: Any) -> Self:
        return NotImplemented if Poly(self.field, [])._operand(other) is None else self * other

    def __neg__(self) -> Self:
        return self * -1

    def rank(self) -> int:
        """The rank."""
        return self._native.rank()

    def determinant(self) -> Poly:
        """The determinant."""
        return Poly._wrap(self.field, self._native.determinant())

    def leading_terms(self, shift: Any = None, x_weight: int = 1) -> list[tuple[int, int] | None]:
        """The weight and the pivot of each row, or `None` for a zero row."""
        step, weights = _order(shift, x_weight, self.shape[1], "column")
        return [
            max(((step * f.degree + weights[j], j) for j, f in enumerate(row) if f), default=None)
            for row in self
        ]

    @overload
    def weak_popov_form(
        self, shift: Any = None, x_weight: int = 1, *, reducer: str = "auto"
    ) -> Self: ...
    @overload
    def weak_popov_form(
        self, shift: Any = None, x_weight: int = 1, *, transformation: Literal[True]
    ) -> tuple[Self, Self]: ...
    def weak_popov_form(
        self,
        shift: Any = None,
        x_weight: int = 1,
        *,
        reducer: str = "auto",
        transformation: bool = False,
    ) -> Self | tuple[Self, Self]:
        """A basis whose rows have different pivots, sorted by pivot, with zero rows last.

        `reducer` is a name that the command's `--reducer` takes. With `transformation` the result
        is the form R and a unimodular U with U @ self == R.
        """
        return self._form("weak popov", shift, x_weight, reducer, transformation)

    @overload
    def popov_form(
        self, shift: Any = None, x_weight: int = 1, *, reducer: str = "auto"
    ) -> Self: ...
    @overload
    def popov_form(
        self, shift: Any = None, x_weight: int = 1, *, transformation: Literal[True]
    ) -> tuple[Self, Self]: ...
    def popov_form(
        self,
        shift: Any = None,
        x_weight: int = 1,
        *,
        reducer: str = "auto",
        transformation: bool = False,
    ) -> Self | tuple[Self, Self]:
        """The one weak Popov form with monic pivots, each of the greatest degree in its column."""
        return self._form("popov", shift, x_weight, reducer, transformation)

    @overload
    def hermite_form(self) -> Self: ...
    @overload
    def hermite_form(self, *, transformation: Literal[True]) -> tuple[Self, Self]: ...
    def hermite_form(self, *, transformation: bool = False) -> Self | tuple[Self, Self]:
        """The upper echelon form with monic pivots, each of the greatest degree in its column."""
        return self._form("hermite", None, 1, "auto", transformation)

    def _form(
        self, form: str, shift: Any, x_weight: int, reducer: str, transformation: bool
    ) -> Self | tuple[Self, Self]:
        order = _order(shift, x_weight, self.shape[1], "column")
        if not transformation:
            return self._wrap(self.field, self._native.form(form, order, reducer))
        if reducer != "auto":
            raise ValueError(f"a transformation needs the reducer 'auto', not {shown(reducer)}")
        reduced, unimodular = self._native.form_with_transformation(form, order)
        return self._wrap(self.field, reduced), self._wrap(self.field, unimodular)

    def approximant_basis(self, precision: int, shift: Any = None, x_weight: int = 1) -> Self:
        """A weak Popov basis of the rows p with p @ self = 0 modulo x^precision.

        The shift has one entry for each row of this matrix.

        >>> series = PolyMatrix(7, [[Poly(7, [1, 1, 2, 3, 5, 1])], [-1]])
        >>> series.approximant_basis(6).popov_form()[0]
        [x^2 + x + 6, 6]
        """
        order = _order(shift, x_weight, self.shape[0], "row")
        precision = integer(precision, "precision")
        return self._wrap(self.field, self._native.relations(precision, order))

    def kernel_basis(self, shift: Any = None, x_weight: int = 1) -> Self:
        """A weak Popov basis of the rows p with p @ self = 0."""
        order = _order(shift, x_weight, self.shape[0], "row")
        return self._wrap(self.field, self._native.relations(None, order))

    def to_sage(self, variable: str | None = None) -> Any:
        """This matrix in SageMath, by default in the variable that it came with, or x."""
        from sage.matrix.constructor import matrix

        variable = variable or self.field._variable
        entries = [entry.to_sage(variable) for entry in self._entries()]
        return matrix(self.field.to_sage()[variable], *self.shape, entries)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PolyMatrix) or self.field != other.field:
            return False
        return self.shape == other.shape and self._entries() == other._entries()

    def __hash__(self) -> int:
        return hash((self.shape, *self._entries()))

    def __reduce__(self) -> tuple[Any, ...]:
        return PolyMatrix._of, (self.field, self.shape, self._entries())

    def __repr__(self) -> str:
        cells = [[repr(entry) for entry in row] for row in self]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [", ".join(map(str.rjust, row, widths)) for row in cells]
        return "\n".join(f"[{line}]" for line in lines) or "[]"


def _entry(zero: Poly, value: Any) -> Poly:
    is_list = isinstance(value, list | tuple) or getattr(value, "shape", ()) != ()
    if is_list and not is_foreign_poly(value):
        return Poly(zero.field, value)
    if (
        isinstance(value, Integral)
        and zero.field.degree > 1
        and int(value) >= zero.field.characteristic
    ):
        raise ValueError(
            f"the entry {value} may be a label of {zero.field} or a multiple of 1: "
            f"write [{value}] for the label"
        )
    return zero._required(value)


def _order(shift: Any, x_weight: int, count: int, what: str) -> tuple[int, list[int]]:
    shift = [0] * count if shift is None else shift
    weights = [integer(weight, "a shift", -(2**62), 2**62) for weight in shift]
    if len(weights) != count:
        raise ValueError(f"the shift has {len(weights)} entries, for {count} {what}s")
    return integer(x_weight, "x_weight", 1, 2**32), weights
