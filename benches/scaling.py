"""Time and peak memory of decoding against the length, for each reducer.

Runs the `agcodes` command once for each code, decoder and reducer, on one thread. Prints
Markdown tables with the slopes of log time against log n, and draws the Hermitian figure.
"""

import argparse
import json
import math
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure

REDUCERS = ("auto", "mulders-storjohann", "demand-driven", "alekhnovich", "gjv", "zhou-labahn")
DECODERS = ("power:l=2", "gs:s=1,l=2")
SERIES = (4, 8, 16, 32, 64)
ODD = (25, 49)
REFUSED = 2
BATCHES = 3
# Mulders-Storjohann's exponent, by which the next size's time is foreseen.
GROWTH = 7 / 3
# The kernels of GF(625) and GF(2401) are about this much slower than those of GF(256).
ODD_COST = 8


@dataclass(frozen=True)
class Point:
    """One measurement."""

    length: int
    seconds: float
    megabytes: float


def peak_megabytes(child: subprocess.Popen[bytes]) -> float:
    """Waits for the child, and watches its peak in Linux's /proc.

    The usage that wait4 reports would count this interpreter's memory too.
    """
    peak = 0
    while child.poll() is None:
        if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text()):
            peak = int(found[1])
        time.sleep(0.02)
    return peak / 1024


@dataclass(frozen=True)
class Runner:
    """Runs the command."""

    binary: Path
    seconds: float

    def once(self, arguments: list[str], trials: int) -> tuple[float, float] | None:
        """Mean seconds a word and peak megabytes, or None if the request is refused."""
        command = [str(self.binary), "simulate", *arguments, "--trials", str(trials)]
        with tempfile.TemporaryFile() as output:
            child = subprocess.Popen([*command, "--threads", "1", "--json"], stdout=output)
            megabytes = peak_megabytes(child)
            if child.returncode == REFUSED:
                return None
            output.seek(0)
            row = json.load(output)
        if row["successes"] < 0.9 * trials:
            raise SystemExit(f"{' '.join(command)}: only {row['successes']} words were decoded")
        return row["decode_seconds"], megabytes

    def measure(self, length: int, arguments: list[str]) -> Point | None:
        """One word, and then the best of several batches if they fit the time."""
        result = self.once(arguments, 1)
        if result and result[0] < self.seconds:
            trials = max(1, int(self.seconds / BATCHES / result[0]))
            result = min(filter(None, (self.once(arguments, trials) for _ in range(BATCHES))))
        return Point(length, *result) if result else None


def hermitian(q: int, decoder: str, reducer: str) -> list[str]:
    """The code with m = n/8, at three errors below the probable radius of both decoders."""
    n = q**3
    errors = 2 * (n - 1) // 3 - n // 8 - 3
    code = f"hermitian:q={q},m={n // 8}"
    return [code, "--decoder", decoder, "--reducer", reducer, "--errors", str(errors)]


def line(runner: Runner, decoder: str, reducer: str, sizes: list[int], limit: float) -> list[Point]:
    """A reducer's points, as far as a word should take less than `limit` seconds."""
    points: list[Point] = []
    for q in sizes:
        even = [point for point in points if point.length % 2 == 0]
        foreseen = even[-1].seconds * (q**3 / even[-1].length) ** GROWTH if even else 0
        if reducer != "auto" and foreseen * (ODD_COST if q in ODD else 1) > limit:
            continue
        point = runner.measure(q**3, hermitian(q, decoder, reducer))
        if point is None:
            break
        points.append(point)
    return points


def duration(seconds: float) -> str:
    """Three digits and a unit."""
    unit, scale = ("s", 1.0) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


def slope(low: Point, high: Point) -> str:
    """The exponent of the time in the length."""
    return f"{math.log(high.seconds / low.seconds) / math.log(high.length / low.length):.2f}"


