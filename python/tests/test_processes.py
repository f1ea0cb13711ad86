"""Signals, threads and forks."""

import subprocess
import sys
import textwrap
import threading

import numpy as np
import pytest

from agcodes import Code

unix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and fork")


def run(script, directory):
    line = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(line, cwd=directory, text=True, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@unix
@pytest.mark.parametrize(
    "call",
    [
        "code.decoder('gs:s=4,l=8').decode(code.field.random((10**6, 64)))",
        "code.decoder('gs:s=4,l=8').list_decode(code.field.random((10**6, 64)))",
        "Code('hermitian:q=4,m=15').weight_distribution()",
        "Poly(101, Field(101).random(10**5)).factor()",
        "simulate(code, errors=20, trials=1e14)",
        "simulate(code, lambda word: None, errors=20, trials=1e14)",
    ],
)
def test_ctrl_c_ends_a_long_call(call, tmp_path):
    script = f"""
        import signal
        from agcodes import *
        code = Code("hermitian:q=4,m=15")
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(2)
        try:
            {call}
        except KeyboardInterrupt:
            print("stopped", code.decoder().decode([0] * 64).found)
    """
    assert run(script, tmp_path) == ["stopped", "True"]


@unix
def test_an_interrupted_run_keeps_its_counts(tmp_path):
    script = """
        import os, signal, time
        from agcodes import Interrupted, merge, simulate
        signal.signal(signal.SIGINT, signal.default_int_handler)
        calls = []

        def decode(word):
            calls.append(word)
            if len(calls) == 20:
                os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.005)
            return word.symbols

        def run():
            return simulate("rs:q=7,n=7,k=3", decode, errors=0, trials=1000, output="run.jsonl")

        try:
            run()
        except Interrupted as stopped:
            done = stopped.results.rows[0]["trials"]
            print(0 < done < 1000, done == merge("run.jsonl", partial=True).rows[0]["trials"])
        calls += [None] * (1000 - len(calls))
        print(run().rows[0]["successes"], len(calls) == 2000 - done)
    """
    assert run(script, tmp_path) == ["True", "True", "1000", "True"]


@unix
def test_a_forked_process_has_threads_too(tmp_path):
    script = """
        import multiprocessing
        from agcodes import Code, simulate
        code = Code("rs:q=16,n=15,k=7")

        def work(seed):
            found = code.decoder().decode(code.random(500, seed)).found.sum()
            return found + simulate(code, errors=1, trials=100).rows[0]["successes"]

        print(work(0))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(*pool.map(work, [1, 2]))
    """
    assert run(script, tmp_path) == ["600"] * 3


def test_other_threads_run_during_a_batch():
    code = Code("hermitian:q=4,m=15")
    decoder, words = code.decoder("gs:s=2,l=4"), code.field.random((200, 64), seed=1)
    state, seen = ["before"], set()

    def decode():
        state[0] = "during"
        decoder.decode(words)
        state[0] = "after"

    # With so long an interval, this thread runs only while the other has released the GIL.
    interval, thread = sys.getswitchinterval(), threading.Thread(target=decode)
    sys.setswitchinterval(1000)
    try:
        thread.start()
        while thread.is_alive():
            seen.add(state[0])
            thread.join(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert "during" in seen


def test_threads_share_a_decoder(rs):
    decoder, sent, decoded = rs.decoder(), rs.random((4, 50), seed=1), {}

    def decode(i):
        decoded[i] = [decoder.decode(word).codewords for word in rs.corrupt(sent[i], 4)]

    threads = [threading.Thread(target=decode, args=(i,)) for i in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert np.array_equal([decoded[i] for i in range(4)], sent)
