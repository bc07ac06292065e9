//! Moduli below 2^32, on the `f64` tile.

use super::product::Split;
use super::runs::{lanes, put, read_runs, run_at, update_runs};
use super::{View, ViewMut};
use crate::Kernels;
use crate::backend::dispatch;
use crate::reduce::{ROUNDER, Reducer};
use crate::simd::Floats;

/// The base of the two balanced digits that B is cut into from 2^24 on.
const BASE: f64 = 65536.0;

#[derive(Clone, Copy)]
pub(super) struct Narrow {
    kernels: Kernels,
    m: u32,
    inverse: f64,
}

impl Narrow {
    pub fn new(kernels: Kernels, m: u32) -> Self {
        Self { kernels, m, inverse: 1.0 / f64::from(m) }
    }

    #[inline(always)]
    fn centred(self, x: u32) -> f64 {
        f64::from(if x > self.m / 2 { x.wrapping_sub(self.m) } else { x } as i32)
    }

    /// The residues in `0..m` of the sums for eight entries, added to those.
    #[inline(always)]
    fn add<S: Floats>(
        self,
        s: S,
        low: &[f64; 8],
        high: Option<&[f64; 8]>,
        c: [u32; 8],
    ) -> [u32; 8] {
        let reducer = Reducer::new(s, s.splat(self.m.into()), s.splat(self.inverse));
        let mut x = s.add(s.load(low), s.vector(lanes(|j| self.centred(c[j]))));
        if let Some(high) = high {
            x = s.mul_add(reducer.reduce(s.load(high)), s.splat(BASE), x);
        }
        // Within m/2 + 2, and within m/2 + 1/4 if x is within 2^50, as it is for a small m.
        let r = s.array(reducer.reduce(x));
        let lift =
            s.vector(lanes(|j| if r[j] < 0.0 { ROUNDER + f64::from(self.m) } else { ROUNDER }));
        let r = s.array(s.add(s.vector(r), lift));
        lanes(|j| r[j].to_bits() as u32)
    }
}

impl Split<f64> for Narrow {
    fn planes(&self) -> usize {
        if self.m >> 24 == 0 { 1 } else { 2 }
    }

    fn terms(&self) -> usize {
        // The spare 2^48 is for the high plane's remainder times the base, and for C.
        const ROOM: u64 = (1 << 53) - (1 << 48);
        let half = u64::from(self.m / 2).max(1);
        (ROOM / half / if self.planes() == 1 { half } else { 1 << 15 }).min(1 << 20) as usize
    }

    fn left(&self, a: View, words: &mut [f64], pitch: usize) {
        let (this, planes) = (*self, self.planes());
        dispatch!(self.kernels, |_s| {
            for i in 0..a.rows() {
                read_runs::<u32, 8>(
                    a.line(i),
                    #[inline(always)]
                    |at, x| {
                        let x: [_; 8] = lanes(|j| this.centred(x[j]));
                        put(words, i * planes * pitch + at, x);
                        put(words, ((i + 1) * planes - 1) * pitch + at, x);
                    },
                );
            }
        });
    }

    fn right(&self, b: View, words: &mut [f64], pitch: usize) {
        if self.planes() == 1 {
            return self.left(b, words, pitch);
        }
        let this = *self;
        dispatch!(self.kernels, |s| {
            for i in 0..b.rows() {
                read_runs::<u32, 8>(
                    b.line(i),
                    #[inline(always)]
                    |at, x| {
                        let x = s.vector(lanes(|j| this.centred(x[j])));
                        let high = Reducer::new(s, s.splat(BASE), s.splat(1.0 / BASE)).quotient(x);
                        put(words, 2 * i * pitch + at, s.array(s.mul_sub(high, s.splat(BASE), x)));
                        put(words, (2 * i + 1) * pitch + at, s.array(high));
                    },
                );
            }
        });
    }

    fn merge(&self, mut c: ViewMut, sums: &[f64], pitch: usize) {
        let (this, planes) = (*self, self.planes());
        dispatch!(self.kernels, |s| {
            for i in 0..c.rows() {
                let sums = &sums[i * planes * pitch..];
                update_runs(
                    c.line_mut(i),
                    #[inline(always)]
                    |at, x| {
                        let high = if planes == 2 { Some(run_at(sums, pitch + at)) } else { None };
                        this.add(s, run_at(sums, at), high, x)
                    },
                );
            }
        });
    }
}
