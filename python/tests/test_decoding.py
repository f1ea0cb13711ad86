import json
import pickle

import numpy as np
import pytest

from agcodes import Code, Element, Received, codes

CODES = [
    "hermitian:q=3,m=9",
    "hermitian:q=3,m=18,dual=true",
    "hermitian:q=3,improved=5",
    "norm-trace:q=2,r=3,m=20",
    "bch:q=2,n=31,t=3",
    "goppa:q=2,m=5,t=3",
    "rs:q=257,n=12,k=4",
    "rs:q=65537,n=12,k=4",
    "rs:q=4294967296,n=9,k=3",
    "rs:q=2305843009213693951,n=9,k=3",
]


def lines(array):
    return "".join(" ".join(map(str, row)) + "\n" for row in array.tolist())


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("count", [(), (3,), (2, 20)])
def test_round_trip_at_the_radius(name, count):
    code = Code(name)
    decoder, messages = code.decoder(), code.field.random((*count, code.k), seed=1)
    assert decoder.radius == code.info()["radius"] > 0
    for systematic in (False, True):
        sent = code.encode(messages, systematic)
        result = decoder.decode(code.corrupt(sent, decoder.radius, seed=2))
        assert result.codewords.dtype == code.field.dtype and result.found.shape == count
        assert result.found.all() and np.all(result.distances == decoder.radius)
        assert np.array_equal(result.codewords, sent)
        assert np.array_equal(result.messages(systematic), messages)


def test_every_decoder_reaches_its_radius(hermitian):
    sent, rows = hermitian.random(4, seed=1), hermitian.decoders()
    assert len(rows) >= 8
    for row in rows:
        decoder = hermitian.decoder(row["decoder"])
        assert (decoder.radius, decoder.probable_radius) == (row["radius"], row["probable_radius"])
        assert (
            decoder.decode(hermitian.corrupt(sent, row["radius"], seed=2)).codewords == sent
        ).all()


@pytest.mark.parametrize("radius", [None, 2])
def test_a_batch_is_its_single_words(rs, radius):
    decoder, sent = rs.decoder(radius=radius), rs.random(301, seed=1)
    words = np.array([rs.corrupt(word, i % 8, seed=i) for i, word in enumerate(sent)])
    batch, singles = decoder.decode(words), [decoder.decode(word) for word in words]
    assert batch.distances.tolist() == [single.distances for single in singles]
    assert np.array_equal(batch.codewords, [single.codewords for single in singles])
    assert batch.distances.max() == (radius or 4) and not batch.found.all()
    assert (batch.codewords[~batch.found] == words[~batch.found]).all()
    assert not batch.messages()[~batch.found].any()
    assert np.array_equal(rs.syndrome(words), [rs.syndrome(word) for word in words])
    assert rs.contains(words).tolist() == [i % 8 == 0 for i in range(301)]


def test_words_are_those_of_the_command(hermitian, command):
    sent = hermitian.random(5, seed=1)
    words = hermitian.corrupt(sent, 10, seed=7)
    assert lines(words) == command(
        "corrupt", hermitian.name, "--errors=10", "--seed=7", text=lines(sent)
    )
    shown = command("decode", hermitian.name, "--radius=10", "--json", text=lines(words))
    expected = [[c["codeword"] for c in json.loads(line)["candidates"]] for line in shown.split()]
    lists = hermitian.decoder(radius=10).list_decode(words)
    assert [[codeword.tolist() for codeword in own] for own in lists] == expected


def test_matrices_and_bounds(hermitian):
    G, H, field = hermitian.generator_matrix(), hermitian.parity_check_matrix(), hermitian.field
    messages = field.random((9, 7), seed=1)
    assert (field.matmul(messages, G) == hermitian.encode(messages)).all()
    assert field.rank(H) == 20 and not field.matmul(G, H.T).any()
    golay = Code("bch:q=2,n=23,k=12")
    assert (golay.designed_distance, golay.minimum_distance()) == (5, 7)
    assert golay.weight_distribution()[7:9] == [253, 506]
    assert golay.generator_polynomial().degree == 11
    assert Code("suzuki:q=8,m=26,dual=true").order_bound == 6
    assert [code.n for code in codes("rs:q=16,n=5..7,k=3")] == [5, 6, 7]


def test_erasures_in_every_form(rs):
    sent, positions = rs.random(3, seed=1), [0, 1, 4, 5, 9, 12, 13, 14]
    mask = np.isin(np.arange(15), positions)
    for words, erasures in [
        (sent ^ mask, mask),
        (sent ^ mask, np.tile(mask, (3, 1))),
        (sent ^ mask, mask.astype(int)),
        (sent ^ mask, positions),
        (sent ^ mask, set(positions)),
        (np.where(mask, -1, sent.astype(int)), mask),
        (np.where(mask, np.nan, sent), mask),
        (np.ma.array(sent ^ mask, mask=np.tile(mask, (3, 1))), None),
        (Received(16, sent ^ mask, erasures=mask), None),
    ]:
        result = rs.decoder().decode(words, erasures=erasures)
        assert (result.codewords == sent).all() and not result.distances.any()
    assert rs.decoder().decode(sent, erasures=[]).found.all()


