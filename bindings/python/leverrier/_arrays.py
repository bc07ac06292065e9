"""NumPy arrays and SciPy's sparse matrices. This is imported only when one is met."""

from typing import Any

import numpy as np

from leverrier._entries import exact, float_digits, place
from leverrier._stack import Entries, Stack


def _check(shape: tuple[int, ...]) -> None:
    if len(shape) not in (2, 3) or shape[-1] != shape[-2]:
        raise ValueError(f"the shape must be (n, n) or (k, n, n), and is {shape}")


def dense(a: object) -> Stack:
    array = np.asarray(a)
    _check(array.shape)
    # NumPy imports its masked arrays, which takes long, only when asked for them.
    if array is not a and isinstance(a, np.ma.MaskedArray) and np.ma.is_masked(a):
        k = int(np.flatnonzero(np.ma.getmaskarray(a))[0])
        raise ValueError(f"{place(k, array.shape)} is masked; give it a value with filled()")
    n, entries = array.shape[-1], _entries(array)
    return Stack(n, 1, entries) if array.ndim == 2 else Stack(n, len(array), entries, first=0)


def _entries(array: Any) -> Entries:
    if array.dtype.kind not in "biufOUT":
        raise TypeError(f"an array of {array.dtype} has no exact entries")
    if _fits(array):
        return np.require(array, np.dtype("=i8"), ["C", "A"]).ravel()
    return exact(array.flat, array.shape)


def _fits(array: Any) -> bool:
    """Whether the entries are exactly 64-bit integers."""
    kind = array.dtype.kind
    if kind == "f":
        limit = array.dtype.type(2 ** float_digits(array.dtype))
        return bool(((np.trunc(array) == array) & (np.abs(array) < limit)).all())
    return kind in "bi" or (kind == "u" and int(array.max(initial=0)) < 2**63)


def sparse(a: Any) -> Stack:
    _check(a.shape)
    if a.dtype.kind not in "iuf":
        return dense(a.toarray())
    # SciPy would add repeated coordinates in the entries' own type, where sums wrap or round.
    triplets = a.tocoo()
    data = triplets.data
    indices = (triplets.row, triplets.col) if a.ndim == 2 else triplets.coords
    if data.dtype.kind == "f":
        if not _fits(data):
            k = next(k for k in range(len(data)) if not _fits(data[k : k + 1]))
            at = "".join(f"[{axis[k]}]" for axis in indices)
            raise ValueError(f"a{at}: the float {data[k]} may be rounded; give integers")
        data = data.astype(np.int64)
    largest = max(int(data.max(initial=0)), -int(data.min(initial=0)))
    sums = np.zeros(a.shape, np.int64 if largest * len(data) < 2**63 else object)
    np.add.at(sums, tuple(indices), data.astype(sums.dtype))
    return dense(sums)
