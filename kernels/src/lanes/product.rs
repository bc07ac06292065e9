//! Products in lanes, all on one tile kernel.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll, which keeps sums in registers.

use super::{Compact, Lanes, Moduli, Panels, Quad};
use crate::backend::dispatch;
use crate::reduce::{Reducer, float_terms};
use crate::simd::{Floats, prefetch};

/// An entry of a left operand.
pub(super) trait Operand: bytemuck::Pod {
    /// The cache lines to fetch ahead for each column of a panel.
    const PREFETCH: usize = 0;

    fn get<S: Floats>(&self, s: S) -> S::F;
}

impl Operand for f64 {
    const PREFETCH: usize = 1;

    #[inline(always)]
    fn get<S: Floats>(&self, s: S) -> S::F {
        s.splat(*self)
    }
}

impl Operand for Lanes {
    #[inline(always)]
    fn get<S: Floats>(&self, s: S) -> S::F {
        s.load(&self.0)
    }
}

impl Operand for Compact {
    const PREFETCH: usize = 2;

    #[inline(always)]
    fn get<S: Floats>(&self, s: S) -> S::F {
        s.extend(self.0)
    }
}

/// Four rows and C columns of equal length, whose inner products make a tile.
pub(super) type Factors<'a, T, const C: usize> = (&'a [[T; 4]], &'a [[Lanes; C]]);

/// The `terms` that asks for exact sums, never reduced.
const EXACT: usize = usize::MAX;

/// `c[i][j] -= sum over k of a[k][i] b[k][j]` for each pair (a, b), reduced at the end and after
/// every `terms` products. The old `c` may be as large as 2^27.
#[inline(always)]
pub(super) fn tile<S: Floats, T: Operand, const C: usize, const N: usize>(
    reducer: Reducer<S>,
    c: &mut [[Lanes; C]; 4],
    factors: [Factors<T, C>; N],
    terms: usize,
) {
    if C <= S::SQUARE / 2 || S::SQUARE == 4 {
        return part::<S, T, C, N, 4, C>(reducer, c, (0, 0), factors, terms);
    }
    for top in [0, 2] {
        for left in (0..C).step_by(2) {
            part::<S, T, C, N, 2, 2>(reducer, c, (top, left), factors, terms);
        }
    }
}

/// The H x W part of a [`tile`] with this corner.
#[inline(always)]
fn part<S: Floats, T: Operand, const C: usize, const N: usize, const H: usize, const W: usize>(
    reducer: Reducer<S>,
    c: &mut [[Lanes; C]; 4],
    (top, left): (usize, usize),
    factors: [Factors<T, C>; N],
    terms: usize,
) {
    let s = reducer.s;
    assert!(top + H <= 4 && left + W <= C);
    let mut sums = [[s.splat(0.0); W]; H];
    for i in 0..H {
        for j in 0..W {
            sums[i][j] = c[top + i][left + j].get(s);
        }
    }
    let mut room = terms;
    for (mut a, mut b) in factors {
        assert_eq!(a.len(), b.len());
        loop {
            let count = room.min(a.len());
            for (a, b) in a[..count].iter().zip(&b[..count]) {
                prefetch(a, 3072, T::PREFETCH);
                for i in 0..H {
                    let x = a[top + i].get(s);
                    for j in 0..W {
                        sums[i][j] = s.mul_sub(x, b[left + j].get(s), sums[i][j]);
                    }
                }
            }
            if count == a.len() {
                room -= count;
                break;
            }
            (a, b, room) = (&a[count..], &b[count..], terms);
            for i in 0..H {
                for j in 0..W {
                    sums[i][j] = reducer.reduce(sums[i][j]);
                }
            }
        }
    }
    for i in 0..H {
        for j in 0..W {
            let sum = if terms == EXACT { sums[i][j] } else { reducer.reduce(sums[i][j]) };
            c[top + i][left + j].0 = s.array(sum);
        }
    }
}

/// A vector as a matrix of one column.
#[inline(always)]
pub(super) fn column(x: &[Lanes]) -> &[[Lanes; 1]] {
    x.as_chunks().0
}

