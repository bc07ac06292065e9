\\ For valgrind, with a stack of 500 kB: every way out of a call frees what the call holds.

read("leverrier.gp");

{
  foreach ([3, 2^100, 1 / 3], c,
    my(M = [c, 1; 2, 5]);
    if (lev_det(M) != 5 * c - 2, error("wrong determinant"));
    if (iferr(lev_det([c, 1; 2, 0.5]); 1, E, errname(E) != "e_TYPE"), error("no type error")));
}

\\ The matrix fits the stack, and its adjugate does not.
{
  my(M = matrix(40, 40, i, j, random(2^100)));
  if (iferr(lev_adjugate(M); 1, E, errname(E) != "e_STACK"), error("no stack overflow"));
}
