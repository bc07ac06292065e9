"""One module for each library whose objects are read. It is imported only when one is met.

A host reads an object in the ring that the object itself states. `__array__` and `__index__` state
none: a residue, an element of GF(9) and a quantity with a unit have them too.
"""

from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from typing import Any, Protocol, cast

from leverrier._rings import Value
from leverrier._stack import Stack

_MODULES = {
    "cypari": "pari",
    "cypari2": "pari",
    "flint": "flint",
    "galois": "galois",
    "numpy": "numpy",
    "sage": "sage",
    "sympy": "sympy",
}


class Host(Protocol):
    """What a module here defines. What it cannot read, it refuses with a TypeError."""

    INTEGERS: tuple[str, ...]
    """The names of the types whose `__index__` gives all that there is to them."""

    def axes(self, a: Any, /) -> int:
        """1 for a row, 2 for a matrix."""

    def matrix(self, a: Any, /) -> Stack:
        """A matrix, or a stack of them."""

    def row(self, a: Any, /) -> Sequence[Any]:
        """The entries of an object with one axis, each still telling its ring."""

    def entry(self, x: Any, /) -> Value | str:
        """A string is read in the ring that the caller names."""


def package(kind: type) -> str:
    return str(kind.__module__).partition(".")[0]


def host_of(x: object) -> Host:
    return _host(cast("Any", type(x)))


@lru_cache(maxsize=256)
def _host(kind: type) -> Host:
    names = (_MODULES[p] for p in map(package, kind.__mro__) if p in _MODULES)
    is_sparse = any(str(base.__module__).startswith("scipy.sparse") for base in kind.__mro__)
    name = "scipy" if is_sparse else next(names, "other")
    return cast("Host", import_module(f"{__name__}.{name}"))


@lru_cache(maxsize=256)
def is_integer(kind: type) -> bool:
    """Whether every object of exactly this type is an element of Z."""
    if package(kind) in _MODULES:
        return kind.__name__ in _host(kind).INTEGERS
    return kind in (int, bool) or (package(kind), kind.__name__) == ("gmpy2", "mpz")
