"""What the command writes for gp and for Sage has the right value and ring in the real system.

Each system gets the same matrix in its own words, and computes the expected results itself.
"""

import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).parents[3]
JOBS = ["charpoly", "det", "adj", "inv", "all"]
Command = Callable[[str, str, str, str], str]


@pytest.fixture(scope="module")
def command() -> Command:
    """Runs a job over a ring for a target. LEVERRIER_COMMAND names a command already built."""
    path = os.environ.get("LEVERRIER_COMMAND")
    if not path:
        # Unlike `cargo build`, this reuses the build of the Rust tests.
        build = ["cargo", "test", "--quiet", "--no-run", "--target-dir", "target"]
        subprocess.run(build, cwd=ROOT, check=True)
        path = str(ROOT / "target" / "debug" / "leverrier")

    def run(job: str, ring: str, target: str, matrix: str) -> str:
        arguments = [path, job, "--ring", ring, "--to", target]
        return subprocess.check_output(arguments, input=matrix, encoding="utf-8").strip()

    return run


def gp(*lines: str) -> list[str]:
    """What a new session prints. An error in it fails the test."""
    arguments = ["gp", "-q", "-f", "-s", "200M", "--default", "recover=0"]
    done = subprocess.run(arguments, input="\n".join(lines) + "\n", capture_output=True, text=True)
    assert (done.returncode, done.stderr[:2000]) == (0, "")
    return done.stdout.split()


def sage(text: str, session: dict[str, Any] | None = None) -> Any:
    """The value of the last line, in a session that has no variables but those given."""
    from sage.repl.preparse import preparse

    session = {} if session is None else session
    given = dict(session)
    exec("from passagemath_modules import *\nfrom passagemath_flint import *", session)
    session.update(given)
    *statements, last = map(preparse, text.splitlines())
    exec("\n".join(statements), session)
    return eval(last, session)


def unimodular(s: str, t: str) -> str:
    """The rows of a matrix that is not symmetric, and has the determinant -1 in every ring."""
    return f"[[{s}, 1, 2], [({s})*({t})+1, {t}, 2*({t})+3], [5*({s}), 5, 11]]"


# A ring, two of its elements, the polynomial's variable, and its 1 in gp and its making in Sage.
RINGS = [
    ("Z", "2", "-7", "x", "1", "R = ZZ"),
    ("QQ", "1/2", "-7/3", "x", "1", "R = QQ"),
    ("Z/26", "3", "-7", "x", "Mod(1, 26)", "R = Zmod(26)"),
    ("Z/2^255-19", "3", "-7", "x", "Mod(1, 2^255-19)", "R = Zmod(2^255-19)"),
    ("GF(7)", "3", "-9", "x", "Mod(1, 7)", "R = GF(7)"),
    ("GF(13^2)", "w^3", "w+2", "x", "Mod(Mod(1, 13), Mod(w^2-w+2, 13))", "R.<w> = GF(13^2)"),
    ("Z[s,t]", "s^2-t", "s*t+1", "x", "1", "R.<s,t> = ZZ[]"),
    ("Q[x]", "x/2", "x^2-1", "y", "1", "R.<x> = QQ[]"),
    ("Z/4[t]", "t", "3*t^2+2", "x", "Mod(1, 4)", "R.<t> = Zmod(4)[]"),
    (
        "Q[a]/(2a^2-5)",
        "a/3",
        "a-1",
        "x",
        "Mod(1, a^2-5/2)",
        "P.<a> = QQ[]; R.<a> = P.quotient(a^2-5/2)",
    ),
    (
        "Q(zeta5)",
        "z^4",
        "z+2",
        "x",
        "Mod(1, polcyclo(5, z))",
        "P.<z> = QQ[]; R.<z> = P.quotient(z^4+z^3+z^2+z+1)",
    ),
    (
        "Z/7[t]/(t^3-2)",
        "t^2",
        "t+5",
        "x",
        "Mod(Mod(1, 7), Mod(t^3-2, 7))",
        "P.<t> = Zmod(7)[]; R.<t> = P.quotient(t^3-2)",
    ),
    (
        "Z[x]/(x^2+1)",
        "x+2",
        "3*x",
        "y",
        "Mod(1, x^2+1)",
        "P.<x> = ZZ[]; R.<x> = P.quotient(x^2+1)",
    ),
    (
        "Z/4[s,t]/(t^2-s)",
        "t+s",
        "s*t",
        "x",
        "Mod(Mod(1, 4), Mod(t^2-s, 4))",
        "S.<s> = Zmod(4)[]; P.<t> = S[]; R.<t> = P.quotient(t^2-s)",
    ),
    (
        "Z/9[a,b]/(a^2-2,b^2-2 a b-a)[t]",
        "a*b+t",
        "b*t-a",
        "x",
        "Mod(1, Mod(Mod(1, 9), Mod(a^2-2, 9))*(b^2-2*a*b-a))",
        "P.<a> = Zmod(9)[]; A.<a> = P.quotient(a^2-2); P.<b> = A[]; "
        "B.<b> = P.quotient(b^2-2*a*b-a); R.<t> = B[]",
    ),
]
each_ring = pytest.mark.parametrize("case", RINGS, ids=[ring for ring, *_ in RINGS])


