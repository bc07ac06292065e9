//! Moduli below 2^64: Karatsuba's or Toom's products of balanced digits, on the `f64` tile.

use super::product::Split;
use super::runs::{lanes, put, read_runs, run_at, update_runs};
use super::{View, ViewMut};
use crate::Kernels;
use crate::backend::dispatch;
use crate::reduce::{ROUNDER, Reducer};
use crate::simd::Floats;

/// The planes of Toom's method: three digits, the highest within 2^18, as a polynomial at 0, 1, ∞,
/// -1 and 2. Those of Karatsuba's are the digits and their sums. Each plane is within 2^22.
const TOOM: usize = 5;
/// The two digits whose sum is each of Karatsuba's planes past the digits themselves.
const SUMS: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];

/// The number of digits that go with so many planes, and the bits of each.
const fn radix(planes: usize) -> (usize, u32) {
    (if planes == 3 { 2 } else { 3 }, if planes == TOOM { 21 } else { 22 })
}

#[derive(Clone, Copy)]
pub(super) struct Wide {
    kernels: Kernels,
    m: u64,
    planes: usize,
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
fn divide<S: Floats>(s: S, x: S::F, bits: u32) -> (S::F, S::F) {
    let base = f64::from(1 << bits);
    let rest = Reducer::new(s, s.splat(base), s.splat(1.0 / base)).quotient(x);
    (s.mul_sub(rest, s.splat(base), x), rest)
}

/// The coefficients c_0..c_4 of a polynomial from its values at Toom's points, and two zeros.
#[inline(always)]
fn interpolate<S: Floats>(s: S, sums: &[f64], pitch: usize) -> [S::F; 7] {
    let (c0, at_one) = (s.load(run_at(sums, 0)), s.load(run_at(sums, pitch)));
    let (c4, at_minus_one) = (s.load(run_at(sums, 2 * pitch)), s.load(run_at(sums, 3 * pitch)));
    let (at_two, half, zero) = (s.load(run_at(sums, 4 * pitch)), s.splat(0.5), s.splat(0.0));
    let odd = s.mul(s.sub(at_one, at_minus_one), half);
    let c2 = s.sub(s.add(at_minus_one, odd), s.add(c0, c4));
    // c_1 + c_2 + 3 c_3 + 5 c_4. It is within 2^51, so the error before rounding is at most 1/4.
    let thirds = Reducer::new(s, s.splat(3.0), s.splat(1.0 / 3.0));
    let mixed = thirds.quotient(s.sub(at_two, at_minus_one));
    let c3 = s.mul(s.sub(mixed, s.mul_add(c4, s.splat(5.0), s.add(odd, c2))), half);
    [c0, s.sub(odd, c3), c2, c3, c4, zero, zero]
}

impl Wide {
    /// For m >= 2^32.
    pub fn new(kernels: Kernels, m: u64) -> Self {
        let planes = if m < 1 << 44 {
            3
        } else if m <= 1 << 61 {
            TOOM
        } else {
            6
        };
        let bits = radix(planes).1;
        let digits = |x: u64| [0, 1, 2].map(|d| (x >> (bits * d) & ((1 << bits) - 1)) as f64);
        let mut power = 1;
        let powers = [(); 7].map(|()| {
            let next = ((u128::from(power) << bits) % u128::from(m)) as u64;
            digits(std::mem::replace(&mut power, next))
        });
        let ratios = [0, 1, 2].map(|d| (1u64 << (bits * d)) as f64 / m as f64);
        Self { kernels, m, planes, modulus: digits(m), ratios, powers }
    }

