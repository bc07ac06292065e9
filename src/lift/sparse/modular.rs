//! A sparse matrix over Z/m: each diagonal block by the quickest way that fits.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::dense::Dense;
use super::per_prime;
use crate::engines::{Found, Options, Problem, components, is_large, lanczos, twins};
use crate::modular::{scalar_sequence, sparse_lu};
use crate::multimodular::primes::WIDE;
use crate::multimodular::{Input, Sparse, products};
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Integer, Job, Outcome, Rational, SparseMatrix};
use crate::types::{limbs_of, word};

/// The residue in 0..m.
pub(crate) fn reduced(x: Integer, m: &Integer) -> Integer {
    Integer(x.0.rem_euclid(&m.0).into())
}

/// The congruent integer matrix whose entries are the least in absolute value.
pub(crate) fn lifted(m: &Integer, a: &SparseMatrix<Rational>) -> Input {
    let mut entries = a.triplets().map(|(i, j, x)| (i, j, x.numerator().0.clone()));
    let (sums, half) = (Sparse::from_sorted(a.n(), &mut entries), &m.0 >> 1);
    let least = |x: &IBig| IBig::from((x + &half).rem_euclid(&m.0)) - &half;
    let mut entries = sums.places().map(|(i, j, at)| (i, j, least(&sums.entries.get(at))));
    Input::from_sparse(Sparse::from_sorted(a.n(), &mut entries))
}

/// The results modulo m for a [`lifted`] matrix.
pub(crate) fn solve(
    context: Context,
    options: Options,
    job: Job,
    m: &Integer,
    a: &Input,
) -> Result<Outcome<Rational>, Error> {
    // The matrix, and its blocks.
    let control = context.control.holding(2.0 * a.bytes);
    let prime = u64::try_from(m).ok().filter(|&p| word::is_prime(p));
    let (dense, context) = (Dense::new(context, m), context.with(&control));
    let modulo = Modulo { m, prime, dense, options, job };
    let blocks = if job.has_adjugate() {
        None
    } else {
        let split = twins::split(&Problem::new(context, options, job, a))?;
        components::blocks(context.control, split.as_ref().unwrap_or(a))?
    };
    let found = match blocks {
        Some(blocks) => modulo.product(context, &blocks)?,
        None => modulo.whole(context, a)?,
    };
    let stats = super::stats(context, found.algorithm, found.primes);
    Ok(Outcome::from_values(job, a.n, found.values, stats)?.map(Rational::from))
}

/// A job over Z/m. All values that it finds are in 0..m.
struct Modulo<'a> {
    m: &'a Integer,
    /// m, if that is a prime within a word.
    prime: Option<u64>,
    dense: Dense,
    options: Options,
    job: Job,
}

#[derive(Clone, Copy)]
enum Way {
    /// The job over Z, which no matrix defeats.
    Lift,
    Dense,
    Elimination(u64),
    Lanczos(u64),
    Sequence(u64),
}

