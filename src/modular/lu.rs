//! P A = L D U by left-looking elimination, four columns at a time: determinant, solutions and
//! the adjugate at any rank.

use bytemuck::cast_slice_mut;
use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Compact, Lanes, Moduli, Panels, Quad, Shape};

use super::pivot;
use crate::runtime::{Control, left_looking};
use crate::types::Error;

const ONE_BLOCK_BELOW: usize = if cfg!(test) { 8 } else { 144 };

/// The factors of an n x n matrix, n >= 1. The space serves any number of matrices in turn.
///
/// A matrix is given as `entry(row, column)`, with values within 2^27, and is read down columns.
pub(crate) struct Lu {
    n: usize,
    lower: Panels<Compact>,
    /// U with its rows and columns reversed, which is lower triangular too.
    upper: Option<Panels<Compact>>,
    pivots: Buffer<Lanes>,
    inverses: Buffer<Lanes>,
    /// Blocks of four columns, end to end.
    columns: Buffer<Quad>,
    /// The row of A in each row of P A.
    rows: Vec<usize>,
    odd: bool,
    /// The lanes in which the factors are right.
    pub alive: u8,
    /// How many leading columns are independent, or n - 1 if all those are. The factors cover them.
    pub independent: usize,
}

impl Lu {
    /// Space for determinants only.
    pub fn for_det(n: usize) -> Self {
        let height = n.next_multiple_of(4);
        Self {
            n,
            lower: Panels::zeros(Shape::Lower, n, n),
            upper: None,
            pivots: Buffer::zeros(height),
            inverses: Buffer::zeros(height),
            // Once L outgrows the second cache, each sweep over it serves more columns.
            columns: Buffer::zeros(height * if n < ONE_BLOCK_BELOW { 1 } else { 3 }),
            rows: vec![0; n],
            odd: false,
            alive: 0,
            independent: 0,
        }
    }

    /// Space for solutions and adjugates too.
    pub fn new(n: usize) -> Self {
        Self { upper: Some(Panels::zeros(Shape::Lower, n, n)), ..Self::for_det(n) }
    }

