//! Sparse A = L D U on supernodes, with the pivots and the pattern of the fill given.
//!
//! A *supernode* is a run of pivots whose columns of L have the same rows, and whose rows of U have
//! the same columns. U is kept transposed, so that both factors are a [`Triangle`] and share all
//! code; a symmetric matrix has only one. The pivots after the last supernode are the *core*, whose
//! Schur complement is handed out in blocks of columns.

mod factor;
mod substitution;
mod update;

use std::ops::Range;

use super::{Compact, Lanes};
use crate::Buffer;

/// The most pivots in a supernode. So many products may be summed under any modulus.
pub const WIDEST: usize = 28;
/// The most supernodes that are eliminated side by side.
pub const LONGEST_BATCH: usize = 32;

/// The pattern of the factors.
///
/// Its *nodes* are the supernodes, and then the blocks of the core's columns, which have no rows.
pub struct Supernodes {
    /// The first pivot of each node, and then the size of the matrix.
    pub firsts: Vec<u32>,
    /// How many of the nodes are supernodes.
    pub count: usize,
    /// L, and then the transpose of U unless it is L.
    pub triangles: Vec<Triangle>,
}

/// The pattern of one factor, and what goes into it.
#[derive(Default)]
pub struct Triangle {
    /// Where each node's part of the lists begins, and then where the lists end.
    pub starts: Vec<Starts>,
    /// A supernode's own pivots, and then its other rows, ascending.
    pub rows: Vec<u32>,
    /// What earlier supernodes subtract from each node.
    pub updates: Vec<Update>,
    /// Where each entry of the matrix goes in its node's panel, which lies column by column.
    pub places: Vec<u32>,
}

/// Positions in the lists of a [`Triangle`].
#[derive(Clone, Copy, Default)]
pub struct Starts {
    /// In its rows.
    pub row: usize,
    /// In its residues, which lie row by row, with D on the diagonal.
    pub value: usize,
    /// In its updates.
    pub update: usize,
    /// In its places.
    pub place: usize,
}

/// The product that one supernode subtracts from a later node.
#[derive(Clone, Copy, Default)]
pub struct Update {
    /// The supernode.
    pub source: u32,
    /// How many of its rows in this triangle lie above the target's panel.
    pub top: u32,
    /// The first of its rows in the other triangle that is a column of the target.
    pub left: u32,
    /// How many of those there are.
    pub columns: u32,
}

/// The entries of a matrix, in the order of the triangles' places.
#[derive(Clone, Copy)]
pub enum Entries<'a> {
    /// Integers within 2^27.
    Shared(&'a [i64]),
    /// Residues.
    Lanes(&'a [Lanes]),
}

/// The residues of the factors, and the space to find them. It serves any moduli in turn.
pub struct Factors {
    values: [Buffer<Compact>; 2],
    /// D⁻¹.
    inverses: Buffer<Compact>,
    /// The panels of one batch.
    panels: Buffer<Lanes>,
    /// Where each row of the matrix lies in the panel that is being assembled.
    positions: Vec<u32>,
    right: Buffer<update::Right>,
}

impl Factors {
    /// Space for batches whose panels have up to `panels` entries in all triangles together.
    pub fn new(pattern: &Supernodes, panels: usize) -> Self {
        let values =
            |t: usize| pattern.triangles.get(t).map_or(0, |t| t.starts[pattern.count].value);
        Self {
            values: [0, 1].map(|t| Buffer::zeros(values(t))),
            inverses: Buffer::zeros(pattern.core().start),
            panels: Buffer::zeros(panels),
            positions: vec![0; pattern.core().end],
            right: Buffer::zeros(WIDEST),
        }
    }
}

impl Supernodes {
    /// The pivots of a node.
    #[inline(always)]
    pub fn pivots(&self, node: usize) -> Range<usize> {
        self.firsts[node] as usize..self.firsts[node + 1] as usize
    }

    /// The pivots that are in no supernode.
    #[inline(always)]
    pub fn core(&self) -> Range<usize> {
        self.firsts[self.count] as usize..self.firsts[self.firsts.len() - 1] as usize
    }

    /// The triangle whose rows are the columns of triangle t.
    #[inline(always)]
    pub fn other(&self, t: usize) -> usize {
        self.triangles.len() - 1 - t
    }
}

impl Triangle {
    /// The rows of a supernode.
    #[inline(always)]
    pub fn rows(&self, node: usize) -> &[u32] {
        &self.rows[self.starts[node].row..self.starts[node + 1].row]
    }

    /// The updates of a node.
    #[inline(always)]
    pub fn updates(&self, node: usize) -> &[Update] {
        &self.updates[self.starts[node].update..self.starts[node + 1].update]
    }

    /// Where the residues of a supernode lie.
    #[inline(always)]
    pub fn values(&self, node: usize) -> Range<usize> {
        self.starts[node].value..self.starts[node + 1].value
    }
}