@each_ring
@pytest.mark.parametrize("job", JOBS)
def test_gp_reads_what_it_would_compute(command: Command, case: tuple[str, ...], job: str) -> None:
    ring, s, t, x, one, _ = case
    rows = unimodular(s, t)
    output = command(job, ring, "gp", rows)
    name = {"charpoly": "charpol"}.get(job, job)
    # The results are computed before the relations are applied, and compared after.
    expected = {
        "charpol": f"matdet({x} - M)",
        "det": "matdet(M)",
        "adj": "matadjoint(M, 1)",
        "inv": "-matadjoint(M, 1)",
    }
    names = ["charpol", "det", "adj"] if job == "all" else [name]
    lines = [
        output if job == "all" else f"{name} = {output};",
        f"M = matconcat({rows}~); one = {one};",
        *(f"print({name} == {expected[name]}*one)" for name in names),
        # The result knows its ring, so it reduces what it is multiplied by.
        *(f"print({name}*({s})^9*26 == {expected[name]}*one*({s})^9*26)" for name in names),
    ]
    if "charpol" in names:
        lines += [f'print(poldegree(charpol, {x}) == 3 && type(charpol) == "t_POL")']
    if "det" in names and one != "1":
        lines += ["print(Str(det) != Str(liftall(det)))"]
    assert gp(*lines) == ["1"] * (len(lines) - 2)


@each_ring
def test_sage_reads_what_it_would_compute(command: Command, case: tuple[str, ...]) -> None:
    ring, s, t, x, _, making = case
    rows = unimodular(s, t)
    a = sage(making.replace("; ", "\n") + f"\nmatrix(R, {rows})")
    charpoly = a.charpoly(x)
    adjugate = a * a + charpoly[2] * a + charpoly[1]
    expected = {"charpoly": charpoly, "det": -charpoly[0], "adj": adjugate, "inv": -adjugate}
    # Over Z and Q the polynomial is in the session's variable.
    session = {"x": charpoly.parent().gen()} if ring in ("Z", "QQ") else {}
    found = {job: sage(command(job, ring, "sage", rows), dict(session)) for job in expected}
    together = sage(command("all", ring, "sage", rows) + "\ncharpol, det, adj", dict(session))
    for job, value in [*found.items(), *zip(JOBS, together, strict=False)]:
        assert value == expected[job]
        assert value.parent() == expected[job].parent() or (ring, job) == ("QQ", "det")


@pytest.mark.parametrize("ring", ["Z/1", "Z/1[t]", "Z/5", "Z[t]/(t^2+1)", "real:5"])
@pytest.mark.parametrize(("matrix", "n"), [("[;]", 0), ("Mat(3)", 1)])
def test_the_smallest_matrices_and_rings(command: Command, ring: str, matrix: str, n: int) -> None:
    checks = f"print(det == {3**n} && charpol == (x-3)^{n}*det^0 && adj == matid({n}))"
    assert gp(command("all", ring, "gp", matrix), checks) == ["1"]
    det, adjugate = sage(command("all", ring, "sage", matrix) + "\ndet, adj")
    assert (det, adjugate.list()) == (3**n, [1] * n)


