import functools
import json
import pickle
import xml.etree.ElementTree
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from agcodes import Channel, Received, merge, plot, simulate


def outcomes(rows):
    return [(row["successes"], row["failures"], row["failed_trials"]) for row in rows]


def flip(codeword, rng, errors, erasures=0):
    positions = rng.permutation(len(codeword))
    codeword[positions[:errors]] ^= 1
    return Received(16, codeword, erasures=set(positions[errors : errors + erasures]))


@pytest.mark.parametrize(
    ("keywords", "options"),
    [
        ({"errors": range(4, 7), "erasures": [0, 1]}, "--errors 4..6 --erasures 0,1"),
        ({"error_probability": 0.3, "max_failures": 5}, "--error-probability .3 --max-failures 5"),
        ({"ebn0": np.arange(3, 4.1, 0.5)}, "--ebn0 3..4:0.5"),
        (
            {"errors": 5, "interleave": 2, "reducer": "gjv"},
            "--errors 5 --interleave 2 --reducer gjv",
        ),
    ],
)
def test_rows_are_those_of_the_command(command, counts, keywords, options):
    results = simulate("rs:q=16,n=15,k=5..7:2", ["euclid", "power"], trials=20, seed=3, **keywords)
    line = f"simulate rs:q=16,n=15,k=5..7:2 --decoder euclid power --trials 20 --seed 3 {options}"
    shown = command(*line.split(), "--json")
    assert counts(results.rows) == counts(map(json.loads, shown.splitlines()))


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("gs:s=1,l=2", {"errors": [3, 5], "erasures": 1}),
        ("gmd", {"ebn0": 2}),
        ("power", {"errors": [5, 6], "interleave": 2}),
    ],
)
def test_python_decoders_get_the_same_words(rs, name, keywords):
    built = rs.decoder(name, interleave=keywords.get("interleave", 1))
    decoders = {"name": name, "object": built, "function": built.list_decode}
    rows = simulate(rs, decoders, trials=30, **keywords).rows
    assert outcomes(rows[0::3]) == outcomes(rows[1::3]) == outcomes(rows[2::3])
    assert any(row["successes"] for row in rows) and any(row["failed_trials"] for row in rows)


def test_a_python_decoder_may_call_long_and_parallel_jobs(rs):
    decoder = rs.decoder()

    def decode(word):
        rs.information_set()
        return decoder.decode(np.tile(word, (200, 1))).codewords[-1]

    assert simulate(rs, decode, errors=4, trials=8).rows[0]["successes"] == 8


def test_a_python_channel(rs, counts):
    channels = [Channel(flip, errors=3, erasures=2), Channel(flip, errors=3, erasures=3)]
    results = simulate(rs, channels=channels, trials=40, threads=2)
    assert [row["successes"] for row in results.rows] == [40, 0]
    assert counts(results.rows) == counts(
        simulate(rs, channels=channels, trials=40, threads=1).rows
    )
    (sent, received), (_, other) = (results.replay(results.rows[1], trial) for trial in (5, 6))
    assert received.erasures.sum() == 3 and (received.erasures != other.erasures).any()
    assert ((received.symbols != sent) & ~received.erasures).sum() == 3


def test_a_python_channel_with_likelihoods():
    def doubtful(codeword, rng, wrong):
        likelihoods = np.eye(7)[codeword] + 0.01
        likelihoods[range(wrong), (codeword[:wrong] + 1) % 7] = 1.1
        return Received(7, likelihoods=likelihoods)

    def second_best(word):
        return np.r_[word.log_likelihoods.argsort()[:4, -2], word[4:]]

    decoders, channel = ["euclid", "gmd", second_best], Channel(doubtful, wrong=4)
    rows = simulate("rs:q=7,n=7,k=3", decoders, channels=channel, trials=9).rows
    assert [row["successes"] for row in rows] == [0, 9, 9]


def test_exceptions_come_through(rs):
    def broken(*_, **__):
        raise LookupError("mine")

    for keywords in [{"decoders": broken, "errors": 1}, {"channels": Channel(broken, t=1)}]:
        with pytest.raises(LookupError, match="mine") as raised:
            simulate(rs, **keywords)
        assert raised.traceback[-1].name == "broken"


def test_shards_merge_to_the_undivided_run(rs, counts, tmp_path, command):
    run = functools.partial(simulate, rs, ["euclid", "sudan"], errors=[4, 5], trials=50)
    whole = run()
    parts = [run(shard=(i, 3), output=tmp_path / "part-{shard}.jsonl") for i in range(3)]
    assert counts(merge(pickle.loads(pickle.dumps(parts))).rows) == counts(whole.rows)
    assert counts(merge(tmp_path.glob("*.jsonl")).rows) == counts(whole.rows)
    assert not merge(*parts[1:], partial=True).complete
    with ThreadPoolExecutor(2) as executor:
        assert counts(run(client=executor, shards=4).rows) == counts(whole.rows)
    whole.save(tmp_path / "whole")
    assert command("merge", tmp_path / "whole", "--csv") == whole.to_csv()
    with pytest.raises(FileExistsError):
        parts[0].save(tmp_path / "whole")


