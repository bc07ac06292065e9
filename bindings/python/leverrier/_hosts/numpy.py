"""NumPy's arrays and scalars."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from leverrier import _entries
from leverrier._entries import exact, is_a, not_an_entry, place, whole
from leverrier._hosts import host_of
from leverrier._hosts.subclasses import check_attributes, check_subclass, is_unitless
from leverrier._leverrier import in_default_mode
from leverrier._rings import Value
from leverrier._stack import Stack

INTEGERS = tuple(np.dtype(code).type.__name__ for code in np.typecodes["AllInteger"])


def axes(a: Any) -> int:
    return int(getattr(a, "ndim", 0))


def matrix(a: Any) -> Stack:
    check_subclass(a, "numpy")
    if _has_mask(a):
        check_shape(a.shape)
        if np.ma.is_masked(a):
            k = int(np.flatnonzero(np.ma.getmaskarray(a))[0])
            raise ValueError(f"{place(k, a.shape)} is masked; give it a value with filled()")
        return host_of(data := _unmasked(a)).matrix(data)
    array = np.asarray(a)
    check_shape(array.shape)
    if array.dtype.kind not in "biufOUT":
        raise TypeError(f"an array of {array.dtype} has no exact entries")
    if fits(array):
        entries, ring = np.require(array, np.dtype("=i8"), ["C", "A"]).ravel(), None
    else:
        entries, ring = exact(array.flat, array.shape)
    length, first = (1, None) if array.ndim == 2 else (len(array), 0)
    return Stack(array.shape[-1], length, entries, first, ring)


def row(a: Any) -> Sequence[Any]:
    check_subclass(a, "numpy")
    if _has_mask(a):
        pairs = zip(host_of(data := _unmasked(a)).row(data), np.ma.getmaskarray(a), strict=True)
        return [np.ma.masked if masked else x for x, masked in pairs]
    array = np.asarray(a)
    return list(array.astype(np.int64).tolist() if fits(array) else array)


def entry(x: Any) -> Value | str:
    check_subclass(x, "numpy")
    if isinstance(x, np.ndarray):
        if x.ndim == 0 and not _has_mask(x):
            return _entries.entry(np.asarray(x)[()])
    elif isinstance(x, np.generic):
        if x.dtype.kind == "f":
            return in_default_mode(lambda: whole(x, _float_digits(x.dtype)))
        if x.dtype.kind in "biu":
            return int(x)
    raise not_an_entry(x)


def check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) not in (2, 3) or shape[-1] != shape[-2]:
        raise ValueError(f"the shape must be (n, n) or (k, n, n), and is {shape}")


def fits(array: Any) -> bool:
    """Whether the entries are exactly 64-bit integers."""
    kind = array.dtype.kind
    if kind == "f":
        return in_default_mode(lambda: _are_whole(array))
    return kind in "bi" or (kind == "u" and int(array.max(initial=0)) < 2**63)


def _are_whole(array: Any) -> bool:
    limit = array.dtype.type(2 ** _float_digits(array.dtype))
    return bool(((np.trunc(array) == array) & (np.abs(array) < limit)).all())


def _float_digits(dtype: object) -> int:
    """The bits up to which every integer is a float of this type, and at most 63."""
    return min(63, int(np.finfo(dtype).nmant) + 1)


def _has_mask(a: object) -> bool:
    # NumPy imports its masked arrays, which takes long, only when asked for them.
    return type(a) is not np.ndarray and is_a(a, "numpy.ma", "MaskedArray")


def _unmasked(a: Any) -> Any:
    """The array under the mask, in its own class."""
    if not is_unitless(a):
        check_attributes(a)
    return np.asarray(a).view(a.baseclass)
