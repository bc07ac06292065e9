"""The ring that an object brings with it, and its elements as the compiled module reads them."""

from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from leverrier import _leverrier
from leverrier._stack import Options


class Generator(NamedTuple):
    name: str
    relation: str | None = None
    embedding: str | None = None
    """Tells apart two roots of one relation that have the same name."""


class Ring(NamedTuple):
    """Z, Q or Z/m, with generators adjoined in order."""

    modulus: int = 0
    fractions: bool = False
    generators: tuple[Generator, ...] = ()

    def __str__(self) -> str:
        text = f"Z/{_text(self.modulus)}" if self.modulus else "Q" if self.fractions else "Z"
        if self.generators:
            text += f"[{','.join(g.name for g in self.generators)}]"
        if roots := self.roots():
            text += f"/({','.join(str(g.relation) for g in roots)})"
        return text

    def roots(self) -> list[Generator]:
        return [g for g in self.generators if g.relation is not None]

    def join(self, other: "Ring") -> "Ring":
        """The ring of a sum of an element of each. No residue is lifted or reduced for it."""
        if self == other:
            return self
        generators = tuple(dict.fromkeys(self.generators + other.generators))
        modulus = self.modulus or other.modulus
        joined = Ring(modulus, not modulus and (self.fractions or other.fractions), generators)
        if (
            any(r.modulus != modulus and (r.modulus or r.roots()) for r in (self, other))
            or len(joined.roots()) > max(len(self.roots()), len(other.roots()))
            or len({g.name for g in generators}) < len(generators)
        ):
            raise ValueError(f"an element of {other} does not mix with those of {self}")
        return joined

    def maps_to(self, named: str) -> bool:
        """Whether the ring of this name has our generators, and our modulus and relations are 0."""
        if named == str(self):
            return True
        # A name that is no ring gets its own error here. A bare integer could be a bit pattern.
        if _printed(named, f"1*{_text(self.modulus)}") != "0" and self.modulus:
            return False
        # Each text has every name, since `GF(q)` takes any one name for its generator.
        names = "".join(f"+0*{g.name}" for g in self.generators)
        zeros = (f"{g.relation or 0}{names}" for g in self.generators)
        try:
            return all(_printed(named, zero) == "0" for zero in zeros)
        except (ValueError, ZeroDivisionError):
            return False


INTEGERS, RATIONALS = Ring(), Ring(fractions=True)

NAMED_RING: ContextVar[str | None] = ContextVar("ring", default=None)
"""The `ring` keyword of the call whose matrix is being read."""


class Element(NamedTuple):
    ring: Ring
    value: int | str


Value: TypeAlias = int | Fraction | Element
"""An element of Z, of Q even if it is whole, or of another ring."""


def residue(value: int, modulus: int) -> Element:
    return Element(Ring(modulus), value)


def polynomial(names: Sequence[str], terms: Iterable[tuple[Sequence[int], Value]]) -> Element:
    """From exponents and coefficients. Only these tell the ring, so 0 needs a term too."""
    base, text = _sum(names, terms)
    return Element(_adjoin(base, [Generator(name) for name in names]), text)


def univariate(name: str, coefficients: Iterable[Value]) -> Element:
    """Constant term first."""
    return polynomial([name], _terms(coefficients))


def algebraic(
    name: str,
    coefficients: Iterable[Value],
    relation: Iterable[Value],
    embedding: str | None = None,
) -> Element:
    """A polynomial in a root of `relation`. Both have their constant term first."""
    base, text = _sum([name], _terms(coefficients))
    other, zero = _sum([name], _terms(relation))
    return Element(_adjoin(other.join(base), [Generator(name, zero, embedding)]), text)


def finite(name: str, prime: int, coefficients: Iterable[int], relation: Iterable[int]) -> Element:
    """`algebraic` modulo a prime."""
    ring = Ring(prime, generators=(Generator(name, _sum([name], _terms(relation))[1]),))
    return Element(ring, _sum([name], _terms(coefficients))[1])


def check_name(name: str) -> None:
    """A name such as `2t` or `a+b` would be read as arithmetic."""
    if not name.isidentifier():
        raise ValueError(f"symbols are named by a letter and then letters or digits, not {name!r}")


def _adjoin(base: Ring, generators: list[Generator]) -> Ring:
    names = [g.name for g in (*base.generators, *generators)]
    for name in names:
        check_name(name)
    if len(set(names)) < len(names):
        raise ValueError(f"two of the symbols {', '.join(names)} have the same name")
    return base._replace(generators=(*base.generators, *generators))


def _terms(coefficients: Iterable[Value]) -> list[tuple[tuple[int], Value]]:
    return [((k,), c) for k, c in enumerate(coefficients)][::-1]


def _sum(names: Sequence[str], terms: Iterable[tuple[Sequence[int], Value]]) -> tuple[Ring, str]:
    """The ring of the coefficients, and the text of the polynomial."""
    ring, parts = INTEGERS, []
    for exponents, c in terms:
        if not isinstance(c, int):
            ring = ring.join(c.ring if isinstance(c, Element) else RATIONALS)
        if (text := _text(c.value if isinstance(c, Element) else c)) == "0":
            continue
        powers = [x if k == 1 else f"{x}^{k}" for x, k in zip(names, exponents, strict=True) if k]
        if powers and isinstance(c, Element) and not text.isdigit():
            text = f"({text})"
        parts.append("*".join(powers if powers and text == "1" else [text, *powers]))
    return ring, "+".join(parts).replace("+-", "-") or "0"


def _text(x: int | Fraction | str) -> str:
    if isinstance(x, str):
        return x
    # `str` refuses an integer of more than 4300 digits.
    numerator = str(Decimal(x.numerator))
    return numerator if x.denominator == 1 else f"{numerator}/{Decimal(x.denominator)}"


def _printed(ring: str, text: str) -> str:
    return _text(_leverrier.solve(Options("det", ring, "auto", 1), 1, 1, [text], None)[0])
