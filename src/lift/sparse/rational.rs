//! A sparse matrix of fractions, as diag(1 / d r_i) B with B of integers.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::LANES;

use super::per_prime;
use crate::engines::{Options, Problem};
use crate::lift::cleared::{Denominators, Rows, include};
use crate::lift::fractions::Fractions;
use crate::lift::short;
use crate::multimodular::bound::Bounds;
use crate::multimodular::primes::{Primes, enough};
use crate::multimodular::{Input, Residues, Sparse, Values, crt, products};
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::types::{Algorithm, Error, Integer, Job, Outcome, Rational, SparseMatrix};
use crate::types::{Stats, bit_length, word};

/// The results of a job on a matrix with at least one row.
pub(crate) fn solve(
    context: Context,
    options: Options,
    job: Job,
    a: &SparseMatrix<Rational>,
) -> Result<Outcome<Rational>, Error> {
    let rows = match options.algorithm {
        _ if !job.has_charpoly() => Rows::Always,
        Algorithm::Auto => Rows::IfShorter,
        _ => Rows::Never,
    };
    let (b, denominators) = clear(context, a, rows)?;
    if let Some(fractions) = short::solve_sparse(context, (options, job), &b, &denominators)? {
        return outcome(context, &fractions);
    }
    let by_rows = job.has_charpoly() && !denominators.rows.is_empty();
    if by_rows && job.has_adjugate() {
        // The adjugate comes first, as it is what may not fit.
        let adjugate =
            context.stage(0.7, |context| solve(context, options, Job::Adjugate, a))?.adjugate;
        let mut outcome = solve(context, options, Job::Charpoly, a)?;
        let constant = outcome.charpoly.as_ref().map(|p| p.coefficients()[0].clone());
        outcome.det = constant.map(|c| if a.n().is_multiple_of(2) { c } else { -c });
        return Ok(Outcome { adjugate, ..outcome });
    }
    let n = a.n();
    // The rest of the time goes to a gcd for each fraction.
    let (values, stats) =
        context.stage(if job.has_adjugate() { 0.6 } else { 0.95 }, |context| {
            // A result has its denominator beside it, and is copied once.
            let lengths = denominators.rows.iter().map(bit_length).sum::<usize>()
                + n * (bit_length(&denominators.common) - 1);
            let each = 3.0 * integer(lengths as f64) + size_of::<Rational>() as f64;
            let control = context.control.holding(job.values(n) as f64 * each);
            control.admit(0.0)?;
            match by_rows {
                true => charpoly(context.with(&control), options, &b, &denominators.rows),
                false => over_z(context.with(&control), options, job, &b, &denominators.rows),
            }
        })?;
    outcome(context, &Fractions::new((job, n), Vec::new(), values, &denominators, stats))
}

fn outcome(context: Context, fractions: &Fractions) -> Result<Outcome<Rational>, Error> {
    fractions.outcome(context, |place| {
        let (numerators, denominator) = fractions.get(place);
        Ok(fractions.quotient(numerators[0].0.clone(), denominator))
    })
}

/// B, which is that of the transpose if the denominators say so.
fn clear(
    context: Context,
    a: &SparseMatrix<Rational>,
    rows: Rows,
) -> Result<(Input, Denominators), Error> {
    let mut lines = [(); 2].map(|()| vec![IBig::ONE; a.n()]);
    for (i, j, x) in a.triplets().filter(|(_, _, x)| !x.is_integer()) {
        context.control.check()?;
        include(&mut lines[0][i], &x.denominator().0);
        include(&mut lines[1][j], &x.denominator().0);
    }
    let denominators = Denominators::new(lines, rows);
    let Denominators { common, rows, transposed } = &denominators;
    let mut triplets: Vec<_> = a.triplets().collect();
    if *transposed {
        triplets.iter_mut().for_each(|(i, j, _)| std::mem::swap(i, j));
        triplets.sort_by_key(|&(i, j, _)| (i, j));
    }
    let length = |&(i, _, x): &(usize, usize, &Rational)| {
        bit_length(common) + rows.get(i).map_or(0, bit_length) + x.numerator().bits()
    };
    context.control.admit(triplets.iter().map(|entry| integer(length(entry) as f64)).sum())?;
    let mut cleared = triplets.into_iter().map(|(i, j, x)| {
        let scale = rows.get(i).map_or_else(|| common.clone(), |r| r * common);
        (i, j, scale / &x.denominator().0 * &x.numerator().0)
    });
    Ok((Input::from_sparse(Sparse::from_sorted(a.n(), &mut cleared)), denominators))
}

