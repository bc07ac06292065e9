//! A forced recurrence modulo a number that fits a word.

use super::Options;
use super::fractions::Fractions;
use crate::multimodular::recurrence::Recurrence;
use crate::ring::description::Neutral;
use crate::runtime::Context;
use crate::types::{Error, Integer, Job, Matrix, word};

/// The results modulo m, or `None` unless the algorithm is a recurrence that divides only by units.
pub(super) fn solve(
    context: Context,
    m: u64,
    options: Options,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Option<Fractions>, Error> {
    let n = a.n();
    if !options.algorithm.is_recurrence() || (1..=n as u64).any(|k| word::inverse(k, m).is_none()) {
        return Ok(None);
    }
    let centred = |x: u64| if x > m / 2 { x.wrapping_sub(m) } else { x } as i64;
    let words = a.entries().iter().map(|x| centred(residue(x, m)));
    let values =
        Recurrence::new(n, job, options.baby_steps).of_words(context, words.collect(), m)?;
    let values = values.into_iter().map(Integer::from).collect();
    Ok(Some(Fractions::whole(job, n, values, super::stats(context, options, job, 1))))
}

fn residue(entry: &Neutral, m: u64) -> u64 {
    let Neutral::Number(x) = entry else { unreachable!("the ring has no variable") };
    match u64::try_from(x.numerator()) {
        Ok(x) if x < m => x,
        _ => (&x.numerator().0 % i128::from(m)).rem_euclid(m.into()) as u64,
    }
}
