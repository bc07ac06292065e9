//! Residues of the final results, also from engines that find those by other means than primes.
//!
//! A plan asks for primes up to the plain bound, so that it need not know the engine. Once a worker
//! knows a result, it answers for the remaining primes by reducing that.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::engines::Work;
use crate::multimodular::primes::WIDE;
use crate::multimodular::{Prepared, Residues, Values, crt};
use crate::runtime::Context;
use crate::types::{Error, Integer};

/// The residues for these primes, less those that the engine declines.
pub(super) fn of(work: &Work, context: Context, primes: &[u64]) -> Result<Vec<Residues>, Error> {
    match work {
        Work::Done(found) => reduce(context, &found.values, primes),
        Work::Primes(prepared) => of_prepared(prepared, context, primes),
        Work::Product(main, others) => {
            let main = of(main, context, primes)?;
            context.map(main.len(), |i| Ok(product(&main[i], others)))
        }
        Work::Both(both) => {
            let first = of(&both[0], context, primes)?;
            let primes: Vec<u64> = first.iter().map(|residues| residues.prime).collect();
            Ok(join(first, of(&both[1], context, &primes)?))
        }
        Work::Declined(_) => unreachable!("the ranking passes on no refusal"),
    }
}

fn of_prepared(
    prepared: &Prepared,
    context: Context,
    primes: &[u64],
) -> Result<Vec<Residues>, Error> {
    let residues = |threads| prepared.residues(Context { threads, ..context }, primes);
    prepared
        .threads
        .as_ref()
        .map_or_else(|| residues(context.threads), |fewer| fewer.install(residues))
}

/// What a worker has seen of a job whose engine has proved that fewer primes will do.
pub(super) struct Early {
    count: usize,
    seen: Mutex<BTreeMap<u64, Residues>>,
    values: OnceLock<Vec<Integer>>,
}

impl Early {
    /// For so many values, of which these residues are known.
    pub fn new<'r>(count: usize, known: impl Iterator<Item = &'r Residues>) -> Self {
        let seen = Mutex::new(known.map(|residues| (residues.prime, residues.clone())).collect());
        Self { count, seen, values: OnceLock::new() }
    }

    /// As [`of`].
    pub fn residues(
        &self,
        prepared: &Prepared,
        context: Context,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        // Never held while the pool works, which may run another call on this thread.
        let seen = || self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if self.values.get().is_none() {
            let usable = |residues: &&Residues| prepared.can_use(residues.prime);
            let solved: Vec<_> = seen().values().filter(usable).cloned().collect();
            // Every later residue will agree with these, so a fault must show here.
            if super::enough(&solved, prepared.bound).is_some() {
                let mut values = crt::reconstruct(context, &solved, self.count, &prepared.divisor)?;
                super::check_within(&values, prepared.bound)?;
                values.iter_mut().for_each(|value| value.0 *= &prepared.divisor);
                _ = self.values.set(values);
            }
        }
        if let Some(values) = self.values.get() {
            return reduce(context, values, primes);
        }
        let solved = of_prepared(prepared, context, primes)?;
        seen().extend(solved.iter().map(|residues| (residues.prime, residues.clone())));
        Ok(solved)
    }
}

/// The values of both in turn, for the primes that both have.
fn join(first: Vec<Residues>, second: Vec<Residues>) -> Vec<Residues> {
    let mut second: BTreeMap<_, _> = second.into_iter().map(|r| (r.prime, r.values)).collect();
    let both = |mut residues: Residues| {
        match (&mut residues.values, second.remove(&residues.prime)?) {
            (Values::Narrow(values), Values::Narrow(more)) => values.extend(more),
            (Values::Wide(values), Values::Wide(more)) => values.extend(more),
            _ => unreachable!("the prime decides the type"),
        }
        Some(residues)
    };
    first.into_iter().filter_map(both).collect()
}

fn residues(prime: u64, values: impl Iterator<Item = i128>) -> Residues {
    let p = i128::from(prime);
    let least = values.map(|x| ((x + p / 2).rem_euclid(p) - p / 2) as i64);
    Residues { prime, values: Values::new(prime, least) }
}

fn remainders(values: &[Integer], prime: u64) -> impl Iterator<Item = i128> {
    values.iter().map(move |x| (&x.0 % prime as i64).into())
}

fn reduce(context: Context, values: &[Integer], primes: &[u64]) -> Result<Vec<Residues>, Error> {
    context.map(primes.len(), |i| Ok(residues(primes[i], remainders(values, primes[i]))))
}

/// The product of two monic polynomials. All are given without their leading coefficient.
fn product(&Residues { prime, ref values }: &Residues, factor: &[Integer]) -> Residues {
    let mut main = values.to_words();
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
