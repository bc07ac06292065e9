//! Moduli up to 2^16, on the `i16` tile.

use bytemuck::cast;

use super::product::Split;
use super::runs::{lanes, put, read_runs, run_at, update_runs};
use super::{View, ViewMut};
use crate::Kernels;
use crate::backend::dispatch;
use crate::simd::{Pairs, ROUNDER_F32};

/// Below 2^13 a word holds two centred residues. From there on it holds one, as (a, 256 a) modulo m
/// on the left and as the two balanced bytes of b on the right.
#[derive(Clone, Copy)]
pub(super) struct Short {
    kernels: Kernels,
    m: i32,
    inverse: f32,
}

#[inline(always)]
fn pair(low: i16, high: i16) -> i32 {
    i32::from(low as u16) | i32::from(high) << 16
}

impl Short {
    pub fn new(kernels: Kernels, m: i32) -> Self {
        Self { kernels, m, inverse: 1.0 / m as f32 }
    }

    /// The residue of an x in `0..m` that lies in -m/2 <= r < m/2.
    #[inline(always)]
    fn centred(self, x: u16) -> i16 {
        (if x > ((self.m - 1) / 2) as u16 { x.wrapping_sub(self.m as u16) } else { x }) as i16
    }

    /// The residue in `0..m`, for |x| <= 2^21 m. Three roundings, each by 2^-24 of the value, move
    /// the quotient by less than 1/2, so the first remainder is within m.
    #[inline(always)]
    fn reduce(self, x: i32) -> i32 {
        let rounded = x as f32 * self.inverse + ROUNDER_F32;
        let quotient = rounded.to_bits().wrapping_sub(ROUNDER_F32.to_bits()) as i32;
        let r = x.wrapping_sub(quotient.wrapping_mul(self.m));
        r.wrapping_add(r >> 31 & self.m)
    }

    #[inline(always)]
    fn residues<S: Pairs>(self, s: S, x: [i32; 16]) -> [u16; 16] {
        cast(s.narrow(cast::<[i32; 16], _>(lanes(|j| self.reduce(x[j])))))
    }
}

impl Split<i32> for Short {
    fn planes(&self) -> usize {
        1
    }

    fn depth(&self) -> usize {
        if self.m < 1 << 13 { 2 } else { 1 }
    }

    fn terms(&self) -> usize {
        let (m, half) = (self.m as usize, (self.m as usize / 2).max(1));
        let room = (m << 21).min(i32::MAX as usize) - m;
        if self.depth() == 2 { room / (half * half) / 2 * 2 } else { room / (256 * half) }
    }

    fn left(&self, a: View, words: &mut [i32], pitch: usize) {
        let this = *self;
        dispatch!(self.kernels, |_s| {
            for i in 0..a.rows() {
                let (row, words) = (a.line::<u16>(i), &mut words[i * pitch..]);
                if this.depth() == 2 {
                    // An odd last term meets a 0 on the right.
                    let halves = bytemuck::cast_slice_mut(words);
                    read_runs::<_, 16>(row, #[inline(always)] |at, x| {
                        put::<_, 16>(halves, at, lanes(|j| this.centred(x[j])));
                    });
                } else {
                    read_runs::<_, 16>(row, #[inline(always)] |at, x| {
                        let shifted: [_; 16] = lanes(|j| this.reduce(i32::from(x[j]) << 8) as u16);
                        let word = |j: usize| pair(this.centred(x[j]), this.centred(shifted[j]));
                        put::<_, 16>(words, at, lanes(word));
                    });
                }
            }
        }, else unreachable!());
    }

    fn right(&self, b: View, words: &mut [i32], pitch: usize) {
        let (this, depth) = (*self, self.depth());
        dispatch!(self.kernels, |_s| {
            for step in 0..b.rows().div_ceil(depth) {
                let (row, words) = (b.line::<u16>(step * depth), &mut words[step * pitch..]);
                if depth == 1 {
                    read_runs::<_, 16>(row, #[inline(always)] |at, x| {
                        let x: [_; 16] = lanes(|j| i32::from(this.centred(x[j])));
                        let word = |j: usize| (x[j] << 24 >> 24 & 0xffff) | (x[j] + 128) >> 8 << 16;
                        put::<_, 16>(words, at, lanes(word));
                    });
                } else {
                    let mut padded = [0; 16];
                    let (next, mask) = match 2 * step + 1 {
                        i if i == b.rows() => (&padded[..], 0),
                        i if row.len() >= 16 => (b.line::<u16>(i), usize::MAX),
                        i => {
                            padded[..row.len()].copy_from_slice(b.line(i));
                            (&padded[..], 0)
                        }
                    };
                    read_runs::<_, 16>(row, #[inline(always)] |at, x| {
                        let y: [_; 16] = *run_at(next, at & mask);
                        let word = |j: usize| pair(this.centred(x[j]), this.centred(y[j]));
                        put::<_, 16>(words, at, lanes(word));
                    });
                }
            }
        }, else unreachable!());
    }

    fn merge(&self, mut c: ViewMut, sums: &[i32], pitch: usize) {
        let this = *self;
        dispatch!(self.kernels, |s| {
            for i in 0..c.rows() {
                update_runs::<u16, 16>(c.line_mut(i), #[inline(always)] |at, x| {
                    let sums: &[_; 16] = run_at(sums, i * pitch + at);
                    let sums: [_; 16] = lanes(|j| sums[j].wrapping_add(x[j].into()));
                    this.residues(s, sums)
                });
            }
        }, else unreachable!());
    }
}
