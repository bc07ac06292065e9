//! Linear algebra modulo eight primes at once, with a vector across the primes.
//!
//! Matrices are kept in [`Panels`] of four rows, so that every product is a stream of inner
//! products with one reduction at the end, at any size and on any back end. All products
//! subtract, as elimination does.
//!
//! Operands must be *reduced* (a result of an operation here, or within half the largest modulus)
//! unless a function says otherwise. A reduced residue is 0 only if it is stored as 0.

mod berkowitz;
mod determinant;
mod elementwise;
mod elimination;
mod montgomery;
mod outer;
mod panels;
mod product;
mod recurrence;
mod slices;
mod sparse;
pub mod supernodal;

use bytemuck::{Pod, Zeroable};

pub use berkowitz::BERKOWITZ_LIMIT;
pub use montgomery::{Ints, Montgomery};
pub use panels::{Panels, Shape};
pub use slices::{Slices, Weight};

use crate::Kernels;
use crate::reduce::{Reducer, float_terms, largest_residue};
use crate::simd::Floats;

/// The number of primes in a vector.
pub const LANES: usize = 8;

/// Every prime is below this, so that a reduced residue fits an `f32`.
pub const MODULUS_LIMIT: u64 = 1 << 25;

/// One integer for each prime.
///
/// It asks for no alignment beyond a float's, so that it is safe in a `Vec`; a
/// [`Buffer`](crate::Buffer) puts those of an inner loop on cache lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Lanes(pub [f64; LANES]);

/// Reduced [`Lanes`] in half the space, for the matrices that are streamed again and again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Compact(pub [f32; LANES]);

impl From<Lanes> for Compact {
    #[inline(always)]
    fn from(x: Lanes) -> Self {
        Self(x.0.map(|x| x as f32))
    }
}

/// Four neighbours in a row or a column.
pub type Quad = [Lanes; 4];

impl Lanes {
    /// 0 in every lane.
    pub const ZERO: Self = Self([0.0; LANES]);
    /// 1 in every lane.
    pub const ONE: Self = Self([1.0; LANES]);

    /// The same integer in every lane.
    #[inline(always)]
    pub fn splat(x: f64) -> Self {
        Self([x; LANES])
    }

    /// Bit i is set if lane i is not 0.
    #[inline(always)]
    pub fn nonzero(&self) -> u8 {
        (0..LANES).fold(0, |mask, i| mask | u8::from(self.0[i] != 0.0) << i)
    }
}

impl std::ops::Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.map(|x| -x))
    }
}

/// Arithmetic modulo eight primes, which need not differ.
#[derive(Clone, Copy)]
pub struct Moduli {
    primes: Lanes,
    inverses: Lanes,
    /// p - 2, the power that inverts.
    exponents: [u64; LANES],
    /// The bits of the largest prime.
    bits: u32,
    /// The largest reduced residue.
    largest: f64,
    /// How many products of two residues may be summed; at least 31.
    terms: usize,
    kernels: Kernels,
}

impl Moduli {
    /// # Panics
    /// Unless each prime is at least 5 and below [`MODULUS_LIMIT`].
    pub fn new(kernels: Kernels, primes: [u64; LANES]) -> Self {
        assert!(primes.iter().all(|p| (5..MODULUS_LIMIT).contains(p)));
        let top = primes.into_iter().fold(0, u64::max);
        let largest = largest_residue(top);
        let floats = primes.map(|p| f64::from(p as i32));
        Self {
            primes: Lanes(floats),
            inverses: Lanes(floats.map(|p| 1.0 / p)),
            exponents: primes.map(|p| p - 2),
            bits: top.ilog2() + 1,
            largest,
            terms: float_terms(largest * largest),
            kernels,
        }
    }

    /// The primes.
    pub fn primes(&self) -> [u64; LANES] {
        self.exponents.map(|e| e + 2)
    }

    #[inline(always)]
    fn on<S: Floats>(&self, s: S) -> Reducer<S> {
        Reducer::new(s, s.load(&self.primes.0), s.load(&self.inverses.0))
    }
}
