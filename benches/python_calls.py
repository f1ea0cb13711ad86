"""What calling from Python costs beside Rust, and what it gains beside `galois`.

    pip install . galois
    cargo build --release -p agcodes-benches --bin python_baseline
    python benches/python_calls.py target/release/python_baseline

All run on one thread. A figure is the least CPU time of several rounds, in which the contestants
take turns.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import agcodes

ROUNDS = 15
SINGLES = 2000
RS = "rs:q=256,n=255,k=223,b=1,order=high"
CASES = [
    (RS, 16, 20_000),
    (RS, 0, 20_000),
    ("hermitian:q=4,m=15", 24, 20_000),
    ("hermitian:q=4,m=15", 0, 20_000),
    ("hermitian:q=8,m=64", 223, 200),
]


def timed(job: Callable[[], object], count: int) -> Callable[[], float]:
    """The job as a contestant, which gives its CPU seconds for each of `count` words."""

    def run() -> float:
        start = time.process_time()
        job()
        return (time.process_time() - start) / count

    return run


def each(function: Callable[[Any], object], words: Any) -> Callable[[], float]:
    """The contestant that takes the words one by one."""
    singles = list(words)

    def job() -> None:
        for word in singles:
            function(word)

    return timed(job, len(singles))


def race(*contestants: Callable[[], float], rounds: int = ROUNDS) -> list[float]:
    """The least time of each, in microseconds."""
    times = [[contestant() for contestant in contestants] for _ in range(rounds)]
    return [1e6 * min(own) for own in zip(*times, strict=True)]


def beside_rust(baseline: str, name: str, errors: int, count: int, path: Path) -> str:
    """One row of the table."""
    code = agcodes.Code(name)
    decoder, sent = code.decoder(), code.random(count, seed=1)
    words = code.corrupt(sent, errors, seed=2)
    assert (decoder.decode(words).codewords == sent).all()
    words.tofile(path)
    pipe = subprocess.PIPE
    with subprocess.Popen([baseline, name, path], stdin=pipe, stdout=pipe, text=True) as process:

        def rust(job: str) -> Callable[[], float]:
            def run() -> float:
                assert process.stdin and process.stdout
                print(job, file=process.stdin, flush=True)
                return float(process.stdout.readline())

            return run

        batch, rows, columns, single, alone = race(
            timed(lambda: decoder.decode(words), count),
            rust("rows"),
            rust("columns"),
            each(decoder.decode, words[:SINGLES]),
            rust("single"),
        )
    return (
        f"| `{name}` | {errors} | {batch:.3f} | {batch / rows:.2f} | {batch / columns:.2f} "
        f"| {single:.2f} | {single - alone:.2f} |"
    )


def beside_galois() -> str:
    """RS(255, 223) with 16 errors, from arrays of `galois` and back to them."""
    import galois

    theirs = galois.ReedSolomon(255, 223)
    code = agcodes.Code(theirs)
    decoder, sent = code.decoder(), theirs.encode(theirs.field.Random((1000, 223), seed=1))
    words = code.corrupt(sent, 16, seed=2)
    # This is their warm-up too.
    assert (theirs.decode(words[:20], output="codeword") == sent[:20]).all()
    assert (decoder.decode(words).codewords == sent).all()
    batch, their_batch, single, their_single = race(
        timed(lambda: decoder.decode(words).codewords, len(words)),
        timed(lambda: theirs.decode(words, output="codeword"), len(words)),
        each(lambda word: decoder.decode(word).codewords, words),
        each(lambda word: theirs.decode(word, output="codeword"), words[:50]),
        rounds=3,
    )
    return (
        f"galois {galois.__version__} takes {their_batch:.0f} µs for a word in a batch, "
        f"{their_batch / batch:.0f} times ours, and {their_single:.0f} µs for a single word, "
        f"{their_single / single:.0f} times ours."
    )


def main() -> None:
    """Print the table, and the comparison with `galois`."""
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    os.environ.update(RAYON_NUM_THREADS="1", NUMBA_NUM_THREADS="1")
    print("| Code | Errors | In a batch, µs | Over Rust | Over Rust on columns ", end="")
    print("| Single, µs | Added, µs |\n|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            print(beside_rust(sys.argv[1], *case, Path(folder, "words")), flush=True)
    print(f"\n{beside_galois()}")


if __name__ == "__main__":
    main()
