//! Z/m for a modulus that fits a word: n³ elimination in which every step is an inner product.

mod hessenberg;
mod lu;

use std::ops::Range;

use leverrier_kernels::tiles::{INNER_BLOCK, Unsigned};

use super::Options;
use super::fractions::Fractions;
use crate::multimodular::recurrence::Recurrence;
use crate::ring::description::Neutral;
use crate::runtime::Context;
use crate::types::word;
use crate::types::{Algorithm, Error, Integer, Job, Matrix};

/// The results modulo m, or `None` if the method must divide by something that is not a unit.
pub(super) fn solve(
    context: Context,
    m: u64,
    options: Options,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Option<Fractions>, Error> {
    let n = a.n();
    let values = match options.algorithm {
        Algorithm::Auto => {
            let run = if m >> 32 == 0 { eliminate::<u32> } else { eliminate::<u64> };
            run(context, m, job, a)?
        }
        forced
            if forced.is_recurrence() && (1..=n as u64).all(|k| word::inverse(k, m).is_some()) =>
        {
            let centred = |x: u64| if x > m / 2 { x.wrapping_sub(m) } else { x } as i64;
            let words = a.entries().iter().map(|x| centred(residue(x, m)));
            let engine = Recurrence::new(n, job, options.baby_steps);
            Some(
                engine
                    .of_words(context, words.collect(), m)?
                    .into_iter()
                    .map(Integer::from)
                    .collect(),
            )
        }
        _ => return Ok(None),
    };
    let stats = super::stats(context, options, job, 1);
    Ok(values.map(|values| Fractions::whole(job, n, values, stats)))
}

fn residue(entry: &Neutral, m: u64) -> u64 {
    let Neutral::Number(x) = entry else { unreachable!("the ring has no variable") };
    match u64::try_from(x.numerator()) {
        Ok(x) if x < m => x,
        _ => (&x.numerator().0 % i128::from(m)).rem_euclid(m.into()) as u64,
    }
}

fn eliminate<W: Unsigned>(
    context: Context,
    m: u64,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Option<Vec<Integer>>, Error> {
    let (n, ring) = (a.n(), WordRing { context, m });
    let mut table = Table::<W>::zeros(n, n);
    for (i, row) in a.rows().enumerate() {
        table.row_mut(i).iter_mut().zip(row).for_each(|(to, x)| *to = W::from_u64(residue(x, m)));
    }
    let values = match job {
        Job::Charpoly => hessenberg::charpoly(ring, table)?,
        Job::Det => lu::factor(ring, table)?.map(|lu| vec![lu.det]),
        _ => {
            let copy = job.has_charpoly().then(|| table.clone());
            let factor = |context: Context| lu::factor(WordRing { context, m }, table);
            let Some(lu) = context.stage(if job.has_charpoly() { 0.15 } else { 0.3 }, factor)?
            else {
                return Ok(None);
            };
            let leading = match copy {
                Some(table) => context
                    .stage(0.6, |context| hessenberg::charpoly(WordRing { context, m }, table))?,
                None => Some(job.has_det().then_some(lu.det).into_iter().collect()),
            };
            let Some(leading) = leading else { return Ok(None) };
            Some([leading, lu.adjugate(ring)?].concat())
        }
    };
    Ok(values.map(|values| values.into_iter().map(Integer::from).collect()))
}

/// Arithmetic on residues in `0..m`.
#[derive(Clone, Copy)]
struct WordRing<'a> {
    context: Context<'a>,
    m: u64,
}

/// What a column offers as a pivot.
enum Pivot {
    Unit { row: usize, inverse: u64 },
    AllZero,
    NoUnit,
}

impl WordRing<'_> {
    fn neg(self, x: u64) -> u64 {
        word::sub(0, x, self.m)
    }

    fn mul(self, x: u64, y: u64) -> u64 {
        word::mul(x, y, self.m)
    }

    /// `start` plus the sum of x_i y_i over the range. Other products must be 0.
    fn inner<W: Unsigned>(self, start: u64, x: &[W], y: &[W], range: Range<usize>) -> u64 {
        let range = range.start / INNER_BLOCK * INNER_BLOCK..padded(range.end);
        W::inner(self.context.kernels, start, &x[range.clone()], &y[range], self.m)
    }

    /// The first unit of a column from row `first` on.
    fn pivot(self, column: &[u64], first: usize) -> Pivot {
        let mut found = Pivot::AllZero;
        for (row, &x) in column.iter().enumerate().skip(first).filter(|(_, x)| **x != 0) {
            match word::inverse(x, self.m) {
                Some(inverse) => return Pivot::Unit { row, inverse },
                None => found = Pivot::NoUnit,
            }
        }
        found
    }
}

fn padded(length: usize) -> usize {
    length.next_multiple_of(INNER_BLOCK)
}

/// A matrix whose rows are [`padded`] with zeros.
#[derive(Clone)]
struct Table<W> {
    rows: usize,
    stride: usize,
    data: Vec<W>,
}

impl<W: Unsigned> Table<W> {
    fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, stride: padded(columns), data: vec![W::default(); rows * padded(columns)] }
    }

    fn row(&self, i: usize) -> &[W] {
        &self.data[i * self.stride..][..self.stride]
    }

    fn row_mut(&mut self, i: usize) -> &mut [W] {
        &mut self.data[i * self.stride..][..self.stride]
    }

    fn get(&self, i: usize, j: usize) -> u64 {
        self.row(i)[j].into()
    }

    fn set(&mut self, i: usize, j: usize, x: u64) {
        self.row_mut(i)[j] = W::from_u64(x);
    }

    fn swap_rows(&mut self, i: usize, k: usize) {
        (0..self.stride).for_each(|j| self.data.swap(i * self.stride + j, k * self.stride + j));
    }

    fn swap_columns(&mut self, j: usize, k: usize) {
        self.data.chunks_exact_mut(self.stride).for_each(|row| row.swap(j, k));
    }
}
