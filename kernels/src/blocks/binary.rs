//! Quotients of GF(2)\[t\] by carry-less multiplication, on CPUs that have it.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code, unused_variables))]

use super::{Dense, Layout, Packed, View, ViewMut};
use crate::Kernels;
use crate::backend::Backend;

/// Arithmetic on matrices over GF(2)\[t\]/(f), whose planes are the bits of the entries.
///
/// A polynomial is limbs of bits, the lowest first. If it is short, a limb holds several terms of an
/// inner product, rising on the left and falling on the right, so that their products meet.
pub struct Binary {
    kernels: Kernels,
    degree: usize,
    /// The limbs of an element, and the elements in a limb.
    length: usize,
    depth: usize,
    /// f and the quotient of t^(2k) by f, each without its leading term t^k.
    lower: Vec<u64>,
    reciprocal: Vec<u64>,
}

/// The columns of a right factor, one after another.
pub(super) struct Columns {
    rows: usize,
    limbs: Vec<u64>,
}

fn bit_length(x: &[u64]) -> usize {
    x.iter().rposition(|&limb| limb != 0).map_or(0, |i| 64 * i + 1 + x[i].ilog2() as usize)
}

/// x += y t^shift, as far as x reaches.
fn add_shifted(x: &mut [u64], y: &[u64], shift: usize) {
    let mut carry = 0;
    for (x, &y) in x.iter_mut().skip(shift / 64).zip(y.iter().chain(&[0])) {
        let shifted = u128::from(y) << (shift % 64);
        (*x, carry) = (*x ^ shifted as u64 ^ carry, (shifted >> 64) as u64);
    }
}

/// The 64 bits of x from this one on.
#[inline(always)]
fn bits_from(x: &[u64], first: usize) -> u64 {
    let limb = |i: usize| u128::from(x.get(i).copied().unwrap_or(0));
    ((limb(first / 64 + 1) << 64 | limb(first / 64)) >> (first % 64)) as u64
}

