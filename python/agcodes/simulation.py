"""Failure rates on random words, with built-in decoders and channels or with your own."""

from __future__ import annotations

import dataclasses
import functools
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._fingerprint import fingerprint
from ._noise import Noise, noises
from ._numbers import Labels, integer, real, shown
from ._progress import Report, progress_bar
from .code import Code, codes
from .decoder import Decoded, Decoder
from .field import Field
from .received import Parts, Received
from .results import Results, merge


class Channel:
    """A channel of your own at one setting, for the `channels` of `simulate`.

    `function(codeword, rng, **setting)` returns the word that arrives, as labels or a `Received`.
    It may change `codeword`, and must draw from the NumPy generator `rng` alone. The setting is one
    number or more, which name the channel in the results.

    >>> def burst(codeword, rng, length):
    ...     start = rng.integers(len(codeword) - length + 1)
    ...     codeword[start : start + length] ^= 1
    ...     return codeword
    >>> channels = [Channel(burst, length=length) for length in (4, 5)]
    >>> [row["successes"] for row in simulate("rs:q=16,n=15,k=7", channels=channels).rows]
    [1000, 0]
    """

    def __init__(self, function: Callable[..., Any], /, **setting: Any) -> None:
        if not callable(function):
            raise TypeError(f"a channel must be a function, not {shown(function)}")
        if not setting:
            raise TypeError("a channel needs a number that names it, as in Channel(f, length=5)")
        self.function = function
        self.setting = setting
        self._numbers = [(name, real(value, name)) for name, value in setting.items()]

    def _transmit(self, field: Field, codeword: Labels, seed: int) -> Parts:
        shape = codeword.shape
        arrived = self.function(codeword, np.random.default_rng(seed), **self.setting)
        if arrived is None:
            raise TypeError(f"{self} returned None in place of a word")
        word = Received._of(field, arrived)
        if word.shape != shape:
            raise ValueError(f"{self} turned the shape {shape} into {word.shape}")
        return word._parts()

    def __repr__(self) -> str:
        setting = "".join(f", {name}={value}" for name, value in self.setting.items())
        return f"Channel({_name(self.function)}{setting})"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a simulation. Its `results` are the counts so far."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.results = results


