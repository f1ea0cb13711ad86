"""The progress bar of long calls."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

Report: TypeAlias = Callable[[int, int], object]
"""Is told the work done and the work in all, several times a second."""

_SHARE = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}"


@contextlib.contextmanager
def progress_bar(progress: Any, unit: str | None) -> Iterator[Report | None]:
    """The caller's own function, or a bar: for `None`, only where somebody is likely to watch."""
    if callable(progress):
        yield progress
        return
    is_watched = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()
    if not (is_watched if progress is None else progress):
        yield None
        return
    from tqdm import tqdm

    delay, layout = 0 if progress else 1, None if unit else _SHARE
    with tqdm(unit=f" {unit}", unit_scale=True, bar_format=layout, delay=delay, leave=False) as bar:

        def report(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield report
