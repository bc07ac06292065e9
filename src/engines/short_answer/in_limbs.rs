//! The proof that f(A) v = 0 for many vectors and small integer entries: Horner's rule as products
//! of matrices over Z. Powers of A with small eigenvalues stay short, so one product can take the
//! vectors m steps on (Paterson and Stockmeyer).

use std::ops::RangeInclusive;

use dashu_int::IBig;
use leverrier_kernels::tiles::Grid;

use crate::modular::hessenberg::GENERATOR_BITS;
use crate::multimodular::limbs::{Factor, Limbs, Split};
use crate::multimodular::{Input, Integers};
use crate::runtime::Context;
use crate::types::{Error, bit_length};

/// A limb times an entry of a generator is within 2^51.
pub(super) const WIDEST: u32 = 51 - GENERATOR_BITS;
/// The most steps in one product, and the widths of a limb then. The sum for those steps has fewer
/// than 64 limbs of v, A v, ..., since A, A² and A⁴ each add less than 50 bits.
pub(super) const STRIDE: usize = 8;
pub(super) const STRIDE_WIDTHS: RangeInclusive<u32> = 16..=23;
/// The most vectors in one product.
pub(super) const BAND: usize = 48;

/// Whether f(A) v = 0 for each of the generators. f has its highest coefficient first.
pub(super) fn annihilates(
    context: Context,
    a: &Input,
    f: &[IBig],
    generators: &[Vec<i16>],
) -> Result<bool, Error> {
    // The vectors are rows.
    let n = a.n;
    let places = (0..n).flat_map(|j| (0..n).map(move |i| i * n + j));
    let transposed = Input::from_entries(n, a.entries().select(places));
    let bits = f.iter().map(bit_length).max().unwrap_or(0);
    let work = (f.len() * generators.len()) as f64 * 0.6 * bits as f64;
    let (stride, split, power) = stride(context, &transposed, f.len(), work)?;
    let step = Factor::new(context, &transposed, split);
    let leap = power.map(|power| Factor::new(context, &power, split));
    drop(transposed);
    let count = generators.len().div_ceil(BAND).next_multiple_of(context.threads);
    let bands: Vec<_> = generators.chunks(generators.len().div_ceil(count)).collect();
    let check = |context: Context, band: usize| {
        let (context, height) = (context.serial(), bands[band].len());
        let v = Grid::from_fn(height, n, |i, j| bands[band][i][j].into());
        let mut near = vec![Limbs::of_floats(context, &v, split.width)];
        while near.len() < stride {
            near.push(near[near.len() - 1].times(context, &step)?);
        }
        let mut x = Limbs::new(Grid::zeros(height, n), split.width);
        for (k, coefficients) in f.rchunks(stride).rev().enumerate() {
            context.control.reach(|| ((k * stride) as f64 / f.len() as f64).powf(1.5))?;
            if k > 0 {
                x = x.times(context, leap.as_ref().unwrap_or(&step))?;
            }
            x = x.plus(context, &Vec::from_iter(coefficients.iter().rev().zip(&near)));
        }
        Ok(x.is_zero())
    };
    Ok(!context.spread(bands.len(), check)?.contains(&false))
}

/// The steps m for one product, a split that suits both A and A^m, and A^m unless m = 1. `work` is
/// the sum of the lengths of the vectors over all `steps`.
fn stride(
    context: Context,
    a: &Input,
    steps: usize,
    work: f64,
) -> Result<(usize, Split, Option<Input>), Error> {
    let (n, mut best) = (a.n, (1, Split::new(a, WIDEST), None));
    loop {
        let (m, split, power) = (best.0, best.1, best.2.as_ref().unwrap_or(a));
        // A squaring costs as much as n rows, and its conversions some hundreds more.
        let pays = work / (m as f64 * f64::from(split.width)) > 6.0 * (n + 500) as f64;
        if m == STRIDE || 4 * m > steps || split.digits > 1 || !pays {
            return Ok(best);
        }
        let Integers::Words(words) = power.entries() else { return Ok(best) };
        let left = Grid::from_fn(n, n, |i, j| words[i * n + j] as f64);
        let left = Limbs::of_floats(context, &left, split.width);
        let square = left.times(context, &Factor::new(context, power, split))?;
        let mut scratch = Vec::new();
        let square = (0..n * n).map(|at| square.entry(at / n, at % n, &mut scratch)).collect();
        let square = Input::from_entries(n, Integers::from_big(square));
        let next = Split::new(&square, split.width.min(*STRIDE_WIDTHS.end()));
        if next.digits > 1 || next.width < *STRIDE_WIDTHS.start() || 2 * next.width < split.width {
            return Ok(best);
        }
        best = (2 * m, next, Some(square));
    }
}
