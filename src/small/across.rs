//! Polynomials of up to 124 bits: the Hessenberg process on eight matrices, one prime at a time.

use leverrier_kernels::Kernels;
use leverrier_kernels::lanes::{Compact, LANES, Lanes, Moduli, Panels};

use crate::modular::hessenberg::Hessenberg;
use crate::modular::operator::Operator;
use crate::multimodular::primes::Primes;
use crate::runtime::Control;
use crate::types::Random;
use crate::types::word::inverse;

const MOST_PRIMES: usize = 5;

/// The widest coefficients.
pub(super) const MAX_WIDTH: u32 = 25 * MOST_PRIMES as u32 - 1;

/// The space for any number of matrices of one size.
pub(super) struct AcrossMatrices {
    n: usize,
    space: Hessenberg,
    /// Each prime, its arithmetic, and the inverses of the primes before it.
    primes: Vec<(u64, Moduli, Vec<Lanes>)>,
    /// For each prime in use, that digit of c_0..c_(n-1) in the mixed radix of the primes.
    digits: Vec<Lanes>,
}

impl AcrossMatrices {
    pub fn new(kernels: Kernels, n: usize) -> Self {
        let primes: Vec<_> = Primes::new(25, n).iter().take(MOST_PRIMES).collect();
        let prepare = |(k, &p): (usize, &u64)| {
            let inverse = |q: u64| inverse(q % p, p).expect("the primes differ");
            let centred = |x: u64| x as f64 - if x > p / 2 { p as f64 } else { 0.0 };
            let inverses = primes[..k].iter().map(|&q| Lanes::splat(centred(inverse(q))));
            (p, Moduli::new(kernels, [p; LANES]), inverses.collect())
        };
        let primes = primes.iter().enumerate().map(prepare).collect();
        Self { n, space: Hessenberg::new(n), primes, digits: Vec::new() }
    }

    /// Returns the lanes solved, for entries within 2^23 and coefficients of `width` bits.
    ///
    /// A lane is solved if a fixed vector is cyclic for its matrix modulo each prime. The vector is
    /// dense, so that sparse matrices too agree on their pivots.
    pub fn solve(&mut self, width: u32, entry: impl Fn(usize) -> Compact) -> u8 {
        let (n, mut solved) = (self.n, u8::MAX);
        self.digits.clear();
        // The product of k primes is nearly 2^(25k), so four times a coefficient.
        for (_, moduli, inverses) in &self.primes[..(width as usize + 1).div_ceil(25)] {
            let a = Operator::Lanes(Panels::from_fn(n, n, |i, j| entry(i * n + j)));
            let mut random = Random(1);
            let start = |_| random.within(1 << 22) as f64;
            let found = self.space.annihilator(moduli, &Control::default(), a, start, n);
            let Ok(Some((alive, residues))) = found else { return 0 };
            solved &= alive;
            if solved == 0 || residues.len() < n {
                return 0;
            }
            for (k, mut digit) in residues.iter().copied().enumerate() {
                for (lower, inverse) in self.digits.iter().skip(k).step_by(n).zip(inverses) {
                    let difference = Lanes(std::array::from_fn(|i| digit.0[i] - lower.0[i]));
                    digit = moduli.mul(&difference, inverse);
                }
                self.digits.push(digit);
            }
        }
        solved
    }

    /// The number of primes that the last matrices took.
    pub fn primes(&self) -> usize {
        self.digits.len() / self.n
    }

    /// The coefficient of x^k in a solved lane.
    pub fn coefficient(&self, lane: usize, k: usize) -> i128 {
        let digit = |j: usize| i128::from(self.digits[j * self.n + k].0[lane] as i64);
        let horner = |sum: i128, j: usize| sum * i128::from(self.primes[j].0) + digit(j);
        if k == self.n { 1 } else { (0..self.primes()).rev().fold(0, horner) }
    }
}
