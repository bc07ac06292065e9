//! The names that gp does not take for a variable.

use super::names::{RESULTS, is_among};

/// The first letters of families of functions, which each release of PARI adds to.
const FAMILIES: &str = "alg bessel bit bnf bnr char contfrac dbg_ dir ell factor ff file for \
    galois gammam gchar get hgm hyperell ideal int is lerch lfun lift list local map mat mf ms \
    nf padic par perm plot pol prime print prod qf quad read rnf ser set sqrt str sub sum vec \
    write zeta zn Col Str Vec";

/// The other functions and constants.
const OTHERS: &str = "Catalan Col Euler I List Map Mat Mod O Pi Pol Polrev Qfb Ser Set Str \
    Vec abs acos acosh addhelp addprimes agm airy alarm alias allocatemem apply arg arity asin \
    asinh asympnum asympnumraw atan atanh bernfrac bernpol bernreal bernvec bestappr \
    bestapprPade bestapprnf bezout bezoutres bigomega binary binomial break breakpoint call ceil \
    centerlift chinese cmp component concat conj conjvec content contfrac core coredisc cos cosh \
    cotan cotanh default denominator deriv derivn derivnum diffop digits dilog divisors \
    divisorslenstra divrem eint1 ell2cover erfc errname error eta eulerfrac eulerianpol eulerphi \
    eulerpol eulerreal eulervec eval exp expm1 exponent export exportall extern externstr factor \
    fibonacci floor fold for frac fromdigits gamma gammah gcd gcdext genus2red global halfgcd \
    hammingweight harmonic hilbert hypergeom hyperu if iferr imag incgam incgamc inline input \
    install kill kronecker lambertw laurentseries lcm length lex lfun lift limitnum lindep \
    lngamma local log log1p logint max min minpoly modreverse moebius my newtonpoly next \
    nextprime norm norml2 normlp numbpart numdiv numerator numtoperm omega oo plot powers \
    precision precprime prime print print1 prod psdraw psi psploth psplothraw quit ramanujantau \
    random randomprime read real removeprimes return rootsof1 round select self shift shiftmul \
    sigma sign simplify sin sinc sinh sizebyte sizedigit snfrank solve solvestep sqr sqrt \
    stirling sum system tan tanh taylor teichmuller theta thetanullk thue thueinit to trace trap \
    truncate type unexport unexportall uninline until valuation varhigher variable variables \
    varlower version warning weber whatnow while write write1 zeta";

pub(super) fn is_reserved(name: &str) -> bool {
    let goes_on = |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic());
    let in_family = FAMILIES.split(' ').any(|start| name.strip_prefix(start).is_some_and(goes_on));
    in_family || is_among(name, OTHERS) || is_among(name, RESULTS)
}
