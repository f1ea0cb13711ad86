"""What users pass, rightly and wrongly."""

import re

import numpy as np
import pytest

from agcodes import Channel, Code, Curve, Field, Module, Poly, PolyMatrix, Received, merge, simulate


@pytest.mark.parametrize(
    "dtype", ["i1", "u1", "i2", ">u2", "i4", ">i4", "u4", "i8", "u8", "f4", "O"]
)
def test_any_dtype_and_layout(rs, dtype):
    sent = rs.random(12, seed=1)
    words = rs.corrupt(sent, 3, seed=2).astype(dtype)
    wide = np.repeat(np.repeat(words, 2, axis=0), 3, axis=1)
    for array in [words, np.asfortranarray(words), wide[::2, ::3], words[::-1].copy()[::-1]]:
        array.flags.writeable = False
        assert (rs.decoder().decode(array).codewords == sent).all()
        assert (rs.decoder().decode(array[3]).codewords == sent[3]).all()
        assert (array == words).all()


def test_other_containers(rs):
    word = rs.random(seed=1)
    unaligned = np.frombuffer(b"\0" + word.astype("i8").tobytes(), "i8", offset=1)
    elements = [rs.field(label) for label in word]
    for value in [word.tolist(), tuple(word), iter(word), bytes(word), unaligned, elements]:
        assert (rs.decoder().decode(value).codewords == word).all()
    assert rs.contains(np.broadcast_to(word, (9, 15))).all()
    large = Field(2**61 - 1)
    assert large.array([2**61 - 2, np.int8(1), 2.0]).tolist() == [2**61 - 2, 1, 2]


def test_inputs_stay_as_they_were(rs):
    words = rs.corrupt(rs.random(20, seed=1), 2, seed=2)
    mask, llr = np.eye(20, 15, dtype=bool), rs.transmit(words, ebn0=5, seed=3).llr
    before = [array.copy() for array in (words, mask, llr)]
    for result in [
        rs.decoder().decode(words),
        rs.decoder().decode(words, mask),
        rs.decoder("gmd").decode(llr=llr, erasures=mask),
    ]:
        assert not np.shares_memory(result.codewords, words)
    rs.corrupt(words, 3)
    assert all(map(np.array_equal, before, (words, mask, llr)))


def word(value, dtype=None):
    return np.array([0] * 14 + [value], dtype)


def conditions(code):
    return Module(code, [0, code.divisor]).conditions(word(0), 4)


