"""SciPy's sparse matrices."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from leverrier._entries import not_an_entry
from leverrier._hosts import numpy as dense
from leverrier._hosts.subclasses import check_subclass
from leverrier._rings import Value
from leverrier._stack import Stack

INTEGERS = ()

axes = dense.axes


def matrix(a: Any) -> Stack:
    dense.check_shape(a.shape)
    return dense.matrix(_dense(a))


def row(a: Any) -> Sequence[Any]:
    return dense.row(_dense(a))


def entry(x: Any) -> Value:
    raise not_an_entry(x)


def _dense(a: Any) -> Any:
    check_subclass(a, "scipy")
    if a.dtype.kind not in "iuf":
        return a.toarray()
    # SciPy would add repeated coordinates in the entries' own type, where sums wrap or round.
    triplets = a.tocoo()
    data = triplets.data
    indices = (triplets.row, triplets.col) if a.ndim == 2 else triplets.coords
    if data.dtype.kind == "f":
        if not dense.fits(data):
            k = next(k for k in range(len(data)) if not dense.fits(data[k : k + 1]))
            at = "".join(f"[{axis[k]}]" for axis in indices)
            raise ValueError(f"a{at}: the float {data[k]} may be rounded; give integers")
        data = data.astype(np.int64)
    largest = max(int(data.max(initial=0)), -int(data.min(initial=0)))
    sums = np.zeros(a.shape, np.int64 if largest * len(data) < 2**63 else object)
    np.add.at(sums, tuple(indices), data.astype(sums.dtype))
    return sums
