"""The curves, places, functions and codes of SageMath. Only its objects lead here.

A curve remembers its *origin* there: a plane curve, or a function field F(x) or F(x)[y]/(f). The
origin's two coordinates become x and y, whatever they are called.
"""

from __future__ import annotations

from typing import Any

from sage.arith.functions import lcm
from sage.coding.ag_code import DifferentialAGCode, EvaluationAGCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.misc.sage_eval import sage_eval
from sage.rings.function_field.function_field import FunctionField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.schemes.curves.constructor import Curve as SageCurve
from sage.schemes.curves.curve import Curve_generic

from ._numbers import shown
from .code import Code
from .curve import Curve
from .divisor import Place
from .field import Field
from .function import Function


def origin(value: Any) -> Any:
    """The plane curve or function field that the value is, or defines."""
    value = SageCurve(value) if isinstance(value, MPolynomial) else value
    if isinstance(value, Curve_generic) and value.ambient_space().dimension() == 2:
        return value
    if isinstance(value, FunctionField) and value.base_field() is value.rational_function_field():
        return value
    raise TypeError(f"expected a plane curve or a simple function field, not {shown(value)}")


def equation(source: Any) -> tuple[Field, str]:
    """The field and the equation of an origin. A projective curve is taken at z = 1."""
    if isinstance(source, Curve_generic):
        field = Field(source.base_ring())
        return field, _text(field, source.defining_polynomial().dict())
    field = Field(source.constant_base_field())
    if source.base_field() is source:
        return field, "line"
    return field, _over_x(field, source.polynomial().list())[0]


def _text(field: Field, terms: dict[Any, Any]) -> str:
    """The polynomial in x and y with these coefficients by exponents."""
    products = [
        "*".join([field._text(field(c).label), *(f"{v}^{e}" for v, e in zip("xy", ij) if e)])  # noqa: B905
        for ij, c in terms.items()
    ]
    return " + ".join(products) or "0"


def _over_x(field: Field, coefficients: list[Any]) -> tuple[str, str]:
    """The numerator and the denominator of a polynomial in y over F(x)."""
    common = lcm([c.denominator() for c in coefficients])
    numerators = [c.numerator() * (common // c.denominator()) for c in coefficients]
    terms = {(i, j): c for j, f in enumerate(numerators) for i, c in f.dict().items()}
    return _text(field, terms), _text(field, {(i, 0): c for i, c in common.dict().items()})


def _plane(source: Any) -> Any:
    """The origin, or for an elliptic or hyperelliptic curve the affine one with its equation.

    SageMath gives those no function field, or one that does not know their coordinates.
    """
    if not hasattr(source, "hyperelliptic_polynomials"):
        return source
    f, h = source.hyperelliptic_polynomials()
    x, y = PolynomialRing(source.base_ring(), ["x", "y"]).gens()
    return SageCurve(y**2 + h(x) * y - f(x))


def _origin_with(curve: Curve, function_field: Any) -> Any:
    """The origin through which the elements of this function field are functions on the curve."""
    source = _plane(curve._sage)
    if isinstance(source, Curve_generic) and source.function_field() is function_field:
        return source
    if source is not function_field:
        curve._require(Curve(function_field))
    return function_field


def take_function(curve: Curve, value: Any) -> Function:
    """The function that an element of the origin's function field is."""
    if not isinstance(value.parent(), FunctionField):
        raise TypeError(f"expected an element of a function field, not {shown(value)}")
    source, field = _origin_with(curve, value.parent()), curve.field
    if isinstance(source, Curve_generic):
        fraction = source.pull_from_function_field(value)
        top, bottom = (
            _text(field, f.dict()) for f in (fraction.numerator(), fraction.denominator())
        )
    else:
        top, bottom = _over_x(field, [value] if source.base_field() is source else value.list())
    return curve.function(top) / curve.function(bottom)


def take_place(curve: Curve, value: Any) -> Place:
    """The place that a place or a nonsingular point of the origin is."""
    if not hasattr(value, "prime_ideal"):
        curve._require(Curve(value.scheme()))
        coordinates = list(value)
        if hasattr(value.scheme(), "hyperelliptic_polynomials") and not coordinates[2]:
            return curve.infinity
        if len(coordinates) == 2:
            return curve.place(coordinates)
        return curve.place(f"({':'.join(map(str, curve.field.array(coordinates)))})")
    function_field = value.function_field()
    _origin_with(curve, function_field)
    below = value if function_field.base_field() is function_field else value.place_below()
    # Among the places above that one, this alone is a zero of all generators of its ideal.
    prime = take_function(curve, function_field(below.local_uniformizer()))
    generators = [take_function(curve, function_field(g)) for g in value.prime_ideal().gens()]
    zeros = [place for place, order in prime.divisor() if order > 0]
    [place] = [P for P in zeros if all(not g or g.valuation(P) > 0 for g in generators)]
    return place


def take_code(code: Any) -> Code:
    """The code with the same words."""
    if isinstance(code, GeneralizedReedSolomonCode):
        line = Curve(code.base_field(), "line")
        multipliers = code.column_multipliers()
        return line.code(
            (code.dimension() - 1) * line.infinity,
            line.field.array(code.evaluation_points()),
            multipliers=None if all(c == 1 for c in multipliers) else multipliers,
        )
    if not isinstance(code, EvaluationAGCode | DifferentialAGCode):
        raise TypeError(f"expected an AG code or a Reed-Solomon code, not {shown(code)}")
    # SageMath has no public way to ask a code for its divisor and places.
    curve = Curve(code.base_function_field())
    return curve.code(code._G, code._pls, dual=isinstance(code, DifferentialAGCode))


def _evaluate(curve: Curve, text: str, variables: Any) -> Any:
    """The value of text that this package printed, at these values of the curve's variables."""
    field = curve.field
    names = dict(zip(map(repr, curve.variables), variables, strict=False))
    return sage_eval(text, {"a": field.generator.to_sage(), **names})


def make_curve(curve: Curve) -> Any:
    """The affine plane curve with the same equation, or for the line the field F(x)."""
    ring = curve.field.to_sage()
    if len(curve.variables) == 1:
        from sage.rings.function_field.constructor import FunctionField as rational

        return rational(ring, "x")
    if len(curve.equations) > 1:
        raise ValueError(f"the curve {curve} is not plane")
    plane = PolynomialRing(ring, ["x", "y"])
    left, _, right = curve.equations[0].partition("=")
    return SageCurve(plane(_evaluate(curve, f"({left}) - ({right or 0})", plane.gens())))


def give_function(function: Function) -> Any:
    """The function in the function field of its curve's origin."""
    source = _plane(function.curve.to_sage())
    if isinstance(source, FunctionField):
        field, variables = source, [source(source.base_field().gen()), source.gen()]
    else:
        field, (x, y, *z) = source.function_field(), source.ambient_space().gens()
        variables = [source.function(v / z[0] if z else v) for v in (x, y)]
    return field(_evaluate(function.curve, repr(function), variables))
