"""These run only in SageMath's Python."""

import pickle

import pytest

from agcodes import Code, Curve, Field, Poly, PolyMatrix, simulate

sage = pytest.importorskip("sage.all")


def noisy(code, errors):
    sage.set_random_seed(1)
    sent = code.random_element()
    return sent, sage.channels.StaticErrorRateChannel(code.ambient_space(), errors)(sent)


@pytest.mark.parametrize(
    "make",
    [
        lambda: sage.GF(7),
        lambda: sage.Zmod(2**61 - 1),
        lambda: sage.GF(16),
        lambda: sage.GF(16, "w", modulus=[1, 1, 1, 1, 1]),
        lambda: sage.GF(27, "b", repr="log"),
        lambda: sage.GF(2**20, "c"),
        lambda: sage.GF(3**15, "d"),
    ],
)
def test_fields(make):
    theirs = make()
    ours = Field(theirs)
    a, b = sage.random_matrix(theirs, 2, 3), sage.random_matrix(theirs, 3, 4)
    assert ours.to_sage() is theirs
    assert ours.matmul(a, b) == a * b and ours.matmul(a, b).base_ring() is theirs
    assert ours.multiply(a[0], a[1]) == a[0].pairwise_product(a[1])
    assert ours.add(list(a[0]), list(a[1])) == a[0] + a[1]
    assert (ours(a[0, 0]) * b[0, 0] + sage.Integer(1)).to_sage() == a[0, 0] * b[0, 0] + 1
    copy = pickle.loads(pickle.dumps(ours))
    assert Field(copy.to_sage()) == ours


def test_another_field_is_refused(rs):
    other = sage.GF(16, "w", modulus=[1, 0, 0, 1, 1])
    for value in [sage.zero_vector(other, 15), [other(0)] * 15, sage.zero_matrix(other, 2, 15)]:
        with pytest.raises(ValueError, match=r"a\^4 \+ a\^3 \+ 1"):
            rs.decoder().decode(value)
    with pytest.raises(TypeError, match="modulo 16"):
        rs.decoder().decode(sage.zero_vector(sage.Zmod(16), 15))
    with pytest.raises(ValueError, match="1/2"):
        rs.encode(sage.vector([sage.QQ("1/2")] * 7))


def test_the_numbers_of_the_preparser():
    Z, R = sage.Integer, sage.RealNumber
    code = Code("rs:q=16,n=15,k=7")
    assert Field(Z(2) ** Z(4)) == code.field and Z(3) * code.divisor == code.divisor * 3
    assert code.encode([Z(1)] * 7).tolist() == code.encode([1] * 7).tolist()
    assert code.random(Z(2), seed=Z(1)).shape == code.field.random((Z(2), Z(15))).shape
    assert code.decoder().decode([Z(0)] * 15, erasures=[Z(3)]).found
    assert code.decoder("gmd").decode(llr=[R("1.5")] * 60).found
    x = Poly.x(code.field)
    assert Z(1) + x ** Z(2) == Poly(Z(16), [Z(1), Z(0), Z(1)])
    results = simulate(code, errors=sage.srange(2, 4), trials=R("1e1"), seed=Z(1))
    assert [row["successes"] for row in results.rows] == [10, 10]
    assert simulate(code, error_probability=sage.QQ("1/10"), trials=Z(5)).rows[0]["trials"] == 5


def test_reed_solomon_codes():
    F = sage.GF(16, "w", modulus=[1, 0, 0, 1, 1])
    for theirs in [
        sage.codes.GeneralizedReedSolomonCode(F.list()[:12], 4, F.list()[2:14]),
        sage.codes.ReedSolomonCode(sage.GF(13), sage.Integer(12), sage.Integer(4)),
    ]:
        ours = Code(theirs)
        assert ours.to_sage() == sage.LinearCode(theirs.generator_matrix())
        sent, received = noisy(theirs, 4)
        assert ours.decoder().decode(received).codewords == sent
        sent, received = noisy(theirs, 5)
        assert sent in ours.decoder(radius=5).list_decode(received)
        channel = sage.channels.ErrorErasureChannel(theirs.ambient_space(), 2, 4)
        assert ours.decoder().decode(*channel(sent)).codewords == sent


