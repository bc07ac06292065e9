//! Matrices modulo one number, with a vector across neighbouring entries.
//!
//! | word | modulus below | terms between reductions |
//! | --- | --- | --- |
//! | `i16` | 2^13 | 112 or more |
//! | `f64` | 2^26 | 512 below 2^23, a quarter as many for each further bit |
//! | `i64` | 2^64 | any number: the accumulator has 192 bits |
//!
//! The left operand of a product and its result are plain [`Grid`]s. The right operand is
//! [`Packed`] once, and then serves any number of products.

mod float;
mod grid;
mod packed;
#[cfg(target_arch = "x86_64")]
mod product;
mod short;
mod wide;

use rayon::prelude::*;

pub use float::{carry, largest, product_exact};
pub use grid::{Band, BandMut, Grid};
pub use packed::Packed;

use crate::Kernels;

/// The absolute value of a digit given to [`Modulus::combine_digits`] is at most 2 to this power.
pub const DIGIT_BITS: u32 = 14;

/// How a product treats its destination and the threads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// Adds to the destination, where otherwise it is overwritten.
    pub add: bool,
    /// Spreads bands of rows over the current rayon pool.
    pub parallel: bool,
}

/// A machine type that holds residues: `i16`, `f64` or `i64`.
pub trait Word: bytemuck::Pod + Send + Sync + sealed::Arithmetic {
    /// The value, which the type must be able to hold.
    fn from_i64(value: i64) -> Self;
    /// The value, which must be an integer.
    fn to_i64(self) -> i64;
}

mod sealed {
    use super::{Band, BandMut, Kernels, Modulus, Packed};

    /// What each word implements; [`Modulus`] documents it. Not generic, so compiled in this crate.
    pub trait Arithmetic: Sized {
        /// The entries of a row that one vector of sums covers.
        const WIDTH: usize;
        /// The terms of an inner product that one instruction takes.
        const DEPTH: usize;

        fn takes(kernels: Kernels, modulus: u64) -> bool;
        fn multiply(
            f: &Modulus<Self>,
            c: BandMut<Self>,
            a: Band<Self>,
            b: &Packed<Self>,
            add: bool,
        );
        /// A number congruent to the inner product of two whole grids' storage.
        fn dot(f: &Modulus<Self>, x: &[Self], y: &[Self]) -> i128;
        fn combine(f: &Modulus<Self>, out: &mut [Self], terms: &[(Self, &[Self])]);
        fn combine_digits(f: &Modulus<Self>, out: &mut [Self], terms: &[(Self, &[i16])]);
    }
}

/// Arithmetic on matrices modulo a number, prime or not, in the word `W`.
///
/// Every entry read must be *reduced*: the result of [`Modulus::residue`] or of an operation here.
/// A reduced entry may exceed half the modulus a little; [`Modulus::residue`] makes it canonical.
#[derive(Clone, Copy, Debug)]
pub struct Modulus<W> {
    kernels: Kernels,
    modulus: u64,
    word: std::marker::PhantomData<W>,
}

impl<W: Word> Modulus<W> {
    /// `None` if the modulus is 0 or too large for the word, or the back end lacks the word.
    pub fn new(kernels: Kernels, modulus: u64) -> Option<Self> {
        let this = Self { kernels, modulus, word: std::marker::PhantomData };
        (modulus > 0 && W::takes(kernels, modulus)).then_some(this)
    }

    /// The number itself.
    pub fn get(&self) -> u64 {
        self.modulus
    }

    /// The residue of x in -m/2 < r <= m/2.
    #[inline]
    pub fn residue(&self, x: i128) -> i64 {
        let r = match (i64::try_from(x), i64::try_from(self.modulus)) {
            (Ok(x), Ok(m)) => x.rem_euclid(m) as u64,
            _ => x.rem_euclid(self.modulus.into()) as u64,
        };
        (if r > self.modulus / 2 { r.wrapping_sub(self.modulus) } else { r }) as i64
    }

    /// Lays out the right operand of products.
    pub fn pack(&self, b: &Grid<W>) -> Packed<W> {
        Packed::new(self.kernels, b)
    }

    /// C = A B or C += A B, reduced.
    pub fn multiply(&self, c: &mut Grid<W>, a: &Grid<W>, b: &Packed<W>, mode: Mode) {
        let multiply = |c: BandMut<W>, a: Band<W>| W::multiply(self, c, a, b, mode.add);
        in_bands(c.all_mut(), a.all(), mode.parallel, multiply);
    }

    /// The sum of X_ij Y_ij. For Y the transpose of B this is Tr(X B), without the product.
    pub fn dot(&self, x: &Grid<W>, y: &Grid<W>) -> i64 {
        assert_eq!(x.shape(), y.shape());
        self.residue(W::dot(self, x.storage(), y.storage()))
    }

    /// Sets `out` to the sum of c X over the terms (c, X), reduced.
    pub fn combine<'a>(&self, out: &mut Grid<W>, terms: impl Iterator<Item = (i64, &'a Grid<W>)>) {
        let terms = self.flatten(out, terms);
        W::combine(self, out.storage_mut(), &terms);
    }

    /// As [`Modulus::combine`], for matrices of digits within 2^[`DIGIT_BITS`] in place of residues.
    pub fn combine_digits<'a>(
        &self,
        out: &mut Grid<W>,
        terms: impl Iterator<Item = (i64, &'a Grid<i16>)>,
    ) {
        let terms = self.flatten(out, terms);
        W::combine_digits(self, out.storage_mut(), &terms);
    }

    fn flatten<'a, T: Word>(
        &self,
        out: &Grid<W>,
        terms: impl Iterator<Item = (i64, &'a Grid<T>)>,
    ) -> Vec<(W, &'a [T])> {
        let flat = |(c, x): (i64, &'a Grid<T>)| {
            assert_eq!(x.shape(), out.shape());
            (W::from_i64(self.residue(c.into())), x.storage())
        };
        terms.map(flat).collect()
    }
}

/// Runs `work` on matching bands of C and A: on the whole, or on a few for each thread.
fn in_bands<W: Word>(
    c: BandMut<W>,
    a: Band<W>,
    parallel: bool,
    work: impl Fn(BandMut<W>, Band<W>) + Sync,
) {
    assert_eq!(c.rows, a.rows);
    if !parallel {
        return work(c, a);
    }
    let rows = a.rows.div_ceil(2 * rayon::current_num_threads()).max(1).next_multiple_of(8);
    let _mode = crate::FloatMode::of_caller().enter();
    c.split(rows).into_par_iter().zip(a.split(rows)).for_each(|(c, a)| {
        let _mode = crate::DefaultMode::enter();
        work(c, a);
    });
}
