//! The bytes that each engine needs at its peak, beyond the matrix. Each is an upper estimate, and
//! follows the engine's allocations; `docs/long-jobs.md` compares them with measured peaks.

use leverrier_kernels::lanes::{Compact, LANES, Lanes};

use crate::multimodular::integers::bit_length;
use crate::multimodular::{Input, Integers};
use crate::types::Job;
use crate::types::memory::{heap, integer};

const VECTOR: f64 = size_of::<Lanes>() as f64;
/// An entry of a triangular factor.
const STORED: f64 = size_of::<Compact>() as f64;
/// What a thread touches of its stack and of its arena, and packs for a product.
const THREAD: f64 = 4e5;
/// Longer integers are first divided down a tree.
const TREE_BITS: f64 = crate::multimodular::TREE_BITS as f64;

/// All that the need depends on.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub n: f64,
    pub job: Job,
    /// The lengths of the longest entry and of the results.
    pub bits: f64,
    pub bound: f64,
    /// The bytes of the matrix.
    pub input: f64,
    pub threads: usize,
    /// Whether Preparata-Sarwate starts on 13-bit primes.
    pub short: bool,
}

pub(in crate::solver) fn input_bytes(a: &Input) -> f64 {
    match &a.entries {
        Integers::Words(words) => size_of_val(&words[..]) as f64,
        Integers::Big(values) => values.iter().map(|x| integer(bit_length(x) as f64)).sum(),
    }
}

impl Size {
    /// The entries of a matrix with its padding.
    fn square(self) -> f64 {
        (self.n + 4.0) * (self.n + 24.0)
    }

    fn values(self) -> f64 {
        self.job.values(self.n as usize) as f64
    }

    /// By how many bits a product with A can lengthen an entry.
    fn growth(self) -> f64 {
        self.bits + self.n.log2()
    }

    /// The tasks under way at once, if each takes so many bits of the bound.
    fn tasks(self, bits: f64) -> f64 {
        (self.threads as f64).min((self.bound / bits).ceil()).max(1.0)
    }