    /// Factors A up to the first column that depends on those before it, and returns det(A).
    ///
    /// The last pivot is never inverted, so it may vanish in any lanes.
    pub fn factor(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        entry: impl Fn(usize, usize) -> Lanes,
    ) -> Result<Lanes, Error> {
        let n = self.n;
        (self.odd, self.alive) = (false, u8::MAX);
        self.rows.iter_mut().zip(0..).for_each(|(row, i)| *row = i);
        self.inverses.fill(Lanes::ZERO);
        let (height, sweep) = (self.inverses.len(), self.sweep());
        'sweeps: for first in (0..n).step_by(sweep) {
            control.reach(|| left_looking(first, n))?;
            let lefts = (first..n.min(first + sweep)).step_by(4);
            let w = &mut self.columns[..lefts.len() * height];
            for (left, w) in lefts.clone().zip(w.chunks_exact_mut(height)) {
                for (quad, &i) in w.iter_mut().zip(&self.rows) {
                    for (c, to) in quad.iter_mut().enumerate() {
                        *to = if left + c < n { entry(i, left + c) } else { Lanes::ZERO };
                    }
                }
            }
            moduli.forward4(&self.lower, 0..first, w);
            for (block, left) in lefts.enumerate() {
                let block = block * height..(block + 1) * height;
                if left > first {
                    moduli.forward4(&self.lower, first..left, &mut self.columns[block.clone()]);
                }
                let stop =
                    (left..n.min(left + 4)).find(|&k| !self.eliminate(moduli, k, block.start));
                if let Some(upper) = &mut self.upper {
                    moduli.keep_upper(upper, left, &self.columns[block], &self.inverses);
                }
                if let Some(k) = stop {
                    self.independent = k;
                    break 'sweeps;
                }
            }
        }
        if self.independent + 1 < n {
            return Ok(Lanes::ZERO);
        }
        Ok(self.signed(moduli.product(&self.pivots[..n])))
    }

    /// Finds pivot k and makes column k of L; false if there is none to make.
    /// The column is in the block that starts at `columns[block]`.
    fn eliminate(&mut self, moduli: &Moduli, k: usize, block: usize) -> bool {
        let (w, c, height) = (&mut self.columns[block..], k % 4, self.inverses.len());
        if k + 1 == self.n {
            self.pivots[k] = w[k][c];
            return false;
        }
        let Some(below) = pivot::choose(w[k..self.n].iter().map(|quad| &quad[c]), &mut self.alive)
        else {
            return false;
        };
        if below > 0 {
            w.chunks_exact_mut(height).for_each(|w| w.swap(k, k + below));
            self.rows.swap(k, k + below);
            self.lower.swap_rows(k, k + below, 0..k);
            self.odd = !self.odd;
        }
        (self.pivots[k], self.inverses[k]) = (w[k][c], moduli.inverse(&w[k][c]));
        moduli.extend4(&mut self.lower, k, &mut w[..height], &self.inverses[k]);
        true
    }

    /// The columns that share one sweep over L.
    fn sweep(&self) -> usize {
        4 * self.columns.len() / self.inverses.len()
    }

    fn signed(&self, x: Lanes) -> Lanes {
        if self.odd { -x } else { x }
    }

    fn upper(&self) -> &Panels<Compact> {
        self.upper.as_ref().expect("made by `new`")
    }

    /// Inverts the last pivot of a matrix that is regular in some lane, and drops the other lanes.
    /// Then all n columns count as independent. False, with no change, if it is regular in none.
    pub fn complete(&mut self, moduli: &Moduli) -> bool {
        let last = self.n - 1;
        let regular = self.independent == last && self.alive & self.pivots[last].nonzero() != 0;
        if regular {
            self.alive &= self.pivots[last].nonzero();
            (self.inverses[last], self.independent) = (moduli.inverse(&self.pivots[last]), self.n);
        }
        regular
    }

    /// The x with A x = b that uses only the independent columns, if there is one.
    /// Both have n entries, padded with zeros to a multiple of 4.
    pub fn solve(&self, moduli: &Moduli, b: &[Lanes], x: &mut [Lanes]) {
        x.iter_mut().zip(&self.rows).for_each(|(to, &i)| *to = b[i]);
        moduli.forward(&self.lower, self.independent, x);
        moduli.scale_rows(x, &self.inverses);
        x.reverse();
        moduli.forward(self.upper(), x.len(), x);
        x.reverse();
    }

    /// Calls `put(j, i, value)` for each entry (i, j) of adj(A), a column after another, unless
    /// the adjugate is zero. Returns det(A), and leaves the solved lanes in `alive`.
    ///
    /// adj(A) = ±U⁻¹ adj(D) L⁻¹ P holds with the last pivot zero too, so rank n - 1 only needs the
    /// dependent column to come last. If the others are dependent as well, the rank is lower.
    pub fn adjugate(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        entry: impl Fn(usize, usize) -> Lanes,
        mut put: impl FnMut(usize, usize, &Lanes),
    ) -> Result<Lanes, Error> {
        let (n, last) = (self.n, self.n - 1);
        let det = self.factor(moduli, &control.part(0.33), &entry)?;
        let (moved, alive) = (self.independent, self.alive);
        let column = |j: usize| {
            if j == moved {
                last
            } else if j == last {
                moved
            } else {
                j
            }
        };
        if moved < last {
            self.factor(moduli, &control.part(0.0), |i, j| entry(i, column(j)))?;
            (self.alive, self.odd) = (self.alive & alive, !self.odd);
            if self.independent < last {
                return Ok(det);
            }
        }
        let mut diagonal = self.inverses.clone();
        moduli.scale(&mut diagonal, &det);
        diagonal[last] = self.signed(moduli.product(&self.pivots[..last]));
        let (height, sweep) = (diagonal.len(), self.sweep());
        for first in (0..n).step_by(sweep) {
            control.reach(|| 0.33 + 0.67 * first as f64 / n as f64)?;
            let wanted = first..n.min(first + sweep);
            let w = &mut self.columns[..wanted.len().div_ceil(4) * height];
            w.fill([Lanes::ZERO; 4]);
            wanted.clone().for_each(|j| w[(j - first) / 4 * height + j][j % 4] = Lanes::ONE);
            moduli.forward4(&self.lower, first..last.max(first), w);
            for w in w.chunks_exact_mut(height) {
                moduli.scale_rows(cast_slice_mut(&mut w[first..]), &diagonal[first..]);
                w.reverse();
            }
            moduli.forward4(self.upper.as_ref().expect("made by `new`"), 0..height, w);
            for j in wanted {
                let rows = w[(j - first) / 4 * height..][..height].iter().rev();
                for (i, quad) in rows.take(n).enumerate() {
                    put(self.rows[j], column(i), &quad[j % 4]);
                }
            }
        }
        Ok(det)
    }
}

/// Up to this size, [`small_det`] is faster than [`Lu::factor`].
pub(crate) const SMALL: usize = 16;

/// The determinant in all lanes of a matrix of residues, which it overwrites, with one inversion.
/// `None` if some lane needs another pivot.
pub(crate) fn small_det(moduli: &Moduli, a: &mut [Lanes], n: usize) -> Option<Lanes> {
    let (scaled, scale) = moduli.scaled_det(a, n);
    (scale.nonzero() == u8::MAX).then(|| moduli.mul(&scaled, &moduli.inverse(&scale)))
}
