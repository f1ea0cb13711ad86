"""A digest that changes when a user's function does, and is the same in the next session."""

import dis
import functools
import hashlib
import numbers
import sys
import sysconfig
import types
from collections.abc import Iterator
from typing import Any

import numpy as np

_INSTALLED = tuple(sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib"))


def fingerprint(value: Any) -> str:
    """The digest of functions, of the constants they see, and of the user's helpers and objects.

    Lists, dictionaries and arrays in a function's scope are left out, since it may count in them,
    and so are the variables and attributes that it assigns.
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
        yield from _parts(_function_state(value), seen)
    elif isinstance(value, type):
        yield from _parts(tuple(_members(value)), seen)
    elif isinstance(value, property | functools.cached_property):
        yield from _parts(value.fget if isinstance(value, property) else value.func, seen)
    elif type(value).__module__ in ("builtins", "functools") and hasattr(value, "__wrapped__"):
        yield from _parts(value.__wrapped__, seen)
    elif not _is_installed(type(value).__module__) or _has_own_call(type(value)):
        yield from _parts((type(value), _attributes(value)), seen)


def _function_state(function: types.FunctionType) -> tuple[Any, ...]:
    code, home = function.__code__, function.__module__
    assigned = _operands(code, "STORE_GLOBAL", "STORE_DEREF")
    cells = zip(code.co_freevars, function.__closure__ or (), strict=True)
    seen = [_contents(cell) for name, cell in cells if name not in assigned]
    for name in _operands(code, "LOAD_GLOBAL", "LOAD_NAME"):
        value: Any = None if name in assigned else function.__globals__.get(name)
        is_definition = isinstance(value, types.FunctionType | type)
        if not is_definition or value.__module__ == home or not _is_installed(value.__module__):
            seen.append(value)
    keywords = tuple((function.__kwdefaults__ or {}).items())
    return code, function.__defaults__, keywords, tuple(seen)


def _members(kind: type) -> Iterator[tuple[str, Any]]:
    """What a class and its bases define, without those of other people's libraries."""
    for base in kind.__mro__:
        if base is kind and _has_own_call(kind) or not _is_installed(base.__module__):
            for name, member in vars(base).items():
                if not name.startswith("_") or callable(member):
                    yield name, member


def _has_own_call(kind: type) -> bool:
    return isinstance(vars(kind).get("__call__"), types.FunctionType)


def _attributes(instance: Any) -> tuple[tuple[str, Any], ...]:
    assigned = set()
    for name, member in _members(type(instance)):
        if isinstance(member, functools.cached_property):
            assigned.add(name)
        elif isinstance(member, types.FunctionType) and name not in ("__init__", "__post_init__"):
            assigned.update(_operands(member.__code__, "STORE_ATTR"))
    attributes = getattr(instance, "__dict__", {}).items()
    return tuple(item for item in attributes if item[0] not in assigned)


def _operands(code: types.CodeType, *operations: str) -> list[str]:
    """The names on which these instructions act, in the code and in the functions within it."""
    names = [step.argval for step in dis.get_instructions(code) if step.opname in operations]
    for inner in code.co_consts:
        if isinstance(inner, types.CodeType):
            names += _operands(inner, *operations)
    return names


def _is_installed(module: str | None) -> bool:
    if module is None or module in sys.builtin_module_names:
        return True
    path = getattr(sys.modules.get(module), "__file__", None) or ""
    return module != "__main__" and path.startswith(_INSTALLED)


def _contents(cell: types.CellType) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return None
