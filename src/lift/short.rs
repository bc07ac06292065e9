//! Fractions whose characteristic polynomial is far shorter than their denominators make its bound.

use dashu_int::IBig;
use leverrier_kernels::lanes::LANES;

use super::cleared::{Cleared, Denominators, include, number};
use super::exact::Exact;
use super::fractions::{Fractions, Place};
use crate::engines::hessenberg::Hessenberg;
use crate::engines::short_answer::{Attempt, Monic, Prospect, Subject, is_short};
use crate::engines::{Method, Options, Problem, components};
use crate::multimodular::{Input, group};
use crate::ring::description::Neutral;
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Integer, Job, Matrix, Rational, Stats, bit_length};

/// Whether the job is on plain numbers, and has a polynomial or a determinant to find.
fn applies(Exact { job, variables, modulus, .. }: Exact) -> bool {
    variables.is_empty() && modulus.is_none() && !matches!(job, Job::Adjugate | Job::Inverse)
}

/// The job's results, with the polynomial or the determinant from `find` if it gives one.
fn complete(
    exact: Exact,
    a: &Matrix<Neutral>,
    find: &dyn Fn(Exact) -> Result<Option<Fractions>, Error>,
) -> Result<Option<Fractions>, Error> {
    if exact.job != Job::All {
        return find(exact);
    }
    let charpoly = |context: Context| find(Exact { context, job: Job::Charpoly, ..exact });
    let Some(charpoly) = exact.context.stage(0.1, charpoly)? else { return Ok(None) };
    let adjugate = Exact { job: Job::Adjugate, ..exact }.solve(a)?;
    Ok(adjugate.map(|adjugate| charpoly.with_adjugate(adjugate)))
}

/// The results for a matrix of fractions that permutes to block triangular form. Each block has
/// its own denominators, and its own chance of a short answer.
pub(super) fn by_blocks(exact: Exact, a: &Matrix<Neutral>) -> Result<Option<Fractions>, Error> {
    let n = a.n();
    if !applies(exact) || exact.options.algorithm != Algorithm::Auto || n < 32 {
        return Ok(None);
    }
    let is_edge = |i: usize, j: usize| !number(&a[(i, j)]).is_zero();
    let next = |i: usize, from| (from..n).find(|&j| is_edge(i, j)).map(|j| (j, j + 1));
    let blocks = components::components(n, next);
    if blocks.len() == 1 || a.entries().iter().all(|x| number(x).is_integer()) {
        return Ok(None);
    }
    complete(exact, a, &|exact| product(exact, a, &blocks))
}

/// The results for a matrix of plain fractions, unless the ways that follow the bound are faster.
pub(super) fn solve(
    exact: Exact,
    a: &Matrix<Neutral>,
    cleared: &Cleared,
) -> Result<Option<Fractions>, Error> {
    let Exact { context, options, job, .. } = exact;
    let (n, Denominators { common, rows, .. }) = (cleared.n, &cleared.denominators);
    let is_forced = options.algorithm == Algorithm::ShortAnswer;
    if !(is_forced || options.algorithm == Algorithm::Auto && n >= 8)
        || !applies(exact)
        || common.is_one() && rows.is_empty()
    {
        return Ok(None);
    }
    let (b, denominators) = (&cleared.coefficients, cleared.denominators.of_rows(n));
    let growth = denominators.iter().map(bit_length).fold(b.bits(), usize::max) as f64 + 1.0;
    let diagonal = (0..n).map(|i| b.get(i * n + i).into_owned());
    // The other way is the Hessenberg process too, so one more group of primes is little.
    let least = 24f64.max(16.0 * context.threads as f64);
    let is_cheap =
        |bound| job != Job::Det && !rows.is_empty() && n >= 32 && group::groups(bound) >= least;
    let is_worth_a_look = is_cheap(n as f64 * growth)
        || group::groups(n as f64 * growth) >= 4.0 && is_short(diagonal, &denominators, growth);
    if !is_forced && !is_worth_a_look {
        return Ok(None);
    }

    let find = |Exact { context, job, .. }: Exact| {
        let b = Input::from_entries(n, b.clone());
        let problem = Problem::new(context, options, job, &b);
        let by_hessenberg = job != Job::Det && !rows.is_empty();
        let subject = Subject { problem, denominators: &denominators };
        attempt(subject, by_hessenberg, is_cheap(problem.bound()))
    };
    complete(exact, a, &find)
}

