//! The arithmetic of a [`Plan`] for one vector of primes: determinant, solutions and adjugate.
//!
//! P A Q = L diag(D, S) U, where L and U are the identity on the core, and S is the Schur
//! complement there. The pivots in D are fixed; S is eliminated as any dense matrix is.

use std::cell::RefCell;
use std::sync::Arc;

use bytemuck::cast_slice_mut;
use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::supernodal::{Entries, Factors};
use leverrier_kernels::lanes::{Compact, LANES, Lanes, Moduli, Panels, Quad, Shape};

use super::Plan;
use super::plan::CORE_BLOCK;
use crate::modular::lifting::Factored;
use crate::modular::lu::Lu;
use crate::runtime::Control;
use crate::types::Error;

/// The factors of a sparse matrix. The space serves any number of moduli in turn.
pub(crate) struct SparseLu {
    plan: Arc<Plan>,
    factors: Factors,
    core: Lu,
    /// The lanes in which no pivot of D vanishes.
    regular_pivots: u8,
}

impl SparseLu {
    /// Space for determinants only.
    pub fn for_det(plan: &Arc<Plan>) -> Self {
        Self::with_core(plan, Lu::for_det(plan.core_size()))
    }

    /// Space for solutions and adjugates too.
    pub fn new(plan: &Arc<Plan>) -> Self {
        Self::with_core(plan, Lu::new(plan.core_size()))
    }

    fn with_core(plan: &Arc<Plan>, core: Lu) -> Self {
        Self {
            plan: plan.clone(),
            factors: Factors::new(&plan.supernodes, plan.panels),
            core,
            regular_pivots: 0,
        }
    }

    /// Finds L, D and U, and returns det(P Q) det(D). It stops once that vanishes in all lanes.
    fn eliminate(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        entries: Entries,
    ) -> Result<Lanes, Error> {
        let plan = &*self.plan;
        let mut product = if plan.odd { -Lanes::ONE } else { Lanes::ONE };
        for (batch, elapsed) in plan.elapsed.iter().enumerate() {
            let pivots = moduli.eliminate_supernodes(
                &plan.supernodes,
                plan.batches.get(batch),
                entries,
                &mut self.factors,
            );
            product = moduli.mul(&product, &pivots);
            if product == Lanes::ZERO {
                break;
            }
            control.reach(|| elapsed / plan.cycles)?;
        }
        self.regular_pivots = product.nonzero();
        Ok(product)
    }

    /// Factors the matrix as far as [`Lu::factor`] does its core, and returns its determinant.
    pub fn factor(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        entries: Entries,
    ) -> Result<Lanes, Error> {
        let product = self.eliminate(moduli, control, entries)?;
        if self.regular_pivots == 0 {
            return Ok(product);
        }
        // The dense elimination reads each block of columns once, so S is never held whole.
        let (plan, m, alive) = (&*self.plan, self.plan.core_size(), self.regular_pivots);
        let latest =
            RefCell::new((usize::MAX, vec![Compact::default(); m * CORE_BLOCK], &mut self.factors));
        let entry = |i: usize, j: usize| {
            let (block, columns, factors) = &mut *latest.borrow_mut();
            if std::mem::replace(block, j / CORE_BLOCK) != j / CORE_BLOCK {
                core_block(plan, moduli, (entries, alive), factors, *block, columns);
            }
            Lanes(columns[j % CORE_BLOCK * m + i].0.map(f64::from))
        };
        let det = self.core.factor(moduli, &control.part(1.0), entry)?;
        Ok(moduli.mul(&product, &det))
    }

    /// As [`Lu::complete`].
    pub fn complete(&mut self, moduli: &Moduli) -> bool {
        self.regular_pivots != 0 && self.core.complete(moduli) && self.alive() != 0
    }

