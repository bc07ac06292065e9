"""The signs that an object of an unknown class lies in a ring other than its numbers suggest."""

from collections.abc import Container
from itertools import takewhile
from typing import Any

from leverrier._hosts import package

_ARITHMETIC = ("__add__", "__sub__", "__mul__", "__matmul__", "__array_ufunc__")
_RING = ("modulus", "modulo", "characteristic", "base_ring", "ring", "domain", "unit", "units")
# As methods these are harmless: pandas' `mod` is an operator, and NumPy's `field` a column.
_RING_DATA = ("mod", "field", "prime")


def unknown_ring(x: object, sign: str) -> TypeError:
    return TypeError(
        f"{type(x).__name__} {sign}, so its ring is unknown; "
        'give plain numbers, with a keyword such as ring="Z/7" if they need one'
    )


def is_unitless(x: Any) -> bool:
    """Whether x is a quantity of astropy, pint or unyt, and its unit is 1."""
    unit = getattr(x, "unit", None)
    unit = getattr(x, "units", None) if unit is None else unit
    return unit is not None and str(unit) in ("", "dimensionless")


def check_attributes(x: object) -> None:
    for name in _RING + _RING_DATA:
        value = getattr(x, name, None)
        if value is not None and not (name in _RING_DATA and _is_method(value)):
            raise unknown_ring(x, f"has the attribute {name!r}")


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
        raise unknown_ring(x, "has arithmetic of its own")
