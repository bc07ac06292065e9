"""Matrices of the kinds that users have, as lists of entries. A matrix's name seeds it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from math import isqrt
from random import Random

import flint

from harness.sides.pari import GP
from harness.sides.process import dialogue

Place = tuple[int, int]
Entries = Mapping[Place, int | str]


@dataclass(frozen=True)
class Listed:
    """A square matrix, drawn when it is first used."""

    kind: str
    draw: Callable[[Random], tuple[int, Entries]]

    @cached_property
    def _drawn(self) -> tuple[int, Entries]:
        return self.draw(Random(self.kind))

    @property
    def n(self) -> int:
        return self._drawn[0]

    @cached_property
    def entries(self) -> list[tuple[int, int, str]]:
        """Those that are not 0, in order: integers or fractions."""
        return sorted((i, j, str(x)) for (i, j), x in self._drawn[1].items() if str(x) != "0")

    @property
    def has_fractions(self) -> bool:
        return any("/" in x for *_, x in self.entries)


def supersingular(p: int) -> Listed:
    """T_2 on the supersingular curves modulo a prime p that is inert in Q(√-7) or Q(√-2)."""

    def draw(_: Random) -> tuple[int, Entries]:
        field = flint.fq_default_ctx(p, 2)
        y = flint.fq_default_poly_ctx(field).gen()
        curves = [field(-3375 if pow(-7, p // 2, p) != 1 else 8000)]
        places, entries = {str(curves[0]): 0}, {}
        for i, x in enumerate(curves):
            # The classical modular polynomial of level 2.
            modular = y**3 + x**3 - x * x * y * y + 1488 * (x * x * y + x * y * y)
            modular += 40773375 * x * y - 162000 * (x * x + y * y) + 8748000000 * (x + y)
            for root, multiplicity in sorted((modular - 157464 * 10**9).roots(), key=str):
                if places.setdefault(str(root), len(curves)) == len(curves):
                    curves.append(root)
                entries[i, places[str(root)]] = multiplicity
        assert p // 12 <= len(curves) <= p // 12 + 2, f"{p} is inert in neither field"
        return len(curves), entries

    return Listed(f"supersingular T_2, level {p}", draw)


def hecke(level: int, weight: int) -> Listed:
    """T_2 on the cusp forms, in PARI's basis, which has long denominators."""
    call = f"mfheckemat(mfinit([{level}, {weight}], 1), 2)"
    return Listed(f"cusp forms, level {level}, weight {weight}", lambda _: _from_pari(call))


def symbols(level: int, weight: int, p: int) -> Listed:
    """T_p on modular symbols of sign 1."""
    call = f"mshecke(msinit({level}, {weight}, 1), {p})"
    return Listed(f"modular symbols, level {level}, weight {weight}", lambda _: _from_pari(call))


def tree(n: int) -> Listed:
    """Each vertex hangs on a uniform earlier one."""
    return Listed("tree", lambda r: (n, _graph((i, r.randrange(i)) for i in range(1, n))))


def network(n: int) -> Listed:
    """Each vertex joins two earlier ones, chosen by their degrees."""

    def draw(random: Random) -> tuple[int, Entries]:
        edges = [(0, 1)]
        for i in range(2, n):
            edges += sorted({(random.choice(random.choice(edges)), i) for _ in range(2)})
        return n, _graph(edges)

    return Listed("network", draw)


def digraph(n: int) -> Listed:
    """A cycle, and two more arcs from each vertex."""

    def draw(random: Random) -> tuple[int, Entries]:
        return n, {(i, j): 1 for i in range(n) for j in ((i + 1) % n, *random.sample(range(n), 2))}

    return Listed("digraph", draw)


def grid(k: int) -> Listed:
    return Listed(f"{k} x {k} grid", lambda _: (k * k, _graph(_grid_edges(k))))


def grid_trees(k: int) -> Listed:
    """The Laplacian of the grid, shuffled, less a row and a column."""

    def draw(random: Random) -> tuple[int, Entries]:
        n, place = k * k - 1, random.sample(range(k * k), k * k)
        arcs = _graph((place[i], place[j]) for i, j in _grid_edges(k))
        laplacian = dict.fromkeys(arcs, -1) | Counter((i, i) for i, _ in arcs)
        return n, {at: x for at, x in laplacian.items() if n not in at}

    return Listed(f"spanning trees, {k} x {k} grid", draw)


def relations(n: int) -> Listed:
    """As from a sieve: about 18 small entries a row, and the first columns the fullest."""

    def draw(random: Random) -> tuple[int, Entries]:
        def columns(i: int) -> set[int]:
            return {i, *(int(n ** random.random()) - 1 for _ in range(20))}

        values = (-2, -1, -1, -1, 1, 1, 1, 2)
        return n, {(i, j): random.choice(values) for i in range(n) for j in sorted(columns(i))}

    return Listed("relations", draw)


def trefethen(n: int) -> Listed:
    """Primes on the diagonal, and 1 where the indices differ by a power of two."""

    def draw(_: Random) -> tuple[int, Entries]:
        primes = islice((x for x in count(2) if flint.fmpz(x).is_prime()), n)
        edges = ((i, i - 2**k) for i in range(n) for k in range(i.bit_length()))
        return n, _graph(edges) | {(i, i): p for i, p in enumerate(primes)}

    return Listed("Trefethen", draw)


def _graph(edges: Iterable[Place]) -> dict[Place, int]:
    return {arc: 1 for i, j in edges for arc in ((i, j), (j, i))}


def _grid_edges(k: int) -> Iterator[Place]:
    yield from ((v, v + 1) for v in range(k * k) if v % k < k - 1)
    yield from ((v, v + k) for v in range(k * k - k))


def _from_pari(call: str) -> tuple[int, Entries]:
    with dialogue(*GP) as ask:
        entries = ask(f'print(strjoin(concat(Vec({call}~))~, " "))').split()
    n = isqrt(len(entries))
    return n, {divmod(k, n): x for k, x in enumerate(entries)}
