"""The codes of `galois`."""

from typing import Any

import galois

from ._numbers import shown
from .code import Code
from .field import Field


def take_code(code: Any) -> Code:
    """The code with the same words, and the same systematic encoding."""
    if not isinstance(code, galois.ReedSolomon | galois.BCH):
        raise TypeError(f"expected a Reed-Solomon or BCH code of galois, not {shown(code)}")
    large = type(code.alpha)
    step = int(code.alpha.log())
    family, size = "rs", f"k={code.k}"
    if isinstance(code, galois.BCH):
        family, size, step = "bch", f"d={code.d}", step // ((large.order - 1) // code.n)
    name = f"{family}:q={code.field.order},n={code.n},{size},b={code.c},order=high"
    default = Field(large.order)
    if Field(large) != default:
        name += f",modulus={int(large.irreducible_poly)}"
    if Field(large) != default or default.generator != int(large.primitive_element):
        name += f",primitive={int(large.primitive_element)}"
    ours = Code._parse(name if step == 1 else f"{name},step={step}")
    if (
        ours.generator_polynomial().coefficients[::-1].tolist()
        != code.generator_poly.coeffs.tolist()
    ):
        raise ValueError(f"{shown(code)} has no counterpart: {ours} has other words")
    return ours
