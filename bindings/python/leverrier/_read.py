"""Whatever holds a matrix or a stack of them."""

from array import array
from collections.abc import Sequence
from typing import Any

from leverrier._entries import located, square
from leverrier._hosts import host_of
from leverrier._hosts.subclasses import check_attributes
from leverrier._rings import NAMED_RING
from leverrier._stack import Entries, Entry, Places, Stack


def read(a: Any) -> Stack:
    if isinstance(a, list | tuple):
        if type(a) not in (list, tuple):
            check_attributes(a)
        return _matrices(a) if a and _is_matrix(a[0]) else _rows(a)
    return host_of(a).matrix(a)


def _axes(a: object) -> int:
    return 1 if isinstance(a, list | tuple | range | array) else host_of(a).axes(a)


def _is_matrix(a: object) -> bool:
    """Whether the first item of a list is a matrix, and so not a row."""
    if isinstance(a, list | tuple):
        return bool(a) and type(a[0]) is not int and _axes(a[0]) == 1
    return _axes(a) == 2


def _rows(rows: Sequence[Any]) -> Stack:
    n = len(rows)
    values: list[Any] = []
    for i, row in enumerate(rows):
        if type(row) not in (list, tuple):
            try:
                row = _row(row)
            except (TypeError, ValueError) as error:
                raise located(error, f"a[{i}]") from None
        if len(row) != n:
            raise ValueError(f"a[{i}] has {len(row)} entries, and a square matrix needs {n}")
        values.extend(row)
    return square(n, n, values)


def _row(row: Any) -> Sequence[Any]:
    if isinstance(row, list | tuple | range | array):
        check_attributes(row)
        return row
    if _axes(row) != 1:
        raise TypeError(f"a row is a list, a tuple, an array or a vector, not {type(row).__name__}")
    return host_of(row).row(row)


def _matrices(items: Sequence[Any]) -> Stack:
    """Only under a named ring may a stack mix matrices that bring a ring with plain ones."""
    stacks: list[Stack] = []
    ring = None
    for i, item in enumerate(items):
        try:
            stack = read(item)
            if stack.ring is not None:
                ring = stack.ring if ring is None else ring.join(stack.ring)
        except (TypeError, ValueError) as error:
            raise located(error, f"a[{i}]") from None
        if stack.first is not None:
            raise ValueError(f"a[{i}] is itself a stack, where a matrix should be")
        stacks.append(stack)
        if stack.n != stacks[0].n:
            raise ValueError(f"a[{i}] differs from a[0] in its size")
        if stack.ring != stacks[0].ring and NAMED_RING.get() is None:
            its, first = (s.ring or "Z or Q" for s in (stack, stacks[0]))
            raise ValueError(f"a[{i}] is over {its}, and a[0] over {first}")
    return Stack(stacks[0].n, len(stacks), _joined(stacks), 0, ring, _joined_places(stacks))


def _joined_places(stacks: list[Stack]) -> Places:
    """If one matrix lists its entries, the others list all of theirs."""
    if all(stack.places is None for stack in stacks):
        return None
    size = stacks[0].n ** 2
    lists = (range(size) if stack.places is None else stack.places for stack in stacks)
    return array("q", (i * size + k for i, places in enumerate(lists) for k in places))


def _joined(stacks: list[Stack]) -> Entries:
    words = [stack.entries for stack in stacks if not isinstance(stack.entries, list)]
    if len(words) == len(stacks):
        return array("q", b"".join(part.tobytes() for part in words))
    entries: list[Entry] = []
    for stack in stacks:
        entries += stack.entries if isinstance(stack.entries, list) else stack.entries.tolist()
    return entries
