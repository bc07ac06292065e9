//! A leaf with many values: the residues times a table of digits, as one matrix product.

use dashu_int::IBig;
use leverrier_kernels::tiles::{Grid, Mode, Packed, product_exact};

use super::horner::nearest;
use super::{Term, product};
use crate::multimodular::integers::{digits, from_digits};
use crate::runtime::Context;
use crate::types::{Error, Integer, bit_length};

/// The values of one product, whose operands then stay in the cache.
const BATCH: usize = 64;
/// The values of one task.
const TASK: usize = 16 * BATCH;

/// x = sum of r_i T_i - q M, with T_i = w_i M/p_i and q the integer nearest to sum of r_i w_i/p_i.
///
/// With at most 768 primes of 25 bits, that last sum is off by less than 2^-10.
pub(super) fn sums(context: Context, terms: &[Term], count: usize) -> Result<Vec<Integer>, Error> {
    let k = terms.len();
    let primes: Vec<u64> = terms.iter().map(|term| term.prime as u64).collect();
    let modulus = IBig::from(product(&primes));
    // Twice the sum of the largest residues exceeds the sum of |r_i| and |q|.
    let factors: u64 = primes.iter().map(|p| p + (1 << 10) + 2).sum();
    let width = 52 - factors.ilog2();
    let places = bit_length(&modulus).div_ceil(width as usize);
    let mut table = Grid::zeros(k + 1, places);
    let rows = terms.iter().map(|term| &modulus / term.prime * term.weight).chain([-&modulus]);
    for (i, x) in rows.enumerate() {
        let row = table.row_mut(i);
        digits(&x, width, |place, digit| row[place] = digit as f64);
    }
    let table = Packed::new(context.kernels, &table);
    let ratios: Vec<f64> =
        terms.iter().map(|term| term.weight as f64 / term.prime as f64).collect();

    let task = |_: Context, task: usize| {
        let end = count.min((task + 1) * TASK);
        let (mut left, mut sums) = (Grid::zeros(BATCH, k + 1), Grid::zeros(BATCH, places));
        let (mut values, mut scratch) = (Vec::with_capacity(TASK), Vec::new());
        for first in (task * TASK..end).step_by(BATCH) {
            let rows = BATCH.min(end - first);
            let mut quotients = [0.0; BATCH];
            for (i, (term, ratio)) in terms.iter().zip(&ratios).enumerate() {
                let residues = &term.residues[first..][..rows];
                left.set_column(i, residues.iter().map(|&r| f64::from(r)));
                quotients.iter_mut().zip(residues).for_each(|(q, &r)| *q += f64::from(r) * ratio);
            }
            left.set_column(k, quotients.into_iter().map(nearest));
            let (to, from) = (sums.band_mut(0..rows), left.band(0..rows));
            product_exact(context.kernels, to, from, &table, Mode::default());
            values.extend((0..rows).map(|v| {
                Integer(from_digits(sums.row(v).iter().map(|&x| x as i64), width, &mut scratch))
            }));
        }
        Ok(values)
    };
    let mut values = Vec::with_capacity(count + 1);
    context.spread(count.div_ceil(TASK), task)?.into_iter().for_each(|part| values.extend(part));
    Ok(values)
}