#[inline(always)]
fn mul_vector<S: Floats, T: Operand>(
    reducer: Reducer<S>,
    y: &mut [Lanes],
    m: &Panels<T>,
    first: usize,
    x: &[Lanes],
    terms: usize,
) {
    assert!(y.len().is_multiple_of(4) && y.len() / 4 <= m.count() && terms > 0);
    for (panel, y) in y.as_chunks_mut::<1>().0.as_chunks_mut().0.iter_mut().enumerate() {
        let end = first + x.len();
        let start = m.stored(panel).start.max(first);
        if start <= end {
            tile(reducer, y, [(m.panel(panel, start..end), column(&x[start - first..]))], terms);
        }
    }
}

impl Moduli {
    /// y -= M x, reduced, with x against the columns from `first` on.
    ///
    /// M is full or upper triangular, and `y` covers as many of its panels as are wanted.
    pub fn sub_mul_vector(&self, y: &mut [Lanes], m: &Panels<Lanes>, first: usize, x: &[Lanes]) {
        dispatch!(self.kernels, |s| mul_vector(self.on(s), y, m, first, x, self.terms));
    }

    /// As [`Moduli::sub_mul_vector`], for a compact matrix.
    pub fn sub_mul_compact(&self, y: &mut [Lanes], m: &Panels<Compact>, first: usize, x: &[Lanes]) {
        dispatch!(self.kernels, |s| mul_vector(self.on(s), y, m, first, x, self.terms));
    }

    /// Writes whole panels' worth of residues into column j, from the top.
    pub fn set_column(&self, m: &mut Panels<Compact>, j: usize, x: &[Lanes]) {
        dispatch!(self.kernels, |s| for (panel, x) in x.as_chunks::<4>().0.iter().enumerate() {
            for (to, x) in m.panel_mut(panel, j..j + 1)[0].iter_mut().zip(x) {
                to.0 = s.shorten(x.get(s));
            }
        });
    }

    /// As [`Moduli::sub_mul_vector`], for a matrix of integers within `size` <= 2^27.
    pub fn sub_mul_shared(
        &self,
        y: &mut [Lanes],
        (m, size): (&Panels<f64>, f64),
        first: usize,
        x: &[Lanes],
    ) {
        self.sub_mul_floats(y, m, first, x, float_terms(self.largest * size));
    }

    /// y -= M x over the integers. The absolute values of an entry's terms must sum to at most 2^53.
    pub fn sub_mul_exact(&self, y: &mut [Lanes], m: &Panels<f64>, x: &[Lanes]) {
        self.sub_mul_floats(y, m, 0, x, EXACT);
    }

    fn sub_mul_floats(
        &self,
        y: &mut [Lanes],
        m: &Panels<f64>,
        first: usize,
        x: &[Lanes],
        terms: usize,
    ) {
        dispatch!(self.kernels, |s| mul_vector(self.on(s), y, m, first, x, terms));
    }

    /// C -= A B + A' B', reduced, for `factors` = [(A, B), (A', B')].
    ///
    /// C, A and A' are runs of panels, given as their storage. B and B' are given transposed, and
    /// their rows make whole panels. An empty A' leaves its term out.
    pub fn sub_products(&self, c: &mut [Quad], factors: [(&[Quad], &Panels<Lanes>); 2]) {
        let [(a, b), (a2, b2)] = factors;
        let (width, inner) = (4 * b.count(), b.stored(0).len());
        let inner2 = if a2.is_empty() { 0 } else { b2.stored(0).len() };
        assert!(c.len().is_multiple_of(width));
        dispatch!(self.kernels, |s| {
            for (panel, c) in c.chunks_exact_mut(width).enumerate() {
                let (a, a2) = (&a[panel * inner..][..inner], &a2[panel * inner2..][..inner2]);
                for (j, c) in c.as_chunks_mut().0.iter_mut().enumerate() {
                    let factors = [(b.panel(j, 0..inner), a), (b2.panel(j, 0..inner2), a2)];
                    tile(self.on(s), c, factors, self.terms);
                }
            }
        });
    }
}