FAULTS = [
    (lambda c: c.decoder().decode(word(16)), ValueError, "not 16 at index [14]"),
    (lambda c: c.decoder().decode(word(256)), ValueError, "256"),
    (lambda c: c.decoder().decode(word(-1, "i1")), ValueError, "-1"),
    (lambda c: c.decoder().decode(word(2**64 - 1, "u8")), ValueError, str(2**64 - 1)),
    (lambda c: c.decoder().decode([0] * 14 + [10**30]), ValueError, str(10**30)),
    (lambda c: c.decoder().decode(word(1.5)), ValueError, "1.5 at index [14]"),
    (lambda c: c.decoder().decode([0] * 14 + [2.5]), ValueError, "2.5"),
    (lambda c: c.decoder().decode(word(np.nan)), ValueError, "nan"),
    (lambda c: c.decoder().decode(word(np.inf)), ValueError, "inf"),
    (lambda c: c.decoder().decode(word(1j)), TypeError, "complex128"),
    (lambda c: c.decoder().decode(word(1, bool)), TypeError, "bool"),
    (lambda c: c.decoder().decode(word("1")), TypeError, "<U"),
    (lambda c: c.decoder().decode("0 1 2"), TypeError, "0 1 2"),
    (lambda c: c.decoder().decode([0] * 14 + [None]), TypeError, "None"),
    (lambda c: c.decoder().decode(), TypeError, "exactly one"),
    (lambda c: c.decoder().decode(3), ValueError, "() does not fit"),
    (lambda c: c.decoder().decode(np.zeros((15, 4), int)), ValueError, "(15, 4)"),
    (lambda c: c.decoder().decode([[0] * 15, [0] * 14]), ValueError, "(14,) and (15,)"),
    (lambda c: c.decoder().decode([Field(4)(1)] * 15), ValueError, "GF(4)"),
    (lambda c: c.decoder().decode(Received(4, word(0))), ValueError, "GF(4)"),
    (lambda c: c.decoder().decode(word(0), [15]), ValueError, "15"),
    (lambda c: c.decoder().decode(word(0), [-1]), ValueError, "-1"),
    (lambda c: c.decoder().decode(word(0), [0, 1, 0, 0]), ValueError, "[0, 1, 0, 0]"),
    (lambda c: c.decoder().decode(word(0), np.ones(14, bool)), ValueError, "(14,)"),
    (lambda c: c.decoder().decode(word(0), np.ones((2, 15), bool)), ValueError, "(2, 15)"),
    (lambda c: c.decoder().decode(llr=np.ones(59)), ValueError, "(59,)"),
    (lambda c: c.decoder().decode(llr=np.full(60, np.nan)), ValueError, "nan"),
    (lambda c: c.decoder().decode(likelihoods=-np.ones((15, 16))), ValueError, "-1.0"),
    (lambda c: c.decoder().decode(likelihoods=np.zeros((15, 16))), ValueError, "position 0"),
    (lambda c: c.decoder().decode(likelihoods=np.ones((16, 15))), ValueError, "(16, 15)"),
    (lambda c: c.decoder("gmd").decode(word(0)), ValueError, "likelihoods"),
    (lambda c: c.decoder(interleave=2).decode(word(0)), ValueError, "(2, 15)"),
    (lambda c: c.decoder().trace([word(0)] * 2), ValueError, "not 2"),
    (lambda c: c.decoder("sakkata"), ValueError, "sakata"),
    (lambda c: c.decoder(radius=-1), ValueError, "-1"),
    (lambda c: c.decoder(radius=2.5), ValueError, "2.5"),
    (lambda c: c.decoder(interleave=0), ValueError, "not 0"),
    (lambda c: c.decoder(reducer="fast"), ValueError, "fast"),
    (lambda c: c.encode(word(0)), ValueError, "(7,)"),
    (lambda c: c.encode(np.ma.array([1] * 7, mask=[0] * 6 + [1])), ValueError, "[6]"),
    (lambda c: c.message([word(0)] * 11 + [word(1)]), ValueError, "word 11"),
    (lambda c: c.syndrome(Received(16, word(0), erasures=[2])), ValueError, "[2]"),
    (lambda c: c.corrupt(word(0), 16), ValueError, "16"),
    (lambda c: c.transmit(word(0), error_probability=1.5), ValueError, "1.5"),
    (lambda c: c.transmit(word(0), ebn0=float("nan")), ValueError, "NaN"),
    (lambda c: Code("rs:q=7,n=7,k=3").transmit([0] * 7, ebn0=3), ValueError, "GF(7)"),
    (lambda c: Code("rs:q=6,n=5,k=2"), ValueError, "6"),
    (lambda c: Code(5), TypeError, "5"),
    (lambda c: Code("bch:q=2,n=7,k=4").dual(), ValueError, "subcode"),
    (lambda c: Field(16, "x^4 + 1"), ValueError, "reducible"),
    (lambda c: Field(2**70), ValueError, str(2**70)),
    (lambda c: Field(2**61 - 1).array(np.array([2.0**60])), ValueError, "exact"),
    (lambda c: Field(7).matmul(np.ones((2, 3)), np.ones((2, 3))), ValueError, "2x3"),
    (lambda c: Curve(7, "y^2 = x^2"), ValueError, "reducible"),
    (lambda c: Curve(7, 3), TypeError, "3"),
    (lambda c: Curve(7, "y^2 = x^3 + 1").place(1, 1), ValueError, "(1"),
    (lambda c: 10**30 * c.curve.infinity, ValueError, str(10**30)),
    (lambda c: (2**32 * c.curve.infinity).basis(), ValueError, str(2**32 + 1)),
    (lambda c: c.curve.variables[0] ** 10**12, ValueError, str(10**12)),
    (lambda c: c.curve.function(0).divisor(), ValueError, "zero"),
    (lambda c: Poly.x(7) ** 10**12, ValueError, str(10**12)),
    (lambda c: Poly.x(7) + Poly.x(5), ValueError, "GF(5)"),
    (lambda c: Poly(7, []).roots(), ValueError, "zero"),
    (lambda c: Poly.interpolate(7, [3, 3], [1, 2]), ValueError, "3"),
    (lambda c: PolyMatrix(7, [[1, 2], [1]]), ValueError, "row 1"),
    (lambda c: PolyMatrix(7, [[1, 2]]).determinant(), ValueError, "1x2"),
    (lambda c: PolyMatrix(7, [[1, 2]]) @ PolyMatrix(7, [[1, 2]]), ValueError, "1x2"),
    (lambda c: PolyMatrix(7, [[1, 2]]).popov_form([0]), ValueError, "2 columns"),
    (lambda c: PolyMatrix(7, [[1, 2]]).popov_form(x_weight=0), ValueError, "not 0"),
    (lambda c: PolyMatrix(7, [[1]]).approximant_basis(10**15), ValueError, str(10**15)),
    (lambda c: Module(c, []), ValueError, "twist"),
    (lambda c: Module(c, [0], pivot=3), ValueError, "3"),
    (lambda c: Module(Code("bch:q=2,n=7,k=4"), [0]), ValueError, "subcode"),
    (lambda c: conditions(c).vanish_on_word(1, [(2, 1, 0)]), ValueError, "2"),
    (lambda c: conditions(c).vanish_on_word(10**15, [(0, 1, 0)]), ValueError, "limit"),
    (lambda c: conditions(c).vanish(15, 1, [1, 1]), ValueError, "15"),
    (lambda c: conditions(c).least().quotient(7, 0), ValueError, "7"),
    (lambda c: conditions(c).least().quotient(1, 9), ValueError, "9"),
    (lambda c: conditions(c).least().quotient(range(0), 0), ValueError, "0"),
    (lambda c: simulate(c), ValueError, "channel"),
    (lambda c: simulate(c, errors=2.5), ValueError, "2.5"),
    (lambda c: simulate(c, errors=range(10**12)), ValueError, "10000"),
    (lambda c: simulate(c, errors=2, ebn0=3), ValueError, "ebn0"),
    (lambda c: simulate(c, errors=2, trials=0), ValueError, "not 0"),
    (lambda c: simulate(c, [3], errors=2), TypeError, "3"),
    (lambda c: simulate(c, "gmd", errors=2), ValueError, "soft"),
    (lambda c: simulate(c, errors=2, shard=(3, 3)), ValueError, "3"),
    (lambda c: simulate(c, lambda w: [1, 2], errors=2), ValueError, "(2,)"),
    (lambda c: simulate(c, lambda w: word(16), errors=2), ValueError, "16"),
    (lambda c: simulate(c, Code("rs:q=16,n=15,k=5").decoder(), errors=2), ValueError, "k=5"),
    (lambda c: simulate(c, channels=Channel(lambda w, _, t: w[t:], t=1)), ValueError, "(14,)"),
    (lambda c: simulate(c, channels=[Channel(max, t=t) for t in (1, 2, 1)]), ValueError, "repeats"),
    (lambda c: merge(simulate(c, errors=1, trials=4, shard=(0, 2))), ValueError, "1/2"),
]


@pytest.mark.parametrize(
    ("call", "kind", "text"), FAULTS, ids=lambda x: x if type(x) is str else ""
)
def test_a_fault_is_named(rs, call, kind, text):
    with pytest.raises(kind, match=re.escape(text)):
        call(rs)


def test_messages_are_those_of_the_command(command):
    with pytest.raises(ValueError) as raised:
        Code("hermitian:q=4,m=15").decoder("euclid")
    message = command("decode", "hermitian:q=4,m=15", "--decoder=euclid", status=2)
    assert message == f"error: {raised.value}\n"
