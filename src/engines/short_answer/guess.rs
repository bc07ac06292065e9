//! The minimal polynomial, guessed from the primes so far.

use dashu_int::ops::{RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::LANES;

use super::reduction::Reduction;
use crate::modular::hessenberg::{Chains, Hessenberg};
use crate::multimodular::pool::Pool;
use crate::multimodular::{Residues, crt, fraction, group};
use crate::runtime::Context;
use crate::types::{Error, Random, bit_length};

/// A number looks short if it leaves this many bits of the modulus unused.
const SLACK: usize = 16;

/// What the primes so far have shown.
#[derive(Default)]
pub(super) struct Evidence {
    /// The characteristic polynomial, modulo each prime.
    pub charpoly: Vec<Residues>,
    /// The annihilators of random vectors, where they have the highest degree seen.
    annihilator: Vec<Residues>,
    pub degree: usize,
    /// Vectors that generate the whole space modulo some prime, and so over Q.
    pub generators: Vec<Vec<i16>>,
    /// The groups of primes tried.
    pub groups: usize,
    spaces: Pool<Hessenberg>,
}

/// The leading coefficients of a polynomial, as far as they look short.
pub(super) struct Guess {
    /// Integers without a common factor, the highest first.
    pub coefficients: Vec<IBig>,
    pub is_whole: bool,
    /// About the length of the longest coefficient of all; `None` if too few show.
    pub bits: Option<f64>,
}

impl Evidence {
    /// Runs the Hessenberg process for more primes, each group with vectors of its own.
    pub fn add(
        &mut self,
        context: Context,
        (n, a): (usize, &Reduction),
        primes: &[u64],
    ) -> Result<(), Error> {
        let groups: Vec<_> = primes.chunks(LANES).collect();
        let solve = |context: Context, g: usize| {
            let moduli = group::moduli(context, groups[g]);
            let ((rows, a), seed) = (a.modulo(&moduli), Random((self.groups + g) as u64));
            let run = |space: &mut Hessenberg| space.chains(&moduli, context.control, a, seed);
            let chains = self.spaces.with(|| Hessenberg::new(n), run)?;
            Ok(Chains { alive: chains.alive & rows.alive, ..chains })
        };
        let found = context.spread(groups.len(), solve)?;
        self.groups += groups.len();
        for (primes, Chains { alive, charpoly, first, generators }) in groups.iter().zip(found) {
            let solved = group::separate(primes, alive, &charpoly);
            if solved.is_empty() {
                continue;
            }
            self.charpoly.extend(solved);
            if first.len() > self.degree {
                (self.degree, self.annihilator) = (first.len(), Vec::new());
            }
            if first.len() == self.degree {
                self.annihilator.extend(group::separate(primes, alive, &first));
            }
            if self.generators.is_empty() || generators.len() < self.generators.len() {
                self.generators = generators;
            }
        }
        Ok(())
    }

    /// Gives back the memory of the Hessenberg process.
    pub fn release(&mut self) {
        self.spaces = Pool::default();
    }

    /// The minimal polynomial as it looks now. Only that of a matrix with denominators can have a
    /// leading coefficient other than 1.
    pub fn guess(&self, context: Context, has_denominators: bool) -> Result<Guess, Error> {
        let modulus = modulus(&self.annihilator);
        let monic = crt::reconstruct(context, &self.annihilator, self.degree, &UBig::ONE)?;
        let (mut coefficients, mut lengths) = (vec![IBig::ONE], vec![0]);
        for c in monic.iter().rev() {
            context.control.check()?;
            let scaled = &c.0 * &coefficients[0];
            let Some((c, more)) = short_fraction(scaled, &modulus, has_denominators) else { break };
            if !more.is_one() {
                coefficients.iter_mut().for_each(|x| *x *= &more);
            }
            let length = bit_length(&c).max(bit_length(&coefficients[0]));
            lengths.push(length.max(lengths[lengths.len() - 1]));
            coefficients.push(c);
        }
        // The lengths are concave, so their slope falls on the way.
        let (known, half) = (lengths.len() - 1, (lengths.len() - 1) / 2);
        let slope = (lengths[known] - lengths[half]) as f64 / (known - half).max(1) as f64;
        let bits = lengths[known] as f64 + 0.7 * slope * (self.degree - known) as f64;
        let is_whole = known == self.degree && known > 0;
        let bits = if is_whole { bits } else { bits.max(bit_length(&modulus) as f64) };
        Ok(Guess { coefficients, is_whole, bits: (is_whole || known >= 2).then_some(bits) })
    }
}

/// The product of the primes.
pub(super) fn modulus(residues: &[Residues]) -> IBig {
    crt::product(&Vec::from_iter(residues.iter().map(|r| r.prime))).into()
}

/// The numerator and denominator of a fraction that is congruent to x and looks short.
pub(super) fn short_fraction(x: IBig, m: &IBig, may_divide: bool) -> Option<(IBig, IBig)> {
    let room = bit_length(m).saturating_sub(SLACK);
    let least = |x: IBig| IBig::from((x + (m >> 1)).rem_euclid(m)) - (m >> 1);
    let x = least(x);
    if bit_length(&x) < room {
        return Some((x, IBig::ONE));
    }
    // Denominators are mostly far shorter than numerators, and Euclid meets the short ones first.
    let lengths = std::iter::successors(Some(8), |bits| Some(bits + bits / 2));
    lengths.take_while(|&bits| may_divide && bits < room).find_map(|bits| {
        let d = fraction::denominator((&x).rem_euclid(m).into(), m.clone(), room - bits);
        let c = least(&x * &d);
        // Many fractions are tried, so each has to leave more unused.
        (bit_length(&c) + bit_length(&d) + SLACK < room).then_some((c, d))
    })
}

/// The logarithm of a bound on the sum of the absolute values.
pub(super) fn norm_bits(f: &[IBig]) -> f64 {
    bit_length(&f.iter().map(|c| c.unsigned_abs()).sum::<UBig>().into()) as f64
}
