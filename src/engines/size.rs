//! The terms that the engines' estimates of memory share. Each estimate follows its engine's
//! allocations; `docs/long-jobs.md` compares them with measured peaks.

use leverrier_kernels::lanes::{Compact, LANES, Lanes};

use crate::runtime::memory::{heap, integer};
use crate::types::Job;

pub(super) const VECTOR: f64 = size_of::<Lanes>() as f64;
/// An entry of a triangular factor.
pub(super) const STORED: f64 = size_of::<Compact>() as f64;
/// What a thread touches of its stack and of its arena, and packs for a product.
pub(super) const THREAD: f64 = 4e5;
/// Longer integers are first divided down a tree.
pub(super) const TREE_BITS: f64 = crate::multimodular::TREE_BITS as f64;

/// All that the need depends on.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub n: f64,
    pub job: Job,
    /// The lengths of the longest entry and of the results.
    pub bits: f64,
    pub bound: f64,
    /// The bytes of the matrix.
    pub input: f64,
    pub threads: usize,
}

impl Size {
    /// The entries of a matrix with its padding.
    pub fn square(self) -> f64 {
        (self.n + 4.0) * (self.n + 24.0)
    }

    pub fn values(self) -> f64 {
        self.job.values(self.n as usize) as f64
    }

    /// By how many bits a product with A can lengthen an entry.
    pub fn growth(self) -> f64 {
        self.bits + self.n.log2()
    }

    /// The tasks under way at once, if each takes so many bits of the bound.
    pub fn tasks(self, bits: f64) -> f64 {
        (self.threads as f64).min((self.bound / bits).ceil()).max(1.0)
    }

    /// The groups of primes under way at once.
    pub fn groups(self) -> f64 {
        self.tasks(24.0 * LANES as f64)
    }

    /// The residues for primes of this length, the results, and the reconstruction between them.
    pub fn results(self, prime_bits: f64) -> f64 {
        let primes = self.bound / prime_bits + LANES as f64;
        let (leaf, values) = (primes.min(768.0), self.values());
        // A tree holds two halves beside their sum, and the allocator keeps some of their places.
        let copies = if primes > leaf { 2.5 } else { 1.0 };
        let table = if values >= 160.0 { 32.0 * leaf * (leaf + 64.0) } else { 0.0 };
        primes * (4.0 * values + 200.0)
            + values * copies * (integer(self.bound) + integer(0.0))
            + self.threads as f64 * (THREAD + table + 8.0 * heap(self.bound))
    }

    /// The digits, at so many bytes a bit, from which the entries are reduced.
    pub fn digits(self, bytes: f64) -> f64 {
        let digits = self.square() * bytes * (self.bits.min(TREE_BITS) + 24.0);
        if self.bits <= TREE_BITS {
            digits
        } else {
            self.threads as f64 * (digits + 2.0 * self.input)
        }
    }

    /// What an engine on lanes needs to reduce long entries, in so many copies for each group.
    pub fn reduction(self, copies: f64) -> f64 {
        if self.bits <= 26.0 {
            return 0.0;
        }
        self.digits(8.0 / 24.0) + self.groups() * copies * VECTOR * self.square()
    }
}
