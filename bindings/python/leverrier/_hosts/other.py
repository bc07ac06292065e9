"""Python's own numbers, other libraries' arrays of machine numbers, and unknown classes."""

import numbers
import operator
import sys
from collections.abc import Sequence, Sized
from decimal import Decimal
from fractions import Fraction
from types import FunctionType, MethodType
from typing import Any

from leverrier import _entries
from leverrier._entries import is_a, not_a_matrix, not_an_entry, square, whole
from leverrier._hosts import host_of, package
from leverrier._hosts.subclasses import (
    check_attributes,
    check_subclass,
    has_arithmetic,
    is_unitless,
    require_named_ring,
    unknown_ring,
)
from leverrier._read import read
from leverrier._rings import Value
from leverrier._stack import Stack

INTEGERS = ()

# Packages that compute with plain numbers only, and convert them as they are.
_PLAIN = {"awkward", "gmpy2", "pandas", "polars", "pyarrow", "tensorflow"}
_DESCRIPTIONS = {"ndim", "shape", "size", "name", "label"}


def axes(a: Any) -> int:
    if getattr(a, "ndim", None) == 1:
        return 1
    return 2 * (isinstance(shape := getattr(a, "shape", ()), Sized) and len(shape) == 2)


def matrix(a: Any) -> Stack:
    if is_a(a, "polars", "DataFrame"):
        return square(a.height, a.width, [x for row in a.rows() for x in row])
    if not hasattr(a, "__array__") or isinstance(a, numbers.Number):
        raise not_a_matrix(a)
    # The columns of a table would otherwise be rounded to a common type.
    array = a.astype(object).to_numpy() if is_a(a, "pandas", "DataFrame") else _array(a)
    return host_of(array).matrix(array)


def row(a: Any) -> Sequence[Any]:
    if (inner := _wrapped(a)) is not None:
        return host_of(inner).row(inner)
    _check_holder(a)
    return list(a)


def entry(x: Any) -> Value | str:
    if isinstance(x, int | float | Fraction | Decimal):
        check_subclass(x, "builtins", "fractions", "decimal")
    elif isinstance(x, numbers.Rational):
        check_attributes(x)
    elif getattr(x, "ndim", None) == 0 and hasattr(x, "__array__"):
        return _entries.entry(_array(x))
    elif hasattr(x, "__index__"):
        _check_holder(x)
        if not _is_plain(x):
            if _is_bare(x):
                _check_conversion(x, operator.index(x))
            else:
                require_named_ring(x, "is no numbers.Integral")
        return operator.index(x)
    else:
        raise not_an_entry(x)
    if isinstance(x, float):
        return whole(x, sys.float_info.mant_dig)
    if isinstance(x, Decimal):
        return str(x)
    numerator, denominator = int(x.numerator), int(x.denominator)
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def _wrapped(a: Any) -> Any:
    """The array within a wrapper that may hold any, one with a mask or a ring too."""
    if is_a(a, "xarray", "DataArray", "Variable"):
        return a.data
    if is_a(a, "dask.array", "Array"):
        return a.compute()
    return a.magnitude if is_a(a, "pint", "Quantity") and is_unitless(a) else None


def _array(a: Any) -> Any:
    """An array that has the entries of `a` as they are."""
    import numpy as np

    if (inner := _wrapped(a)) is not None:
        return inner
    _check_holder(a)
    array = np.asanyarray(a)
    if _is_plain(a):
        return array
    if hasattr(a, "dtype"):
        if a.dtype != array.dtype:
            raise unknown_ring(a, f"converts its {a.dtype} to {array.dtype}")
    else:
        if not _is_bare(a):
            require_named_ring(a, "states no dtype")
        _check_conversion(a, array)
    return array


def _check_conversion(wrapper: object, converted: Any) -> None:
    """Something that a wrapper holds must be read as its conversion is, or that has lost a part."""

    def reading(x: object) -> object:
        try:
            stack = read(x if getattr(converted, "ndim", 0) else [[x]])
        except (TypeError, ValueError):
            return None
        sums: dict[int, Any] = {}
        places = range(len(stack.entries)) if stack.places is None else stack.places
        for k, term in zip(places, stack.entries, strict=True):
            sums[k] = sums[k] + term if k in sums else term
        return stack.ring, stack.n, {k: x for k, x in sums.items() if x != 0}

    names, wanted = _names(wrapper), reading(converted)
    if names and all(reading(getattr(wrapper, name, None)) != wanted for name in names):
        raise unknown_ring(wrapper, "changes what it holds in converting it")


def _check_holder(a: object) -> None:
    if not _is_of_plain_package(a):
        check_attributes(a)
        if has_arithmetic(a) and not _is_plain(a):
            require_named_ring(a, "has arithmetic of its own")


def _is_of_plain_package(a: object) -> bool:
    packages = _PLAIN.intersection(map(package, type(a).__mro__))
    return bool(packages) and not has_arithmetic(a, packages)


def _is_plain(a: object) -> bool:
    """DLPack and the array API standard describe machine numbers only."""
    standards = ("__dlpack__", "__array_namespace__")
    return _is_of_plain_package(a) or any(hasattr(type(a), name) for name in standards)


def _names(a: object) -> list[str]:
    """The attributes in which an object may keep its numbers or its ring."""
    names = (name for name in dir(a) if not name.endswith("__") and name not in _DESCRIPTIONS)
    methods = FunctionType | MethodType
    return [name for name in names if not isinstance(getattr(type(a), name, None), methods)]


def _is_bare(a: object) -> bool:
    """Whether a wrapper holds one thing at most, and so has no place for a modulus."""
    return len(_names(a)) <= 1
