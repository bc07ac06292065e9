//! All that the eliminations of one matrix share, whatever their primes.

use leverrier_kernels::lanes::supernodal::{LONGEST_BATCH, Starts, Supernodes, Triangle, Update};
use leverrier_kernels::lanes::{Compact, Lanes};

use super::fill::Fill;
use super::{Lists, NONE, Pattern, inverse, is_odd};
use crate::runtime::Control;
use crate::types::Error;

/// The columns in a node of the core: those that the dense elimination reads at a time.
pub(super) const CORE_BLOCK: usize = 4;
/// Supernodes are batched within runs of about so many residues, which the second cache holds.
const WINDOW: usize = 1 << 14;
/// The most entries in the panels of a batch of several supernodes.
const BATCH_PANELS: usize = 1 << 11;

/// The rows and columns of a square submatrix, most often of the whole, in the order of elimination.
pub(crate) struct Pivots {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    /// So many come first, and are eliminated in this order. The others, at least one, are the core.
    pub sparse: usize,
}

/// The pattern of the factors, and the order of the work.
pub(crate) struct Plan {
    /// The size of the matrix.
    n: usize,
    pub pivots: Pivots,
    /// Whether the orders of the rows and of the columns differ in sign.
    pub(super) odd: bool,
    pub(super) supernodes: Supernodes,
    /// Supernodes that do not depend on one another, after all on which they depend.
    pub(super) batches: Lists<u32>,
    /// The time up to the end of each batch, in cycles.
    pub(super) elapsed: Vec<f64>,
    /// The most entries in the panels of a batch, or of a node of the core.
    pub(super) panels: usize,
    /// The numbers of the matrix's entries, in the order in which an elimination takes them.
    pub entries: Vec<usize>,
    /// About the time of one elimination.
    pub cycles: f64,
}

impl Plan {
    /// With `symmetric`, the matrix must be so, and the rows and columns have the same order.
    pub fn new(
        control: &Control,
        a: Pattern,
        pivots: Pivots,
        symmetric: bool,
    ) -> Result<Self, Error> {
        let (n, sparse, last) = (pivots.rows.len(), pivots.sparse, usize::from(!symmetric));
        let (rows, columns) = (inverse(&pivots.rows, a.n()), inverse(&pivots.columns, a.n()));
        let triangle = |t: usize| {
            let place = |(i, j, k): (usize, usize, usize)| {
                let (i, j) = (rows[i], columns[j]);
                let (lower, within) = (i >= j.min(sparse as u32), i != NONE && j != NONE);
                let (row, column) = if lower { (i, j) } else { (j, i) };
                (within && lower == (t == 0)).then_some((column as usize, (row, k)))
            };
            Lists::grouped(n, a.entries().filter_map(place))
        };
        let entries: Vec<_> = (0..=last).map(triangle).collect();
        let Fill { mut firsts, rows } = Fill::new(control, &entries, sparse)?;
        let count = firsts.len() - 1;
        firsts.extend((sparse..n).step_by(CORE_BLOCK).map(|j| n.min(j + CORE_BLOCK) as u32));
        let mut supernodes = Supernodes { firsts, count, triangles: Vec::new() };
        for t in 0..=last {
            control.check()?;
            let updates = updates(&supernodes, [&rows[t], &rows[last - t]], t == 0);
            supernodes.triangles.push(layout(&supernodes, &rows[t], updates, &entries[t]));
        }
        supernodes.triangles.iter_mut().zip(rows).for_each(|(to, rows)| to.rows = rows.items);
        let mut plan = Self {
            n: a.n(),
            odd: n == a.n() && is_odd(&pivots.rows) != is_odd(&pivots.columns),
            pivots,
            supernodes,
            batches: Lists::new(),
            elapsed: Vec::new(),
            panels: (n - sparse) * CORE_BLOCK,
            entries: entries
                .iter()
                .flat_map(|lists| lists.items.iter().map(|entry| entry.1))
                .collect(),
            cycles: 0.0,
        };
        plan.schedule();
        Ok(plan)
    }

    /// Whether the plan is for the whole matrix.
    pub fn is_whole(&self) -> bool {
        self.pivots.rows.len() == self.n
    }

    /// The rows of the core.
    pub fn core_size(&self) -> usize {
        self.supernodes.core().len()
    }

    /// The residues that the supernodes hold.
    fn values(&self) -> usize {
        self.supernodes.triangles.iter().map(|t| t.starts[self.supernodes.count].value).sum()
    }

    /// The residues that the solution of one system passes over.
    pub fn solve_entries(&self) -> f64 {
        (self.values() * 2 / self.supernodes.triangles.len()) as f64
            + (self.core_size() as f64).powi(2)
    }

    /// What the plan takes.
    pub fn bytes(&self) -> f64 {
        let triangle = |t: &Triangle| {
            size_of_val(&t.starts[..])
                + size_of_val(&t.updates[..])
                + 4 * (t.rows.len() + t.places.len())
        };
        let triangles: usize = self.supernodes.triangles.iter().map(triangle).sum();
        (triangles + 8 * self.entries.len() + 32 * self.pivots.rows.len()) as f64
    }

    /// What one elimination takes, with so many bytes for each entry of the core.
    pub fn factor_bytes(&self, core_entry: f64) -> f64 {
        let (n, m) = (self.pivots.rows.len() as f64, self.core_size() as f64 + 4.0);
        (self.values() as f64 + 1.125 * n) * size_of::<Compact>() as f64
            + (self.panels as f64 + 20.0 * m + 256.0) * size_of::<Lanes>() as f64
            + core_entry * m * m
    }

