"""Codes: their parameters, matrices and bounds, and encoding."""

from __future__ import annotations

import functools
import json
import os
import warnings
from typing import Any, Self

import numpy as np

from . import _native
from ._arrays import given, take
from ._noise import noises
from ._numbers import Labels, integer, is_sage, seed_of, shown
from ._progress import progress_bar
from .curve import Curve
from .decoder import Decoder
from .divisor import Divisor, Place
from .field import Field
from .poly import Poly
from .received import Received


class Code:
    """A linear code, by the name that the command takes or the path of a code file.

    It also takes SageMath's AG and Reed-Solomon codes and the Reed-Solomon and BCH codes of
    `galois`, and then has the same words. `Curve.code` builds one from a divisor.

    Methods take one word or an array of the shape (..., n), and answer arrays of `galois` and
    vectors of SageMath in kind.

    >>> code = Code("rs:q=256,n=7,k=3,b=0,order=high")
    >>> code.encode([1, 2, 3], systematic=True)
    array([  1,   2,   3, 139, 243, 142, 246], dtype=uint8)
    >>> code.n, code.k, code.designed_distance, _ in code
    (7, 3, 5, True)
    """

    n: int
    """The length."""
    k: int
    """The dimension."""
    designed_distance: int
    """The bound on the distance that the construction gives."""
    field: Field
    """The field of the symbols."""
    name: str
    """One line that defines the code, for `Code` and for the command."""

    def __init__(self, code: Any) -> None:
        if isinstance(code, str | os.PathLike):
            self._adopt(_native.Code.load(os.fspath(code)))
        elif isinstance(code, Code):
            self.__dict__.update(code.__dict__)
        elif is_sage(code):
            from . import _sage_curves

            self.__dict__.update(_sage_curves.take_code(code).__dict__)
        elif type(code).__module__.startswith("galois"):
            from . import _galois

            self.__dict__.update(_galois.take_code(code).__dict__)
        else:
            raise TypeError(f"expected the name or the file of a code, not {shown(code)}")

    def _adopt(self, native: _native.Code) -> None:
        self._native = native
        self.name, self.n, self.k, self.designed_distance = native.describe()
        self.field = Field._wrap(native.field())

    @classmethod
    def _wrap(cls, native: _native.Code) -> Self:
        code = cls.__new__(cls)
        code._adopt(native)
        return code

    @classmethod
    def _parse(cls, name: str) -> Self:
        return cls._wrap(_native.Code(name))

    @classmethod
    def _on_curve(
        cls, curve: Curve, divisor: Any, places: Any, multipliers: Any, dual: bool, subfield: Any
    ) -> Self:
        field = curve.field
        keys: dict[str, Any] = {"field": field.order}
        if not field._native.is_same(Field(field.order)._native):
            keys["modulus"] = field.modulus
        equations = curve.equations
        keys["curve"] = curve._family or (equations[0] if len(equations) == 1 else equations)
        keys["divisor"] = str(curve.divisor(divisor))
        if isinstance(places, str):
            keys["points"] = places
        elif places is not None:
            keys["points"] = [str(curve.place(place)) for place in places]
        if multipliers is not None:
            keys["multipliers"] = field.array(multipliers).tolist()
        if dual:
            keys["dual"] = True
        if subfield is not None:
            keys["subfield"] = integer(subfield, "subfield")
        # These values are spelt alike in JSON and TOML.
        table = ", ".join(f"{key} = {json.dumps(value)}" for key, value in keys.items())
        code = cls._parse(f"{{{table}}}")
        if code.curve == curve:
            code.curve = curve
        if code.field == field:
            code.field = field
        return code

    @functools.cached_property
    def curve(self) -> Curve:
        """The curve. For a subfield subcode it lies over the larger field."""
        return Curve._wrap(self._native.curve())

    @property
    def genus(self) -> int:
        """The genus of the curve."""
        return self.curve.genus

    @property
    def divisor(self) -> Divisor:
        """The divisor G for which the words are values of L(G) times the `multipliers`.

        A dual code has such a divisor too. A subcode has that of the code that it is decoded in.
        """
        return Divisor._wrap(self.curve, self._native.divisor())

    @property
    def places(self) -> list[Place]:
        """The places, in the order of a word's symbols."""
        return [Place(self.curve, native) for native in self._native.places()]

    @property
    def multipliers(self) -> Labels:
        """The column multipliers, in the curve's field."""
        return self._native.multipliers()

    @functools.cached_property
    def order_bound(self) -> int | None:
        """The best bound on the distance that majority voting proves, where there is one."""
        return self._native.order_bound()

    def generator_matrix(self) -> Labels:
        """The k by n matrix that `encode` multiplies by."""
        return self._native.matrix(False)

    def parity_check_matrix(self) -> Labels:
        """A matrix of n - k rows whose kernel is the code."""
        return self._native.matrix(True)

    def generator_polynomial(self) -> Poly:
        """The generator polynomial of a cyclic code."""
        coefficients = self._native.generator_polynomial()
        if coefficients is None:
            raise ValueError(f"{self} is not defined by a generator polynomial")
        return Poly(self.field, coefficients)

    def information_set(self) -> list[int]:
        """The positions that hold a systematic message."""
        return self._native.information_set()

    def dual(self) -> Code:
        """The dual of an evaluation code."""
        if not self._native.is_evaluation_code():
            raise ValueError(f"{self} is a subcode, whose dual is no evaluation code")
        multipliers = None if (self.multipliers == 1).all() else self.multipliers
        return self.curve.code(self.divisor, self.places, multipliers=multipliers, dual=True)

    def minimum_distance(self, progress: Any = None) -> int | None:
        """The true minimum distance, found on all threads, or `None` for the zero code.

        Where the search is too long, `ValueError` says at once which bounds are known.
        `progress` is as for `simulate`.

        >>> Curve(9, "y^3 + y = x^4").code("7*inf + (0,0)", dual=True).minimum_distance()
        5
        """
        with progress_bar(progress, None) as report:
            return self._native.minimum_distance(report)

    def weight_distribution(self, progress: Any = None) -> list[int]:
        """The numbers of words of weight 0, 1, ..., n.

        >>> Code("bch:q=2,n=7,k=4").weight_distribution()
        [1, 0, 0, 7, 7, 0, 0, 1]
        """
        with progress_bar(progress, None) as report:
            return self._native.weight_distribution(report)

    def encode(self, messages: Any, systematic: bool = False) -> Any:
        """The codewords of messages of the shape (..., k).

        A `systematic` codeword holds its message at the `information_set`.
        """
        array, give = take(self.field, messages)
        codewords = self._native.map("systematic" if systematic else "encode", array)
        return codewords if give is None else give(codewords)

    def message(self, codewords: Any, systematic: bool = False) -> Any:
        """The messages that `encode` takes to these codewords. Any other word is an error."""
        array, give = take(self.field, codewords)
        messages = self._native.map("message", array)
        if systematic:
            messages = array[..., self.information_set()].astype(self.field.dtype)
        return given(messages, give)

    def syndrome(self, words: Any) -> Any:
        """The parity checks of words, which are zero exactly for codewords."""
        array, give = take(self.field, words)
        return given(self._native.map("syndrome", array), give)

    def contains(self, words: Any) -> Any:
        """For each word, whether it is a codeword."""
        return ~self._native.map("syndrome", take(self.field, words)[0]).any(axis=-1)

    def __contains__(self, word: Any) -> bool:
        answer = self.contains(word)
        if np.ndim(answer):
            raise ValueError(f"`in` tests one word, not {np.size(answer)}; use Code.contains")
        return bool(answer)

    def random(self, count: Any = None, seed: Any = None) -> Labels:
        """One uniform codeword, or `count` of them, where `count` may be a shape."""
        counts = [] if count is None else [integer(c, "count") for c in np.atleast_1d(count)]
        return self._native.map("encode", self.field.random((*counts, self.k), seed))

    def corrupt(self, words: Any, errors: int, *, interleave: int = 1, seed: Any = None) -> Any:
        """The words with exactly `errors` symbols of each changed, or columns if interleaved."""
        errors = integer(errors, "errors")
        received = self.transmit(words, errors=errors, interleave=interleave, seed=seed)
        return given(received.symbols, received._give)

    def transmit(
        self,
        words: Any,
        *,
        errors: int | None = None,
        error_probability: float | None = None,
        erasures: int | None = None,
        erasure_probability: float | None = None,
        ebn0: float | None = None,
        interleave: int = 1,
        seed: Any = None,
    ) -> Received:
        """What arrives through one of the channels of `simulate`. A seed acts as the command's.

        >>> code = Code("hermitian:q=4,m=44")
        >>> code.transmit(code.random(10), errors=3, erasures=5)
        <hard symbols of GF(16), shape (10, 64), 50 erased>
        >>> code.transmit(code.random(), ebn0=5).llr.shape
        (256,)
        """
        array, give = take(self.field, words)
        found = noises(errors, error_probability, erasures, erasure_probability, ebn0, interleave)
        if len(found) != 1:
            raise ValueError(f"give one setting of the channel, not {len(found)}")
        return Received._wrap(
            self.field, self._native.transmit(array, found[0], seed_of(seed)), give
        )

    def decoder(
        self,
        name: str | None = None,
        *,
        radius: int | None = None,
        interleave: int = 1,
        reducer: str = "auto",
    ) -> Decoder:
        """The decoder that the command's `--decoder` names, or else the default one.

        The keywords are the command's options. `radius` keeps only the candidates that close, and
        without a name it picks the cheapest decoder that guarantees them.

        >>> Code("hermitian:q=4,m=15").decoder(radius=26)
        <decoder gs:s=2,l=4 of radius 26 for hermitian:q=4,m=15>
        """
        return Decoder(self, name, radius, interleave, reducer)

    def decoders(self) -> list[dict[str, Any]]:
        """The decoders that apply, each with its `decoder`, `radius` and `probable_radius`."""
        keys = ("decoder", "radius", "probable_radius")
        return [dict(zip(keys, row, strict=True)) for row in self._native.decoders()]

    def info(self) -> dict[str, Any]:
        """The main parameters, as a row of a table of codes.

        >>> Code("hermitian:q=4,m=15").info()
        {'code': 'hermitian:q=4,m=15', 'field': 16, 'n': 64, 'k': 10, 'genus': 6,
         'designed_distance': 49, 'order_bound': 49, 'radius': 24}
        """
        return {
            "code": self.name,
            "field": self.field.order,
            "n": self.n,
            "k": self.k,
            "genus": self.genus,
            "designed_distance": self.designed_distance,
            "order_bound": self.order_bound,
            "radius": self._native.default_radius(),
        }

    def read_words(
        self,
        path: str | os.PathLike[str],
        *,
        header: bool | None = None,
        index: bool | None = None,
        notation: str | None = None,
        llr: bool = False,
        interleave: int = 1,
    ) -> Received:
        """The words of a word file, in any layout that the command reads.

        The keywords settle what a file leaves open, as the command's options do. `notation` is
        `"decimal"`, `"hex"`, `"gap"` or `"sage"`. What is passed over is shown as a warning.
        With `llr` the file holds ratios of bits, and with `interleave` a word has that many lines.
        """
        name, depth = os.fspath(path), integer(interleave, "interleave", 1, 1025)
        if llr:
            ratios, notes = self._native.read_ratios(name, header, index, self.field.degree)
            rows = Received(self.field, llr=ratios)
        else:
            parts, notes = self._native.read_words(name, header, index, notation)
            rows = Received._wrap(self.field, parts)
        for note in notes:
            warnings.warn(f"{name}, {note}", stacklevel=2)
        if len(rows) % depth:
            raise ValueError(f"{name} has {len(rows)} rows, which is no multiple of {depth}")
        return rows if depth == 1 else rows[np.arange(len(rows)).reshape(-1, depth)]

    def to_sage(self) -> Any:
        """The linear code with the same words in SageMath."""
        from sage.coding.linear_code import LinearCode

        return LinearCode(self.field.to_sage(self.generator_matrix()))

    def __eq__(self, other: object) -> bool:
        """Codes are equal if they have one name."""
        return isinstance(other, Code) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        return Code._parse, (self.name,)

    def __str__(self) -> str:
        return self.name if len(self.name) <= 120 else f"{self.name[:116]} ..."

    def __repr__(self) -> str:
        return f"<[{self.n}, {self.k}] code over {self.field}: {self}>"


def codes(sweep: str | os.PathLike[str]) -> list[Code]:
    """The codes of a name whose parameters may be ranges, with both ends included.

    >>> [code.k for code in codes("hermitian:q=4,m=10..20:5")]
    [6, 10, 15]
    """
    return [Code._wrap(native) for native in _native.Code.load_sweep(os.fspath(sweep))]
