import itertools
import pickle

import numpy as np
import pytest

from agcodes import Field, Poly, PolyMatrix

ORDERS = [2, 9, 256, 257, 2**16, 2**31 - 1, 2**32, 2**61 - 1]
REDUCERS = ["auto", "mulders-storjohann", "alekhnovich", "gjv", "zhou-labahn"]


def random_matrix(field, shape, degree, seed):
    return PolyMatrix(field, field.random((*shape, degree + 1), seed))


@pytest.mark.parametrize("order", ORDERS)
def test_arrays_agree_with_elements(order):
    field = Field(order)
    a, b = field.random((2, 20), seed=1)
    b[b == 0] = 1
    assert a.dtype == field.add(a, b).dtype == field.dtype
    for method, operator in [
        (field.add, "__add__"),
        (field.subtract, "__sub__"),
        (field.multiply, "__mul__"),
        (field.divide, "__truediv__"),
    ]:
        expected = [int(getattr(field(x), operator)(field(y))) for x, y in zip(a, b, strict=True)]
        assert method(a, b).tolist() == expected
    assert (field.multiply(field.divide(a, b), b) == a).all()
    assert (field.power(a, order**3) == a).all()
    assert not field.add(a, field.negative(a)).any()


def test_prime_fields_are_the_integers_modulo_p():
    field = Field(13)
    a, b = field.random((4, 6), seed=1).astype(int), field.random((6, 3), seed=2).astype(int)
    assert (field.matmul(a, b) == a @ b % 13).all()
    assert (field.matmul(a, b[:, 0]) == a @ b[:, 0] % 13).all()
    assert (field.subtract(a, a[0]) == (a - a[0]) % 13).all()
    kernel = field.null_space(a)
    assert len(kernel) == 6 - field.rank(a) == 2
    assert not (a @ kernel.T.astype(int) % 13).any()
    assert (field.row_reduce(a)[:, :4] == np.eye(4)).all()


def test_the_modulus_decides_products():
    conway, aes = Field(256), Field(256, modulus=0x11B)
    assert aes.multiply(0x57, 0x83) == 0xC1
    assert conway != aes == Field("2^8", "x^8 + x^4 + x^3 + x + 1")
    assert aes.primitive_element == 3 and aes(5).log() == 2
    with pytest.raises(ValueError, match=r"a\^8 \+ a\^4 \+ a\^3 \+ a \+ 1"):
        conway(1) + aes(1)


def test_a_label_is_not_taken_for_a_multiple_of_one():
    field = Field(16)
    word = field.array([6, 1])
    assert 6 * field(1) == 0 and word[1] * field(5) == 5
    with pytest.raises(TypeError, match=r"field\(6\)"):
        word[0] * field(1)
    with pytest.raises(ValueError, match=r"\[6\]"):
        PolyMatrix(field, [[6]])


def test_division_by_zero():
    field = Field(9)
    for divide in [
        lambda: field(1) / 0,
        lambda: 1 / field(0),
        lambda: field.divide([1, 2], [1, 0]),
        lambda: Poly.x(field) // 0,
    ]:
        with pytest.raises(ZeroDivisionError):
            divide()
    assert field(0) ** 0 == 1 and field(0) ** 8 == 0


@pytest.mark.parametrize("order", [16, 101, 2**61 - 1])
def test_polynomials(order):
    field = Field(order)
    f, g = Poly(field, field.random(12, seed=1)), Poly(field, field.random(6, seed=2))
    quotient, remainder = divmod(f, g)
    assert quotient * g + remainder == f and remainder.degree < g.degree
    gcd, s, t = (f * g).xgcd(g * g)
    assert s * f * g + t * g * g == gcd and not gcd % g
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
    points = np.arange(14)
    assert Poly.interpolate(field, points, f(points)) == f
    assert Poly.from_roots(field, [3, 3, 5]).roots() == [(3, 2), (5, 1)]
    product = Poly(field, f.coefficients[-1:])
    for factor, count in f.factor():
        product *= factor**count
    assert product == f


def test_many_points_give_the_values_of_single_ones():
    f = Poly(101, Field(101).random(50, seed=1))
    for points in [np.arange(60), np.arange(60) // 2]:
        assert f(points).tolist() == [f(point) for point in points]


@pytest.mark.parametrize("shape", [(3, 3), (4, 2), (2, 4)])
def test_normal_forms(shape):
    matrix = random_matrix(Field(9), shape, 4, seed=3)
    shift = [3, -2, 0, 7][: shape[1]]
    popov, unimodular = matrix.popov_form(shift, 2, transformation=True)
    assert unimodular @ matrix == popov and unimodular.determinant().degree == 0
    for reducer in REDUCERS:
        weak = matrix.weak_popov_form(shift, 2, reducer=reducer)
        pivots = [term[1] for term in weak.leading_terms(shift, 2) if term]
        assert weak.shape == shape and len(set(pivots)) == len(pivots) == matrix.rank()
        assert matrix.popov_form(shift, 2, reducer=reducer) == weak.popov_form(shift, 2) == popov
    hermite = matrix.hermite_form()
    assert not any(hermite[i, j] for i in range(shape[0]) for j in range(min(i, shape[1])))
    assert hermite.popov_form(shift, 2) == popov


def test_approximant_and_kernel_bases():
    matrix, x = random_matrix(Field(7), (4, 2), 5, seed=4), Poly.x(7)
    basis = matrix.approximant_basis(6, [0, 1, 2, 3])
    assert not any(entry % x**6 for row in basis @ matrix for entry in row)
    assert basis.determinant().degree == 12
    kernel = matrix.kernel_basis()
    assert kernel.shape == (2, 4) and (kernel @ matrix).degree == -1


def test_matrix_arithmetic():
    field, x = Field(5), Poly.x(5)
    a, b = random_matrix(field, (2, 3), 2, seed=1), random_matrix(field, (3, 2), 2, seed=2)
    for i, j in itertools.product(range(2), repeat=2):
        assert (a @ b)[i, j] == sum(f * g for f, g in zip(a[i], b[:, j], strict=True))
    assert (a @ b).T == b.T * a.T
    assert x * a - a * (x - 1) == PolyMatrix.identity(field, 2) @ a == a + a + -a
    assert a[:, 1:].shape == (2, 2) and a[:0].T.shape == (3, 0)


def test_pickles():
    field = Field(16, modulus="x^4 + x^3 + 1")
    values = [field, Field(7), field(7), Poly(field, [1, 9]), random_matrix(field, (2, 1), 2, 0)]
    for value in values:
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value and hash(copy) == hash(value)
