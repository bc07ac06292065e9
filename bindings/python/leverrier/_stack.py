"""The one form in which matrices and options reach the compiled module."""

from array import array
from bisect import bisect_left
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from leverrier import _leverrier

if TYPE_CHECKING:
    from leverrier._rings import Ring

Entry: TypeAlias = int | Fraction | str
Entries: TypeAlias = "array[int] | list[Entry] | Any"
"""Flat and row by row: a list, or 64-bit integers in an `array` or a NumPy array."""
Places: TypeAlias = "array[int] | None"


def stays_sparse(n: int, count: int) -> bool:
    """Whether a list of so many entries is better than all n² of them."""
    return n > 64 and count <= n * n // 8


class Options(NamedTuple):
    job: str
    ring: str | None
    algorithm: str
    threads: int | None


class Stack(NamedTuple):
    """Matrices of one size."""

    n: int
    length: int
    entries: Entries
    first: int | None = None
    """The index of the first among the caller's matrices; None if the caller gave only one."""
    ring: "Ring | None" = None
    """The ring that the entries' own type implies, unless that is Z or Q."""
    places: Places = None
    """If entries are listed, the index of each among all of the stack. They rise, or repeat."""

    def __reduce__(self) -> tuple[type["Stack"], tuple[object, ...]]:
        # A NumPy array would arrive unaligned, and need NumPy and the sender's byte order there.
        entries = self.entries
        if not isinstance(entries, list | array):
            entries = array("q", entries.tobytes())
        return Stack, (self.n, self.length, entries, self.first, self.ring, self.places)

    def part(self, start: int, length: int) -> "Stack":
        length, size = min(length, self.length - start), self.n**2
        low, high, places = start * size, (start + length) * size, self.places
        if places is not None:
            low, high = bisect_left(places, low), bisect_left(places, high)
            places = array("q", (k - start * size for k in places[low:high]))
        entries = self.entries[low:high]
        return self._replace(length=length, entries=entries, first=start, places=places)

    def types(self) -> set[type]:
        return set(map(type, self.entries)) if isinstance(self.entries, list) else {int}

    def solve(self, options: Options) -> list[Any]:
        return _leverrier.solve(options, self.n, self.length, self.entries, self.first, self.places)
