"""Algebraic-geometry codes: curves, codes, decoders and simulations.

Words are NumPy arrays of labels. The label of an element of GF(p^m) has its coefficients on
1, a, a^2, ... as digits in base p, as in `galois` and in SageMath's `to_integer`.

>>> import agcodes
>>> code = agcodes.Code("hermitian:q=4,m=15")
>>> sent = code.encode(code.field.random((100, code.k), seed=1))
>>> result = code.decoder("gs:s=2,l=4").decode(code.corrupt(sent, errors=26, seed=2))
>>> bool((result.codewords == sent).all())
True
"""

import os

from . import _native
from .code import Code, codes
from .curve import Curve, Semigroup, ZetaFunction
from .decoder import Decoded, Decoder, Step
from .divisor import Divisor, Place
from .field import Element, Field
from .function import Function
from .module import Conditions, Module, Solution
from .poly import Poly
from .polymatrix import PolyMatrix
from .received import Received
from .results import Figure, Results, merge, plot
from .simulation import Channel, Interrupted, simulate

__all__ = [
    "Channel",
    "Code",
    "Conditions",
    "Curve",
    "Decoded",
    "Decoder",
    "Divisor",
    "Element",
    "Field",
    "Figure",
    "Function",
    "Interrupted",
    "Module",
    "Place",
    "Poly",
    "PolyMatrix",
    "Received",
    "Results",
    "Semigroup",
    "Solution",
    "Step",
    "ZetaFunction",
    "codes",
    "merge",
    "plot",
    "simulate",
]
__version__: str = _native.VERSION

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.after_fork)