    fn groups(self) -> f64 {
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
    fn digits(self, bytes: f64) -> f64 {
        let digits = self.square() * bytes * (self.bits.min(TREE_BITS) + 24.0);
        if self.bits <= TREE_BITS {
            digits
        } else {
            self.threads as f64 * (digits + 2.0 * self.input)
        }
    }

    /// What an engine on lanes needs to reduce long entries, in so many copies for each group.
    fn reduction(self, copies: f64) -> f64 {
        if self.bits <= 26.0 {
            return 0.0;
        }
        self.digits(8.0 / 24.0) + self.groups() * copies * VECTOR * self.square()
    }

    pub fn lu(self) -> f64 {
        let triangles = if self.job.has_adjugate() { 1.0 } else { 0.5 };
        let factors = self.groups() * (triangles * STORED * self.square() + 16.0 * VECTOR * self.n);
        factors + self.reduction(1.0) + self.results(23.9)
    }

    /// Each result has n times its length while it is a polynomial.
    pub fn segments(self) -> f64 {
        let polynomials = self.n * self.values() * (self.bound + 4096.0) * 0.6;
        polynomials + 6.0 * self.input + self.lu()
    }

    pub fn hessenberg(self) -> f64 {
        let space = self.groups() * (STORED + 8.0) * self.square();
        space + self.reduction(2.0) + self.results(23.9)
    }

    /// Two stacks of steps and two packed factors, each a little over n rows.
    pub fn wiedemann(self) -> f64 {
        5.0 * 8.0 * self.square() + self.groups() * 16.0 * VECTOR * self.n + self.results(23.9)
    }

    /// With so many groups of primes in the lifting.
    pub fn dixon(self, groups: usize) -> f64 {
        let system = 8.0 * (self.bits / (29.0 - self.n.log2().ceil()).max(1.0)).ceil();
        let each = STORED + if self.bits > 26.0 { VECTOR } else { 0.0 };
        let digits = if self.bits > 26.0 { self.bits / 3.0 + 8.0 } else { 0.0 };
        let lifting = groups as f64 * each + system + digits;
        let orthogonaliser = if self.bits <= 32.0 { 56.0 } else { 0.0 };
        (lifting.max(orthogonaliser) * self.square() + self.results(8.0)).max(self.lu())
    }

    /// With blocks of size s, and A cut into so many digits for limbs of this width.
    pub fn block_moments(self, s: usize, digits: usize, width: u32) -> f64 {
        let (s, padded) = (s as f64, Self { n: self.n + s as f64, ..self });
        let (count, bits) = (2.0 * padded.n * s, 2.0 * padded.n / s * self.growth());
        let limbs = 8.0 * (bits / f64::from(width) + digits as f64 + 3.0) * count;
        let over_z = self.input + 8.0 * (digits as f64 + 1.0) * padded.square() + limbs;
        let moments = count * integer(bits / 2.0);
        let reduction = if bits <= TREE_BITS {
            count * bits / 3.0
        } else {
            self.threads as f64 * (count * TREE_BITS / 3.0 + 2.0 * moments)
        };
        let recurrence = self.groups() * VECTOR * (3.5 * count + 16.0 * s * s);
        moments + over_z.max(reduction + recurrence) + self.results(23.9)
    }

    /// Up to this degree, with A cut into so many digits for limbs of this width.
    pub fn minimal_polynomial(self, degree: usize, digits: usize, width: u32) -> f64 {
        let limbs = degree as f64 * self.growth() / f64::from(width) + digits as f64 + 3.0;
        let horner = 8.0 * (3.0 * limbs + digits as f64) * self.square();
        horner.max(Self { threads: 1, ..self }.hessenberg()) + self.results(23.9)
    }

    /// With m baby steps that each prime takes for itself.
    pub fn preparata_sarwate(self, m: usize) -> f64 {
        // The 13-bit primes above n give about this many bits, and 23-bit ones follow.
        let short_bits =
            if self.short { (11_500.0 - 1.45 * self.n.max(256.0)).max(0.0) } else { 0.0 };
        let short_part = (short_bits / self.bound).min(1.0);
        let word = if short_part == 1.0 { 2.0 } else { 8.0 + 2.0 * short_part.ceil() };
        let prime_bits = 1.0 / (short_part / 11.5 + (1.0 - short_part) / 22.5);
        // While primes are few, a thread that waits for its product may start another.
        let primes = (self.bound / prime_bits).ceil().max(1.0);
        let tasks = if primes < 2.0 * self.threads as f64 { primes } else { self.threads as f64 };
        let matrices = tasks * (m as f64 + 5.0) * word * self.square();
        matrices + self.digits(2.0 / 14.0) + self.results(prime_bits)
    }

    /// What it adds to share m baby steps among the primes.
    pub fn shared_baby_steps(self, m: usize) -> f64 {
        let (m, digits) = (m as f64, m as f64 * (self.growth() - 1.0) / 15.0);
        (2.0 * m * (digits / 2.0 + 1.0) + 8.0 * (digits + 8.0)) * self.square()
    }

    /// A classical algorithm that keeps so many matrices of residues.
    pub fn classical_per_prime(self, matrices: f64) -> f64 {
        let tasks = self.tasks(24.0) * 2.0;
        tasks * (8.0 + 32.0 * matrices) * self.square()
            + self.digits(2.0 / 14.0)
            + self.results(24.0)
    }

    /// A classical algorithm in Z that keeps so many matrices.
    pub fn classical_direct(self, matrices: f64) -> f64 {
        let powers = matrices * integer((matrices / 2.0).min(self.n) * self.growth());
        self.input
            + self.n * self.n * (powers + 4.0 * integer(self.bound))
            + self.threads as f64 * THREAD
    }
}