impl Modulo<'_> {
    /// The determinant or the polynomial, from those of the diagonal blocks.
    fn product(&self, context: Context, blocks: &[Input]) -> Result<Found, Error> {
        let weight = |a: &Input| (a.n as f64).powi(2);
        let (stage, total) = (context.control.part(0.95), blocks.iter().map(weight).sum::<f64>());
        let (share, mut factors, mut primes) = (stage.parts(), Vec::new(), 0);
        for a in blocks {
            let control = share(weight(a) / total);
            control.check()?;
            factors.push(if a.n == 1 {
                let entry = Integer(a.entries().get(0).into_owned());
                vec![reduced(if self.job == Job::Det { entry } else { -entry }, self.m)]
            } else {
                let found = self.whole(context.with(&control), a)?;
                primes = primes.max(found.primes);
                found.values
            });
        }
        while factors.len() > 1 {
            let pair = |pair: &[Vec<Integer>]| {
                let product = match self.job {
                    Job::Det => vec![products::of_integers(&pair.concat())],
                    _ => products::of_monic(context, pair.to_vec())?,
                };
                Ok(product.into_iter().map(|x| reduced(x, self.m)).collect())
            };
            factors = factors.chunks(2).map(pair).collect::<Result<_, Error>>()?;
        }
        Ok(Found { values: factors.concat(), algorithm: Algorithm::Components, primes })
    }

    /// The values for a matrix that is not split. A refusal names the least need of any way.
    fn whole(&self, context: Context, a: &Input) -> Result<Found, Error> {
        let problem = Problem::new(context, self.options, self.job, a);
        let problem = if is_large(a.n, problem.bound()) { problem } else { problem.on(1) };
        let (mut ways, mut refusal) = (self.ways(&problem), None);
        ways.sort_by(|x, y| x.1.total_cmp(&y.1));
        for (way, _) in ways {
            match self.attempt(way, &problem) {
                Ok(Some(found)) => return Ok(found),
                Ok(None) => {}
                Err(error @ Error::Memory { needed, .. }) => {
                    refusal =
                        refusal.filter(|(least, _)| *least < needed).or(Some((needed, error)));
                }
                Err(error) => return Err(error),
            }
        }
        Err(refusal.expect("only memory stops the lift").1)
    }

    /// The ways that apply, with about their times.
    fn ways(&self, problem: &Problem) -> Vec<(Way, f64)> {
        let (a, n) = (problem.a, problem.a.n as f64);
        let dense = self.dense.cycles(self.job, a.n);
        let mut ways = vec![(Way::Lift, self.options.ranking.cycles(problem)), (Way::Dense, dense)];
        ways.extend(match (self.job, self.prime) {
            // It goes over to the dense way by itself.
            (Job::Det, Some(p)) => Some((Way::Elimination(p), 5e3 * n)),
            // It may fail, so its time counts twice.
            (Job::Charpoly, Some(p @ WIDE..)) => {
                Some((Way::Sequence(p), 2.0 * scalar_sequence::cycles(a.n, a.count())))
            }
            (Job::Charpoly, Some(p @ 5..)) if 3 * p >= a.n as u64 => {
                Some((Way::Lanczos(p), per_prime::lanczos_cycles(problem.context, self.options, a)))
            }
            _ => None,
        });
        ways
    }

    /// `None` if the matrix turns out not to suit the way.
    fn attempt(&self, way: Way, problem: &Problem) -> Result<Option<Found>, Error> {
        let (context, a) = (problem.context, problem.a.sparse());
        let (algorithm, words) = match way {
            Way::Lift => {
                let found = problem.solve()?;
                let values = found.values.into_iter().map(|x| reduced(x, self.m)).collect();
                return Ok(Some(Found { values, ..found }));
            }
            Way::Dense => {
                let row = |i: usize, limbs: &mut [u64]| {
                    let size = limbs.len() / a.n;
                    for at in a.row(i) {
                        let residue = a.entries.get(at).into_owned().rem_euclid(&self.m.0);
                        limbs_of(&residue, &mut limbs[a.columns[at] as usize * size..][..size]);
                    }
                };
                let values = self.dense.solve(context, self.job, a.n, &row)?;
                return Ok(Some(Found { values, algorithm: Algorithm::Blocks, primes: 1 }));
            }
            Way::Elimination(p) => (Algorithm::SparseLu, Some(vec![self.det(context, a, p)?])),
            Way::Lanczos(p) => (Algorithm::Lanczos, lanczos::modulo(context, a, p)?),
            Way::Sequence(p) => (Algorithm::Wiedemann, by_sequence(context, a, p)?),
        };
        let found = |words: Vec<u64>| Found {
            values: words.into_iter().map(Integer::from).collect(),
            algorithm,
            primes: 1,
        };
        Ok(words.map(found))
    }

    fn det(&self, context: Context, a: &Sparse, p: u64) -> Result<u64, Error> {
        let core = |n: usize, core: Vec<u64>| {
            let control = context.control.holding(size_of_val(&core[..]) as f64);
            let row = |i: usize, limbs: &mut [u64]| limbs.copy_from_slice(&core[i * n..][..n]);
            let det = self.dense.solve(context.with(&control), Job::Det, n, &row)?;
            Ok(u64::try_from(&det[0]).expect("it is below the prime"))
        };
        let control = context.control.part(0.5);
        sparse_lu::det_modulo(&control, (a.pattern(), &|at| a.entries.residue(at, p)), p, core)
    }
}

/// c_0..c_(n-1) modulo an odd prime, unless a factor other than x is repeated.
///
/// The sequence gives x^j f. If no matching covers k of the rows, the eigenvalue 0 has at least k
/// Jordan blocks, and one of them has at least j rows.
fn by_sequence(context: Context, a: &Sparse, p: u64) -> Result<Option<Vec<u64>>, Error> {
    let (control, residue) = (context.control, |at| a.entries.residue(at, p));
    let mut f = scalar_sequence::minimal_factor(control, (a.pattern(), &residue), p)?;
    let shared = usize::from(f.last() == Some(&0));
    f.resize(f.len() + lanczos::deficiency(control, a)?.saturating_sub(shared), 0);
    Ok((f.len() == a.n + 1).then(|| f.into_iter().skip(1).rev().collect()))
}
