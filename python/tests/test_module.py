import pickle
from math import comb

import numpy as np
import pytest

from agcodes import Module


def zero_conditions(module, word, s):
    """The conditions of Guruswami and Sudan."""
    n, size = module.code.n, len(module.twists)
    conditions = module.conditions(word, module.least_degree(n * comb(s + 1, 2)))
    for b in range(s):
        conditions.vanish_on_word(s - b, [(t, comb(t, b), t - b) for t in range(b, size)])
    return conditions


@pytest.mark.parametrize("solver", ["auto", "interpolants", "mulders-storjohann"])
def test_guruswami_sudan(hermitian, solver):
    module = Module(hermitian, [-t * hermitian.divisor for t in range(4)], solver=solver)
    module = pickle.loads(pickle.dumps(module))
    built_in = hermitian.decoder("gs:s=2,l=3")
    for sent in hermitian.random(3, seed=1):
        word = hermitian.corrupt(sent, built_in.radius, seed=2)
        roots = zero_conditions(module, word, 2).least().roots()
        assert np.array_equal(roots[0], sent)
        assert np.array_equal(roots, built_in.list_decode(word))


def test_the_key_equation_finds_the_error_locator(rs):
    code = rs.curve.code(rs.divisor, rs.places, multipliers=range(1, 16))
    sent, module = code.random(seed=1), Module(code, [0, code.divisor], pivot=0)
    word = code.corrupt(sent, 4, seed=2)
    whole, single = module.conditions(word, 4), module.conditions(word, 4)
    whole.vanish_on_word(1, [(0, -1, 1), (1, 1, 0)])
    for position, value in enumerate(single.values):
        single.vanish(position, 1, [-code.field(value), 1])
    least = whole.least()
    assert least.functions == single.least().functions and least.degree == 4
    assert ((least.functions[0].values(code.places) == 0) == (word != sent)).all()
    assert (least.quotient(1, 0) == sent).all()

    matrix, shift, x_weight = whole.explicit_basis()
    assert matrix.determinant().degree == code.n
    [locator, _] = matrix.weak_popov_form(shift, x_weight)[0]
    points = [place.coordinates[0] for place in code.places]
    assert ((locator(points) == 0) == (word != sent)).all()
    assert whole.basis()[0].degree == 4 and len(whole.basis()) == 2


def test_an_interleaved_word(rs):
    sent = rs.random(2, seed=1)
    module = Module(rs, [0, rs.divisor, rs.divisor], pivot=0)

    def decode(errors):
        conditions = module.conditions(rs.corrupt(sent, errors, interleave=2, seed=2), 5)
        conditions.vanish_on_word(1, [(0, -1, (1, 0)), (1, 1, (0, 0))])
        conditions.vanish_on_word(1, [(0, -1, (0, 1)), (2, 1, (0, 0))])
        return conditions.least().quotient(range(1, 3), 0)

    assert (decode(5) == sent).all() and decode(8) is None
