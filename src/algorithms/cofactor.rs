//! Expansion by minors, each found once: about n 2^(n-1) products and no division.

use super::algebra::row;
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// Beyond this size the minors would fill the memory.
pub(crate) const LARGEST: usize = 16;

/// A set of columns, as bits.
type Set = usize;

fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    (0..LARGEST).filter(move |j| set >> j & 1 == 1)
}

/// The sets of k out of n columns, in rising order.
fn sets(n: usize, k: usize) -> Vec<Set> {
    (0..1 << n).filter(|set: &Set| set.count_ones() as usize == k).collect()
}

/// Whether it takes an odd number of exchanges to sort the columns of `left`, then `right`.
fn is_odd(left: Set, right: Set) -> bool {
    members(right).map(|j| (left >> j).count_ones()).sum::<u32>() % 2 == 1
}

/// The minors of some rows, for every set of as many columns.
struct Minors<T> {
    sets: Vec<Set>,
    values: Vec<T>,
}

impl<T> Minors<T> {
    fn new(
        n: usize,
        k: usize,
        values: impl FnOnce(&[Set]) -> Result<Vec<T>, Error>,
    ) -> Result<Self, Error> {
        let sets = sets(n, k);
        Ok(Self { values: values(&sets)?, sets })
    }

    fn at(&self, set: Set) -> &T {
        &self.values[self.sets.partition_point(|&other| other < set)]
    }
}

/// The sum of the products, less those marked.
fn alternating<'x, E: Element + 'x>(
    algebra: &Algebra<E>,
    terms: impl Iterator<Item = (bool, &'x E, &'x E)> + Clone,
) -> E {
    let part = |sign| {
        let terms = terms.clone().filter(move |term| term.0 == sign);
        algebra.ring.dot(&mut terms.map(|(_, x, y)| (x, y)))
    };
    let mut sum = part(false);
    algebra.ring.sub_assign(&mut sum, &part(true));
    sum
}

/// The minors of the first one, two, ... of these rows, taken in the order given.
fn minors<E: Element>(
    algebra: &Algebra<E>,
    a: &Matrix<E>,
    rows: impl Iterator<Item = usize>,
) -> Result<Vec<Minors<E>>, Error> {
    let mut levels: Vec<Minors<E>> = Vec::with_capacity(a.n());
    for row in rows.map(|i| row(a, i)) {
        algebra.reach_step(levels.len(), a.n(), |t| t * t * (3.0 - 2.0 * t))?;
        let next = Minors::new(a.n(), levels.len() + 1, |sets| match levels.last() {
            None => Ok(row.to_vec()),
            Some(before) => algebra.list(sets.len(), &|k| expand(algebra, before, row, sets[k])),
        });
        levels.push(next?);
    }
    Ok(levels)
}

/// A minor, along its last row.
fn expand<E: Element>(algebra: &Algebra<E>, before: &Minors<E>, row: &[E], set: Set) -> E {
    let term = |j: usize| (is_odd(set ^ 1 << j, 1 << j), &row[j], before.at(set ^ 1 << j));
    alternating(algebra, members(set).map(term))
}

pub(crate) fn det<E: Element>(algebra: &Algebra<E>, a: &Matrix<E>) -> Result<E, Error> {
    Ok(minors(algebra, a, 0..a.n())?.swap_remove(a.n() - 1).values.swap_remove(0))
}

/// Each cofactor is Laplace's sum over the minors of the rows above it times those below.
pub(crate) fn adjugate<E: Element>(
    algebra: &Algebra<E>,
    a: &Matrix<E>,
) -> Result<Matrix<E>, Error> {
    let n = a.n();
    let (above, below) = (
        algebra.stage(0.3, |algebra| minors(algebra, a, 0..n - 1))?,
        algebra.stage(0.4, |algebra| minors(algebra, a, (1..n).rev()))?,
    );
    algebra.matrix(n, &|j, i| {
        let (columns, rest) = (((1 << n) - 1) ^ 1 << j, n - 1 - i);
        let minor = match (above[..i].last(), below[..rest].last()) {
            (None, None) => algebra.ring.one(),
            (Some(only), None) | (None, Some(only)) => only.at(columns).clone(),
            (Some(above), Some(below)) => {
                let upper =
                    above.sets.iter().zip(&above.values).filter(|(set, _)| *set >> j & 1 == 0);
                let term = |(&set, x)| (is_odd(set, columns ^ set), x, below.at(columns ^ set));
                alternating(algebra, upper.map(term))
            }
        };
        // The rows below were taken from the bottom up, which is rest / 2 exchanges.
        algebra.signed(i + j + rest / 2, minor)
    })
}

/// The coefficients c_0..=c_n, from the minors of A + xI, which are polynomials.
pub(crate) fn charpoly<E: Element>(algebra: &Algebra<E>, a: &Matrix<E>) -> Result<Vec<E>, Error> {
    let (n, ring) = (a.n(), algebra.ring);
    let first = |j| [a[(0, j)].clone()].into_iter().chain((j == 0).then(|| ring.one())).collect();
    let mut level: Minors<Vec<E>> = Minors::new(n, 1, |_| Ok((0..n).map(first).collect()))?;
    for i in 1..n {
        algebra.reach_step(i, n, |t| t * t * (3.0 - 2.0 * t))?;
        let coefficient = |set: Set, k: usize| {
            let term = |j: usize| {
                Some((is_odd(set ^ 1 << j, 1 << j), &a[(i, j)], level.at(set ^ 1 << j).get(k)?))
            };
            let mut sum = alternating(algebra, members(set).filter_map(term));
            if k > 0 && set >> i & 1 == 1 {
                let shifted = &level.at(set ^ 1 << i)[k - 1];
                match is_odd(set ^ 1 << i, 1 << i) {
                    true => ring.sub_assign(&mut sum, shifted),
                    false => ring.add_assign(&mut sum, shifted),
                }
            }
            sum
        };
        let minor = |set: Set| {
            let diagonal = members(set).filter(|&j| j <= i).count();
            (0..=diagonal).map(|k| coefficient(set, k)).collect()
        };
        level = Minors::new(n, i + 1, |sets| algebra.list(sets.len(), &|k| minor(sets[k])))?;
    }
    let c = level.values.swap_remove(0).into_iter().enumerate();
    Ok(c.map(|(k, c)| algebra.signed(n - k, c)).collect())
}
