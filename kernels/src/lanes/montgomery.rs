//! Vectors of residues in 32-bit integers, with Montgomery's reduction by R = 2^32.
//!
//! Loops that only stream vectors are bound by the caches and by conversions, and integers halve
//! the one and need none of the other. Only weights are scaled by R, never the vectors.
//!
//! Nothing later would notice an overflow, so these bounds are the whole proof. A *settled* value
//! is within V = 3 * 2^23, and a *loose* one within [`SLACK`] V < 2^31. Reducing x leaves at most
//! |x| / R + p/2, and a weight is within p/2 + 2. So a combination of one loose value and four
//! settled ones is within p/2 + 0.4 (p/2 + 2): settled, and 0 only if it is stored as 0.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll.

use bytemuck::{Pod, Zeroable};

use super::{LANES, Lanes, Moduli};
use crate::backend::dispatch;
use crate::reduce::ROUNDER;
use crate::simd::{Floats, Longs};

/// How many settled values sum to a loose one.
pub(super) const SLACK: usize = 64;

/// So many products of a loose and a settled value sum to less than 2^62.2.
const DOT_TERMS: usize = 128;

/// One integer of 32 bits for each prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Ints(pub [i32; LANES]);

impl Ints {
    /// 0 in every lane.
    pub const ZERO: Self = Self([0; LANES]);
}

impl From<Lanes> for Ints {
    /// For integers within 2^31, which are the low bits of these sums.
    #[inline(always)]
    fn from(x: Lanes) -> Self {
        Self(std::array::from_fn(|i| (x.0[i] + ROUNDER).to_bits() as i32))
    }
}

impl From<Ints> for Lanes {
    #[inline(always)]
    fn from(x: Ints) -> Self {
        Self(std::array::from_fn(|i| x.0[i].into()))
    }
}

/// Arithmetic on [`Ints`] modulo eight primes.
#[derive(Clone, Copy)]
pub struct Montgomery {
    /// The same primes, for arithmetic on single residues.
    pub moduli: Moduli,
    primes: Ints,
    /// -1/p modulo R.
    inverses: Ints,
    /// R and R², reduced.
    pub(super) radix: [Lanes; 2],
}

/// [`Montgomery`] in registers.
#[derive(Clone, Copy)]
pub(super) struct Divider<S: Longs> {
    pub s: S,
    primes: S::L,
    inverses: S::L,
}

impl<S: Longs> Divider<S> {
    #[inline(always)]
    pub fn factor(self, x: &Ints) -> S::L {
        self.s.spread(self.s.words(x.0))
    }

    /// sum + a b.
    #[inline(always)]
    pub fn mul_add(self, a: S::L, b: S::L, sum: S::L) -> S::L {
        self.s.add_longs(sum, self.s.mul_low(a, b))
    }

    /// x / R modulo p, within |x| / R + p/2. Needs |x| < 2^62.9.
    #[inline(always)]
    pub fn divide(self, x: S::L) -> S::W {
        self.s.high(self.mul_add(self.s.mul_low(x, self.inverses), self.primes, x))
    }

    /// a b / R.
    #[inline(always)]
    pub fn mul(self, a: S::L, b: S::L) -> Ints {
        Ints(self.s.unpack(self.divide(self.s.mul_low(a, b))))
    }
}

impl Montgomery {
    /// For odd primes.
    pub fn new(moduli: &Moduli) -> Self {
        let primes = moduli.primes().map(|p| p as i32);
        // An odd number is its own inverse to three bits, and Newton's step doubles them.
        let newton =
            |p: i32| (0..4).fold(p, |x, _| x.wrapping_mul(2i32.wrapping_sub(p.wrapping_mul(x))));
        let mut radix = [Lanes::splat((1u64 << 32) as f64); 2];
        moduli.reduce(&mut radix);
        radix[1] = moduli.mul(&radix[0], &radix[0]);
        let inverses = Ints(primes.map(|p| newton(p).wrapping_neg()));
        Self { moduli: *moduli, primes: Ints(primes), inverses, radix }
    }

    #[inline(always)]
    pub(super) fn on<S: Longs>(&self, s: S) -> Divider<S> {
        let (primes, inverses) = (s.words(self.primes.0), s.words(self.inverses.0));
        Divider { s, primes: s.spread(primes), inverses: s.spread(inverses) }
    }

    /// c R, reduced.
    #[inline(always)]
    fn weight<S: Floats + Longs>(&self, s: S, c: &Lanes) -> S::L {
        let scaled = self.moduli.on(s).mul(s.load(&c.0), s.load(&self.radix[0].0));
        self.on(s).factor(&Lanes(s.array(scaled)).into())
    }