/// R times the values for diag(1 / r_i) B, with R = ∏ r_i. For a polynomial all r_i must be 1.
fn over_z(
    context: Context,
    options: Options,
    job: Job,
    b: &Input,
    rows: &[IBig],
) -> Result<(Vec<Integer>, Stats), Error> {
    let outcome = Problem::new(context, options, job, b).outcome()?;
    let (stats, mut values) = (outcome.stats, outcome.into_values());
    if job.has_adjugate() {
        // adj(diag(1 / r_i) B) = adj(B) diag(r_i) / R.
        let adjugate = values.iter_mut().skip(job.values(b.n) - b.n * b.n);
        adjugate.zip(rows.iter().cycle()).for_each(|(x, r)| x.0 *= r);
    }
    Ok((values, stats))
}

/// R times the polynomial of diag(1 / r_i) B, which is det(x diag(r_i) - B).
///
/// Each group of primes gets the integer matrix that is congruent to diag(1 / r_i) B modulo them,
/// so the least common multiple of the r_i, which may be far longer, never appears.
fn charpoly(
    context: Context,
    options: Options,
    b: &Input,
    rows: &[IBig],
) -> Result<(Vec<Integer>, Stats), Error> {
    let (n, bound) = (b.n, bound(b.sparse(), rows));
    let scale = products::of_integers(&rows.iter().cloned().map(Integer).collect::<Vec<_>>()).0;
    let usable = || Primes::new(24, n + 256).iter().filter(|&p| &scale % i128::from(p) != 0);

    let sample = congruent(b.sparse(), rows, &usable().take(LANES).collect::<Vec<_>>());
    let (algorithm, need) = per_prime::best(context.serial(), options, &sample);
    let need = need + 2.0 * sample.bytes;
    let results = n as f64 * (bound / 5.0 + 2.5 * integer(bound));
    context.control.admit(need + results)?;
    let all_fit = context.control.admit(context.threads as f64 * need + results).is_ok();
    drop(sample);

    let (mut solved, mut fresh) = (Vec::<Residues>::new(), usable());
    loop {
        let known = solved.iter().map(|residues| residues.prime);
        let primes = enough(bound, known, &mut fresh, |&p| p, LANES).expect("primes do not end");
        if primes.is_empty() {
            let values = crt::reconstruct(context, &solved, n, &UBig::ONE)?;
            return Ok((values, super::stats(context, algorithm, solved.len())));
        }
        let group = |context: Context, k: usize| {
            let primes = &primes[k * LANES..][..LANES];
            let a = congruent(b.sparse(), rows, primes);
            let found = per_prime::charpoly(context.serial(), (options, algorithm), &a, primes)?;
            Ok(found.into_iter().map(|residues| times(residues, &scale)).collect::<Vec<_>>())
        };
        let groups = context.stage(0.9, |context| {
            if all_fit { context } else { context.serial() }.spread(primes.len() / LANES, group)
        })?;
        solved.extend(groups.into_iter().flatten());
    }
}

/// The logarithm of a bound on the coefficients of det(x diag(r_i) - B). By Cauchy's estimate none
/// exceeds its values on |x| = 1, where no entry exceeds that of diag(r_i) + |B|.
fn bound(b: &Sparse, rows: &[IBig]) -> f64 {
    let size = |x: &IBig| if *x < IBig::ZERO { -x } else { x.clone() };
    let entries = b.places().map(|(i, j, at)| (i, j, size(&b.entries.get(at))));
    let mut sum: Vec<_> = entries.chain((0..b.n).map(|i| (i, i, rows[i].clone()))).collect();
    sum.sort_by_key(|&(i, j, _)| (i, j));
    Bounds::new(&Input::from_sparse(Sparse::from_sorted(b.n, &mut sum.into_iter()))).det
}

/// diag(1 / r_i) B modulo the product of primes that divide no r_i.
fn congruent(b: &Sparse, rows: &[IBig], primes: &[u64]) -> Input {
    let ring = ConstDivisor::new(crt::product(primes));
    let row = |i: usize| {
        let inverse = ring.reduce(rows[i].clone()).inv().expect("no prime divides it");
        let ring = &ring;
        b.row(i).map(move |at| {
            let quotient = ring.reduce(b.entries.get(at).into_owned()) * &inverse;
            (i, b.columns[at] as usize, IBig::from(quotient.residue()))
        })
    };
    Input::from_sparse(Sparse::from_sorted(b.n, &mut (0..b.n).flat_map(row)))
}

fn times(Residues { prime, values }: Residues, factor: &IBig) -> Residues {
    let factor = (factor % i128::from(prime)) as u64;
    let products = values.to_words().into_iter().map(|x| {
        let product = word::mul(x.rem_euclid(prime as i64) as u64, factor, prime);
        (if product > prime / 2 { product.wrapping_sub(prime) } else { product }) as i64
    });
    Residues { prime, values: Values::new(prime, products) }
}