    /// Calls `put(rows, x)` for up to four rows of adj(A) at a time, where `x[k]` has their entries
    /// in column `plan.pivots.rows[k]`. Returns det(A).
    ///
    /// adj(P A Q) = det(D) U⁻¹ diag(det(S) D⁻¹, adj(S)) L⁻¹ holds at any rank of S.
    pub fn adjugate(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        entries: Entries,
        put: &mut dyn FnMut(&[u32], &[Quad]),
    ) -> Result<Lanes, Error> {
        let plan = &*self.plan.clone();
        let (n, sparse, m) = (plan.pivots.rows.len(), plan.pivots.sparse, plan.core_size());
        let factoring = control.part(plan.cycles / (plan.cycles + n as f64 * plan.solve_entries()));
        let product = self.eliminate(moduli, &factoring, entries)?;
        if self.regular_pivots == 0 {
            return Ok(product);
        }
        let mut core = vec![Compact::default(); m * m];
        for (block, columns) in core.chunks_mut(m * CORE_BLOCK).enumerate() {
            control.check()?;
            core_block(
                plan,
                moduli,
                (entries, self.regular_pivots),
                &mut self.factors,
                block,
                columns,
            );
        }
        let mut transposed = Panels::zeros(Shape::Full, m, m);
        let entry = |i: usize, j: usize| Lanes(core[j * m + i].0.map(f64::from));
        let keep = |j: usize, i: usize, x: &Lanes| transposed[(j, i)] = -*x;
        let det = self.core.adjugate(moduli, &factoring.part(1.0), entry, keep)?;
        drop((core, factoring));
        let (height, control) = (m.next_multiple_of(4), control.part(1.0));
        let (mut x, mut tail) = (Buffer::<Quad>::zeros(sparse + height), Buffer::<Quad>::zeros(m));
        for (first, rows) in (0..).step_by(4).zip(plan.pivots.columns.chunks(4)) {
            control.reach(|| first as f64 / n as f64)?;
            x.fill([Lanes::ZERO; 4]);
            (0..rows.len()).for_each(|c| x[first + c][c] = product);
            moduli.sparse_forward_rows(&plan.supernodes, &self.factors, &mut x);
            moduli.scale(cast_slice_mut(&mut x[first.min(sparse)..sparse]), &det);
            tail.copy_from_slice(&x[sparse..n]);
            x[sparse..].fill([Lanes::ZERO; 4]);
            moduli.sub_products(&mut x[sparse..], [(&tail, &transposed), (&[], &transposed)]);
            moduli.sparse_backward_rows(&plan.supernodes, &self.factors, &mut x);
            put(rows, &x[..n]);
        }
        Ok(moduli.mul(&product, &det))
    }
}

impl Factored for SparseLu {
    fn alive(&self) -> u8 {
        self.regular_pivots & self.core.alive
    }

    fn dependent(&self) -> usize {
        self.plan.pivots.columns[self.plan.pivots.sparse + self.core.independent] as usize
    }

    fn space(&self) -> usize {
        self.plan.pivots.sparse + 2 * self.plan.core_size().next_multiple_of(4)
    }

    fn solve(&self, moduli: &Moduli, b: &[Lanes], x: &mut [Lanes], space: &mut [Lanes]) {
        let plan = &*self.plan;
        let (pivots, height) = (&plan.pivots, plan.core_size().next_multiple_of(4));
        let (y, core) = space.split_at_mut(pivots.sparse + height);
        y.iter_mut().zip(&pivots.rows).for_each(|(to, &i)| *to = b[i as usize]);
        moduli.sparse_forward(&plan.supernodes, &self.factors, y);
        core.copy_from_slice(&y[pivots.sparse..]);
        self.core.solve(moduli, core, &mut y[pivots.sparse..]);
        moduli.sparse_backward(&plan.supernodes, &self.factors, y);
        y.iter().zip(&pivots.columns).for_each(|(y, &j)| x[j as usize] = *y);
    }
}

/// Writes a block of the columns of S. Lanes that are not alive get zeros, so that they cannot draw
/// a pivot away from the others.
fn core_block(
    plan: &Plan,
    moduli: &Moduli,
    (entries, alive): (Entries, u8),
    factors: &mut Factors,
    block: usize,
    columns: &mut [Compact],
) {
    let found =
        moduli.core_columns(&plan.supernodes, plan.supernodes.count + block, entries, factors);
    let keep: [f64; LANES] = std::array::from_fn(|lane| f64::from(alive >> lane & 1));
    for (to, x) in columns.iter_mut().zip(found) {
        to.0 = std::array::from_fn(|lane| (x.0[lane] * keep[lane]) as f32);
    }
}
