//! A proof that integers are far below the product P of their primes, without reconstructing them.
//!
//! With y_p = x (P/p)⁻¹ modulo p, x/P is the sum of the y_p/p modulo 1. So x is short if the first
//! digits of that sum vanish, which takes only as many digits of each 1/p.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Panels, Shape};

/// The primes are below 2 to this power, and so are reduced residues.
pub(super) const PRIME_BITS: u32 = 24;

pub(super) struct Shortness {
    /// Row t has digit t + 1 after the point of each 1/p, in base 2^`width`.
    digits: Panels<f64>,
    width: u32,
    /// The digits that must vanish, and those that are summed.
    zeros: usize,
    count: usize,
}

impl Shortness {
    /// The test that |x| <= P / 2^`margin`. It passes all x within P / 2^(`margin` + 27).
    pub fn new(primes: &[u64], margin: usize) -> Self {
        // A sum of products of residues and digits is within 2^53.
        let terms = primes.len().next_power_of_two().ilog2();
        let width = (53 - PRIME_BITS - terms).min(24);
        // The digits left out move the sum by less than a quarter unit of the last zero, and the
        // balanced digits after that zero by less than three quarters.
        let zeros = margin.div_ceil(width as usize);
        let count = zeros + (PRIME_BITS + terms + 2).div_ceil(width) as usize;
        let mut digits = Panels::zeros(Shape::Full, count, primes.len());
        for (j, p) in primes.iter().enumerate() {
            let mut remainder = 1u64;
            for t in 0..count {
                digits[(t, j)] = ((remainder << width) / p) as f64;
                remainder = (remainder << width) % p;
            }
        }
        Self { digits, width, zeros, count }
    }

    /// Whether n integers pass, given by their y_p for each group of the primes in turn.
    pub fn holds(&self, any: &Moduli, n: usize, groups: &[Buffer<Lanes>]) -> bool {
        // Here the lanes hold eight of the integers.
        let mut residues = Buffer::<Lanes>::zeros(groups.len() * LANES);
        let mut sums = Buffer::<Lanes>::zeros(self.count.next_multiple_of(4));
        let (half, mask) = (1i64 << (self.width - 1), (1i64 << self.width) - 1);
        (0..n).step_by(LANES).all(|top| {
            for (to, group) in residues.as_chunks_mut::<LANES>().0.iter_mut().zip(groups) {
                for (i, y) in group[top..n.min(top + LANES)].iter().enumerate() {
                    to.iter_mut().zip(y.0).for_each(|(to, y)| to.0[i] = y);
                }
            }
            sums.fill(Lanes::ZERO);
            any.sub_mul_exact(&mut sums, &self.digits, &residues);
            let (mut carries, mut stray) = ([0i64; LANES], 0);
            for (t, sum) in sums[..self.count].iter().enumerate().rev() {
                let must_vanish = if t < self.zeros { mask } else { 0 };
                for (carry, sum) in carries.iter_mut().zip(sum.0) {
                    let total = sum as i64 + *carry;
                    stray |= total & must_vanish;
                    *carry = (total + half) >> self.width;
                }
            }
            stray == 0
        })
    }
}