def hermitian_table(lines: dict[tuple[str, str], list[Point]], sizes: list[int]) -> Iterator[str]:
    """The times, and the slope between the last two even sizes."""
    yield "| Decoder | Reducer | " + " | ".join(f"q = {q}" for q in sizes) + " | Last slope |"
    yield "|---" * (len(sizes) + 3) + "|"
    for (decoder, reducer), points in lines.items():
        times = {point.length: duration(point.seconds) for point in points}
        cells = [times.get(q**3, "") for q in sizes]
        even = [point for point in points if point.length % 2 == 0]
        last = slope(*even[-2:]) if len(even) > 1 else ""
        yield f"| `{decoder}` | `{reducer}` | {' | '.join(cells)} | {last} |"
    for (decoder, reducer), points in lines.items():
        if reducer == "auto":
            cells = [f"{point.megabytes:.0f} MB" for point in points]
            yield f"| `{decoder}` | `auto`, peak memory | {' | '.join(cells)} | |"


def reed_solomon_table(runner: Runner) -> Iterator[str]:
    """Rate one half at half the distance."""
    yield "| Field | Decoder | n = 4,096 | n = 65,536 | Slope |"
    yield "|---" * 5 + "|"
    for order in (65537, 65536):
        for decoder in ("auto", "power:l=1", "gs:s=1,l=1"):
            points = []
            for n in (4096, 65536):
                code = f"rs:q={order},n={n},k={n // 2}"
                point = runner.measure(n, [code, "--decoder", decoder, "--errors", str(n // 4)])
                if point is None:
                    raise SystemExit(f"{decoder} refused {code}")
                points.append(point)
            times = " | ".join(duration(point.seconds) for point in points)
            yield f"| GF({order}) | `{decoder}` | {times} | {slope(*points)} |"


def draw(lines: dict[tuple[str, str], list[Point]], path: Path) -> None:
    """Time above and memory below, one column for each decoder, for even q."""
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "agcodes"})
    figure = Figure(figsize=(8, 6.5), layout="constrained")
    axes = figure.subplots(2, 2, sharex=True, sharey="row", squeeze=False)
    for (decoder, reducer), all_points in lines.items():
        points = [point for point in all_points if point.length % 2 == 0]
        column, index = DECODERS.index(decoder), REDUCERS.index(reducer)
        for row, values in enumerate(([p.seconds for p in points], [p.megabytes for p in points])):
            style = f"C{index}{'os^vDx'[index]}-"
            axes[row, column].loglog([p.length for p in points], values, style, label=reducer)
            axes[row, column].grid(visible=True, alpha=0.3)
        axes[0, column].set_title(decoder)
        axes[1, column].set_xlabel("length n")
    axes[0, 0].set_ylabel("seconds a word")
    axes[1, 0].set_ylabel("peak memory of the process, MB")
    axes[1, 0].legend()
    figure.savefig(path, metadata={"Date": None})


def main() -> None:
    """Measure, print and draw."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/release/agcodes"))
    parser.add_argument("--plot", type=Path, default=Path("target/scaling.svg"))
    parser.add_argument("--largest", type=int, default=64, help="the largest q")
    parser.add_argument("--seconds", type=float, default=1, help="time to spend on a quick case")
    parser.add_argument("--limit", type=float, default=30, help="skip words that would take longer")
    args = parser.parse_args()
    runner = Runner(args.bin, args.seconds)
    sizes = sorted(q for q in SERIES + ODD if q <= args.largest)
    lines = {
        (decoder, reducer): points
        for decoder in DECODERS
        for reducer in REDUCERS
        if (reducer != "demand-driven" or decoder.startswith("power"))
        and (points := line(runner, decoder, reducer, sizes, args.limit))
    }
    print(*hermitian_table(lines, sizes), "", sep="\n", flush=True)
    draw(lines, args.plot)
    print(*reed_solomon_table(runner), sep="\n")


if __name__ == "__main__":
    main()