    /// Writes the P planes of a row of residues.
    #[inline(always)]
    fn split<S: Floats, const P: usize>(&self, s: S, row: &[u64], words: &mut [f64], pitch: usize) {
        let m = self.m;
        read_runs::<_, 8>(
            row,
            #[inline(always)]
            |at, x| {
                let (length, bits) = const { radix(P) };
                // The centred residue plus 2^63, in its lowest digit and the rest.
                let x: [_; 8] =
                    lanes(|j| if x[j] > m / 2 { x[j].wrapping_sub(m) } else { x[j] } ^ 1 << 63);
                let low = s.vector(lanes(|j| to_float((x[j] % (1 << bits)) as i64)));
                let rest =
                    s.vector(lanes(|j| to_float((x[j] >> bits) as i64 - (1 << (63 - bits)))));
                let (low, carry) = divide(s, low, bits);
                let mut digits = [low, s.add(rest, carry), low];
                if length == 3 {
                    (digits[1], digits[2]) = divide(s, digits[1], bits);
                }
                if P == TOOM {
                    let [low, middle, high] = digits;
                    let (even, two) = (s.add(low, high), s.splat(2.0));
                    let at_two = s.mul_add(s.mul_add(high, two, middle), two, low);
                    let values = [low, s.add(even, middle), high, s.sub(even, middle), at_two];
                    for (t, &value) in values.iter().enumerate() {
                        put(words, t * pitch + at, s.array(value));
                    }
                    return;
                }
                for (d, &digit) in digits[..length].iter().enumerate() {
                    put(words, d * pitch + at, s.array(digit));
                }
                for (t, &[d, e]) in SUMS[..2 * length - 3].iter().enumerate() {
                    put(words, (length + t) * pitch + at, s.array(s.add(digits[d], digits[e])));
                }
            },
        );
    }

    /// Adds to eight entries the residues of their sums.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)] // Constant bounds unroll.
    fn add<S: Floats, const P: usize>(
        &self,
        s: S,
        sums: &[f64],
        pitch: usize,
        c: [u64; 8],
    ) -> [u64; 8] {
        let (length, bits) = const { radix(P) };
        // The coefficients of the powers of the base. Every partial sum is within 2^53.
        let mut x = [s.splat(0.0); 7];
        if P == TOOM {
            x = interpolate(s, sums, pitch);
        } else {
            for d in 0..length {
                x[2 * d] = s.load(run_at(sums, d * pitch));
            }
            let squares = x;
            for t in 0..2 * length - 3 {
                let [d, e] = SUMS[t];
                let both = s.add(squares[2 * d], squares[2 * e]);
                let mixed = s.sub(s.load(run_at(sums, (length + t) * pitch)), both);
                x[d + e] = if d + e == 2 { s.add(x[2], mixed) } else { mixed };
            }
        }
        // The lowest is within 2^50 and small beside m, so it needs no carry.
        for j in 1..2 * length {
            let (digit, carry) = divide(s, x[j], bits);
            (x[j], x[j + 1]) = (digit, s.add(x[j + 1], carry));
        }
        // Folding the high digits leaves a number within 2^24 m, in digits: the lowest is within
        // 2^50 + 2^46, and the others are within 2^46.
        let mut ratio = s.splat(0.0);
        for d in 0..length {
            for j in length..=2 * length {
                x[d] = s.mul_add(x[j], s.splat(self.powers[j][d]), x[d]);
            }
            ratio = s.mul_add(x[d], s.splat(self.ratios[d]), ratio);
        }
        let quotient = s.sub(s.add(ratio, s.splat(ROUNDER)), s.splat(ROUNDER));
        let mut r = [0u64; 8];
        for d in 0..length {
            let digit = s.array(s.mul_sub(quotient, s.splat(self.modulus[d]), x[d]));
            r = lanes(|j| r[j].wrapping_add(to_word(digit[j]) << (bits as usize * d)));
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
        self.planes
    }

    /// Sums stay within 2^52.
    fn terms(&self) -> usize {
        1 << (52 - 2 * 22)
    }

    fn left(&self, a: View, words: &mut [f64], pitch: usize) {
        let planes = self.planes();
        dispatch!(self.kernels, |s| {
            for i in 0..a.rows() {
                let words = &mut words[i * planes * pitch..];
                match planes {
                    3 => self.split::<_, 3>(s, a.line(i), words, pitch),
                    TOOM => self.split::<_, TOOM>(s, a.line(i), words, pitch),
                    _ => self.split::<_, 6>(s, a.line(i), words, pitch),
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
                        3 => self.add::<_, 3>(s, &sums[at..], pitch, x),
                        TOOM => self.add::<_, TOOM>(s, &sums[at..], pitch, x),
                        _ => self.add::<_, 6>(s, &sums[at..], pitch, x),
                    },
                );
            }
        });
    }
}
