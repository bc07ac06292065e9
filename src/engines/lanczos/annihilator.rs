//! The polynomial of a sparse matrix whose minimal polynomial f has a low degree d.
//!
//! This is the method of `minimal_polynomial`, on vectors and modulo primes: f is guessed from
//! first chains, and f(A) = 0 is proved modulo primes whose product exceeds its entries. These are
//! few, whereas the chains would be many for each of the polynomial's primes.

use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::LANES;

use super::product::Product;
use crate::engines::short_answer::newton;
use crate::modular::lanczos::{first_chain, traces};
use crate::multimodular::primes::{Primes, WIDE, enough};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Residues, Values, crt, group};
use crate::runtime::Context;
use crate::types::{Error, Integer, bit_length};

/// The logarithm of a bound on f, on the entries of its Horner steps and on their traces.
///
/// The eigenvalues are within the largest absolute row sum ρ >= 1. So the sum of |f_k| ρ^k, which
/// bounds a row of each step, is within (2ρ)^d.
fn bound(product: &Product, degree: usize) -> f64 {
    degree as f64 * (product.growth + 1.0) + (product.operator.n as f64).log2()
}

/// About the time for this degree.
pub(super) fn cycles(product: &Product, degree: usize) -> f64 {
    let (n, primes) = (product.operator.n as f64, (bound(product, degree) / 25.0).ceil());
    primes * (n / 8.0).ceil() * degree as f64 * (product.operator.cycles() + 3.0 * n + 200.0)
}

/// The operator's coefficients and the number of primes; `None` if the guess at an f of this
/// degree fails.
pub(super) fn solve(
    context: Context,
    product: &Product,
    degree: usize,
) -> Result<Option<(Vec<Integer>, usize)>, Error> {
    let source = Source::new(&product.listed, product.listed.bits());
    let guess = |context: Context| guess(context, product, &source, degree);
    match context.stage(0.02, guess)? {
        Some(f) => prove(context, product, &source, &f),
        None => Ok(None),
    }
}

/// The coefficients of a likely f below the leading one, from the top.
fn guess(
    context: Context,
    product: &Product,
    source: &Source,
    degree: usize,
) -> Result<Option<Vec<IBig>>, Error> {
    let mut primes = Primes::new(25, 1).iter().take_while(|&p| p < WIDE);
    let mut solved = Vec::<Residues>::new();
    while enough(bound(product, degree), [], solved.iter(), |r| r.prime, 1).is_none() {
        let primes: Vec<u64> = primes.by_ref().take(LANES).collect();
        if primes.is_empty() {
            return Ok(None);
        }
        let moduli = group::moduli(context, &primes);
        let (table, control) = (product.table(&moduli, source), context.control.part(0.0));
        let (alive, f) = first_chain(&control, (&moduli, &product.operator, &table))?;
        if f.len() != degree || alive == 0 {
            return Ok(None);
        }
        solved.extend(group::separate(&primes, alive, &f));
    }
    let f = crt::reconstruct(context, &solved, degree, &UBig::ONE)?;
    Ok(Some(f.into_iter().rev().map(|c| c.0).collect()))
}

/// [`solve`] for any monic f, given as [`guess`] does.
pub(super) fn prove(
    context: Context,
    product: &Product,
    source: &Source,
    f: &[IBig],
) -> Result<Option<(Vec<Integer>, usize)>, Error> {
    let n = product.operator.n;
    // The bound must hold for a wrong f too, so it is taken from the coefficients themselves.
    let length = |c: &IBig| bit_length(c) as f64;
    let terms = f.iter().rev().zip(0..).map(|(c, k)| length(c) + f64::from(k) * product.growth);
    let largest = terms.fold(f.len() as f64 * product.growth, f64::max);
    let bound = largest + (n as f64 * (f.len() + 1) as f64).log2();
    let fresh = Primes::new(25, 1).iter().take_while(|&p| p < WIDE);
    let Some(primes) = enough(bound, [], fresh, |&p| p, 1) else { return Ok(None) };
    let width = n.div_ceil(context.threads).next_multiple_of(LANES);
    let bands = n.div_ceil(width);
    let task = |context: Context, task: usize| {
        let (prime, first) = (primes[task / bands], task % bands * width);
        let moduli = group::moduli(context, &[prime]);
        let f: Vec<i32> = f.iter().map(|c| centred(c % prime as i64, prime) as i32).collect();
        let a = (&moduli, &product.operator, &product.table(&moduli, source)[..]);
        traces(context.control, a, &f, first..n.min(first + width))
    };
    let parts = context.stage(0.9, |context| context.spread(primes.len() * bands, task))?;
    let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
    let sum = |(&prime, parts): (&u64, &[Vec<i64>])| {
        let trace = |k: usize| centred(parts.iter().map(|part| part[k]).sum(), prime);
        Residues { prime, values: Values::new(prime, (0..f.len()).map(trace)) }
    };
    let residues: Vec<_> = primes.iter().zip(parts.chunks(bands)).map(sum).collect();
    let traces = crt::reconstruct(context, &residues, f.len(), &UBig::ONE)?;
    let traces: Vec<IBig> = traces.into_iter().map(|trace| trace.0).collect();
    let f = [&[IBig::ONE], f].concat();
    Ok(Some((newton(context.control, n, &f, &traces)?.numerators, primes.len())))
}

fn centred(x: i64, prime: u64) -> i64 {
    let p = prime as i64;
    (x + p / 2).rem_euclid(p) - p / 2
}
