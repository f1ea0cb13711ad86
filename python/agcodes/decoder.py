"""Decoders, and what they find."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy import ndarray

from ._arrays import given
from ._numbers import Give, Labels, integer, shown
from .field import Element
from .received import Received

if TYPE_CHECKING:
    from .code import Code


class Decoder:
    """A decoder of one code, from `Code.decoder`. One serves any number of threads.

    Its methods take words of the shape (..., n), or (..., interleave, n), in any form that
    `Received` takes.
    """

    code: Code
    """The code."""
    name: str
    """The method with all its parameters, as the command spells it."""
    radius: int | None
    """The number of errors that it corrects for certain, in a word without erasures."""
    probable_radius: int | None
    """The number that it usually corrects, where that is more."""
    interleave: int
    """The number of rows of a word."""

    def __init__(
        self,
        code: Code,
        name: str | None = None,
        radius: int | None = None,
        interleave: int = 1,
        reducer: str = "auto",
    ) -> None:
        if not isinstance(name, str | None):
            raise TypeError(f"a decoder's name must be text, not {shown(name)}")
        if not isinstance(reducer, str):
            raise TypeError(f"reducer must be text, not {shown(reducer)}")
        self._limit = None if radius is None else integer(radius, "radius")
        self.code, self.interleave = code, integer(interleave, "interleave", 1, 1025)
        self._arguments = (code, name, self._limit, self.interleave, reducer)
        self._native = code._native.decoder(name, self._limit, self.interleave, reducer)
        self.name, self.radius, self.probable_radius = self._native.describe()
        if self._limit is not None:
            self.radius = self.radius and min(self.radius, self._limit)
            probable = min(self.probable_radius or 0, self._limit)
            self.probable_radius = probable if probable > (self.radius or 0) else None

    def decode(
        self, words: Any = None, erasures: Any = None, *, llr: Any = None, likelihoods: Any = None
    ) -> Decoded:
        """The best candidate for each word. Many words are decoded on all threads.

        >>> from agcodes import Code
        >>> decoder = Code("rs:q=7,n=7,k=3").decoder()
        >>> result = decoder.decode([[1, 1, 1, 5, 1, 1, 0], [0, 1, 2, 3, 3, 2, 1]], erasures=[6])
        >>> result.found, result.distances, result.codewords[0]
        (array([ True, False]), array([ 1, -1]), array([1, 1, 1, 1, 1, 1, 1], dtype=uint8))
        """
        if (
            type(words) is ndarray
            and erasures is llr is likelihoods is None
            and words.dtype.kind in "iu"
        ):
            return Decoded(self, self._native.decode(words), None)
        word = self._received(words, erasures, llr, likelihoods)
        return Decoded(self, self._native.decode(*word._parts()), word._give)

    __call__ = decode

    def list_decode(
        self, words: Any = None, erasures: Any = None, *, llr: Any = None, likelihoods: Any = None
    ) -> list[Any]:
        """All candidates for a word, the nearest or likeliest first; for many words, such lists.

        >>> from agcodes import Code
        >>> decoder = Code("rs:q=7,n=7,k=2").decoder(radius=4)
        >>> [codeword.tolist() for codeword in decoder.list_decode([0, 0, 3, 5, 3, 0, 6])]
        [[0, 2, 1, 5, 3, 4, 6], [0, 0, 0, 0, 0, 0, 0], [6, 0, 3, 5, 4, 1, 2]]
        """
        word = self._received(words, erasures, llr, likelihoods)
        arrays = self._native.list_decode(word._parts())
        lists: list[Any] = [[given(found, word._give) for found in array] for array in arrays]
        leading = word.shape[: -1 if self.interleave == 1 else -2]
        if not leading:
            return lists[0]  # type: ignore[no-any-return]
        for size in reversed(leading[1:]):
            lists = [lists[start : start + size] for start in range(0, len(lists), size or 1)]
        return lists

    def trace(
        self, word: Any = None, erasures: Any = None, *, llr: Any = None, likelihoods: Any = None
    ) -> list[Step]:
        """The steps of decoding one word.

        >>> from agcodes import Code
        >>> Code("rs:q=8,n=7,k=5,b=1").decoder("euclid").trace([0, 0, 1, 0, 0, 0, 0])[0]
        Step(name='syndromes', values={...})
        """
        received, field = self._received(word, erasures, llr, likelihoods), self.code.curve.field

        def value(item: Any, is_label: bool) -> Any:
            if not is_label:
                return item
            return [field(c) for c in item] if isinstance(item, list) else Element(field, item)

        return [
            Step(name, {key: value(item, is_label) for key, item, is_label in values})
            for name, values in self._native.trace(received._parts())
        ]

    def _received(self, words: Any, erasures: Any, llr: Any, likelihoods: Any) -> Received:
        word = Received._of(
            self.code.field, words, erasures=erasures, llr=llr, likelihoods=likelihoods
        )
        if self._limit is not None and word._erased is not None and word._erased.size:
            erased = int(word._erased.sum(axis=-1).max())
            if erased and not self._native.is_complete(erased):
                message = f"with {erased} erasures, codewords within {self._limit} may be missing"
                warnings.warn(message, RuntimeWarning, stacklevel=3)
        return word

    def __reduce__(self) -> tuple[Any, ...]:
        return Decoder, self._arguments

    def __repr__(self) -> str:
        return f"<decoder {self.name} of radius {self.radius} for {self.code}>"


class Decoded:
    """What `Decoder.decode` found. For many words each attribute has an entry for each."""

    __slots__ = ("_decoder", "_give", "_pair")

    def __init__(self, decoder: Decoder, pair: tuple[Labels, Any], give: Give | None) -> None:
        self._decoder = decoder
        self._pair = pair
        self._give = give

    @property
    def codewords(self) -> Any:
        """The best candidates. A word without one stays as received, with 0 where erased."""
        if self._give is None:
            return self._pair[0]
        return self._give(self._pair[0])

    @property
    def found(self) -> Any:
        """Whether there is a candidate."""
        distances = self._pair[1]
        if type(distances) is int:
            return np.True_ if distances >= 0 else np.False_
        return distances >= 0

    @property
    def distances(self) -> Any:
        """The errors corrected, or -1. Erasures do not count, and an interleaved column is one."""
        return self._pair[1]

    def messages(self, systematic: bool = False) -> Any:
        """The messages that `Code.encode` takes to the codewords, or zeros where there is none."""
        code, codewords = self._decoder.code, self._pair[0].copy()
        codewords[~self.found] = 0
        return given(code.message(codewords, systematic), self._give)

    def __reduce__(self) -> tuple[Any, ...]:
        return Decoded, (self._decoder, self._pair, self._give)

    def __repr__(self) -> str:
        return f"<decoded: {np.sum(self.found)} of {np.size(self.found)} found>"


@dataclass(frozen=True)
class Step:
    """One step of a decoder, as the command's `--trace` shows it."""

    name: str
    """What was done."""
    values: dict[str, Any]
    """What came of it: integers, elements, lists of either, and text."""
