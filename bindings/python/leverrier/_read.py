"""Whatever holds a matrix or a stack of them."""

import sys
from array import array
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from leverrier._entries import exact, is_a
from leverrier._stack import Entries, Entry, Stack

_FLINT = ("fmpz_mat", "fmpq_mat")
_FLINT_MODULAR = ("nmod_mat", "fmpz_mod_mat")


def read(a: Any) -> Stack:
    if isinstance(a, list | tuple):
        return _matrices(a) if a and _is_matrix(a[0]) else _rows(a)
    if is_a(a, "sympy", "MatrixBase"):
        if len(set(map(str, symbols := a.free_symbols))) < len(symbols):
            raise ValueError("two different symbols of the matrix have the same name")
        return _flat(a.rows, a.cols, a.flat())
    if is_a(a, "flint", *_FLINT):
        return _flat(a.nrows(), a.ncols(), a.entries())
    if is_a(a, "flint", *_FLINT_MODULAR):
        residues = _flat(a.nrows(), a.ncols(), [int(x) for x in a.entries()])
        return residues._replace(ring=f"Z/{a.modulus()}")
    if _is_sparse(a) or hasattr(a, "__array__"):
        from leverrier import _arrays

        if is_a(a, "pandas", "DataFrame"):
            # Its columns would otherwise be rounded to a common type.
            a = a.astype(object)
        return _arrays.sparse(a) if _is_sparse(a) else _arrays.dense(a)
    raise TypeError(
        "a matrix is a list of rows, or a NumPy, SciPy, SymPy or python-flint matrix, "
        f"not {type(a).__name__}"
    )


def _is_sparse(a: object) -> bool:
    return is_a(a, "scipy.sparse", "sparray", "spmatrix")


def _is_row(a: object) -> bool:
    return isinstance(a, list | tuple | range | array) or getattr(a, "ndim", None) == 1


def _is_matrix(a: object) -> bool:
    """Whether the first item of a list is a matrix, and so not a row."""
    if isinstance(a, list | tuple):
        return bool(a) and type(a[0]) is not int and _is_row(a[0])
    return len(getattr(a, "shape", ())) == 2 or is_a(a, "flint", *_FLINT, *_FLINT_MODULAR)


def _rows(rows: Sequence[Any]) -> Stack:
    n = len(rows)
    values: list[Any] = []
    for i, row in enumerate(rows):
        if type(row) is not list and not _is_row(row):
            raise TypeError(
                f"a[{i}]: a row is a list, a tuple or an array, not {type(row).__name__}"
            )
        if len(row) != n:
            raise ValueError(f"a[{i}] has {len(row)} entries, and a square matrix needs {n}")
        values.extend(row)
    return _flat(n, n, values)


def _flat(rows: int, columns: int, values: list[Any]) -> Stack:
    if rows != columns:
        raise ValueError(f"the matrix is not square: its shape is {(rows, columns)}")
    # A masked scalar would give up the integer under its mask.
    kinds = set(map(type, values)) if "numpy.ma" in sys.modules else ()
    if not any(hasattr(kind, "mask") for kind in kinds):
        with suppress(TypeError, OverflowError):
            return Stack(rows, 1, array("q", values))
    return Stack(rows, 1, exact(values, (rows, rows)))


def _matrices(items: Sequence[Any]) -> Stack:
    stacks: list[Stack] = []
    for i, item in enumerate(items):
        try:
            stack = read(item)
        except (TypeError, ValueError) as error:
            message = str(error)
            within = message[1:] if message.startswith("a[") else f": {message}"
            raise type(error)(f"a[{i}]{within}") from None
        if stack.first is not None:
            raise ValueError(f"a[{i}] is itself a stack, where a matrix should be")
        stacks.append(stack)
        if (stack.n, stack.ring) != (stacks[0].n, stacks[0].ring):
            raise ValueError(f"a[{i}] differs from a[0] in its size or its modulus")
    return stacks[0]._replace(length=len(stacks), entries=_joined(stacks), first=0)


def _joined(stacks: list[Stack]) -> Entries:
    words = [stack.entries for stack in stacks if not isinstance(stack.entries, list)]
    if len(words) == len(stacks):
        return array("q", b"".join(part.tobytes() for part in words))
    entries: list[Entry] = []
    for stack in stacks:
        entries += stack.entries if isinstance(stack.entries, list) else stack.entries.tolist()
    return entries
