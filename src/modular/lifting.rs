//! Dixon's p-adic lifting, with a different prime in each lane.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Panels};

use super::lu::Lu;

/// The factors of an n x n matrix modulo a vector of primes.
pub(crate) trait Factored: Send + Sync {
    /// The lanes in which they are right.
    fn alive(&self) -> u8;

    /// The first column that depends on those before it, for a matrix that is regular in no lane.
    fn dependent(&self) -> usize;

    /// The entries of the zeroed space that [`Self::solve`] needs.
    fn space(&self) -> usize {
        0
    }

    /// The x with A x = b that uses only the independent columns, if there is one. Both have n
    /// entries, padded with zeros to a multiple of 4, and x starts as zeros or as such a solution.
    fn solve(&self, moduli: &Moduli, b: &[Lanes], x: &mut [Lanes], space: &mut [Lanes]);
}

impl Factored for Lu {
    fn alive(&self) -> u8 {
        self.alive
    }

    fn dependent(&self) -> usize {
        self.independent
    }

    fn solve(&self, moduli: &Moduli, b: &[Lanes], x: &mut [Lanes], _: &mut [Lanes]) {
        Lu::solve(self, moduli, b, x);
    }
}

/// One digit of each entry of a matrix.
pub(crate) enum Digits {
    Dense(Panels<f64>),
    /// The start of each row and the end of the last, and the columns and digits that are not 0.
    Sparse(Vec<usize>, Vec<u32>, Vec<f64>),
}

/// An n x n integer matrix as the sum of `digits[t]` 2^(`width` t), with digits below 2^`width`.
pub(crate) struct System {
    pub n: usize,
    pub digits: Vec<Digits>,
    pub width: u32,
    /// If it is known to be.
    pub is_symmetric: bool,
}

impl System {
    /// The widest digits for which a lifting is exact, with primes of this many bits and rows of up
    /// to so many entries.
    ///
    /// With h >= p/2 + 2 and w the width, a digit of the residual stays within 2^w h. A step adds
    /// that many products within 2^w h, and the division one more, so (entries + 2) 2^w h must be
    /// within 2^52.
    pub fn width(entries: usize, prime_bits: u32) -> u32 {
        (53 - prime_bits - (entries + 2).next_power_of_two().ilog2()).min(26)
    }

    /// The length of a vector with its padding.
    pub fn height(&self) -> usize {
        self.n.next_multiple_of(4)
    }

    /// Digit t of the entry (i, j).
    pub fn digit(&self, t: usize, i: usize, j: usize) -> f64 {
        match &self.digits[t] {
            Digits::Dense(panels) => panels[(i, j)],
            Digits::Sparse(starts, columns, values) => (starts[i]..starts[i + 1])
                .find(|&k| columns[k] as usize == j)
                .map_or(0.0, |k| values[k]),
        }
    }
}

/// The solution of A x = b that uses only the independent columns, a p-adic digit at a time.
pub(crate) struct Lifting<'a> {
    system: &'a System,
    moduli: &'a Moduli,
    factors: &'a dyn Factored,
    /// After k steps, (b - A x) / p^k: its digits in the system's base, the lowest first.
    pub residual: Buffer<Lanes>,
    residues: Buffer<Lanes>,
    /// The latest digit of x.
    pub digit: Buffer<Lanes>,
    space: Buffer<Lanes>,
    /// The lanes in which A x = b holds modulo p^k.
    pub alive: u8,
}

impl<'a> Lifting<'a> {
    /// `b` gives its digits in the system's base, the lowest first, each with its padding. Zeros at
    /// the end may be left out.
    pub fn new(
        system: &'a System,
        moduli: &'a Moduli,
        factors: &'a dyn Factored,
        b: &[f64],
    ) -> Self {
        let (height, base) = (system.height(), Lanes::splat(f64::from(1 << system.width)));
        let mut residual =
            Buffer::zeros(system.digits.len().max(b.len().div_ceil(height)) * height);
        residual.iter_mut().zip(b).for_each(|(to, &x)| *to = Lanes::splat(x));
        let mut residues = Buffer::<Lanes>::zeros(height);
        for digit in residual.chunks_exact(height).rev() {
            moduli.scale(&mut residues, &base);
            for (sum, x) in residues.iter_mut().zip(digit) {
                sum.0 = std::array::from_fn(|i| sum.0[i] + x.0[i]);
            }
            moduli.reduce(&mut residues);
        }
        let (digit, space) = (Buffer::zeros(height), Buffer::zeros(factors.space()));
        Self { system, moduli, factors, residual, residues, digit, space, alive: factors.alive() }
    }

    /// The first half of a step: finds the next digit.
    pub fn solve(&mut self) {
        self.factors.solve(self.moduli, &self.residues, &mut self.digit, &mut self.space);
    }

    /// The second half: brings the residual up to that digit.
    pub fn subtract(&mut self) {
        let Self { system, moduli, .. } = *self;
        let x = &self.digit[..system.n];
        for (part, digits) in self.residual.chunks_exact_mut(system.height()).zip(&system.digits) {
            match digits {
                Digits::Dense(a) => moduli.sub_mul_exact(part, a, x),
                Digits::Sparse(starts, columns, values) => {
                    moduli.sub_mul_sparse_exact(part, (starts, columns, values), x)
                }
            }
        }
        self.alive &=
            !moduli.divide(&mut self.residual, f64::from(1 << system.width), &mut self.residues);
    }

    /// Whether A x = b holds over the integers, for the digits so far in some lane.
    pub fn is_exact(&self) -> bool {
        let vanishes = |lane: usize| self.residual.iter().all(|x| x.0[lane] == 0.0);
        (0..LANES).any(|lane| self.alive >> lane & 1 == 1 && vanishes(lane))
    }
}
