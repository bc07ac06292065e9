//! Berkowitz's recurrence, which neither divides nor branches on an entry: n⁴/4 products.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll.

use bytemuck::Zeroable;

use super::Vector;
use crate::simd::Words;

/// The vectors that [`berkowitz`] needs beside the matrix.
pub(super) fn room(n: usize) -> usize {
    4 * (n + 1)
}

/// The coefficients of det(xI - A), the highest first.
///
/// Bordering a k x k block B by a column c, a row r and a corner d multiplies its polynomial by
/// x - d - rc/x - rBc/x² - ..., and drops the negative powers.
#[inline(always)]
pub(super) fn berkowitz<'a, S: Words<BITS>, const BITS: u32>(
    s: S,
    n: usize,
    a: &[Vector],
    room: &'a mut [Vector],
) -> &'a [Vector] {
    let (p, room) = room.split_at_mut(n + 1);
    let (series, room) = room.split_at_mut(n + 1);
    let (mut v, mut w) = room.split_at_mut(n + 1);
    p[0] = if BITS == 32 { Vector([1; 16]) } else { bytemuck::cast([1i64; 8]) };
    for k in 0..n {
        series[0] = a[k * n + k];
        for i in 0..k {
            v[i] = a[i * n + k];
        }
        for power in 1..=k {
            // r lies below B, so one product gives Bv and rv. The last needs only rv.
            let mut i = if power == k { k } else { 0 };
            while i + S::ROWS <= k + 1 {
                match S::ROWS {
                    4 => rows::<S, BITS, 4>(s, &a[i * n..], n, &v[..k], &mut w[i..]),
                    _ => rows::<S, BITS, 2>(s, &a[i * n..], n, &v[..k], &mut w[i..]),
                }
                i += S::ROWS;
            }
            match k + 1 - i {
                0 => {}
                1 => rows::<S, BITS, 1>(s, &a[i * n..], n, &v[..k], &mut w[i..]),
                2 => rows::<S, BITS, 2>(s, &a[i * n..], n, &v[..k], &mut w[i..]),
                _ => rows::<S, BITS, 3>(s, &a[i * n..], n, &v[..k], &mut w[i..]),
            }
            series[power] = w[k];
            (v, w) = (w, v);
        }
        p[k + 1] = Vector::zeroed();
        for i in (1..=k + 1).rev() {
            let mut sum = s.empty();
            for (x, y) in p[..i].iter().zip(series[..i].iter().rev()) {
                sum = s.mul_add(sum, x, y);
            }
            p[i] = s.difference(&p[i], &s.total(sum));
        }
    }
    p
}

/// The products of R rows with v.
#[inline(always)]
fn rows<S: Words<BITS>, const BITS: u32, const R: usize>(
    s: S,
    a: &[Vector],
    stride: usize,
    v: &[Vector],
    w: &mut [Vector],
) {
    let mut rows = [v; R];
    for i in 0..R {
        rows[i] = &a[i * stride..][..v.len()];
    }
    let mut sums = [s.empty(); R];
    for j in 0..v.len() {
        for i in 0..R {
            sums[i] = s.mul_add(sums[i], &rows[i][j], &v[j]);
        }
    }
    for i in 0..R {
        w[i] = s.total(sums[i]);
    }
}