    /// z = own z + the sum of c x over the `terms` (c, x).
    #[inline(always)]
    fn combine<S: Floats + Longs, const K: usize>(
        &self,
        s: S,
        z: &mut [Ints],
        own: &Lanes,
        terms: [(&Lanes, &[Ints]); K],
    ) {
        let (divider, own, n) = (self.on(s), self.weight(s, own), z.len());
        let (mut weights, mut vectors) = ([own; K], [&[][..]; K]);
        for k in 0..K {
            (weights[k], vectors[k]) = (self.weight(s, terms[k].0), &terms[k].1[..n]);
        }
        for i in 0..n {
            let mut sum = s.mul_low(own, divider.factor(&z[i]));
            for k in 0..K {
                sum = divider.mul_add(weights[k], divider.factor(&vectors[k][i]), sum);
            }
            z[i].0 = s.unpack(divider.divide(sum));
        }
    }

    #[inline(always)]
    fn dots<S: Floats + Longs, const K: usize>(
        &self,
        s: S,
        u: &[Ints],
        vectors: [&[Ints]; K],
    ) -> [Lanes; K] {
        let (divider, reducer) = (self.on(s), self.moduli.on(s));
        let mut totals = [Lanes::ZERO; K];
        for (block, u) in u.chunks(DOT_TERMS).enumerate() {
            let (mut sums, mut parts) = ([s.spread_one(0); K], vectors);
            for k in 0..K {
                parts[k] = &vectors[k][block * DOT_TERMS..][..u.len()];
            }
            for i in 0..u.len() {
                let u = divider.factor(&u[i]);
                for k in 0..K {
                    sums[k] = divider.mul_add(u, divider.factor(&parts[k][i]), sums[k]);
                }
            }
            for k in 0..K {
                let part = Lanes::from(Ints(s.unpack(divider.divide(sums[k]))));
                totals[k].0 = s.array(s.add(s.load(&totals[k].0), s.load(&part.0)));
            }
        }
        for total in &mut totals {
            let reduced = reducer.reduce(s.load(&total.0));
            total.0 = s.array(reducer.mul(reduced, s.load(&self.radix[0].0)));
        }
        totals
    }

    /// Makes loose values settled.
    pub fn settle(&self, z: &mut [Ints]) {
        dispatch!(self.moduli.kernels, |s| self.combine(s, z, &Lanes::ONE, []));
    }

    /// z = t - α x - β z, settled, for the reduced `weights` (α, β). Only t may be loose.
    pub fn recur(&self, z: &mut [Ints], t: &[Ints], x: &[Ints], weights: &[Lanes; 2]) {
        let (alpha, beta) = (-weights[0], -weights[1]);
        dispatch!(self.moduli.kernels, |s| {
            self.combine(s, z, &beta, [(&Lanes::ONE, t), (&alpha, x)]);
        });
    }

    /// z -= the sum of c_k x_k, settled, for reduced c and settled x.
    pub fn sub_four(&self, z: &mut [Ints], c: &[Lanes; 4], x: [&[Ints]; 4]) {
        let c = c.map(|c| -c);
        let terms = std::array::from_fn::<_, 4, _>(|k| (&c[k], x[k]));
        dispatch!(self.moduli.kernels, |s| self.combine(s, z, &Lanes::ONE, terms));
    }

    /// z_i = c_i x_i, settled, for reduced c and loose x.
    pub fn mul_each(&self, z: &mut [Ints], c: &[Ints], x: &[Ints]) {
        assert!(c.len() == z.len() && x.len() == z.len());
        dispatch!(self.moduli.kernels, |s| {
            let divider = self.on(s);
            let square = divider.factor(&self.radix[1].into());
            for ((z, c), x) in z.iter_mut().zip(c).zip(x) {
                let product = divider.mul(divider.factor(c), divider.factor(x));
                *z = divider.mul(divider.factor(&product), square);
            }
        });
    }

    /// The reduced inner products of a settled u with two loose vectors, as far as u goes.
    pub fn dot_two(&self, u: &[Ints], x: [&[Ints]; 2]) -> [Lanes; 2] {
        dispatch!(self.moduli.kernels, |s| self.dots(s, u, x))
    }

    /// As [`Self::dot_two`], with four.
    pub fn dot_four(&self, u: &[Ints], x: [&[Ints]; 4]) -> [Lanes; 4] {
        dispatch!(self.moduli.kernels, |s| self.dots(s, u, x))
    }
}