/// As [`solve`], for a job on a sparse matrix B with these denominators.
pub(super) fn solve_sparse(
    context: Context,
    (options, job): (Options, Job),
    b: &Input,
    denominators: &Denominators,
) -> Result<Option<Fractions>, Error> {
    let is_whole = denominators.common.is_one() && denominators.rows.is_empty();
    if is_whole || options.algorithm != Algorithm::Auto || job.has_adjugate() {
        return Ok(None);
    }
    let problem = Problem::new(context, options, job, b);
    attempt(Subject { problem, denominators: &denominators.of_rows(b.n) }, false, false)
}

/// Guesses and proves, on as many threads as fit the memory. The job would otherwise be done
/// `by_hessenberg`, or by the best engine for B. If a guess `is_cheap`, it needs no good sign.
fn attempt(
    subject: Subject,
    by_hessenberg: bool,
    is_cheap: bool,
) -> Result<Option<Fractions>, Error> {
    let Problem { context, job, a, .. } = subject.problem;
    let on = |threads| Subject { problem: subject.problem.on(threads), ..subject };
    let fits = |subject: &Subject| context.control.admit(a.bytes + subject.peak_bytes());
    let subject = if fits(&subject).is_ok() { subject } else { on(1) };
    let rival =
        || if by_hessenberg { Hessenberg.cycles(&subject.problem) } else { subject.rival() };
    let blindly = |rival| Prospect { rival, eigenvalue_bits: None };
    let prospect = match fits(&subject) {
        fits if subject.problem.is_forced() => fits.map(|()| Some(blindly(f64::INFINITY)))?,
        Err(_) => None,
        Ok(()) => (subject.by_traces(rival)?).or_else(|| is_cheap.then(|| blindly(rival()))),
    };
    let (isa, threads) = (context.kernels.name(), context.threads);
    if prospect.is_some() && subject.has_zero_det()? {
        let stats = Stats { algorithm: Algorithm::Dixon.name(), isa, primes: LANES, threads };
        return Ok(Some(Fractions::over(IBig::ONE, (job, a.n), vec![Integer::ZERO], stats)));
    }
    let Some(Attempt { charpoly: Some(charpoly), residues }) =
        prospect.map(|prospect| subject.attempt(prospect)).transpose()?
    else {
        return Ok(None);
    };
    let stats =
        Stats { algorithm: Algorithm::ShortAnswer.name(), isa, primes: residues.len(), threads };
    let denominator = charpoly.denominator.clone();
    Ok(Some(Fractions::over(denominator, (job, a.n), Monic::values(charpoly, job), stats)))
}

/// The product of the polynomials or determinants of these diagonal blocks.
fn product(
    exact: Exact,
    a: &Matrix<Neutral>,
    blocks: &[Vec<usize>],
) -> Result<Option<Fractions>, Error> {
    let Exact { context, job, .. } = exact;
    let (mut product, mut denominator) = (vec![IBig::ONE], IBig::ONE);
    let time = |block: &Vec<usize>| (block.len() as f64).powi(3);
    let (share, total) = (context.control.parts(), blocks.iter().map(time).sum::<f64>());
    let mut largest: Option<(usize, Stats)> = None;
    for block in blocks {
        let (k, control) = (block.len(), share(time(block) / total));
        let part = Matrix::from_fn(k, |i, j| a[(block[i], block[j])].clone());
        let exact = Exact { context: context.with(&control), ..exact };
        let Some(found) = exact.solve(&part)? else { return Ok(None) };
        let value = |place| {
            let (numerator, denominator) = found.get(place);
            found.quotient(numerator[0].0.clone(), denominator)
        };
        let factor: Vec<Rational> = match job {
            Job::Det => vec![value(Place::Det)],
            _ => (0..=k).map(Place::Coefficient).map(value).collect(),
        };
        let mut common = IBig::ONE;
        factor.iter().for_each(|c| include(&mut common, &c.denominator().0));
        let mut next = vec![IBig::ZERO; product.len() + factor.len() - 1];
        for (i, c) in factor.iter().enumerate() {
            control.check()?;
            let c = &common / &c.denominator().0 * &c.numerator().0;
            next[i..].iter_mut().zip(&product).for_each(|(sum, x)| *sum += x * &c);
        }
        (product, denominator) = (next, denominator * common);
        largest = largest.filter(|largest| largest.0 >= k).or(Some((k, found.stats)));
    }
    product.truncate(job.values(a.n()));
    let stats = largest.expect("there are blocks").1;
    let stats = Stats { algorithm: Algorithm::Components.name(), ..stats };
    let values = product.into_iter().map(Integer).collect();
    Ok(Some(Fractions::over(denominator, (job, a.n()), values, stats)))
}
