"""The results of simulations, and their figures."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._numbers import Labels, integer, shown
from .received import Received

if TYPE_CHECKING:
    from .simulation import _Plan


class Results:
    """The counts of a simulation. They print as the command's table."""

    complete: bool
    """Whether every setting has met its stopping rule."""

    def __init__(self, texts: tuple[str, str, str, bool], plan: _Plan | None = None) -> None:
        self._texts = texts
        self._plan = plan
        self.complete = texts[3]

    @functools.cached_property
    def rows(self) -> list[dict[str, Any]]:
        """A dictionary for each code, setting and decoder, with the keys of `simulate --json`."""
        return [json.loads(line) for line in self.to_json_lines().split("\n") if line]

    def to_json_lines(self) -> str:
        """What `simulate --json` prints, which `merge` and the command read."""
        return self._texts[0]

    def to_csv(self) -> str:
        """What `simulate --csv` prints."""
        return self._texts[2]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the JSON lines to a new file."""
        with Path(path).open("x", encoding="utf-8", newline="") as file:
            file.write(self.to_json_lines())

    def plot(self, measure: str | None = None, title: str | None = None) -> Figure:
        """The figure of these results; see `plot`."""
        return plot(self, measure=measure, title=title)

    def replay(self, row: dict[str, Any], trial: int) -> tuple[Labels, Received]:
        """The sent and the received word of a trial of one of the `rows`.

        It needs the results as `simulate` returned them, not merged or unpickled ones.

        >>> from agcodes import Code, simulate
        >>> code = Code("hermitian:q=4,m=15")
        >>> results = simulate(code, ["basic"], errors=26, trials=10)
        >>> [row] = results.rows
        >>> sent, received = results.replay(row, row["failed_trials"][0])
        >>> int((sent != received.symbols).sum()), code.decoder("basic").list_decode(received)
        (26, [])
        """
        if self._plan is None:
            raise ValueError("only the results that simulate returned can replay their trials")
        runs = [own for own in self.rows if "definition" in own]
        codes = [index for index, own in enumerate(runs) if own["run"] == row["run"]]
        if not codes:
            raise ValueError(f"the run {row['run']} is not among these results")
        names = list(dict.fromkeys(own["channel"] for own in self.rows if own["run"] == row["run"]))
        setting = runs[codes[0]]["definition"]["channels"][names.index(row["channel"])]
        return self._plan.replay(codes[0], list(map(tuple, setting)), integer(trial, "trial"))

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (self._texts,)

    def __repr__(self) -> str:
        return self._texts[1].rstrip()


class Figure:
    """A plot of error rates. A notebook shows it."""

    def __init__(self, native: _native.Figure) -> None:
        self._native = native

    def to_svg(self) -> str:
        """The figure as SVG."""
        return self._native.to_svg()

    def to_png(self) -> bytes:
        """The figure as PNG."""
        return self._native.to_png()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure as SVG or PNG, by the file's name."""
        self._native.save(os.fspath(path))

    _repr_svg_ = to_svg

    def __repr__(self) -> str:
        return "<figure of error rates>"


def merge(*parts: Any, partial: bool = False) -> Results:
    """The results of the undivided run, from those of its shards or from their files.

    This is also how one file of results is read. With `partial`, shards may be missing or
    unfinished.

    >>> from agcodes import simulate
    >>> shards = [simulate("rs:q=16,n=15,k=7", errors=5, shard=(i, 3)) for i in range(3)]
    >>> merge(shards).rows[0]["trials"]
    1000
    """
    return Results(_native.merge(_sources(parts), partial))


def plot(*parts: Any, measure: str | None = None, title: str | None = None) -> Figure:
    """One figure of the results of any runs, or of their files.

    `measure` is the rate: `"failure"`, `"frame"`, `"symbol"` or `"bit"`.
    """
    return Figure(_native.Figure(_sources(parts), measure, title))


def _sources(parts: tuple[Any, ...]) -> list[tuple[str, str] | str]:
    if len(parts) == 1 and isinstance(parts[0], Iterable) and not isinstance(parts[0], str):
        parts = tuple(parts[0])
    sources: list[tuple[str, str] | str] = []
    for index, part in enumerate(parts):
        if isinstance(part, Results):
            sources.append((f"part {index}", part.to_json_lines()))
        elif isinstance(part, str | os.PathLike):
            sources.append(os.fspath(part))
        else:
            raise TypeError(f"expected results or the path of their file, not {shown(part)}")
    return sources
