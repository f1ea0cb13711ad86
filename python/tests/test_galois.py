import numpy as np
import pytest

from agcodes import Code, Field, Poly

galois = pytest.importorskip("galois")


def GF(*arguments, **keywords):
    """A field whose arithmetic is not compiled, which would take longer than these tests."""
    return galois.GF(*arguments, compile="python-calculate", **keywords)


def test_fields_have_the_same_labels():
    for theirs in [GF(7), GF(27), GF(256), GF(256, irreducible_poly=0x11B)]:
        ours = Field(theirs)
        a, b = theirs.Random((2, 30), seed=1)
        assert ours.to_galois() is theirs
        assert type(ours.multiply(a, b)) is theirs and (ours.multiply(a, b) == a * b).all()
        assert (ours.to_galois(ours.add(ours.array(a), ours.array(b))) == a + b).all()
        assert ours(a[0]) * b[0] == int(a[0] * b[0])


@pytest.mark.parametrize(
    "make",
    [
        lambda: galois.ReedSolomon(15, 9, field=GF(16)),
        lambda: galois.ReedSolomon(5, 3, field=GF(16), c=2),
        lambda: galois.ReedSolomon(15, 9, field=GF(16, irreducible_poly=0b11111), c=0),
        lambda: galois.ReedSolomon(12, 6, field=GF(13), alpha=6),
        lambda: galois.BCH(15, 7, field=GF(2), extension_field=GF(16)),
        lambda: galois.BCH(13, 4, field=GF(3), extension_field=GF(27)),
    ],
)
def test_their_codes_are_ours(make):
    theirs = make()
    ours, messages = Code(theirs), theirs.field.Random((5, theirs.k), seed=1)
    sent = theirs.encode(messages)
    assert (ours.encode(messages, systematic=True) == sent).all()
    received = ours.corrupt(sent, theirs.t, seed=2)
    result = ours.decoder().decode(received)
    assert type(received) is type(result.codewords) is theirs.field
    assert (result.codewords == sent).all() and (result.messages(systematic=True) == messages).all()
    assert (ours.decoder().decode(list(received), erasures=[]).codewords == sent).all()


def test_another_field_is_refused(rs):
    other = GF(16, irreducible_poly="x^4 + x^3 + 1")
    word = other.Zeros(15)
    for value in [word, [word, word], list(word)]:
        with pytest.raises(ValueError, match=r"a\^4 \+ a\^3 \+ 1"):
            rs.decoder().decode(value, erasures=np.eye(15, dtype=bool)[0])
    with pytest.raises(ValueError, match=r"GF\(4\)"):
        rs.encode(GF(4).Zeros(7))


def test_polynomials():
    theirs = galois.Poly([5, 0, 3, 1], field=GF(16))
    ours = Poly(theirs)
    assert ours.coefficients.tolist() == [1, 3, 0, 5]
    assert (ours * theirs).to_galois() == theirs**2 and (ours - ours).to_galois() == 0


def test_masked_arrays_and_equality(rs):
    theirs, mask = galois.GF(16), np.arange(15) < 6
    word = np.ma.array(theirs(mask * 5), mask=mask)
    assert not rs.decoder().decode(word).codewords.any()
    with pytest.raises(ValueError, match="256"):
        Code("rs:q=256,n=20,k=15").encode(np.ma.array(theirs.Zeros(15)))
    assert rs.field(3) == theirs(3) and rs.field(3) != galois.GF(8)(3)