    /// Makes the batches: within each window, the supernodes of each level of dependence.
    fn schedule(&mut self) {
        let Supernodes { count, ref triangles, .. } = self.supernodes;
        let size =
            |node: u32| triangles.iter().map(|t| t.values(node as usize).len()).sum::<usize>();
        // A window's levels all lie above those of the window before it.
        let (mut levels, mut floor, mut top, mut held) = (vec![0; count], 0, 0, 0);
        for node in 0..count {
            if held > WINDOW {
                (floor, held) = (top + 1, 0);
            }
            let sources = triangles.iter().flat_map(|t| t.updates(node));
            levels[node] =
                sources.map(|update| levels[update.source as usize] + 1).fold(floor, usize::max);
            (top, held) = (top.max(levels[node]), held + size(node as u32));
        }
        let levels = Lists::grouped(top + 1, levels.iter().copied().zip(0..));
        for level in 0..levels.len() {
            let mut rest = levels.get(level);
            while !rest.is_empty() {
                let (mut length, mut panels) = (1, size(rest[0]));
                while length < rest.len().min(LONGEST_BATCH)
                    && panels + size(rest[length]) <= BATCH_PANELS
                {
                    (length, panels) = (length + 1, panels + size(rest[length]));
                }
                let batch = rest.split_off(..length).expect("it is within the list");
                let widths = batch.iter().map(|&node| self.supernodes.pivots(node as usize).len());
                self.cycles += 400.0 * widths.fold(0, usize::max) as f64;
                self.cycles +=
                    batch.iter().map(|&node| self.node_cycles(node as usize)).sum::<f64>();
                self.panels = self.panels.max(panels);
                self.batches.push(batch.iter().copied());
                self.elapsed.push(self.cycles);
            }
        }
        let (core, m) = (count..self.supernodes.firsts.len() - 1, self.core_size() as f64);
        self.cycles += core.map(|node| self.node_cycles(node)).sum::<f64>()
            + m * (m * (m / 2.5 + 15.0) + 400.0);
    }

    /// About the time for one node, without its inversions.
    fn node_cycles(&self, node: usize) -> f64 {
        let width = |node: usize| self.supernodes.pivots(node).len() as f64;
        let triangle = |t: &Triangle| {
            let update = |update: &Update| {
                let source = update.source as usize;
                let height = (t.rows(source).len() - update.top as usize) as f64 + 3.0;
                30.0 + height * f64::from(update.columns) * (1.1 * width(source) + 4.0)
            };
            let own = t.values(node).len() as f64 * (0.7 * width(node) + 10.0);
            60.0 + own + t.updates(node).iter().map(update).sum::<f64>()
        };
        self.supernodes.triangles.iter().map(triangle).sum()
    }
}

/// What each node of a triangle gets, from the supernodes' rows in it and in the other triangle.
fn updates(nodes: &Supernodes, [rows, columns]: [&Lists<u32>; 2], has_core: bool) -> Lists<Update> {
    let (count, core) = (nodes.firsts.len() - 1, nodes.core().start);
    let owners: Vec<u32> =
        (0..count).flat_map(|node| nodes.pivots(node).map(move |_| node as u32)).collect();
    let mut updates = Vec::new();
    for source in 0..nodes.count {
        let (rows, columns, width) =
            (rows.get(source), columns.get(source), nodes.pivots(source).len());
        let (mut top, mut left) = (width, width);
        for run in columns[width..].chunk_by(|&i, &j| owners[i as usize] == owners[j as usize]) {
            let target = owners[run[0] as usize] as usize;
            let highest = nodes.pivots(target).start.min(core);
            top += rows[top..].iter().take_while(|&&row| (row as usize) < highest).count();
            if top < rows.len() && (has_core || target < nodes.count) {
                let [source, top, left, columns] = [source, top, left, run.len()].map(|x| x as u32);
                updates.push((target, Update { source, top, left, columns }));
            }
            left += run.len();
        }
    }
    Lists::grouped(count, updates.iter().copied())
}

/// A triangle without its rows, from those and from the matrix's entries in each of its columns.
fn layout(
    nodes: &Supernodes,
    rows: &Lists<u32>,
    updates: Lists<Update>,
    entries: &Lists<(u32, usize)>,
) -> Triangle {
    let (core, mut triangle, mut next) = (nodes.core(), Triangle::default(), Starts::default());
    let mut positions = vec![0; core.end];
    for node in 0..updates.len() {
        triangle.starts.push(next);
        let own = if node < nodes.count { rows.get(node) } else { &[] };
        own.iter().enumerate().for_each(|(i, &row)| positions[row as usize] = i);
        for (c, column) in nodes.pivots(node).enumerate() {
            let place = |&(row, _): &(u32, usize)| match own.len() {
                0 => (c * core.len() + row as usize - core.start) as u32,
                height => (c * height + positions[row as usize]) as u32,
            };
            triangle.places.extend(entries.get(column).iter().map(place));
        }
        next = Starts {
            row: next.row + own.len(),
            value: next.value + own.len() * nodes.pivots(node).len(),
            update: updates.starts[node + 1],
            place: triangle.places.len(),
        };
    }
    triangle.starts.push(next);
    Triangle { updates: updates.items, ..triangle }
}