@pytest.mark.parametrize("kind", ["EvaluationAGCode", "DifferentialAGCode"])
def test_ag_codes(kind):
    x, y = sage.AffineSpace(sage.GF(9, "b"), 2, "u,v").gens()
    curve = sage.Curve(y**3 + y - x**4)
    places = curve.function_field().places()
    origin, [infinity] = curve(0, 0).place(), curve.places_at_infinity()
    origin, infinity = origin.divisor(), infinity.divisor()
    for G in [12 * infinity, 5 * origin + 8 * infinity, 13 * origin]:
        theirs = getattr(sage.codes, kind)([P for P in places if P not in G.support()], G)
        ours = Code(theirs)
        assert ours.to_sage() == sage.LinearCode(theirs.generator_matrix())
        assert ours.designed_distance == theirs.designed_distance()
        sent, received = noisy(theirs, (theirs.designed_distance() - 1) // 2)
        for name in ["sakata", "voting"]:
            assert ours.decoder(name).decode(received).codewords == sent


def test_an_ag_code_on_a_singular_curve_and_on_the_line():
    K = sage.FunctionField(sage.GF(7), "t")
    t, Y = K.gen(), K["Y"].gen()
    for field in [K, K.extension(Y**2 - (t**7 + 2 * t**3 + t**2) / (t + 1) ** 2, "s")]:
        theirs = sage.codes.EvaluationAGCode(field.places(), field.places(2)[0].divisor(2))
        assert Code(theirs).to_sage() == sage.LinearCode(theirs.generator_matrix())


def test_curves_and_their_functions():
    F = sage.GF(8, "w", modulus=[1, 0, 1, 1])
    x, y, z = sage.ProjectiveSpace(F, 2, "x,y,z").gens()
    u, v = F["u", "v"].gens()
    for theirs in [
        sage.Curve(x**3 * y + y**3 * z + F.gen() * z**3 * x),
        sage.Curve(v**2 + u * v + u**5 + F.gen()),
    ]:
        ours = Curve(theirs)
        places = theirs.function_field().places()
        assert ours.to_sage() is theirs and ours.genus == theirs.genus()
        assert sorted(map(ours.place, places)) == sorted(ours.places())
        D = places[0].divisor(5) + places[-1].divisor(2) - places[3]
        basis = ours.riemann_roch_basis(D)
        assert len(basis) == D.dimension()
        for f in basis:
            assert ours.function(f.to_sage()) == f
            assert ours.divisor(f.to_sage().divisor()) == f.divisor()
        point = theirs.rational_points()[-1]
        assert ours.place(point) == ours.place(point.place())
    assert Curve(v**2 + v + u**3) == Curve(F, "y^2 + y = x^3")
    typed = Curve(Field(9, "x^2 + 1"), "y^2 = x^5 + a*x + 1")
    assert Curve(typed.to_sage()) == typed and typed.to_sage().genus() == 2


def test_polynomial_matrices():
    ring, shift = sage.GF(9, "b")["t"], [0, 3, 1]
    theirs = sage.random_matrix(ring, 3, 3, degree=4)
    ours = PolyMatrix(theirs)
    assert ours.to_sage("t") == theirs and ours.determinant() == Poly(theirs.determinant())
    assert ours.popov_form(shift).to_sage("t") == theirs.popov_form(shifts=shift)
    expected = theirs[:, :1].minimal_approximant_basis(5, shifts=shift, normal_form=True)
    assert ours[:, :1].approximant_basis(5, shift).popov_form(shift).to_sage("t") == expected


def test_round_trips_keep_the_variable_and_the_field():
    z, F = sage.polygen(sage.GF(7), "z"), sage.GF(16, "b")
    theirs = sage.matrix([[z, 1], [z**2, 3]])
    assert PolyMatrix(theirs).popov_form().to_sage() == theirs.popov_form()
    assert Poly(z + 1).to_sage() == z + 1 and Poly(7, [0, 1]) == z and Field(F)(2) == F.gen()
    assert PolyMatrix(sage.matrix(F, [[F.gen(), 1]]))[0, 0] == Field(F)(2)
    with pytest.raises(ValueError, match="may be a label"):
        PolyMatrix(16, sage.matrix(sage.ZZ, [[2, 3]]))


def test_elliptic_and_hyperelliptic_curves():
    z = sage.polygen(sage.GF(7))
    for theirs in [sage.EllipticCurve(sage.GF(7), [1, 1]), sage.HyperellipticCurve(z**5 + z + 3)]:
        ours = Curve(theirs)
        assert sorted(map(ours.place, theirs.rational_points())) == sorted(ours.places())
        x, y = ours.variables
        assert ours.function((y / x).to_sage()) == y / x
