//! Pivots from the pattern alone: a perfect matching is put on the diagonal, and taken in a
//! fill-reducing order. Any of them may turn out to be 0.

use super::order::Order;
use super::{Lists, NONE, Pattern, Pivots};

/// Nested dissection takes quadratic time at a vertex with very many neighbours, and gains nothing.
const DISSECTED_DEGREE: usize = 128;
/// About its time for each vertex and each end of an edge.
const DISSECTION_CYCLES: f64 = if cfg!(test) { 0.0 } else { 3500.0 };

pub(crate) struct Diagonal {
    /// The row that each column is matched to.
    rows: Vec<u32>,
    graph: Lists<u32>,
    pub order: Order,
    /// Whether most entries have their mirror image, so that the order wastes little.
    pub is_nearly_symmetric: bool,
}

impl Diagonal {
    /// In the order of approximate minimum degree.
    pub fn new(a: Pattern, rows: Vec<u32>) -> Self {
        let mut matched = Lists::new();
        rows.iter().for_each(|&i| matched.push(a.row(i as usize).iter().copied()));
        let graph = matched.pattern().graph();
        drop(matched);
        let is_nearly_symmetric = graph.items.len() <= (a.columns.len() - a.n()) / 4 * 5 + 4;
        Self { rows, order: Order::minimum_degree(graph.pattern()), graph, is_nearly_symmetric }
    }

    /// The most that [`Self::new`] and [`Self::dissect`] take.
    pub fn bytes(n: usize, entries: usize) -> f64 {
        160.0 * n as f64 + 48.0 * entries as f64
    }

    /// Whether the matching is the matrix's own diagonal.
    pub fn is_main(&self) -> bool {
        self.rows.iter().copied().eq(0..self.rows.len() as u32)
    }

    /// About the time of one elimination with so many triangles.
    pub fn cycles(&self, triangles: f64) -> f64 {
        cycles(&self.order, triangles)
    }

    /// Goes over to nested dissection if that pays within so many eliminations.
    pub fn dissect(&mut self, triangles: f64, eliminations: f64) {
        let graph = self.graph.pattern();
        // It saves a part of the products, and the inversions along a chain.
        let gain = 0.15 * triangles * self.order.products() + 250.0 * height(&self.order);
        if eliminations * gain > DISSECTION_CYCLES * (graph.columns.len() + graph.n()) as f64
            && (0..graph.n()).all(|i| graph.row(i).len() <= DISSECTED_DEGREE)
        {
            let order = Order::nested_dissection(graph);
            if cycles(&order, triangles) < self.cycles(triangles) {
                self.order = order;
            }
        }
    }

    /// As [`Order::balanced`].
    pub fn balanced(&self) -> Order {
        self.order.balanced(self.graph.pattern())
    }

    /// The row that is matched to a column.
    pub fn row(&self, column: u32) -> u32 {
        self.rows[column as usize]
    }

    /// The last is the core, so that it may vanish.
    pub fn pivots(&self) -> Pivots {
        let columns = self.order.vertices.clone();
        let rows = columns.iter().map(|&j| self.row(j)).collect();
        Pivots { rows, sparse: columns.len() - 1, columns }
    }
}

fn cycles(order: &Order, triangles: f64) -> f64 {
    let each = 1.25 * order.products() + 35.0 * order.fill() + 50.0 * order.vertices.len() as f64;
    triangles * each + 400.0 * height(order)
}

/// The longest chain of pivots that each wait for the one before.
fn height(order: &Order) -> f64 {
    let mut depths = vec![1u32; order.parents.len()];
    for (k, &parent) in
        order.parents.iter().enumerate().rev().filter(|(_, parent)| **parent != NONE)
    {
        depths[k] = depths[parent as usize] + 1;
    }
    depths.into_iter().fold(0, u32::max).into()
}
