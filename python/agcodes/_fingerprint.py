"""A digest that changes when a user's function does, and is the same in the next session."""

import functools
import hashlib
import numbers
import types
from collections.abc import Iterator
from typing import Any

import numpy as np


def fingerprint(value: Any) -> str:
    """The digest of functions, of the constants they see, and of their module's helpers they call.

    Lists, dictionaries and arrays in a function's scope are left out, since it may count in them.
    """
    digest = hashlib.sha256()
    for part in _parts(value, set(), is_argument=True):
        digest.update(part if isinstance(part, bytes) else f"{part}\n".encode())
    return digest.hexdigest()[:16]


def _parts(value: Any, seen: set[int], is_argument: bool = False) -> Iterator[str | bytes]:
    if value is None or isinstance(value, numbers.Number | str | bytes | range):
        yield repr(value)
    elif isinstance(value, tuple) or is_argument and isinstance(value, list):
        for item in value:
            yield from _parts(item, seen, is_argument)
    elif is_argument and isinstance(value, np.ndarray):
        yield repr(value.tolist())
    elif isinstance(value, types.CodeType):
        yield value.co_code
        yield from _parts((value.co_names, value.co_consts), seen)
    elif id(value) not in seen:
        seen.add(id(value))
        yield from _object_parts(value, seen)


def _object_parts(value: Any, seen: set[int]) -> Iterator[str | bytes]:
    if isinstance(value, functools.partial):
        arguments = (value.func, value.args, sorted(value.keywords.items()))
        yield from _parts(arguments, seen, is_argument=True)
    elif isinstance(value, types.MethodType):
        yield from _parts((value.__func__, value.__self__), seen)
    elif type(value).__module__.startswith("agcodes."):
        yield repr(getattr(value, "_arguments", value))
    elif isinstance(value, types.FunctionType):
        keywords = tuple((value.__kwdefaults__ or {}).items())
        cells = tuple(_contents(cell) for cell in value.__closure__ or ())
        scope = (value.__globals__.get(name) for name in _names(value.__code__))
        own = tuple(x for x in scope if not _is_imported(x, value.__module__))
        yield from _parts((value.__code__, value.__defaults__, keywords, cells, own), seen)
    elif isinstance(call := vars(type(value)).get("__call__"), types.FunctionType):
        yield from _parts((call, tuple(getattr(value, "__dict__", {}).items())), seen)


def _names(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, types.CodeType):
            yield from _names(inner)


def _is_imported(value: Any, module: str) -> bool:
    return isinstance(value, types.FunctionType | type) and value.__module__ != module


def _contents(cell: types.CellType) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return None