def test_each_word_has_its_own_erasures(hermitian):
    sent = hermitian.random(30, seed=1)
    received = hermitian.transmit(sent, errors=4, erasures=9, seed=2)
    assert (received.erasures.sum(axis=1) == 9).all() and (
        received.erasures[0] != received.erasures[1]
    ).any()
    assert (hermitian.decoder().decode(received).codewords == sent).all()
    assert (hermitian.decoder().decode(received[7]).codewords == sent[7]).all()


def test_soft_words(rs):
    sent = rs.random(40, seed=1)
    received = rs.transmit(sent, ebn0=3, seed=2)
    assert (Received(16, llr=received.llr).symbols == received.symbols).all()

    def successes(name, **word):
        return (rs.decoder(name).decode(**word).codewords == sent).all(axis=1)

    hard = successes(None, words=received.symbols)
    assert (successes(None, llr=received.llr) == hard).all()
    bits = (np.arange(16)[:, None] >> np.arange(4)) & 1
    likelihoods = np.exp(-received.llr.reshape(40, 15, 4) @ bits.T)
    for name in ["gmd", "chase:bits=4", "kv:l=4"]:
        assert successes(name, words=received).sum() > hard.sum()
    assert (successes("gmd", likelihoods=likelihoods) == successes("gmd", llr=received.llr)).all()


def test_likelihoods_over_an_odd_field():
    code = Code("rs:q=7,n=7,k=3")
    sent = code.random(seed=1)
    likelihoods = np.eye(7)[sent] + 1e-3
    likelihoods[range(4), (sent[:4] + 1) % 7] = 1.1
    assert (code.decoder("gmd").decode(likelihoods=likelihoods).codewords == sent).all()


def test_interleaved_rows_help_each_other(rs):
    sent = rs.random((10, 3), seed=1)
    words = rs.corrupt(sent, 5, interleave=3, seed=2)
    assert ((words != sent).any(axis=1).sum(axis=1) == 5).all()
    together = rs.decoder("power", interleave=3).decode(words)
    assert (together.codewords == sent).all() and together.distances.tolist() == [5] * 10
    assert together.messages().shape == (10, 3, 7)
    assert not rs.decoder(interleave=3).decode(words).found.any()
    [codeword] = rs.decoder("power", interleave=3).list_decode(words[0])
    assert (codeword == sent[0]).all()


def test_a_trace_holds_the_syndromes():
    code = Code("rs:q=16,n=15,k=11,b=1")
    word = np.zeros(15, int)
    word[3] = 1
    step = code.decoder("berlekamp-massey").trace(word)[0]
    [syndromes] = step.values.values()
    assert step.name == "syndromes" and isinstance(syndromes[0], Element)
    assert syndromes[1] / syndromes[0] == code.field.generator**3


def test_files(tmp_path):
    (tmp_path / "code.toml").write_text('field = 8\ncurve = "line"\ndivisor = "2*inf"\n')
    (tmp_path / "words.txt").write_text("# two words\n1 1 1 ? 1 1 1 a\n[a, a, a, a, 0, a, a, a]\n")
    code = Code(tmp_path / "code.toml")
    (tmp_path / "code.toml").unlink()
    result = pickle.loads(pickle.dumps(code.decoder())).decode(
        code.read_words(tmp_path / "words.txt")
    )
    assert result.codewords.tolist() == [[1] * 8, [2] * 8]
    with pytest.raises(FileNotFoundError):
        code.read_words(tmp_path / "absent.txt")


def test_pickles(rs):
    decoder = rs.decoder("power:l=1", interleave=2, radius=5, reducer="alekhnovich")
    received = rs.transmit(rs.random((6, 2), seed=1), errors=4, erasures=1, interleave=2, seed=2)
    result = decoder.decode(received)
    code, decoder, received, copy = pickle.loads(pickle.dumps((rs, decoder, received, result)))
    assert code == rs and result.found.any()
    assert (decoder.decode(received).codewords == result.codewords).all()
    assert (copy.messages() == result.messages()).all()


def test_no_words_and_no_dimension(rs):
    assert rs.encode(np.zeros((0, 7), int)).shape == (0, 15)
    assert rs.decoder().decode(np.zeros((0, 15), int)).found.shape == (0,)
    assert rs.transmit(np.zeros((0, 15), int), errors=1).shape == (0, 15)
    whole, zero = Code("rs:q=7,n=7,k=7"), Code("hermitian:q=2,m=20,dual=true")
    assert whole.contains(whole.random(20)).all() and zero.minimum_distance() is None
    assert not zero.encode(np.zeros((20, 0), int)).any()
    assert zero.contains(zero.random(20)).all()


def test_lists_of_received_words_keep_their_erasures_and_likelihoods(rs):
    sent, rng = rs.random(3, seed=1), np.random.default_rng(1)
    for name, noise in [(None, {"erasures": 8}), ("gmd", {"ebn0": 7})]:
        words = [rs.transmit(word, seed=rng, **noise) for word in sent]
        assert (rs.decoder(name).decode(words).codewords == sent).all()


def test_masks_are_never_dropped(rs):
    ratios, mask = np.where(np.arange(60) < 24, -9.0, 2.0), np.arange(15) < 6
    with pytest.raises(ValueError, match="masked"):
        rs.decoder("gmd").decode(llr=np.ma.array(ratios, mask=ratios < 0))
    assert not rs.decoder().decode(mask * 5, erasures=np.nonzero(mask)).codewords.any()


def test_the_radius_is_no_more_than_was_asked_for(rs):
    assert rs.decoder("gs:s=2,l=3", radius=2).radius == 2
