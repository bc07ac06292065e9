//! Residues of the final results, also from engines that find those by other means than primes.
//!
//! A plan asks for primes up to the plain bound, so that it need not know the engine. Once a worker
//! knows a result, it answers for the remaining primes by reducing that.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::multimodular::bound::Bounds;
use crate::multimodular::engines::components;
use crate::multimodular::primes::WIDE;
use crate::multimodular::{Prepared, Residues, Values, crt};
use crate::solver::engines::Task;
use crate::solver::{Algorithm, select};
use crate::types::{Context, Error, Integer, Job};

/// How a worker comes by residues.
pub(super) enum Way {
    Known(Vec<Integer>),
    Primes(Prepared<'static>),
    /// The polynomial of one block, times the known one of the others without its leading 1.
    Product(Box<Way>, Vec<Integer>),
    /// A determinant for which a few primes are enough.
    Cofactor {
        prepared: Prepared<'static>,
        seen: Mutex<BTreeMap<u64, Residues>>,
        det: OnceLock<Vec<Integer>>,
    },
}

impl From<Prepared<'_>> for Way {
    fn from(prepared: Prepared) -> Self {
        Self::Primes(prepared.into_owned())
    }
}

/// As [`Algorithm::Auto`], except that a block with most of the rows still goes by primes.
pub(super) fn charpoly(task: Task) -> Result<Way, Error> {
    let Some(mut blocks) = components::blocks(task.a) else {
        if let Some(limit) = select::low_degree(task.a, task.bounds.charpoly)
            && let Ok(limit) = task.fitting_degree(limit)
            && let Some(found) = task.minimal_polynomial(limit)?
        {
            return Ok(Way::Known(found.values));
        }
        return Ok(task.prepare(Job::Charpoly)?.1.into());
    };
    let main = blocks.iter().position(|block| 2 * block.n > task.a.n);
    let main = main.map(|i| blocks.swap_remove(i));
    let others = task.by_blocks(Job::Charpoly, &blocks)?.values;
    let Some(a) = &main else { return Ok(Way::Known(others)) };
    Ok(Way::Product(Box::new(charpoly(Task { a, bounds: Bounds::new(a), ..task })?), others))
}

/// As [`Algorithm::Auto`], except that blocks count only if none has most of the rows.
pub(super) fn det<'r>(
    task: Task,
    earlier: impl Iterator<Item = &'r Residues>,
) -> Result<Way, Error> {
    if let Some(blocks) = components::blocks(task.a)
        && blocks.iter().all(|block| 2 * block.n <= task.a.n)
    {
        return Ok(Way::Known(task.by_blocks(Job::Det, &blocks)?.values));
    }
    let (algorithm, prepared) = task.prepare(Job::Det)?;
    if algorithm != Algorithm::Dixon {
        return Ok(prepared.into());
    }
    let seen = earlier.map(Residues::clone).chain(prepared.solved.iter().cloned());
    let seen = Mutex::new(seen.map(|residues| (residues.prime, residues)).collect());
    Ok(Way::Cofactor { prepared: prepared.into_owned(), seen, det: OnceLock::new() })
}

impl Way {
    /// The residues for these primes, less those that the engine declines.
    pub fn residues(&self, context: Context, primes: &[u64]) -> Result<Vec<Residues>, Error> {
        match self {
            Self::Known(values) => reduce(context, values, primes),
            Self::Primes(prepared) => prepared.residues(context, primes),
            Self::Product(main, others) => {
                let main = main.residues(context, primes)?;
                context.map(main.len(), |i| Ok(product(&main[i], others)))
            }
            Self::Cofactor { prepared, seen, det } => {
                // Never held while the pool works, which may run another call on this thread.
                let seen = || seen.lock().unwrap_or_else(PoisonError::into_inner);
                if det.get().is_none() {
                    let usable = |r: &&Residues| &prepared.divisor % r.prime != 0;
                    let solved: Vec<_> = seen().values().filter(usable).cloned().collect();
                    // Every later residue will agree with these, so a fault must show here.
                    if super::enough(&solved, prepared.bound).is_some() {
                        let cofactor = crt::reconstruct(context, &solved, 1, &prepared.divisor)?;
                        super::check_within(&cofactor, prepared.bound)?;
                        _ = det.set(vec![Integer(&cofactor[0].0 * &prepared.divisor)]);
                    }
                }
                if let Some(det) = det.get() {
                    return reduce(context, det, primes);
                }
                let solved = prepared.residues(context, primes)?;
                seen().extend(solved.iter().map(|residues| (residues.prime, residues.clone())));
                Ok(solved)
            }
        }
    }
}

fn residues(prime: u64, values: impl Iterator<Item = i128>) -> Residues {
    let p = i128::from(prime);
    let least = values.map(|x| (x + p / 2).rem_euclid(p) - p / 2);
    let values = match prime < WIDE {
        true => Values::Narrow(least.map(|x| x as i32).collect()),
        false => Values::Wide(least.map(|x| x as i64).collect()),
    };
    Residues { prime, values }
}

fn remainders(values: &[Integer], prime: u64) -> impl Iterator<Item = i128> {
    values.iter().map(move |x| (&x.0 % prime as i64).into())
}

fn reduce(context: Context, values: &[Integer], primes: &[u64]) -> Result<Vec<Residues>, Error> {
    context.map(primes.len(), |i| Ok(residues(primes[i], remainders(values, primes[i]))))
}

/// The product of two monic polynomials. All are given without their leading coefficient.
fn product(&Residues { prime, ref values }: &Residues, factor: &[Integer]) -> Residues {
    let mut main: Vec<i64> = match values {
        Values::Narrow(values) => values.iter().map(|&x| x.into()).collect(),
        Values::Wide(values) => values.clone(),
    };
    let mut sums = vec![0; factor.len() + main.len() + 1];
    main.push(1);
    for (i, c) in remainders(factor, prime).chain([1]).enumerate() {
        sums[i..].iter_mut().zip(&main).for_each(|(sum, &x)| *sum += c * i128::from(x));
        if prime >= WIDE {
            sums.iter_mut().for_each(|sum| *sum %= i128::from(prime));
        }
    }
    sums.pop();
    residues(prime, sums.into_iter())
}
