//! The characteristic polynomial χ from a polynomial f of low degree d with f(A) = 0.
//!
//! f is guessed from one vector, and proved by Horner's rule over Z: X_0 = I,
//! X_k = X_(k-1) A + f_(d-k) I, X_d = 0. Then (xI - A)⁻¹ f = sum of X_k x^(d-1-k), whose trace g
//! gives f χ' = g χ: Newton's identities, with d terms each.

use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::LANES;

use super::short_answer::newton;
use super::{Method, Problem, Work, hessenberg};
use crate::modular::hessenberg::Hessenberg;
use crate::multimodular::limbs::{Factor, Limbs, Split};
use crate::multimodular::primes::{Primes, WIDE, enough};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Residues, crt, group};
use crate::runtime::Context;
use crate::types::{Error, Integer, Random};

pub(crate) struct MinimalPolynomial;

/// A higher degree would not be worth its search and its proof.
pub(super) fn worthwhile_degree(problem: &Problem) -> usize {
    (problem.a.n / 8).min(24).min(5 * group::groups(problem.bound()) as usize)
}

impl Method for MinimalPolynomial {
    /// It seeks a degree only as high as fits.
    fn peak_bytes(&self, _: &Problem) -> f64 {
        0.0
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let (Problem { context, a, .. }, size) = (*problem, problem.size());
        let wanted = if problem.is_forced() { a.n.min(64) } else { worthwhile_degree(problem) };
        let Split { digits, width } = Split::new(a, 50);
        let guess = hessenberg::peak_bytes(problem.on(1).size());
        let need = |degree: usize| {
            let limbs = degree as f64 * size.growth() / f64::from(width) + digits as f64 + 3.0;
            guess.max(8.0 * (3.0 * limbs + digits as f64) * size.square())
                + size.results(23.9)
                + a.dense_bytes()
        };
        let room = problem.room(|| need(wanted));
        if let Some(limit) = (1..=wanted).rfind(|&degree| need(degree) <= room)
            && let Some((values, primes)) = solve(context, a, limit, 1)?
        {
            return Ok(problem.done(values, primes));
        }
        if problem.is_forced() {
            context.control.admit(need(wanted))?;
        }
        Ok(Work::Declined("finds no minimal polynomial of degree up to 64"))
    }
}

/// The coefficients c_0..c_(n-1), and the number of primes used. `None` if the vector from this
/// `seed` shows no f of degree up to `limit`.
pub(crate) fn solve(
    context: Context,
    a: &Input,
    limit: usize,
    seed: u64,
) -> Result<Option<(Vec<Integer>, usize)>, Error> {
    // The guess mostly fails, and soon.
    let Some((f, primes)) = context.stage(0.0, |context| guess(context, a, limit, seed))? else {
        return Ok(None);
    };
    let f: Vec<IBig> = [IBig::ONE].into_iter().chain(f.into_iter().rev().map(|c| c.0)).collect();
    let Some(traces) = traces(context, a, &f[1..])? else { return Ok(None) };
    Ok(Some((newton(context.control, a.n, &f, &traces)?.numerators, primes)))
}

/// All but the leading coefficient of the polynomial that annihilates a random vector.
fn guess(
    context: Context,
    a: &Input,
    limit: usize,
    seed: u64,
) -> Result<Option<(Vec<Integer>, usize)>, Error> {
    let (source, mut space) = (Source::new(a.entries(), a.bits), Hessenberg::new(a.n));
    let mut primes = Primes::new(25, a.n).iter();
    let (mut solved, mut degree) = (Vec::<Residues>::new(), None);
    // An eigenvalue is below n 2^bits, so a coefficient is within (1 + n 2^bits)^d.
    let each = a.bits as f64 + (a.n as f64).log2() + 1.0;
    while degree
        .and_then(|d| enough(d as f64 * each + 1.0, [], solved.iter(), |r| r.prime, 1))
        .is_none()
    {
        let primes: Vec<u64> = primes.by_ref().take(LANES).filter(|&p| p < WIDE).collect();
        if primes.is_empty() {
            return Ok(None);
        }
        let moduli = group::moduli(context, &primes);
        let (operator, mut random) = (hessenberg::operator(&moduli, &source, a.n), Random(seed));
        let start = |_| random.within(1 << 12) as f64;
        match space.annihilator(&moduli, context.control, operator, start, limit)? {
            Some((alive, f)) if *degree.get_or_insert(f.len()) == f.len() => {
                solved.extend(group::separate(&primes, alive, f));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some((crt::reconstruct(context, &solved, degree.unwrap_or(0), &UBig::ONE)?, solved.len())))
}

/// Tr(X_1)..Tr(X_d), if X_d = 0. `f` descends from its second coefficient.
fn traces(context: Context, a: &Input, f: &[IBig]) -> Result<Option<Vec<IBig>>, Error> {
    let split = Split::new(a, 50);
    let (factor, mut x) = (Factor::new(context, a, split), Limbs::identity(a.n, split.width));
    let (mut traces, mut scratch) = (Vec::new(), Vec::new());
    for (k, c) in f.iter().enumerate() {
        context.control.reach(|| (k as f64 / f.len() as f64).powf(1.5))?;
        x = x.times(context, &factor)?.plus_scalar(context, c);
        traces.push((0..a.n).map(|i| x.entry(i, i, &mut scratch)).sum());
    }
    Ok(x.is_zero().then_some(traces))
}
