"""The C library inside the python-flint wheel, and a C loop to time its functions in."""

import ctypes
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import flint

from harness import build
from harness.timing import Effort, best_time

Struct = ctypes.Array[ctypes.c_char]
Word = Struct | bytes | int
"""An argument that is a pointer or an integer."""


@cache
def _library() -> ctypes.CDLL:
    package = Path(flint.__file__).parent
    folders = (package.parent / "python_flint.libs", package / ".dylibs")
    return ctypes.CDLL(str(next(path for folder in folders for path in folder.glob("libflint*"))))


@cache
def _function(name: str, arity: int) -> Callable[..., int]:
    return ctypes.CFUNCTYPE(ctypes.c_ssize_t, *arity * [ctypes.c_void_p])((name, _library()))


def call(name: str, *arguments: Word) -> int:
    """Calls a function that returns a pointer, an integer or nothing."""
    return _function(name, len(arguments))(*arguments)


def time(effort: Effort, name: str, *arguments: Struct | int) -> float:
    """The best time of a function of at most six arguments."""
    loop = ctypes.CDLL(str(build.REPEAT)).repeat
    loop.restype = ctypes.c_double
    words = (ctypes.c_void_p * 6)(
        *(x if isinstance(x, int) else ctypes.addressof(x) for x in arguments)
    )

    def repeat(calls: int) -> float:
        return float(loop(ctypes.c_long(calls), _library()[name], words))

    return best_time(repeat, repeat(1), effort)


class Structs(ExitStack):
    """Makes FLINT's objects, and clears them at the end of a `with` block."""

    def new(self, kind: str, *arguments: Word, init: str = "init") -> Struct:
        struct = ctypes.create_string_buffer(1024)  # Larger than any of FLINT's structs.
        call(f"{kind}_{init}", struct, *arguments)
        self.callback(call, f"{kind}_clear", struct)
        return struct


def read_fmpz(fmpz: Word) -> int:
    text = call("fmpz_get_str", 0, 16, fmpz)
    value = int(ctypes.string_at(text), 16)
    call("flint_free", text)
    return value
