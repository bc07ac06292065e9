"""Every side over rings other than Z. Entries and results are text, as the command has them."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

from harness import build
from harness.sides import libflint
from harness.sides.libflint import Struct, Structs, Word, call
from harness.sides.ours import OurTiming
from harness.sides.pari import GP, time_call
from harness.sides.process import dialogue
from harness.timing import THOROUGH, Failure, best_time

Measure = Callable[[list[str], list[str]], tuple[str, float]]
"""From the entries and our results to a peer's name and time. Fails if its results differ."""


def time_ours(job: str, ring: str, entries: list[str]) -> tuple[OurTiming, list[str]]:
    with dialogue(build.TIMER.with_name("ring-timer")) as ask:
        engine, isa, *results = ask(" ".join([job, ring, *entries])).split()
        seconds = best_time(lambda calls: float(ask(str(calls))), float(ask("1")), THOROUGH)
    return OurTiming(seconds, {}, engine, isa, 0), results


def confirm(peer: str, *, same: bool) -> None:
    if not same:
        raise Failure(f"the answer of {peer} differs from ours")


@dataclass(frozen=True)
class _Generic:
    """A ring of FLINT's generic interface, whose matrices and polynomials are those of its type."""

    structs: Structs
    context: Struct

    def new(self, kind: str, *arguments: Word) -> Struct:
        struct = ctypes.create_string_buffer(1024)
        call(f"{kind}_init", struct, *arguments, self.context)
        self.structs.callback(call, f"{kind}_clear", struct, self.context)
        return struct

    def read(self, place: Word, text: str) -> None:
        # The generator of a number field is called a.
        if call("gr_set_str", place, text.replace("z", "a").encode(), self.context) & 0xFF:
            raise Failure(f"FLINT cannot read {text[:40]}")

    def matrix(self, entries: list[str]) -> Struct:
        n = isqrt(len(entries))
        a = self.new("gr_mat", n, n)
        for k, text in enumerate(entries):
            self.read(call("gr_mat_entry_ptr", a, k // n, k % n, self.context), text)
        return a

    def confirm(self, poly: Struct, ours: list[str], agree: Callable[[int, int], bool]) -> None:
        """Compares a polynomial's coefficients, which begin at the address in its first field."""
        first = ctypes.c_size_t.from_buffer(poly).value
        size = call("gr_ctx_sizeof_elem", self.context)
        x = call("gr_mat_entry_ptr", self.matrix(["0"]), 0, 0, self.context)
        confirm("FLINT", same=call("gr_poly_length", poly, self.context) == len(ours))
        for k, text in enumerate(ours):
            self.read(x, text)
            confirm("FLINT", same=agree(first + k * size, x))

    def equal(self, x: int, y: int) -> bool:
        return call("gr_equal", x, y, self.context) & 0xFF == 0  # T_TRUE

    def time_paper(self, poly: Struct, a: Struct, n: int) -> float:
        adjugate = self.new("gr_mat", n, n)
        name = "gr_mat_charpoly_faddeev_bsgs"
        return libflint.time(THOROUGH, name, poly, adjugate, a, self.context)


def fmpq_mat(entries: list[str], ours: list[str]) -> tuple[str, float]:
    with Structs() as structs:
        ring = _Generic(structs, structs.new("gr_ctx", init="init_fmpq"))
        poly = structs.new("fmpq_poly")
        seconds = libflint.time(THOROUGH, "fmpq_mat_charpoly", poly, ring.matrix(entries))
        theirs = ring.new("gr_poly")
        call("gr_poly_set_fmpq_poly", theirs, poly, ring.context)
        ring.confirm(theirs, ours, ring.equal)
    return "FLINT", seconds


def nmod_mat(modulus: int) -> Measure:
    def measure(entries: list[str], ours: list[str]) -> tuple[str, float]:
        n = isqrt(len(entries))
        with Structs() as structs:
            a, poly = structs.new("nmod_mat", n, n, modulus), structs.new("nmod_poly", modulus)
            for k, text in enumerate(entries):
                call("nmod_mat_set_entry", a, k // n, k % n, int(text))
            seconds = libflint.time(THOROUGH, "nmod_mat_charpoly", poly, a)
            theirs = [str(call("nmod_poly_get_coeff_ui", poly, k)) for k in range(n + 1)]
        confirm("FLINT", same=theirs == ours)
        return "FLINT", seconds

    return measure


def cyclotomic(order: int) -> Measure:
    """The faster of Johansson's code and FLINT's default, in the number field."""

    def measure(entries: list[str], ours: list[str]) -> tuple[str, float]:
        with Structs() as structs:
            relation = structs.new("fmpz_poly")
            call("fmpz_poly_cyclotomic", relation, order)
            ring = _Generic(structs, structs.new("gr_ctx", relation, init="init_nf_fmpz_poly"))
            a, poly = ring.matrix(entries), ring.new("gr_poly")
            paper = ring.time_paper(poly, a, len(ours) - 1)
            ring.confirm(poly, ours, ring.equal)
            default = libflint.time(THOROUGH, "gr_mat_charpoly", poly, a, ring.context)
            ring.confirm(poly, ours, ring.equal)
        return ("Johansson", paper) if paper < default else ("FLINT", default)

    return measure


def arb(bits: int, digits: int) -> Measure:
    """The paper's code at a precision. Our balls must meet its own, and have the digits."""

    def measure(entries: list[str], ours: list[str]) -> tuple[str, float]:
        with Structs() as structs:
            ring = _Generic(structs, structs.new("gr_ctx", bits, init="init_real_arb"))
            poly = ring.new("gr_poly")
            seconds = ring.time_paper(poly, ring.matrix(entries), len(ours) - 1)
            ring.confirm(poly, ours, lambda x, y: call("arb_overlaps", x, y) & 0xFF != 0)
        for text in ours:
            midpoint, _, radius = text.strip("[]").partition("+/-")
            if Fraction(radius or 0) * 10**digits > abs(Fraction(midpoint)):
                raise Failure(f"{text} has fewer than {digits} digits")
        return "Johansson", seconds

    return measure


def pari_det(entries: list[str], ours: list[str]) -> tuple[str, float]:
    n = isqrt(len(entries))
    with dialogue(*GP) as ask:
        ask(f"v = [{','.join(entries)}]; A = matrix({n}, {n}, i, j, v[{n} * i + j - {n}]); print()")
        seconds = time_call(ask, "matdet(A)", THOROUGH)
        confirm("PARI", same=ask(f"print(R == {ours[0]})") == "1")
    return "PARI", seconds
