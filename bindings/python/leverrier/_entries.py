"""Entries, taken exactly and with their ring, or refused."""

import math
import sys
from array import array
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from leverrier._hosts import host_of, is_integer
from leverrier._leverrier import in_default_mode, number, words
from leverrier._rings import INTEGERS, RATIONALS, Element, Ring, Value
from leverrier._stack import Entry, Stack


def is_a(x: object, module: str, *names: str) -> bool:
    """Whether x is of one of a module's types. The module is never imported for this."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(x, getattr(loaded, name, ())) for name in names)


def place(k: int, shape: tuple[int, ...]) -> str:
    """The indices of the k-th entry, as in `a[1][0]`."""
    indices = ""
    for size in reversed(shape):
        k, index = divmod(k, size)
        indices = f"[{index}]{indices}"
    return f"a{indices}"


def located(error: TypeError | ValueError, at: str) -> Exception:
    """The error of a part of the input, which stands `at` a place such as `a[1]`."""
    message = str(error)
    within = message[1:] if message.startswith("a[") else f": {message}"
    return (TypeError if isinstance(error, TypeError) else ValueError)(at + within)


def square(rows: int, columns: int, values: list[Any], ring: Ring | None = None) -> Stack:
    """The matrix of these entries, row by row, in a ring that holds them and `ring`."""
    if rows != columns:
        raise ValueError(f"the matrix is not square: its shape is {(rows, columns)}")
    if (packed := words(values)) is not None:
        return Stack(rows, 1, array("q", packed), ring=ring)
    # An array takes whatever has `__index__`, a residue too.
    if all(map(is_integer, set(map(type, values)))):
        with suppress(OverflowError):
            return Stack(rows, 1, array("q", values), ring=ring)
    entries, ring = exact(values, (rows, rows), ring)
    return Stack(rows, 1, entries, ring=ring)


def exact(
    values: Iterable[Any], shape: tuple[int, ...], ring: Ring | None = None, texts: bool = True
) -> tuple[list[Entry], Ring | None]:
    """The entries and their ring. Without `texts`, a string must spell a number, and becomes it."""
    entries: list[Entry] = []
    try:
        for x in values:
            if type(x) is not int:
                x = entry(x)
                if isinstance(x, Element):
                    ring, x = (ring or INTEGERS).join(x.ring), x.value
                elif isinstance(x, str):
                    x = x if texts else number(x)
                elif x.denominator == 1:
                    x = x.numerator
            entries.append(x)
    except (TypeError, ValueError) as error:
        raise located(error, place(len(entries), shape)) from None
    if ring is not None and not ring.modulus and Fraction in map(type, entries):
        ring = ring.join(RATIONALS)
    return entries, ring


def entry(x: Any) -> Value | str:
    if type(x) in (int, Fraction, Element):
        return x  # type: ignore[no-any-return]
    if type(x) is float:
        return whole(x, sys.float_info.mant_dig)
    return str(x) if isinstance(x, str) else host_of(x).entry(x)


def coefficient(x: Any) -> Value:
    """An entry that a host's polynomial holds."""
    if isinstance(value := entry(x), str):
        raise TypeError(f"the coefficient {value} is in no ring that can be read")
    return value


def ring_of(x: Any) -> Ring | None:
    """The ring of an entry, unless that is Z or Q."""
    return value.ring if isinstance(value := entry(x), Element) else None


def not_an_entry(x: object) -> TypeError:
    return TypeError(f"an entry is an integer, a fraction or a string, not {type(x).__name__}")


def not_a_matrix(a: object) -> TypeError:
    return TypeError(
        "a matrix is a list of rows, or a NumPy, SciPy, SymPy, Sage, PARI, galois or python-flint "
        f"matrix, not {type(a).__name__}"
    )


def whole(x: Any, digits: int) -> int:
    """The integer that a float with a mantissa of so many bits is."""
    return in_default_mode(lambda: _whole(x, digits))


def _whole(x: Any, digits: int) -> int:
    if not math.isfinite(x) or int(x) != x or abs(int(x)) >= 2**digits:
        raise ValueError(
            f"the float {x} is not a whole number below 2**{digits}, so it may be rounded; "
            "give an int, a Fraction or a string"
        )
    return int(x)