def simulate(
    code: Any,
    decoders: Any = None,
    *,
    errors: Any = None,
    error_probability: Any = None,
    erasures: Any = None,
    erasure_probability: Any = None,
    ebn0: Any = None,
    channels: Channel | Iterable[Channel] = (),
    interleave: int = 1,
    trials: int | float = 1000,
    max_failures: int | float | None = None,
    seed: int = 0,
    reducer: str = "auto",
    keep_failures: int | None = None,
    output: str | os.PathLike[str] | None = None,
    save_failures: str | os.PathLike[str] | None = None,
    shard: tuple[int, int] | str | None = None,
    client: Any = None,
    shards: int | None = None,
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Results:
    """Give every decoder the same random words, for each code and each setting of the channel.

    The keywords are the options of the command's `simulate`, and give the same counts. A sweep is
    any iterable of numbers. With `output`, the run is saved as it goes and resumes from there.

    `code` is a `Code`, a name, a sweep such as `"hermitian:q=4,m=10..20"`, or a list of those.

    `decoders` is a list, or a dictionary from the names in the results. Each is a name, a
    `Decoder`, or a function that takes a `Received` and returns a codeword, a list of codewords
    with the best first, or `None`. Such functions, and `channels`, are for one code.

    `shard=(i, count)` runs one share of the trials, for `merge`. With a `client` of Dask or an
    executor of `concurrent.futures`, the run is split into `shards`, sent there and merged.

    `progress` is a bar on a terminal and in a notebook. `True` and `False` force it, and a function
    is called with the trials done and expected. Ctrl-C raises `Interrupted`, or with a client
    cancels the shards that have not begun.

    >>> code = Code("hermitian:q=4,m=15")
    >>> results = simulate(code, ["sakata", "power:l=2"], errors=[24, 26], trials=50)
    >>> [(row["decoder"], row["errors"], row["failure_rate"]) for row in results.rows]
    [('sakata', 24, 0.0), ('power:l=2', 24, 0.0), ('sakata', 26, 1.0), ('power:l=2', 26, 0.0)]
    """
    plan = _Plan(
        codes=_codes(code),
        decoders=_decoders(decoders),
        noises=noises(errors, error_probability, erasures, erasure_probability, ebn0, interleave),
        channels=list(channels) if isinstance(channels, Iterable) else [channels],
        depth=integer(interleave, "interleave", 1),
        reducer=reducer,
        seed=integer(seed, "seed", below=2**64),
        trials=integer(trials, "trials", 1),
        max_failures=_optional(max_failures, "max_failures", 1),
        keep_failures=_optional(keep_failures, "keep_failures", 0),
        threads=_optional(threads, "threads", 1),
        output=None if output is None else os.fspath(output),
        save_failures=None if save_failures is None else os.fspath(save_failures),
    )
    if client is None and shards is not None:
        raise ValueError(f"shards={shown(shards)} needs a client to run them")
    if client is not None and shard is not None:
        raise ValueError(f"a client runs all shards, so shard={shown(shard)} cannot be given")
    with progress_bar(progress, "trials" if client is None else "shards") as report:
        if client is None:
            return plan.run(_shard(shard), report)
        return _run_on(client, plan, _optional(shards, "shards", 1), report)


@dataclasses.dataclass
class _Plan:
    """All that a run needs. It pickles, so that another process can run a shard."""

    codes: list[Code]
    decoders: list[tuple[str, Any]]
    noises: list[Noise]
    channels: list[Channel]
    depth: int
    reducer: str
    seed: int
    trials: int
    max_failures: int | None
    keep_failures: int | None
    threads: int | None
    output: str | None
    save_failures: str | None
    note: str = ""

    def __post_init__(self) -> None:
        if not self.noises and not self.channels:
            raise ValueError("name a channel: errors, erasures, their probabilities, or ebn0")
        settings: set[tuple[tuple[str, float], ...]] = set()
        for channel in self.channels:
            if not isinstance(channel, Channel):
                raise TypeError(f"expected a Channel, not {shown(channel)}")
            setting = tuple(channel._numbers)
            if setting in settings:
                raise ValueError(f"{channel} repeats a setting; add a number that tells them apart")
            settings.add(setting)
        built = [own for _, own in self.decoders if not isinstance(own, str)]
        if len(self.codes) > 1 and (built or self.channels):
            raise ValueError(
                f"{shown([*built, *self.channels][0])} is for one code, not {len(self.codes)}: "
                "simulate each, and plot them together"
            )
        for own in built:
            if isinstance(own, Decoder) and (own.code, own.interleave) != (
                self.codes[0],
                self.depth,
            ):
                raise ValueError(f"{own} is not for {self.codes[0]} with interleave={self.depth}")
        # Results of a function that has been edited since must neither be resumed nor merged.
        renamed = [own for name, own in self.decoders if name != own]
        if renamed or self.channels:
            digest = fingerprint([renamed, [channel.function for channel in self.channels]])
            self.note = f"Python decoders and channels with the digest {digest}"

    def experiment(self, output: str | None) -> _native.Experiment:
        limits = (self.trials, self.max_failures, self.keep_failures)
        experiment = _native.Experiment(
            self.noises, self.depth, self.reducer, self.note, self.seed, limits
        )
        for code in self.codes:
            for channel in self.channels:
                transmit = functools.partial(channel._transmit, code.field)
                experiment.add_channel(code._native, channel._numbers, transmit)
            entrants = [(name, _entrant(code.field, name, own)) for name, own in self.decoders]
            experiment.add_code(code._native, entrants, output)
        return experiment

    def run(self, shard: tuple[int, int], report: Report | None = None) -> Results:
        output, failures = (
            path and path.replace("{shard}", str(shard[0]))
            for path in (self.output, self.save_failures)
        )
        texts, stopped = self.experiment(output).run(
            shard, self.threads, (output, failures), report
        )
        results = Results(texts, self)
        if stopped is not None:
            raise Interrupted(results) if isinstance(stopped, KeyboardInterrupt) else stopped
        return results

    def replay(self, code: int, setting: list[Any], trial: int) -> tuple[Labels, Received]:
        sent, parts = self._for_replays.replay(code, setting, trial)
        return sent, Received._wrap(self.codes[code].field, parts)

    @functools.cached_property
    def _for_replays(self) -> _native.Experiment:
        return self.experiment(None)


def _run_on(client: Any, plan: _Plan, count: int | None, report: Report | None) -> Results:
    if not hasattr(client, "submit"):
        raise TypeError(f"expected a Dask client or an executor, not {shown(client)}")
    is_dask = hasattr(client, "nthreads")
    count = count or (len(client.nthreads()) if is_dask else os.cpu_count()) or 1
    for path in (plan.output, plan.save_failures):
        if path is not None and "{shard}" not in path:
            raise ValueError(f"each shard needs a file of its own: put {{shard}} in {path}")
    # Dask would otherwise answer from an earlier run, and write no files.
    options = {"pure": False} if is_dask else {}
    futures = [client.submit(plan.run, (index, count), **options) for index in range(count)]
    parts: list[Results] = []
    try:
        for future in futures:
            if report is not None:
                report(len(parts), count)
            parts.append(future.result())
    finally:
        for future in futures:
            future.cancel()
    return Results(merge(parts)._texts, plan)


def _optional(value: Any, name: str, least: int) -> int | None:
    return None if value is None else integer(value, name, least)


def _shard(shard: Any) -> tuple[int, int]:
    if isinstance(shard, str):
        return _native.shard(shard)
    if shard is not None and (not isinstance(shard, tuple | list) or len(shard) != 2):
        raise TypeError(f"shard must be (index, count), 'I/N' or 'auto', not {shown(shard)}")
    index, count = shard or (0, 1)
    return integer(index, "a shard's index"), integer(count, "the count of shards", 1)


def _codes(value: Any) -> list[Code]:
    if isinstance(value, list | tuple):
        return [code for item in value for code in _codes(item)]
    return codes(value) if isinstance(value, str | os.PathLike) else [Code(value)]


def _decoders(value: Any) -> list[tuple[str, Any]]:
    if value is None:
        return []
    if isinstance(value, Mapping):
        pairs = [(str(name), own) for name, own in value.items()]
    else:
        items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        pairs = [(_name(own), own.strip() if isinstance(own, str) else own) for own in items]
    for _, own in pairs:
        if not isinstance(own, str) and not callable(own):
            raise TypeError(f"a decoder must be a name, a Decoder or a function, not {shown(own)}")
    return pairs


def _name(value: Any) -> str:
    if isinstance(value, functools.partial):
        return _name(value.func)
    if isinstance(value, Decoder):
        return value.name
    if isinstance(value, str):
        return value.strip()
    return getattr(value, "__name__", type(value).__name__)


def _entrant(field: Field, name: str, decoder: Any) -> Any:
    if isinstance(decoder, str):
        return decoder
    if isinstance(decoder, Decoder) and decoder._limit is None:
        return decoder._native
    function = decoder.list_decode if isinstance(decoder, Decoder) else decoder

    def candidates(parts: Parts) -> Labels:
        shape, answer = parts[0].shape, function(Received._wrap(field, parts))
        if isinstance(answer, Decoded):
            answer = answer.codewords if answer.found else None
        found = field.array([] if answer is None else answer)
        if found.size and shape not in (found.shape, found.shape[1:]):
            raise ValueError(f"{name} answered a word of the shape {shape} with {found.shape}")
        return found

    return candidates
