\\ Times the glue beside gp's own functions, conversion included: gp -q -f bindings/gp/bench.gp
\\ The target is 10 times gp's charpoly at n = 100.

default(parisize, "512M");
default(nbthreads, 1);
read("leverrier.gp");

\\ The best of three means, in milliseconds, and the result. gp's clock counts whole milliseconds.
timed(f, M) =
{
  my(best = oo, result);
  for (sample = 1, 3,
    my(start = getwalltime(), calls = 0);
    until (getwalltime() - start >= 100, result = f(M); calls++);
    best = min(best, (getwalltime() - start) / calls));
  [best, result];
}

compare(matrix_name, job, theirs, ours, M) =
{
  my([slow, expected] = timed(theirs, M), [fast, found] = timed(ours, M));
  if (!(found === expected), error(job, " differs for ", matrix_name));
  printf("| %s | `%s` | %.1f | %.2f | %.0f |\n", matrix_name, job, slow, fast, slow / fast);
}

{
  setrand(1);
  my(uniform = n -> matrix(n, n, i, j, random([-10, 10])));
  my(A = uniform(100), T = mfheckemat(mfinit([389, 2], 1), 2));
  print("| matrix | function | gp, ms | leverrier, ms | ratio |\n| --- | --- | ---: | ---: | ---: |");
  compare("n = 100", "charpoly", charpoly, lev_charpoly, A);
  compare("n = 100", "matdet", matdet, lev_det, A);
  compare("n = 50", "matadjoint", matadjoint, lev_adjugate, uniform(50));
  compare(Str("Hecke, n = ", #T), "charpoly", charpoly, lev_charpoly, T);
}
quit