@pytest.mark.parametrize("digits", [10, 100])
@pytest.mark.parametrize("field", ["real", "complex"])
def test_balls_keep_their_digits(command: Command, field: str, digits: int) -> None:
    unit = "I" if field == "complex" else "1"
    rows = f"[[1/3, 1/10^25, 0], [7, -31/70*{unit}, 10^120], [1/10, 0, 1/2]]"
    ring = f"{field}:{digits}"
    output = command("all", ring, "gp", rows) + f"\ninv = {command('inv', ring, 'gp', rows)};"
    assert gp(
        output,
        f"M = matconcat({rows}~);",
        "found = concat([Vec(charpol), det, concat(Vec(adj))~, concat(Vec(inv))~]);",
        "exact = concat([Vec(charpoly(M)), matdet(M), concat(Vec(matadjoint(M)))~, "
        "concat(Vec(1/M))~]);",
        f"print(#[k | k <- [1..#exact], norm(found[k]-exact[k]) <= norm(exact[k])/100^{digits}])",
    ) == ["23"]

    output = command("all", ring, "sage", rows) + f"\ninv = {command('inv', ring, 'sage', rows)}"
    found = sage(output + "\n[*charpol, det, *adj.list(), *inv.list()]")
    exact = sage(
        f"P.<I> = QQ[]\nM = matrix(P, {rows})\nf = M.charpoly(algorithm='df')\n"
        "B = M*M + f[2]*M + f[1]\nC = ComplexBallField(3000)\n"
        "[c(C.gen(0)) for c in [*f, -f[0], *B.list()]] + "
        "[c(C.gen(0))/-f[0](C.gen(0)) for c in B.list()]"
    )
    for ball, value in zip(found, exact, strict=True):
        assert value.parent()(ball).overlaps(value)
        assert ball.rad() <= abs(value.mid()) / 10**digits


def test_a_radius_reaches_sage_and_is_a_zeros_accuracy_in_gp(command: Command) -> None:
    ball = sage(command("det", "real:30", "sage", "[[[2+/-0.25]]]"))
    assert 0.25 <= ball.rad() < 0.27 and ball.mid() == 2
    zero = command("det", "real:100", "gp", "[[[0+/-3e-90]]]")
    assert gp(f"print(exponent({zero}) \\ 10)") == ["-30"]


def test_a_long_sum_in_an_entry(command: Command) -> None:
    rows = "[[{}, 0], [1, {}]]".format(
        *("+".join(f"{(-1) ** k}*{v}^{k}" for k in range(160)) for v in "st")
    )
    alternating = "sum(k = 0, 159, (-{})^k)"
    expected = f"{alternating.format('s')}*{alternating.format('t')}"
    assert gp(f"print({command('det', 'Z[s,t]', 'gp', rows)} == {expected})") == ["1"]
    # Sage adds slowly without Singular, so it gets fewer terms, though more than Python takes.
    rows = "[[{}]]".format("+".join(f"{k + 1}*t^{k}" for k in range(4000)))
    assert sage(command("det", "Z[t]", "sage", rows)).list() == list(range(1, 4001))


def test_a_long_polynomial(command: Command) -> None:
    """1100 rows reach the grouped form."""
    n = 1100
    entries = "".join(f"{k} {k} {k % 3 - 1}\n" for k in range(1, n + 1))
    matrix = f"%%MatrixMarket matrix coordinate integer general\n{n} {n} {n}\n{entries}"
    expected = "x^367*(x-1)^367*(x+1)^366"
    for target in ["gp", "sage"]:
        output = command("charpoly", "Z", target, matrix)
        assert ")*x^1000 + (" in output
        assert gp(f"print({output} == {expected})") == ["1"]
    assert sage(f"x = ZZ['x'].gen()\n{output} == {expected}")


def test_no_name_of_gp_clashes_with_a_variable(command: Command) -> None:
    listed = gp("default(lines, 10^5);", "\\c")
    names = [word for word in listed if re.fullmatch(r"[A-Za-z]\w*", word)]
    assert len(names) > 1000
    names += ["det", "adj", "charpol", "I_", "\N{GREEK SMALL LETTER ALPHA}", "u3b1"]
    lines = []
    for part in [names[k::25] for k in range(25)] + [["I", *names[-6:]]]:
        part = list(dict.fromkeys(part))
        rows = f"[[{'+'.join(part)}, 1], [0, 1]]"
        lines += [
            command("all", f"Z[{','.join(part)}]", "gp", rows),
            f"print(#variables(det) == {len(part)} && adj[2, 2] == det)",
        ]
    assert gp(*lines) == ["1"] * 26


def test_sage_keeps_the_names_that_python_or_a_session_has_a_use_for(command: Command) -> None:
    names = ["lambda", "R", "R_", "ZZ", "matrix", "Integer", "det", "I", "\N{GREEK PHI SYMBOL}"]
    names += ["\N{GREEK SMALL LETTER PHI}"]
    rows = f"[[{'+'.join(f'{k + 2}*{name}' for k, name in enumerate(names))}, 1], [0, 1]]"
    session: dict[str, Any] = {"R": "mine"}
    output = command("all", f"Z[{','.join(names)}]", "sage", rows)
    det, adjugate = sage(output + "\ndet, adj", session)
    ring = det.parent()
    assert list(ring.variable_names()) == names and session["R"] == "mine"
    assert det == adjugate[1, 1] == sum((k + 2) * v for k, v in enumerate(ring.gens()))
