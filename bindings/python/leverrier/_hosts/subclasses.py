"""The signs that an object of an unknown class lies in a ring other than its numbers suggest."""

import re
from collections.abc import Container
from functools import lru_cache
from itertools import takewhile
from typing import Any

from leverrier._hosts import package
from leverrier._rings import NAMED_RING, Ring

_ARITHMETIC = ("__add__", "__sub__", "__mul__", "__matmul__", "__array_ufunc__")
_RING = ("modulus", "modulo", "characteristic", "base_ring", "ring", "domain", "unit", "units")
# As methods these are harmless: pandas' `mod` is an operator, and NumPy's `field` a column.
_RING_DATA = ("mod", "field", "prime")
_MODULI = ("modulus", "modulo", "mod", "prime")
# In a ring with generators, such as GF(9), an integer may be the code of another element.
_RING_OF_NUMBERS = re.compile(r"ZZ?|QQ?|ZZ?/[\d^*+()-]+Z?")


def unknown_ring(x: object, sign: str) -> TypeError:
    return TypeError(
        f"{type(x).__name__} {sign}, so its ring is unknown; "
        'give plain numbers, with a keyword such as ring="Z/7" if they need one'
    )


def require_named_ring(x: object, sign: str) -> None:
    """Refuses numbers of an unknown ring, unless the call names Z, Q or Z/m for them."""
    if not _RING_OF_NUMBERS.fullmatch((NAMED_RING.get() or "").replace(" ", "")):
        raise TypeError(
            f"{type(x).__name__} {sign}, so its ring is unknown; "
            'give plain numbers, or name Z, Q or Z/m with a keyword such as ring="Z/7"'
        )


def is_unitless(x: Any) -> bool:
    """Whether x is a quantity of astropy, pint or unyt, and its unit is 1."""
    unit = getattr(x, "unit", None)
    unit = getattr(x, "units", None) if unit is None else unit
    return unit is not None and str(unit) in ("", "dimensionless")


def check_attributes(x: object) -> None:
    # The fields of a named tuple are its entries, whatever they are called.
    entries = getattr(x, "_fields", ()) if isinstance(x, tuple) else ()
    for name in _RING + _RING_DATA:
        value = None if name in entries else getattr(x, name, None)
        if value is None or (name in _RING_DATA and _is_method(value)):
            continue
        if not (name in _MODULI and type(value) is int and _is_zero(value, NAMED_RING.get())):
            raise unknown_ring(x, f"has the attribute {name!r}")


@lru_cache(maxsize=16)
def _is_zero(modulus: int, named: str | None) -> bool:
    return named is not None and Ring(modulus).maps_to(named)


def _is_method(value: object) -> bool:
    return callable(value) and hasattr(value, "__self__")


def has_arithmetic(x: object, known: Container[str] = ("builtins",)) -> bool:
    """Whether x has operators other than those that it inherits from the `known` packages."""
    own = takewhile(lambda kind: package(kind) not in known, type(x).__mro__)
    return any(name in vars(kind) for kind in own for name in _ARITHMETIC)


def check_subclass(x: object, *known: str) -> None:
    """Refuses an object that may not mean what its base class from a `known` package does."""
    if package(type(x)) in known or is_unitless(x):
        return
    check_attributes(x)
    if has_arithmetic(x, known):
        require_named_ring(x, "has arithmetic of its own")
