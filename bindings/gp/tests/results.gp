\\ The glue against gp's own functions.

read("leverrier.gp");
setrand(1);

expect(fact, holds) = if (!holds, error("not so: ", fact));

agrees(name, M) =
{
  expect(Str("the charpoly agrees for ", name), lev_charpoly(M) === charpoly(M));
  expect(Str("the determinant agrees for ", name), lev_det(M) === matdet(M));
  expect(Str("the adjugate agrees for ", name), lev_adjugate(M) === matadjoint(M));
}

fails(action, kind, words) =
{
  my(failure = iferr(action(); 0, E, E));
  expect(Str(action, " fails with ", kind), type(failure) == "t_ERROR" && errname(failure) == kind);
  expect(Str(failure, " says ", words), #strsplit(Str(failure), words) > 1);
}

uniform(n, bits) = matrix(n, n, i, j, random([-2^bits, 2^bits]));

{
  foreach ([0, 1, 2, 3, 7, 20], n,
    foreach ([0, 4, 62, 63, 64, 200], bits, agrees(Str([n, bits]), uniform(n, bits)));
    agrees(Str("fractions ", n), matrix(n, n, i, j, random([-9, 9]) / random([1, 12]))));
  foreach ([2^63 - 1, 2^63, 2^64 - 1, 2^64, 2^128, 1 / 2^64, 3^50 / 2^130], c,
    agrees(Str(c), [c, 1; 2, -c]);
    agrees(Str(-c), Mat(-c)));
  agrees("zero", matrix(5, 5));
  agrees("rank n - 1", uniform(9, 3)[, 1..8] * uniform(9, 3)[1..8, ]);
  agrees("Hilbert", mathilbert(12));
  my(A = uniform(100, 3));
  expect("the charpoly agrees at n = 100", lev_charpoly(A) === charpoly(A));
  expect("adj(A) A = det(A) I at n = 100", lev_adjugate(A) * A == matdet(A) * matid(100));
  expect("the variable can be chosen", lev_charpoly([2, 1; 7, 3], 't) === 't^2 - 5*'t - 1);
}

{
  my(rational = 0);
  foreach ([[1, 120], [11, 12], [96, 4], [389, 2]], space,
    my(mf = mfinit(space, 1));
    foreach ([2, 5], p,
      my(T = mfheckemat(mf, p));
      rational += denominator(T) > 1;
      agrees(Str("T", p, " on ", space), T)));
  expect("some Hecke matrix has fractions", rational);
}

{
  my(many = vector(16, k, uniform(2 * k, 70)));
  expect("parapply works", parapply(lev_det, many) === apply(matdet, many));
  fails(() -> parapply(lev_det, concat(many, [Mat(0.5)])), "e_TYPE", "lev_det");
}

\\ Another library in the session may round in one direction. These are x86's codes, and Arm's.
install(fesetround, "iL", , "libm.so.6");
install(fegetround, "i", , "libm.so.6");
{
  my(A = uniform(40, 4), wanted = [charpoly(A), matdet(A), matadjoint(A) / 3^39], tried = 0);
  foreach (concat([1, 2, 3] * 2^10, [1, 2, 3] * 2^22), rounding,
    if (fesetround(rounding), next);
    my(found = [lev_charpoly(A), lev_det(A), lev_adjugate(A / 3)], left = fegetround());
    fesetround(0);
    tried++;
    expect(Str("results and mode are kept in the rounding ", rounding), [found, left] === [wanted, rounding]));
  expect("three roundings were tried", tried == 3);
}

fails(() -> lev_det([1, 2]), "e_TYPE", "lev_det");
fails(() -> lev_det([1, 2, 3; 4, 5, 6]), "e_DIM", "2 x 3");
fails(() -> lev_det(matrix(0, 2)), "e_DIM", "0 x 2");
fails(() -> lev_charpoly([1, 2.0; 3, 4]), "e_TYPE", "entry (1, 2)");
fails(() -> lev_adjugate([1, 2; Mod(1, 3), 4]), "e_TYPE", "entry (2, 1)");
fails(() -> lev_charpoly(Mat('y)), "e_TYPE", "t_POL");

\\ Left alone, this job takes hours.
{
  my(A = uniform(400, 2000));
  expect("an alarm stops a job", errname(alarm(1, lev_charpoly(A))) == "e_ALARM");
  agrees("a call after an alarm", uniform(30, 10));
}
