import json
import pickle

import pytest

from agcodes import Code, Curve, Field


@pytest.fixture(scope="module")
def nodal():
    """A curve of genus 2 with two places over the origin."""
    return Curve(7, "y^2 = x^7 + 2x^3 + x^2")


def test_invariants_are_those_of_the_command(command):
    curve = Curve("gk:q=2")
    shown = json.loads(command("curve", "gk:q=2", "--zeta", "--semigroup", "inf", "--json"))
    assert (curve.genus, curve.count_places()) == (shown["genus"], shown["rational_places"])
    assert curve.semigroup().generators == shown["semigroup"] == [6, 8, 9]
    assert curve.zeta_function().l_polynomial == list(map(int, shown["l_polynomial"]))
    assert curve.zeta_function().is_maximal and len(curve.semigroup().gaps) == 10
    assert 14 in curve.semigroup() and 13 not in curve.semigroup()
    assert curve == Curve(64, ["y^3 = x^2 + x", "z^3 = y^4 + y"]) and len(curve.variables) == 3


def test_the_zeta_function_counts_the_places(nodal):
    for degree in (1, 2):
        assert nodal.count_places(degree) == len(nodal.places(degree))
    assert nodal.zeta_function().count_points(2) == nodal.count_places() + 2 * nodal.count_places(2)


def test_riemann_roch(nodal):
    K, (P, Q), R = nodal.canonical_divisor(), nodal.places()[:2], nodal.places(2)[0]
    assert K.degree == 2 * nodal.genus - 2
    for D in [3 * P - Q, 2 * R + P, sum([P, Q, R]), 0 - R, nodal.divisor(0)]:
        assert D.dimension - (K - D).dimension == D.degree + 1 - nodal.genus
        assert len(D.basis()) == D.dimension
        assert all(f.divisor() + D >= 0 for f in D.basis())
        assert nodal.divisor(str(D)) == D == nodal.divisor(dict(iter(D)))


def test_functions(nodal):
    x, y = nodal.variables
    f, g = (y + 3) / x**2, 2 - x * y
    assert y**2 == x**7 + 2 * x**3 + x**2 and f * f**-1 == 1 and not f - f
    assert (f * g).divisor() == f.divisor() + g.divisor()
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
    assert nodal.function(str(f)) == f and f.valuation(nodal.infinity) == -3
    point = next(P for P in nodal.places() if P.coordinates)
    a, b = point.coordinates
    assert f(point) == f(a, b) == (b + 3) / a**2
    valuation, coefficients = (1 / (1 - x)).expand("place(x, 1)", 4)
    assert (valuation, coefficients.tolist()) == (0, [1, 1, 1, 1])
    with pytest.raises(ZeroDivisionError, match="inf"):
        x("inf")


def test_codewords_are_the_values_of_functions():
    curve = Curve(Field(16, modulus="x^4 + x^3 + 1"), "y^2 + y = x^3 + a^3")
    places = [P for P in curve.places() if P.coordinates]
    G, places = 3 * curve.infinity + places[0], places[:0:-1]
    multipliers = [1 + i % 15 for i in range(len(places))]
    code = curve.code(G, places, multipliers=multipliers)
    assert (code.k, code.places, code.divisor, code.field) == (4, places, G, curve.field)
    assert all(code.field.multiply(f.values(places), multipliers) in code for f in G.basis())
    assert not code.field.matmul(code.dual().generator_matrix(), code.generator_matrix().T).any()
    assert code.dual().k == code.n - 4
    assert (Code(code.name).generator_matrix() == code.generator_matrix()).all()


def test_other_codes_on_a_curve():
    curve = Curve("hermitian:q=2")
    assert curve.code("2*(0,0)", "all").n == 8 and curve.code("2*(0,0)").n == 7
    binary = curve.code("6*inf", subfield=2)
    assert (binary.field.order, binary.curve.field.order) == (2, 4)
    assert curve.code("6*inf").contains(binary.generator_matrix()).all()
    line = Curve(7, "line")
    assert line.code("1*inf", [3, 1, 2]).contains([3, 1, 2])


def test_objects_of_different_curves_do_not_mix(nodal):
    other = Curve(7, "y^2 = x^3 + 1")
    for mix in [
        lambda: nodal.variables[0] + other.variables[0],
        lambda: nodal.infinity + other.infinity,
        lambda: nodal.variables[0].valuation(other.infinity),
        lambda: nodal.code(3 * other.infinity),
    ]:
        with pytest.raises(ValueError, match=r"x\^3 \+ 1"):
            mix()
    with pytest.raises(ValueError, match=r"GF\(5\)"):
        nodal.variables[0] * Field(5)(2)
    assert nodal.infinity != other.infinity


def test_pickles(nodal):
    x, y = nodal.variables
    tower = Curve("tower:q=2,level=3")
    values = [nodal, *nodal.places(), nodal.canonical_divisor(), y / (x + 1), Curve(5, "line")]
    for value in [*values, tower, tower.variables[2], tower.infinity]:
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value and hash(copy) == hash(value)


def test_divisors_compare_and_take_text():
    P = Curve(13, "y^2 = x^3 + x").place(0, 0)
    assert 2 * P > P and not 1 * P > P and 2 * P - "(0,0)" < 2 * P + "inf"
    assert P.curve.field(12) == -1
