"""Time SageMath on AG codes, Reed-Solomon codes and polynomial matrices.

Run it with a Python that can import Sage (written against SageMath 10.9):

    python sage_timings.py hermitian-64-10/word popov-lattice/gf49 [--limit 220]

It prints one JSON line for each case, in CPU seconds without the import of Sage. A code has the
cases `/word`, the mean time of decoding, and `/first-word`, from nothing to the first decoded
word. A job that outlasts --limit gives the time that it had used, with `"at_least": true`.
Each job runs in a fork of its own, since Sage caches results.
"""

import argparse
import json
import multiprocessing
import random
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import GF, FunctionField, PolynomialRing, codes, matrix, set_random_seed, vector

MOST_WORDS = 20
SECONDS_FOR_WORDS = 5.0

# Sage ships no type information, so its objects are Any.
Equation = Callable[[Any, Any], Any]
# From a received word to the list of codewords found.
Decode = Callable[[Any], list[Any]]


class Job:
    """The work behind one or two cases."""

    def __init__(self, name: str, cases: list[str]) -> None:
        self.name = name
        self.pending = [case for case in cases if job_of(case) == name]
        self.start = time.process_time()

    def restart(self) -> None:
        self.start = time.process_time()

    def elapsed(self) -> float:
        return time.process_time() - self.start

    def report(self, case: str, seconds: float, at_least: bool = False) -> None:
        if case in self.pending:
            self.pending.remove(case)
            print(json.dumps({"case": case, "seconds": seconds, "at_least": at_least}), flush=True)

    def require(self, holds: bool) -> None:
        if not holds:
            sys.exit(f"{self.name}: wrong answer")

    def time_words(self, code: Any, errors: int, decode: Decode) -> None:
        """Decode random codewords with exactly `errors` errors. The set-up ends here."""
        setup = self.elapsed()
        field, generator = code.base_field(), code.generator_matrix()
        nonzero = [a for a in field if a]
        times: list[float] = []
        while len(times) < MOST_WORDS and sum(times) < SECONDS_FOR_WORDS:
            message = [field.random_element() for _ in range(code.dimension())]
            sent = vector(field, message) * generator
            received = vector(field, list(sent))
            for i in random.sample(range(code.length()), errors):
                received[i] += random.choice(nonzero)
            self.restart()
            found = decode(received)
            times.append(self.elapsed())
            self.require(sent in found)
        self.report(f"{self.name}/first-word", setup + times[0])
        # The first word also fills Sage's caches.
        later = times[1:] or times
        self.report(f"{self.name}/word", sum(later) / len(later))


def one_point_code(job: Job, order: int, equation: Equation, m: int) -> None:
    """The code of L(mQ) at all other rational places, decoded at half its designed distance."""
    rational = FunctionField(GF(order, "a"), "x")
    ring = PolynomialRing(rational, "Y")
    curve = rational.extension(equation(rational.gen(), ring.gen()), "y")
    pole = curve.places_infinite(1)[0]
    code = codes.EvaluationAGCode([p for p in curve.places(1) if p != pole], pole.divisor(m))
    decoder = code.decoder("K", pole)
    errors = int(code.designed_distance() - 1) // 2
    job.time_words(code, errors, lambda word: [decoder.decode_to_code(word)])


def hermitian(job: Job, q: int, m: int) -> None:
    one_point_code(job, q * q, lambda x, y: y**q + y - x ** (q + 1), m)


def klein(job: Job) -> None:
    one_point_code(job, 8, lambda x, y: y**3 + x**3 * y + x, 12)


def guruswami_sudan(job: Job, parameters: tuple[int, int], errors: int) -> None:
    field = GF(251)
    a = field.multiplicative_generator()
    code = codes.GeneralizedReedSolomonCode([a**i for i in range(250)], 70)
    decoder = code.decoder("GuruswamiSudan", tau=errors)
    job.require((decoder.multiplicity(), decoder.list_size()) == parameters)
    job.time_words(code, errors, decoder.decode_to_code)


def random_matrix(order: int, columns: int) -> Any:
    """32 rows of polynomials of degree below 100."""
    field = GF(order, "a")
    ring = PolynomialRing(field, "x")
    return matrix(
        ring, 32, columns, lambda i, j: ring([field.random_element() for _ in range(100)])
    )


def time_basis(job: Job, compute: Callable[[], Any]) -> None:
    job.restart()
    basis = compute()
    seconds = job.elapsed()
    job.require(basis.is_weak_popov())
    job.report(job.name, seconds)


def popov_lattice(job: Job, order: int) -> None:
    """A key equation's shape: the identity beside a random column, and a modulus of degree 100."""
    column = random_matrix(order, 1)
    lattice = matrix.identity(column.base_ring(), 32)
    lattice[:, 0] = column
    lattice[0, 0] += column.base_ring().gen() ** 100
    time_basis(job, lattice.weak_popov_form)


def approximant(job: Job, order: int, columns: int) -> None:
    series = random_matrix(order, columns)
    time_basis(job, lambda: series.minimal_approximant_basis(100))


JOBS: dict[str, Callable[[Job], None]] = {
    "hermitian-64-10": partial(hermitian, q=4, m=15),
    "hermitian-125-11": partial(hermitian, q=5, m=20),
    "klein-23-10": klein,
    "rs-250-70/gs-1-2": partial(guruswami_sudan, parameters=(1, 2), errors=97),
    "rs-250-70/gs-4-7": partial(guruswami_sudan, parameters=(4, 7), errors=110),
    **{f"popov-lattice/gf{q}": partial(popov_lattice, order=q) for q in (49, 256)},
    **{
        f"approximant/gf{q}/32x{columns}": partial(approximant, order=q, columns=columns)
        for q in (49, 256)
        for columns in (16, 32)
    },
}


def job_of(case: str) -> str:
    return case.removesuffix("/word").removesuffix("/first-word")


def run(name: str, cases: list[str], limit: float) -> None:
    set_random_seed(1)
    random.seed(1)
    job = Job(name, cases)
    try:
        alarm(limit)
        JOBS[name](job)
    except AlarmInterrupt:
        # An unfinished set-up says nothing about the time of one word.
        for case in (name, f"{name}/first-word"):
            job.report(case, job.elapsed(), at_least=True)
    finally:
        cancel_alarm()


def main() -> int:
    parser = argparse.ArgumentParser(description="Time SageMath on the named cases.")
    parser.add_argument("cases", nargs="+", metavar="CASE")
    parser.add_argument("--limit", type=float, default=220.0, help="wall seconds for one job")
    args = parser.parse_args()
    names = list(dict.fromkeys(map(job_of, args.cases)))
    for name in names:
        if name not in JOBS:
            parser.error(f"no job {name!r}; there are {', '.join(JOBS)}")
    status = 0
    for name in names:
        child = multiprocessing.get_context("fork").Process(
            target=run, args=(name, args.cases, args.limit), daemon=True
        )
        child.start()
        child.join()
        if child.exitcode != 0:
            print(f"{name}: Sage ended with status {child.exitcode}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
