//! Characteristic polynomials of sixteen small matrices at once, with a vector across them.
//!
//! The arithmetic wraps, so a coefficient is right if it fits the word, whatever came before it.

mod berkowitz;

use bytemuck::{Pod, Zeroable, cast, cast_mut, cast_ref};

use crate::backend::dispatch;
use crate::{Buffer, Kernels};
use berkowitz::{berkowitz, room};

/// The number of matrices in a group.
pub const GROUP: usize = 16;

/// Sixteen `i32` or eight `i64`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Vector(pub [i32; GROUP]);

/// Room for sixteen matrices of one size and their polynomials.
pub struct Group {
    kernels: Kernels,
    n: usize,
    /// The entries, half of them widened, and the room of the recurrence.
    vectors: Buffer<Vector>,
    /// For each power of x, its coefficient in each lane.
    coefficients: Vec<[i64; GROUP]>,
}

impl Group {
    /// A group of n x n matrices, all zero.
    pub fn new(kernels: Kernels, n: usize) -> Self {
        let vectors = Buffer::zeros(2 * n * n + room(n));
        Self { kernels, n, vectors, coefficients: vec![[0; GROUP]; n + 1] }
    }

    /// Sets the matrix in a lane, row by row.
    #[inline]
    pub fn set(&mut self, lane: usize, entries: impl Iterator<Item = i32>) {
        assert!(lane < GROUP);
        for (vector, entry) in self.vectors[..self.n * self.n].iter_mut().zip(entries) {
            vector.0[lane] = entry;
        }
    }

    /// The entry at this place, counted row by row, in each lane.
    #[inline]
    pub fn entry(&self, place: usize) -> &[i32; GROUP] {
        &self.vectors[place].0
    }

    /// For each lane the sum of the squares of its entries, with n² + 1 roundings at most.
    pub fn square_sums(&self) -> [f64; GROUP] {
        dispatch!(self.kernels, |_s| {
            let mut sums = [0.0; GROUP];
            for vector in &self.vectors[..self.n * self.n] {
                for (sum, entry) in sums.iter_mut().zip(vector.0) {
                    *sum += f64::from(entry) * f64::from(entry);
                }
            }
            sums
        })
    }

    /// Finds all polynomials modulo 2^32.
    pub fn solve_32(&mut self) {
        let (n, found) = (self.n, &mut self.coefficients);
        let (entries, room) = self.vectors.split_at_mut(2 * n * n);
        dispatch!(self.kernels, |s| {
            for (to, vector) in found.iter_mut().rev().zip(berkowitz::<_, 32>(s, n, entries, room))
            {
                *to = vector.0.map(i64::from);
            }
        });
    }

    /// Finds the polynomials of the first `count` lanes modulo 2^64, at twice the cost or more.
    pub fn solve_64(&mut self, count: usize) {
        let (n, found) = (self.n, &mut self.coefficients);
        let (entries, rest) = self.vectors.split_at_mut(n * n);
        let (wide, room) = rest.split_at_mut(n * n);
        dispatch!(self.kernels, |s| for half in 0..count.div_ceil(8) {
            for (to, vector) in wide.iter_mut().zip(&*entries) {
                *to = cast(cast_ref::<_, [[i32; 8]; 2]>(vector)[half].map(i64::from));
            }
            for (to, vector) in found.iter_mut().rev().zip(berkowitz::<_, 64>(s, n, wide, room)) {
                cast_mut::<_, [[i64; 8]; 2]>(to)[half] = cast(*vector);
            }
        });
    }

    /// The centred coefficients of the polynomial in a lane, constant term first.
    #[inline]
    pub fn charpoly(&self, lane: usize) -> impl Iterator<Item = i64> {
        self.coefficients.iter().map(move |lanes| lanes[lane])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Faddeev-LeVerrier in integers that hold everything.
    fn exact(n: usize, a: &[i32]) -> Vec<i128> {
        let (mut c, mut b) = (vec![1; n + 1], vec![0; n * n]);
        for k in 1..=n {
            (0..n).for_each(|i| b[i * n + i] += c[n - k + 1]);
            let entry =
                |at| (0..n).map(|l| i128::from(a[at / n * n + l]) * b[l * n + at % n]).sum();
            b = (0..n * n).map(|at: usize| entry(at)).collect();
            c[n - k] = -b.iter().step_by(n + 1).sum::<i128>() / k as i128;
        }
        c
    }

    #[test]
    fn every_lane_wraps_to_the_exact_polynomial_on_every_back_end() {
        let mut state = 1u64;
        for (kernels, n) in
            Kernels::available().into_iter().flat_map(|k| (1..=13).map(move |n| (k, n)))
        {
            let mut entry = || {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                (state >> 32) as i32 >> (32 - (100 / n).min(32))
            };
            let matrices: Vec<i32> = (0..GROUP * n * n).map(|_| entry()).collect();
            let mut group = Group::new(kernels, n);
            for (lane, a) in matrices.chunks(n * n).enumerate() {
                group.set(lane, a.iter().copied());
            }
            for wide in [false, true] {
                if wide {
                    group.solve_64(GROUP)
                } else {
                    group.solve_32()
                }
                for (lane, a) in matrices.chunks(n * n).enumerate() {
                    let wrap = |c: i128| if wide { c as i64 } else { i64::from(c as i32) };
                    assert!(
                        group.charpoly(lane).eq(exact(n, a).into_iter().map(wrap)),
                        "{kernels:?} {n}"
                    );
                    let squares: f64 = a.iter().map(|&x| f64::from(x) * f64::from(x)).sum();
                    assert_eq!(group.square_sums()[lane], squares);
                }
            }
        }
    }
}