def test_shards_on_dask(rs, counts):
    distributed = pytest.importorskip("dask.distributed")
    decoder = rs.decoder("sudan")

    def first_two_wrong(codeword, rng, most):
        codeword[:2] ^= rng.integers(1, most, 2, dtype=codeword.dtype)
        return codeword

    decoders = {"name": "euclid", "object": decoder, "function": lambda word: decoder.decode(word)}
    run = functools.partial(
        simulate, rs, decoders, errors=5, channels=Channel(first_two_wrong, most=4), trials=60
    )
    with distributed.Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        for keywords in [{}, {"max_failures": 5}]:
            assert counts(run(client=client, shards=3, **keywords).rows) == counts(
                run(**keywords).rows
            )


def test_a_run_resumes_unless_its_function_changed(rs, counts, tmp_path):
    calls = []

    def decoder(shift):
        def decode(word):
            calls.append(word)
            return word.symbols ^ shift

        return decode

    run = functools.partial(simulate, rs, errors=0, trials=10, output=tmp_path / "run.jsonl")
    first = run(decoder(0))
    assert len(calls) == first.rows[0]["successes"] == 10
    assert counts(run(decoder(0)).rows) == counts(first.rows) and len(calls) == 10
    with pytest.raises(ValueError, match="left as it is"):
        run(decoder(1))


def test_failures_are_saved_and_replayed(rs, tmp_path):
    results = simulate(rs, errors=5, trials=3, save_failures=tmp_path / "failed.txt")
    words = rs.read_words(tmp_path / "failed.txt")
    assert np.array_equal(words, [results.replay(results.rows[0], i)[1].symbols for i in range(3)])
    soft = simulate(["hermitian:q=2,m=4", rs], "gmd", ebn0=[0, 1], trials=20)
    sent, received = soft.replay(soft.rows[3], soft.rows[3]["failed_trials"][0])
    assert (rs.decoder("gmd").decode(received).codewords != sent).any()


def test_progress(rs, capsys):
    reports = []
    simulate(rs, errors=[1, 2], trials=30, progress=lambda *pair: reports.append(pair))
    assert reports[-1] == (60, 60) and not capsys.readouterr().err
    simulate(rs, errors=1, trials=30, progress=True)
    assert "trials" in capsys.readouterr().err


def test_figures(rs, tmp_path):
    runs = [simulate(rs, {name: "euclid"}, ebn0=[2, 4], trials=30) for name in ("<one>", "two")]
    figure = plot(runs, measure="bit", title="A & B")
    text = "".join(xml.etree.ElementTree.fromstring(figure._repr_svg_()).itertext())
    assert all(part in text for part in ("<one>", "two", "A & B"))
    figure.save(tmp_path / "figure.png")
    assert (tmp_path / "figure.png").read_bytes() == figure.to_png()


class Switch:
    def __init__(self, code, is_on):
        self.decoder, self.is_on, self.calls = code.decoder(), is_on, 0

    def decode(self, word):
        self.calls += 1
        return self.decoder.decode(word) if self.is_on else None


def test_a_changed_object_is_not_resumed_but_a_counter_may_run(rs, tmp_path):
    switch, keywords = Switch(rs, True), {"errors": 2, "trials": 20, "output": tmp_path / "run"}
    for _ in range(2):
        assert simulate(rs, switch.decode, **keywords).rows[0]["successes"] == 20
    with pytest.raises(ValueError, match="digest"):
        simulate(rs, Switch(rs, False).decode, **keywords)


def test_a_cached_helper_is_part_of_the_digest(rs, tmp_path):
    def decoder(answer):
        names, text = {}, f"@functools.cache\ndef f(): return {answer}\ndef g(word): return f()"
        exec(f"import functools\n{text}", names)
        return names["g"]

    keywords = {"errors": 2, "trials": 5, "output": tmp_path / "run"}
    simulate(rs, decoder(None), **keywords)
    with pytest.raises(ValueError, match="digest"):
        simulate(rs, decoder([0] * 15), **keywords)


def test_saved_soft_and_interleaved_failures_are_read_back(rs, tmp_path):
    path = tmp_path / "failures"
    results = simulate(rs, ebn0=0, interleave=2, trials=5, save_failures=path)
    words, row = rs.read_words(path, llr=True, interleave=2), results.rows[0]
    assert words.shape == (len(row["failed_trials"]), 2, 15)
    assert (words[0].llr == results.replay(row, row["failed_trials"][0])[1].llr).all()
