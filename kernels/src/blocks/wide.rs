//! Moduli below 2^64: Karatsuba's products of two or three balanced digits, on the `f64` tile.

use super::product::Split;
use super::runs::{lanes, put, read_runs, run_at, update_runs};
use super::{View, ViewMut};
use crate::Kernels;
use crate::backend::dispatch;
use crate::reduce::{ROUNDER, Reducer};
use crate::simd::Floats;

/// The bits of a digit, which is within 2^21. A plane is a digit or the sum of two.
const BITS: u32 = 22;
const BASE: f64 = (1 << BITS) as f64;
/// The two digits whose sum is each plane past the digits themselves.
const SUMS: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];

#[derive(Clone, Copy)]
pub(super) struct Wide {
    kernels: Kernels,
    m: u64,
    /// The digits of m, which are not balanced, and the powers of the base over m.
    modulus: [f64; 3],
    ratios: [f64; 3],
    /// Such digits of the residues of the powers of the base.
    powers: [[f64; 3]; 7],
}

/// For |x| <= 2^51. Unlike `as`, it has a vector form on every back end.
#[inline(always)]
pub(super) fn to_float(x: i64) -> f64 {
    f64::from_bits(ROUNDER.to_bits().wrapping_add_signed(x)) - ROUNDER
}

/// An integer with |x| <= 2^51, modulo 2^64.
#[inline(always)]
fn to_word(x: f64) -> u64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits())
}

/// The balanced lowest digit of x, and the rest.
#[inline(always)]
fn divide<S: Floats>(s: S, x: S::F) -> (S::F, S::F) {
    let rest = Reducer::new(s, s.splat(BASE), s.splat(1.0 / BASE)).quotient(x);
    (s.mul_sub(rest, s.splat(BASE), x), rest)
}

impl Wide {
    /// For m >= 2^32.
    pub fn new(kernels: Kernels, m: u64) -> Self {
        let digits = |x: u64| [0, 1, 2].map(|d| (x >> (BITS * d) & ((1 << BITS) - 1)) as f64);
        let mut power = 1;
        let powers = [(); 7].map(|()| {
            let next = ((u128::from(power) << BITS) % u128::from(m)) as u64;
            digits(std::mem::replace(&mut power, next))
        });
        let ratios = [1.0, BASE, BASE * BASE].map(|power| power / m as f64);
        Self { kernels, m, modulus: digits(m), ratios, powers }
    }

    /// Writes the planes of a row of residues of D digits.
    #[inline(always)]
    fn split<S: Floats, const D: usize>(&self, s: S, row: &[u64], words: &mut [f64], pitch: usize) {
        let m = self.m;
        read_runs::<_, 8>(
            row,
            #[inline(always)]
            |at, x| {
                // The centred residue plus 2^63, in its lowest digit and the rest.
                let x: [_; 8] =
                    lanes(|j| if x[j] > m / 2 { x[j].wrapping_sub(m) } else { x[j] } ^ 1 << 63);
                let low = s.vector(lanes(|j| to_float((x[j] % (1 << BITS)) as i64)));
                let rest =
                    s.vector(lanes(|j| to_float((x[j] >> BITS) as i64 - (1 << (63 - BITS)))));
                let (low, carry) = divide(s, low);
                let mut digits = [low, s.add(rest, carry), low];
                if D == 3 {
                    (digits[1], digits[2]) = divide(s, digits[1]);
                }
                for (d, &digit) in digits[..D].iter().enumerate() {
                    put(words, d * pitch + at, s.array(digit));
                }
                for (t, &[d, e]) in SUMS[..2 * D - 3].iter().enumerate() {
                    put(words, (D + t) * pitch + at, s.array(s.add(digits[d], digits[e])));
                }
            },
        );
    }

    /// Adds to eight entries the residues of their sums.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)] // Constant bounds unroll.
    fn add<S: Floats, const D: usize>(
        &self,
        s: S,
        sums: &[f64],
        pitch: usize,
        c: [u64; 8],
    ) -> [u64; 8] {
        // The coefficients of the powers of the base. Every partial sum is within 2^53.
        let mut x = [s.splat(0.0); 7];
        for d in 0..D {
            x[2 * d] = s.load(run_at(sums, d * pitch));
        }
        let squares = x;
        for t in 0..2 * D - 3 {
            let [d, e] = SUMS[t];
            let both = s.add(squares[2 * d], squares[2 * e]);
            let mixed = s.sub(s.load(run_at(sums, (D + t) * pitch)), both);
            x[d + e] = if d + e == 2 { s.add(x[2], mixed) } else { mixed };
        }
        for j in 0..2 * D {
            let (digit, carry) = divide(s, x[j]);
            (x[j], x[j + 1]) = (digit, s.add(x[j + 1], carry));
        }
        // Folding the high digits leaves a number within 2^24 m, in D digits within 2^46.
        let mut ratio = s.splat(0.0);
        for d in 0..D {
            for j in D..=2 * D {
                x[d] = s.mul_add(x[j], s.splat(self.powers[j][d]), x[d]);
            }
            ratio = s.mul_add(x[d], s.splat(self.ratios[d]), ratio);
        }
        let quotient = s.sub(s.add(ratio, s.splat(ROUNDER)), s.splat(ROUNDER));
        let mut r = [0u64; 8];
        for d in 0..D {
            let digit = s.array(s.mul_sub(quotient, s.splat(self.modulus[d]), x[d]));
            r = lanes(|j| r[j].wrapping_add(to_word(digit[j]) << (BITS as usize * d)));
        }
        // The remainder is m times this fraction, to within 2^-20 m. Past 2^63 it may not fit a
        // signed word, but then the fraction is far from 0 and has its sign.
        let (fraction, m) = (s.array(s.sub(ratio, quotient)), self.m);
        lanes(
            #[inline(always)]
            |j| {
                let sign = if fraction[j].abs() < 0.25 { r[j] } else { fraction[j].to_bits() };
                let r = r[j].wrapping_add(if (sign as i64) < 0 { m } else { 0 });
                let room = m.wrapping_sub(c[j]);
                r.wrapping_sub(room).wrapping_add(if r < room { m } else { 0 })
            },
        )
    }
}

impl Split<f64> for Wide {
    fn planes(&self) -> usize {
        if self.m >> (2 * BITS) == 0 { 3 } else { 6 }
    }

    /// Sums stay within 2^52.
    fn terms(&self) -> usize {
        1 << (52 - 2 * BITS)
    }

    fn left(&self, a: View, words: &mut [f64], pitch: usize) {
        let planes = self.planes();
        dispatch!(self.kernels, |s| {
            for i in 0..a.rows() {
                let words = &mut words[i * planes * pitch..];
                match planes {
                    3 => self.split::<_, 2>(s, a.line(i), words, pitch),
                    _ => self.split::<_, 3>(s, a.line(i), words, pitch),
                }
            }
        });
    }

    fn right(&self, b: View, words: &mut [f64], pitch: usize) {
        self.left(b, words, pitch);
    }

    fn merge(&self, mut c: ViewMut, sums: &[f64], pitch: usize) {
        let planes = self.planes();
        dispatch!(self.kernels, |s| {
            for i in 0..c.rows() {
                let sums = &sums[i * planes * pitch..];
                update_runs(
                    c.line_mut(i),
                    #[inline(always)]
                    |at, x| match planes {
                        3 => self.add::<_, 2>(s, &sums[at..], pitch, x),
                        _ => self.add::<_, 3>(s, &sums[at..], pitch, x),
                    },
                );
            }
        });
    }
}