impl Binary {
    /// For the row f_0..f_(k-1) over Z/2. `None` unless the back end has the instruction.
    pub fn new(kernels: Kernels, relation: View) -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        let found = is_x86_feature_detected!("pclmulqdq") && is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let found = false;
        if !found || kernels.0 == Backend::Portable {
            return None;
        }
        let (k, length) = (relation.columns(), relation.columns().div_ceil(64));
        let (mut lower, mut reciprocal) = (vec![0; length], vec![0; length]);
        (0..k).for_each(|e| lower[e / 64] |= u64::from(relation.line::<u16>(0)[e]) << (e % 64));
        // Long division, in which the bits at and above the current one are never read again.
        let mut rest = vec![0; 2 * length];
        add_shifted(&mut rest, &lower, k);
        for e in (0..k).rev() {
            if bits_from(&rest, k + e) & 1 == 1 {
                reciprocal[e / 64] |= 1 << (e % 64);
                add_shifted(&mut rest, &lower, e);
            }
        }
        let depth = 64usize.saturating_sub(k) / (2 * k - 1) + 1;
        Some(Self { kernels, degree: k, length, depth, lower, reciprocal })
    }

    /// About the cycles of one multiplication within a product.
    pub fn cycles(&self) -> f64 {
        2.0 * (self.length * self.length) as f64 / self.depth as f64
    }

    /// The entries of a row. Limb d of entry j is at d `columns` + j.
    fn read(&self, a: View, row: usize, limbs: &mut [u64]) {
        limbs.fill(0);
        crate::backend::dispatch!(self.kernels, |_s| {
            for e in 0..self.degree {
                let to = limbs[e / 64 * a.columns()..].iter_mut();
                for (to, &bit) in to.zip(a.line::<u16>(row * self.degree + e)) {
                    *to |= u64::from(bit) << (e % 64);
                }
            }
        });
    }

    /// Adds such entries to a row.
    fn add(&self, mut c: ViewMut, row: usize, limbs: &[u64]) {
        crate::backend::dispatch!(self.kernels, |_s| {
            for e in 0..self.degree {
                let from = &limbs[e / 64 * c.columns()..];
                for (to, &limb) in c.line_mut::<u16>(row * self.degree + e).iter_mut().zip(from) {
                    *to ^= (limb >> (e % 64)) as u16 & 1;
                }
            }
        });
    }

    /// The limbs of an inner product's operand with so many terms.
    fn size(&self, terms: usize) -> usize {
        terms.div_ceil(self.depth) * self.length
    }

    /// Lays out the right factor of products.
    pub fn pack(&self, b: View) -> Packed {
        let (size, columns) = (self.size(b.rows()), b.columns());
        let (mut limbs, mut row) = (vec![0; size * columns], vec![0; self.length * columns]);
        for i in 0..if columns == 0 { 0 } else { b.rows() } {
            self.read(b, i, &mut row);
            let shift = (self.depth - 1 - i % self.depth) * (2 * self.degree - 1);
            for (d, row) in row.chunks_exact(columns).enumerate() {
                let to = limbs[i / self.depth * self.length + d..].iter_mut().step_by(size);
                to.zip(row).for_each(|(to, x)| *to |= x << shift);
            }
        }
        Packed(Layout::Polynomials(Columns { rows: b.rows(), limbs }))
    }

    /// C += A B, if [`Self::pack`] laid out B.
    #[must_use]
    pub fn mul_add(&self, mut c: ViewMut, a: View, b: &Packed) -> bool {
        let Layout::Polynomials(b) = &b.0 else { return false };
        let (terms, size, length) = (a.columns(), self.size(a.columns()), self.length);
        assert_eq!((terms, b.limbs.len()), (b.rows, size * c.columns()));
        let mut scratch = vec![0; length * (terms + c.columns() + 6) + size];
        let (row, rest) = scratch.split_at_mut(length * terms);
        let (left, rest) = rest.split_at_mut(size);
        let (sums, rest) = rest.split_at_mut(length * c.columns());
        for i in 0..if b.limbs.is_empty() { 0 } else { a.rows() } {
            self.read(a, i, row);
            for (d, row) in row.chunks_exact(terms).enumerate() {
                for (to, terms) in left[d..].iter_mut().step_by(length).zip(row.chunks(self.depth))
                {
                    let rising = terms.iter().zip((0..).step_by(2 * self.degree - 1));
                    *to = rising.fold(0, |limb, (x, shift): (_, usize)| limb | x << shift);
                }
            }
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` found the features.
            unsafe {
                match length {
                    1 => self.dots::<1>(sums, left, &b.limbs, rest),
                    2 => self.dots::<2>(sums, left, &b.limbs, rest),
                    _ => self.dots::<0>(sums, left, &b.limbs, rest),
                }
            }
            self.add(c.view_mut(), i, sums);
        }
        true
    }

    /// The inner products of a row and each column, by Barrett's reduction, which is exact for
    /// polynomials. `LENGTH` is that of an element, or 0 for any.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,pclmulqdq")]
    fn dots<const LENGTH: usize>(
        &self,
        sums: &mut [u64],
        row: &[u64],
        b: &[u64],
        scratch: &mut [u64],
    ) {
        let (k, length) = (self.degree, if LENGTH == 0 { self.length } else { LENGTH });
        let (count, meeting) = (sums.len() / length, (self.depth - 1) * (2 * k - 1));
        let (x, scratch) = scratch.split_at_mut(2 * length);
        let (y, scratch) = scratch.split_at_mut(2 * length);
        let q = &mut scratch[..length];
        for (j, column) in b.chunks_exact(row.len()).enumerate() {
            sum_of_products(x, row, column, length);
            if self.depth > 1 {
                (x[0], x[1]) = (bits_from(x, meeting) & ((1 << (2 * k - 1)) - 1), 0);
            }
            (0..length).for_each(|d| q[d] = bits_from(x, k + 64 * d));
            sum_of_products(y, q, &self.reciprocal[..length], length);
            (0..length).for_each(|d| q[d] ^= bits_from(y, k + 64 * d));
            sum_of_products(y, q, &self.lower[..length], length);
            // The bits from k on are never read.
            (0..length).for_each(|d| sums[d * count + j] = x[d] ^ y[d]);
        }
    }

    /// The inverse of one entry, by Euclid's algorithm.
    pub fn invert(&self, x: View) -> Option<Dense> {
        // For both pairs, r = s x modulo f.
        let mut pairs = [(); 2].map(|()| [vec![0; self.length + 1], vec![0; self.length + 1]]);
        let [mut last, mut next] = pairs.each_mut();
        self.read(x, 0, &mut next[0]);
        next[1][0] = 1;
        add_shifted(&mut last[0], &self.lower, 0);
        add_shifted(&mut last[0], &[1], self.degree);
        while bit_length(&next[0]) > 1 {
            while let Some(shift) = bit_length(&last[0]).checked_sub(bit_length(&next[0])) {
                (0..2).for_each(|i| add_shifted(&mut last[i], &next[i], shift));
            }
            std::mem::swap(&mut last, &mut next);
        }
        let mut inverse = x.zeros_like(1, 1);
        self.add(inverse.view_mut(), 0, &next[1]);
        (next[0][0] == 1).then_some(inverse)
    }
}

/// Sets `sum` to the inner product of two vectors of polynomials of `length` limbs.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,pclmulqdq")]
#[inline]
fn sum_of_products(sum: &mut [u64], x: &[u64], y: &[u64], length: usize) {
    use std::arch::x86_64::{
        _mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_setzero_si128, _mm_xor_si128,
    };
    let mut carry = 0;
    for (place, to) in sum[..2 * length].iter_mut().enumerate() {
        let mut column = _mm_setzero_si128();
        for d in (place + 1).saturating_sub(length)..length.min(place + 1) {
            for (x, y) in x.chunks_exact(length).zip(y.chunks_exact(length)) {
                let (x, y) =
                    (_mm_cvtsi64_si128(x[d] as i64), _mm_cvtsi64_si128(y[place - d] as i64));
                column = _mm_xor_si128(column, _mm_clmulepi64_si128::<0>(x, y));
            }
        }
        let [low, high]: [u64; 2] = bytemuck::cast(column);
        (*to, carry) = (low ^ carry, high);
    }
}
