"""SciPy's sparse matrices."""

import math
from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from leverrier._entries import not_an_entry
from leverrier._hosts import numpy as dense
from leverrier._hosts.subclasses import check_subclass
from leverrier._rings import Value
from leverrier._stack import Stack, stays_sparse

INTEGERS = ()

axes = dense.axes


def matrix(a: Any) -> Stack:
    dense.check_shape(a.shape)
    places, data = _listed(a)
    n, length = a.shape[-1], math.prod(a.shape[:-2])
    if not stays_sparse(n, len(data) // max(length, 1)):
        return dense.matrix(_dense(a.shape, places, data))
    order = np.argsort(places, kind="stable")
    entries = data[order].astype(np.int64) if dense.fits(data) else data[order].tolist()
    first = None if a.ndim == 2 else 0
    return Stack(n, length, entries, first, places=array("q", places[order].tobytes()))


def row(a: Any) -> Sequence[Any]:
    return dense.row(_dense(a.shape, *_listed(a)))


def entry(x: Any) -> Value:
    raise not_an_entry(x)


def _listed(a: Any) -> tuple[Any, Any]:
    """The flat index of each entry, and the entries as integers. Those in one place are to add."""
    check_subclass(a, "scipy")
    if a.dtype.kind not in "biuf":
        raise TypeError(f"an array of {a.dtype} has no exact entries")
    if math.prod(a.shape) >= 2**63:
        raise ValueError(f"the shape {a.shape} is past the limit for a sparse matrix")
    # SciPy would add repeated coordinates in the entries' own type, where sums wrap or round.
    triplets = a.tocoo()
    data = triplets.data
    indices = (triplets.row, triplets.col) if a.ndim == 2 else triplets.coords
    places = np.zeros(len(data), np.int64)
    for size, axis in zip(a.shape, indices, strict=True):
        if len(axis) and not 0 <= axis.min() <= axis.max() < size:
            raise ValueError(f"an index of the sparse matrix is outside its shape {a.shape}")
        places = places * size + axis
    if data.dtype.kind == "b":
        places = np.unique(places[data])
        return places, np.ones(len(places), np.int64)
    if data.dtype.kind == "f":
        if not dense.fits(data):
            k = next(k for k in range(len(data)) if not dense.fits(data[k : k + 1]))
            at = "".join(f"[{axis[k]}]" for axis in indices)
            raise ValueError(f"a{at}: the float {data[k]} may be rounded; give integers")
        data = data.astype(np.int64)
    return places, data


def _dense(shape: tuple[int, ...], places: Any, data: Any) -> Any:
    largest = max(int(data.max(initial=0)), -int(data.min(initial=0)))
    sums = np.zeros(math.prod(shape), np.int64 if largest * len(data) < 2**63 else object)
    np.add.at(sums, places, data.astype(sums.dtype))
    return sums.reshape(shape)
