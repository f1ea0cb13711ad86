"""The module layer, on which the interpolation decoders are built."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _native
from ._arrays import given, take
from ._numbers import Give, Labels, integer, shown
from .code import Code
from .divisor import Divisor
from .function import Function
from .polymatrix import PolyMatrix
from .received import Received


class Module:
    """The tuples of functions (f_t) with f_t in L(A + D_t), for a code and `twists` D_t.

    f_t is the tuple's block t. A word puts `Conditions` on the tuples, and a decoder wants the one
    that meets them with the least deg A. Build a module once for a code: it keeps its tables.

    With `pivot`, a block or a range of them, the least solution is the least in which one of those
    blocks needs all of A. `solver` is `"auto"`, `"interpolants"` or the name of a reducer.

    The key equation asks that f_1 - r * f_0 vanish wherever r is the symbol:

    >>> code = Code("hermitian:q=4,m=15")
    >>> module = Module(code, [0, code.divisor], pivot=0)
    >>> conditions = module.conditions([0] * 20 + [1] * 44, degree=21 + code.genus)
    >>> conditions.vanish_on_word(1, [(0, -1, 1), (1, 1, 0)])
    >>> least = conditions.least()
    >>> least.degree, set(least.quotient(1, 0).tolist())
    (20, {1})
    """

    code: Code
    """The code."""
    twists: list[Divisor]
    """The divisors D_t."""

    def __init__(
        self, code: Code, twists: Iterable[Any], pivot: Any = None, solver: str = "auto"
    ) -> None:
        if not isinstance(code, Code):
            raise TypeError(f"expected a Code, not {shown(code)}")
        self.code, self.twists = code, [code.curve.divisor(twist) for twist in twists]
        self._arguments = (code, self.twists, pivot, solver)
        blocks = (0, len(self.twists)) if pivot is None else _blocks(pivot, "pivot")
        natives = [twist._native for twist in self.twists]
        self._native = _native.Module(code._native, natives, blocks, solver)

    def least_degree(self, conditions: int) -> int:
        """The least deg A at which so many conditions must have a solution. Order k counts as k."""
        return self._native.least_degree(integer(conditions, "conditions", below=2**32))

    def conditions(self, word: Any, degree: int) -> Conditions:
        """An empty set of conditions for one word, or for the rows of an interleaved one.

        `degree` is the deg A at which your argument needs a solution. It is no bound on the search.
        """
        received = Received._of(self.code.field, word)
        degree = integer(degree, "degree", -(2**31), 2**31)
        return Conditions(self, self._native.conditions(received._parts(), degree), received)

    def __reduce__(self) -> tuple[Any, ...]:
        return Module, self._arguments

    def __repr__(self) -> str:
        return f"<module of {len(self.twists)} blocks for {self.code}>"


class Conditions:
    """What one word asks of a `Module`: that sums of c_t * f_t vanish at positions of the code."""

    def __init__(self, module: Module, native: _native.Conditions, word: Received) -> None:
        self.module = module
        self.word = word
        self._native = native

    @property
    def values(self) -> Labels:
        """The word's symbols divided by the column multipliers, and zero where erased."""
        return self.module._native.values(self._native).reshape(self.word.shape)

    def vanish_on_word(self, order: int, factors: Iterable[tuple[int, Any, Any]]) -> None:
        """Ask that a sum vanish to this order at every position that is not erased.

        A factor `(t, c, e)` is the term c * r^e * f_t, where r is the entry of `values` there.
        c is an element, or an integer that stands for that multiple of 1. For an interleaved word,
        e has an exponent for each row.
        """
        field, terms = self.module.code.field, []
        for block, coefficient, exponents in factors:
            label = field._scalar(coefficient)
            if label is None:
                raise TypeError(f"expected a coefficient in {field}, not {shown(coefficient)}")
            exponents = exponents if isinstance(exponents, Iterable) else [exponents]
            powers = [integer(exponent, "an exponent", below=2**16) for exponent in exponents]
            terms.append((integer(block, "a block"), label, powers))
        self.module._native.vanish_on_word(self._native, integer(order, "order"), terms)

    def vanish(self, position: int, order: int, constants: Any) -> None:
        """Ask that the sum of constants[t] * f_t vanish at one position. Constants are labels."""
        position, order = integer(position, "position"), integer(order, "order")
        labels = take(self.module.code.field, constants)[0]
        self.module._native.vanish(self._native, position, order, labels)

    def least(self) -> Solution:
        """The least solution. Every solver finds the same one."""
        return Solution(self, self.module._native.least(self._native))

    def basis(self) -> list[Solution]:
        """A reduced basis over F[x] of the solutions, the least first."""
        return [Solution(self, native) for native in self.module._native.basis(self._native)]

    def explicit_basis(self) -> tuple[PolyMatrix, list[int], int]:
        """A basis that is not yet reduced, with the shift and the weight of x to reduce it by."""
        native, shift, x_weight = self.module._native.explicit_basis(self._native)
        return PolyMatrix._wrap(self.module.code.field, native), shift, x_weight


class Solution:
    """A tuple of functions that meets a word's `Conditions`."""

    def __init__(self, conditions: Conditions, native: _native.Solution) -> None:
        self.module = conditions.module
        self._shape = conditions.word.shape
        self._give: Give | None = conditions.word._give
        self._native = native

    @property
    def degree(self) -> int:
        """The least deg A for which it is a solution."""
        return self._native.degree()

    @property
    def functions(self) -> list[Function]:
        """The function f_t of each block."""
        return [Function(self.module.code.curve, native) for native in self._native.functions()]

    def quotient(self, numerator: Any, denominator: int) -> Any:
        """The codeword of f_numerator / f_denominator if that lies in L(G), and otherwise `None`.

        For an interleaved word, `numerator` is a range with a block for each row.
        """
        blocks, below = _blocks(numerator, "numerator"), integer(denominator, "denominator")
        labels = self.module._native.quotient(self._native, blocks, below)
        return given(labels.reshape(self._shape), self._give) if labels.size else None

    def roots(self) -> list[Any]:
        """The codewords of the roots in L(G) of the sum of f_t * z^t, the nearest first."""
        rows = self.module._native.roots(self._native).reshape(-1, self.module.code.n)
        return [given(row, self._give) for row in rows]

    def __repr__(self) -> str:
        return f"<solution of degree {self.degree}>"


def _blocks(blocks: Any, name: str) -> tuple[int, int]:
    if not isinstance(blocks, range):
        block = integer(blocks, name, below=2**32)
        return block, block + 1
    if blocks.step != 1:
        raise ValueError(f"{name} must be consecutive blocks, not {blocks}")
    return integer(blocks.start, name, below=2**32), integer(blocks.stop, name, below=2**32)
