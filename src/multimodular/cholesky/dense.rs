//! The dense factorisation, left-looking by panels, with nearly all its work in the tiles.

use leverrier_kernels::tiles::{Band, Grid, Mode, Packed, product_exact};

use super::{allowance, flushed, scaled, take_pivot, tighten};
use crate::multimodular::Input;
use crate::multimodular::bound::{Bounds, Product};
use crate::runtime::Context;
use crate::types::Error;

/// The columns in a panel.
const PANEL: usize = if cfg!(test) { 5 } else { 64 };

/// The lower triangle of a symmetric matrix, as panels of columns from the diagonal down.
pub(super) struct Lower(Vec<Grid<f64>>);

impl Lower {
    pub fn zeros(n: usize) -> Self {
        Self(
            (0..n)
                .step_by(PANEL)
                .map(|first| Grid::zeros(n - first, PANEL.min(n - first)))
                .collect(),
        )
    }

    pub fn bytes(n: usize) -> f64 {
        4.0 * n as f64 * (n + 4 * PANEL) as f64
    }

    /// Writes a row up to the diagonal.
    pub fn set_row(&mut self, row: &[f64]) {
        for (k, (panel, part)) in self.0.iter_mut().zip(row.chunks(PANEL)).enumerate() {
            panel.row_mut(row.len() - 1 - k * PANEL)[..part.len()].copy_from_slice(part);
        }
    }

    /// The determinant of L times `det`; `None` if a pivot is not positive.
    pub fn factor(mut self, context: Context, mut det: Product) -> Result<Option<Product>, Error> {
        let count = self.0.len();
        for next in 0..count {
            let (done, rest) = self.0.split_at_mut(next);
            let (panel, t) = (&mut rest[0], next as f64 / count as f64);
            for (k, source) in done.iter().enumerate() {
                context.control.reach(|| t * t * (3.0 - 2.0 * t))?;
                let top = (next - k) * PANEL;
                let right = Grid::from_fn(PANEL, panel.shape().1, |k, j| -source.row(top + j)[k]);
                add_product(context, panel, source.band(top..source.shape().0), &right);
            }
            if factor_panel(panel, &mut det).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(det))
    }
}

fn add_product(context: Context, to: &mut Grid<f64>, left: Band<f64>, right: &Grid<f64>) {
    let mode = Mode { add: true, parallel: context.threads > 1 && to.shape().0 >= 256 };
    product_exact(context.kernels, to.all_mut(), left, &Packed::new(context.kernels, right), mode);
}

/// Finishes a panel that has had all its updates, a row at a time.
fn factor_panel(panel: &mut Grid<f64>, det: &mut Product) -> Option<()> {
    let (height, width) = panel.shape();
    let (mut transposed, mut reciprocals) = (vec![[0.0; PANEL]; width], [0.0; PANEL]);
    for i in 0..height {
        let row = &mut panel.row_mut(i)[..width.min(i + 1)];
        for (k, column) in transposed.iter_mut().enumerate().take(i) {
            let factor = flushed(row[k] * reciprocals[k]);
            row[k] = factor;
            if i < width {
                column[i] = factor;
            }
            row[k + 1..].iter_mut().zip(&column[k + 1..]).for_each(|(x, y)| *x -= factor * y);
        }
        if i < width {
            reciprocals[i] = take_pivot(det, row[i])?;
        }
    }
    Some(())
}

/// Lowers the bounds through A A', in about 2n³/3 products and 12 n² bytes.
pub(crate) fn tighten_dense(context: Context, a: &Input, bounds: &mut Bounds) -> Result<(), Error> {
    let (n, mut shifts) = (a.n, 0);
    let (mut floats, mut gram) = (Grid::zeros(n, n), Lower::zeros(n));
    for i in 0..n {
        let row = floats.row_mut(i);
        shifts += scaled(a.entries(), i * n..(i + 1) * n, |k, x| row[k - i * n] = x);
    }
    let products = context.control.part(0.7);
    for (panel, first) in gram.0.iter_mut().zip((0..).step_by(PANEL)) {
        products.reach(|| 1.0 - (1.0 - first as f64 / n as f64).powi(2))?;
        let right = Grid::from_fn(panel.shape().1, n, |j, k| floats.row(first + j)[k]).transposed();
        add_product(context, panel, floats.band(first..n), &right);
        (0..panel.shape().1).for_each(|j| panel.row_mut(j)[j] *= 1.0 + allowance(n, n));
    }
    drop((floats, products));
    if let Some(det) = context.stage(1.0, |context| gram.factor(context, Product::ONE))? {
        tighten(bounds, det.log2() + shifts as f64, false);
    }
    Ok(())
}
