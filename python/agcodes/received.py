"""Received words: symbols with erasures or likelihoods."""

from __future__ import annotations

from collections.abc import Set
from typing import Any, Self, TypeAlias

import numpy as np

from ._arrays import is_galois, take, unmasked
from ._numbers import Floats, Give, Integers, Labels, Mask, at, integer, is_sage, reals, shown
from .field import Field

Parts: TypeAlias = tuple[Integers, Mask | None, Floats | None, Floats | None]
"""The symbols, erasures, bit ratios and logarithms of likelihoods, for the native module."""


class Received:
    """One received word or many: symbols of the shape (..., n), and what else is known of them.

    Give one of these:

    - `symbols`, with `erasures` as a mask or as positions. A masked array has its own.
    - `llr` of the shape (..., n * m) over GF(2^m): log(P(0) / P(1)) for each bit of each label,
      the lowest first.
    - `likelihoods` of the shape (..., n, q), which need not add up to one, or their logarithms as
      `log_likelihoods`.

    The symbols of a soft word are its hard decisions. NumPy takes a `Received` for its symbols.

    >>> word = Received(4, llr=[-2.0, 0.5, 0.0, 0.0, 3.0, -1.0])
    >>> word.symbols, word.erasures
    (array([1, 0, 2], dtype=uint8), array([False,  True, False]))
    """

    field: Field
    """The field of the symbols."""
    symbols: Labels
    """The labels, which are 0 where erased."""
    llr: Floats | None
    """The log-likelihood ratios of the bits, if the word has them."""
    log_likelihoods: Floats | None
    """The logarithms of the likelihoods of the symbols, if the word has them."""

    def __init__(
        self,
        field: Any,
        symbols: Any = None,
        *,
        erasures: Any = None,
        llr: Any = None,
        likelihoods: Any = None,
        log_likelihoods: Any = None,
    ) -> None:
        self.field = field = field if isinstance(field, Field) else Field(field)
        if sum(x is not None for x in (symbols, llr, likelihoods, log_likelihoods)) != 1:
            raise TypeError("give exactly one of the symbols, llr, likelihoods or log_likelihoods")
        self._give: Give | None = None
        self._erased: Mask | None = None
        self.llr = self.log_likelihoods = None
        if symbols is not None:
            self._from_symbols(symbols, erasures)
        elif llr is not None:
            self._from_llr(reals(llr, "llr"), erasures)
        elif log_likelihoods is not None:
            self._from_logarithms(reals(log_likelihoods, "log_likelihoods"), erasures)
        else:
            values = reals(likelihoods, "likelihoods")
            if (values < 0).any():
                raise ValueError(f"likelihoods has {values[values < 0][0]}{at(values < 0)}")
            with np.errstate(divide="ignore"):
                self._from_logarithms(np.log(values), erasures)

    def _from_symbols(self, symbols: Any, erasures: Any) -> None:
        erased = None
        if isinstance(symbols, np.ma.MaskedArray):
            erased = np.array(np.broadcast_to(np.ma.getmask(symbols), symbols.shape), subok=False)
            symbols = unmasked(symbols)
        # In a plain array an erased position may hold anything, such as -1 or NaN.
        if type(symbols) is not np.ndarray or symbols.dtype.kind not in "iuf":
            symbols, self._give = take(self.field, symbols)
        if erasures is not None:
            mask = _mask(erasures, symbols.shape)
            erased = mask if erased is None else mask | erased
        if erased is not None and erased.any():
            symbols, self._erased = np.where(erased, 0, symbols), erased.copy()
        self.symbols = self.field.array(symbols)

    def _from_llr(self, llr: Floats, erasures: Any) -> None:
        bits = self.field.degree
        if self.field.characteristic != 2:
            raise ValueError(f"ratios of bits need characteristic 2, not {self.field}")
        if not llr.ndim or llr.shape[-1] % bits:
            raise ValueError(f"llr of the shape {llr.shape} is not {bits} ratios for each symbol")
        by_symbol = llr.reshape(*llr.shape[:-1], llr.shape[-1] // bits, bits)
        if erasures is not None:
            by_symbol[_mask(erasures, by_symbol.shape[:-1])] = 0
        self.llr, self._erased = llr, np.asarray(~by_symbol.any(axis=-1))
        self.symbols = np.zeros(by_symbol.shape[:-1], self.field.dtype)
        for bit in range(bits):
            self.symbols |= (by_symbol[..., bit] < 0).astype(self.field.dtype) << bit

    def _from_logarithms(self, logarithms: Floats, erasures: Any) -> None:
        if logarithms.ndim < 2 or logarithms.shape[-1] != self.field.order:
            raise ValueError(
                f"likelihoods must have the shape (..., n, {self.field.order}), "
                f"not {logarithms.shape}"
            )
        if erasures is not None:
            logarithms[_mask(erasures, logarithms.shape[:-1])] = 0
        self.log_likelihoods = logarithms
        self._erased = logarithms.min(axis=-1) == logarithms.max(axis=-1)
        self.symbols = logarithms.argmax(axis=-1).astype(self.field.dtype)

    @classmethod
    def _wrap(cls, field: Field, parts: Parts, give: Give | None = None) -> Self:
        word = cls.__new__(cls)
        word.field, word._give = field, give
        symbols, word._erased, word.llr, word.log_likelihoods = parts
        word.symbols = symbols  # type: ignore[assignment]
        return word

    @classmethod
    def _of(cls, field: Field, value: Any, **details: Any) -> Received:
        """The argument of a decoder as a received word."""
        if isinstance(value, list | tuple) and any(isinstance(word, Received) for word in value):
            value = cls._stack(field, [cls._of(field, word) for word in value])
        if not isinstance(value, Received):
            return cls(field, value, **details)
        field._require(value.field)
        for name, detail in details.items():
            if detail is not None:
                raise TypeError(f"a Received is complete, so {name} cannot be given with it")
        return value

    @classmethod
    def _stack(cls, field: Field, words: list[Received]) -> Received:
        kinds = {(word.shape, word.llr is None, word.log_likelihoods is None) for word in words}
        if len(kinds) > 1:
            raise ValueError(f"the words differ in shape or kind: {shown(words)}")
        columns = zip(
            *((w.symbols, w.erasures, w.llr, w.log_likelihoods) for w in words), strict=True
        )
        parts: Any = tuple(None if part[0] is None else np.stack(part) for part in columns)
        return cls._wrap(field, parts, words[0]._give)

    def _parts(self) -> Parts:
        return self.symbols, self._erased, self.llr, self.log_likelihoods

    def _labels_in(self, field: Field) -> Integers:
        field._require(self.field)
        if self.erasures.any():
            raise ValueError(f"a symbol is erased{at(self.erasures)}, but must be known")
        return self.symbols

    @property
    def erasures(self) -> Mask:
        """For each symbol, whether nothing is known of it."""
        return np.zeros(self.shape, bool) if self._erased is None else self._erased

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the symbols."""
        return self.symbols.shape

    def __len__(self) -> int:
        return len(self.symbols)

    def __getitem__(self, index: Any) -> Any:
        """Some of many words as a `Received`, or symbols of a single word."""
        if self.symbols.ndim == 1:
            return self.symbols[index]
        if isinstance(index, tuple):
            raise TypeError(f"only whole words can be selected, not {shown(index)}; index .symbols")
        parts: Any = tuple(None if part is None else part[index] for part in self._parts())
        return self._wrap(self.field, parts, self._give)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Labels:
        return self.symbols.astype(dtype or self.symbols.dtype, copy=bool(copy))

    def __reduce__(self) -> tuple[Any, ...]:
        return Received._wrap, (self.field, self._parts())

    def __repr__(self) -> str:
        kind = "hard" if self.llr is None and self.log_likelihoods is None else "soft"
        erased = self.erasures.sum()
        return f"<{kind} symbols of {self.field}, shape {self.shape}, {erased} erased>"


def _mask(erasures: Any, shape: tuple[int, ...]) -> Mask:
    """The mask of this shape, from a mask that broadcasts to it or from positions."""
    if not shape:
        raise ValueError("a word must have one dimension or more, not the shape ()")
    length = shape[-1]
    if is_sage(erasures) and hasattr(erasures, "nonzero_positions"):
        erasures = [bool(entry) for entry in erasures]
    # This is what `np.nonzero` gives.
    if isinstance(erasures, tuple) and len(erasures) == 1 and np.ndim(erasures[0]) == 1:
        erasures = erasures[0] if np.asarray(erasures[0]).dtype == bool else set(erasures[0])
    is_set = isinstance(erasures, Set | range)
    array = np.asarray(list(erasures) if is_set else erasures)
    # Three positions or more cannot all be 0 or 1 without a repeat, so those numbers are a mask.
    is_binary = not is_set and array.shape[-1:] == (length,) and np.isin(array, (0, 1)).all()
    if is_binary and array.dtype != bool and array.shape in [(1,), (2,)]:
        raise ValueError(f"erasures={shown(erasures)} may be positions or a mask; use booleans")
    if array.dtype == bool or is_binary:
        if array.shape[-1:] == (length,):
            try:
                return np.broadcast_to(array.astype(bool, subok=False), shape)
            except ValueError:
                pass
    elif array.ndim == 1 and not is_galois(erasures):
        positions = [integer(position, "an erased position", below=length) for position in array]
        mask = np.zeros(length, bool)
        mask[positions] = True
        if mask.sum() < len(positions):
            raise ValueError(f"erasures={shown(erasures)} is no mask of {length}, and has repeats")
        return np.broadcast_to(mask, shape)
    raise ValueError(f"erasures of the shape {array.shape} do not fit words of the shape {shape}")
