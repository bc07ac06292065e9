//! What p-adic lifting proves of a determinant, from dense or sparse factors modulo a few primes.
//!
//! By Cramer's rule c' A⁻¹ b is a fraction over det(A), with a bounded numerator. Lifted far enough
//! for that fraction to be unique, its denominator divides det(A); for random b and c it is nearly
//! all of it. For singular A, a kernel vector modulo p^k shows that p^k divides det(A).

use dashu_int::ops::{ExtendedGcd, RemEuclid};
use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::{LANES, Lanes, Moduli};

use super::bound::Bounds;
use super::integers::{digits, from_digits};
use super::{Residues, fraction, group};
use crate::modular::lifting::{Factored, Lifting, System};
use crate::runtime::{Context, Control};
use crate::types::{Error, Random, bit_length};

/// The length of the primes of a lifting.
pub(crate) const PRIME_BITS: u32 = 24;
/// The entries of b and c are within this.
const PROJECTION: u32 = 127;

/// One p-adic digit, of any size, for each prime.
type Digit = [IBig; LANES];

/// The factors of A modulo eight primes.
pub(crate) struct Group {
    pub moduli: Moduli,
    pub factors: Box<dyn Factored>,
    pub det: Lanes,
    /// Whether A is regular in the lanes that are alive. If not, it is so in none of them.
    pub is_regular: bool,
}

impl Group {
    /// The residues of the determinant.
    pub fn residues(&self) -> Vec<Residues> {
        group::separate(&self.moduli.primes(), self.factors.alive(), &[self.det])
    }

    fn primes(&self, alive: u8) -> impl Iterator<Item = (usize, u64)> + use<> {
        self.moduli.primes().into_iter().enumerate().filter(move |(lane, _)| alive >> lane & 1 == 1)
    }

    fn bits(&self, alive: u8) -> f64 {
        self.primes(alive).map(|(_, p)| (p as f64).log2()).sum()
    }

    fn lifting<'a>(&'a self, system: &'a System, b: &[f64]) -> Lifting<'a> {
        Lifting::new(system, &self.moduli, &*self.factors, b)
    }

    /// The one congruence that these digits give in the lanes that are alive.
    fn congruence(&self, digits: &[Digit], alive: u8) -> (IBig, IBig) {
        merge(self.primes(alive).map(|(lane, p)| p_adic(digits, lane, p)).collect())
    }
}

/// The groups of primes that share a lifting to 2^`bound`. Each holds its own factors.
pub(crate) fn lifting_groups(threads: usize, bound: f64) -> usize {
    threads.min(16).min(group::groups(bound) as usize / 3).max(1)
}

/// About the time to find the divisor from its digits.
pub(crate) fn fraction_cycles(bound: f64) -> f64 {
    bound * (120.0 + bound / 25.0)
}

/// The digits with which the groups' moduli together exceed 2^`bits`. Some lane is alive.
fn digits_for(groups: &[Group], bits: f64) -> usize {
    let each: f64 = groups.iter().map(|group| group.bits(group.factors.alive())).sum();
    ((bits + 1.0) / each).ceil() as usize
}

fn draw(random: &mut Random, n: usize) -> Vec<f64> {
    (0..n).map(|_| random.within(PROJECTION) as f64).collect()
}

/// c' x. Each run's sum is exact.
fn project(c: &[f64], x: &[Lanes]) -> Digit {
    let mut total = Digit::default();
    for (c, x) in c.chunks(1 << 20).zip(x.chunks(1 << 20)) {
        let add = |sum: [f64; LANES], (x, c): (&Lanes, &f64)| {
            std::array::from_fn(|i| sum[i] + c * x.0[i])
        };
        let sums = x.iter().zip(c).fold([0.0; LANES], add);
        total.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum as i64);
    }
    total
}

/// The inner product of a lifting's latest digit and its residual.
fn moment(lifting: &Lifting, width: u32) -> Digit {
    let mut total = Digit::default();
    for part in lifting.residual.chunks_exact(lifting.digit.len()).rev() {
        for (lanes, total) in [0..4, 4..8].into_iter().zip(total.chunks_mut(4)) {
            let mut sums = [0i128; 4];
            for (x, y) in lifting.digit.iter().zip(part) {
                for (sum, lane) in sums.iter_mut().zip(lanes.clone()) {
                    *sum += i128::from(integer(x.0[lane])) * i128::from(integer(y.0[lane]));
                }
            }
            total
                .iter_mut()
                .zip(sums)
                .for_each(|(total, sum)| *total = (&*total << width as usize) + sum);
        }
    }
    total
}

/// An integer within 2^51, without the range checks of `as`.
#[inline]
fn integer(x: f64) -> i64 {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// Whether the determinant, which is within 2^`bound`, is proved to be 0: the first dependent column
/// modulo each prime stays dependent modulo enough powers, or over the integers.
pub(crate) fn is_singular(
    context: Context,
    system: &System,
    groups: &[Group],
    bound: f64,
) -> Result<bool, Error> {
    let (steps, c) = (digits_for(groups, bound), draw(&mut Random(1), system.n));
    let proved_bits = |context: Context, g: usize| {
        let (group, mut digits, mut next_guess) = (&groups[g], Vec::new(), 1);
        let column = |factor: &IBig| multiple_of_column(system, group.factors.dependent(), factor);
        let mut lifting = group.lifting(system, &column(&IBig::ONE));
        for step in 1..=steps {
            context.control.reach(|| step as f64 / steps as f64)?;
            lifting.solve();
            lifting.subtract();
            if lifting.alive == 0 {
                break;
            }
            if 8 * next_guess > steps {
                continue;
            }
            digits.push(project(&c, &lifting.digit));
            if step == next_guess {
                // A kernel vector far shorter than the bound shows in the fraction so far.
                let (x, modulus) = group.congruence(&digits, lifting.alive);
                let half = bit_length(&modulus) / 2;
                let d = fraction::denominator(x.rem_euclid(&modulus).into(), modulus, half);
                if bit_length(&d) + 16 < half
                    && ends(context.control, group.lifting(system, &column(&d)), half / 20 + 3)?
                {
                    return Ok(f64::INFINITY);
                }
                next_guess *= 4;
            }
        }
        Ok(steps as f64 * group.bits(lifting.alive))
    };
    Ok(context.spread(groups.len(), proved_bits)?.iter().sum::<f64>() > bound + 0.5)
}

/// Whether a lifting finds an integer solution within so many steps.
fn ends(control: &Control, mut lifting: Lifting, steps: usize) -> Result<bool, Error> {
    for _ in 0..steps {
        control.check()?;
        lifting.solve();
        lifting.subtract();
        if lifting.is_exact() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The digits of a multiple of column j, as a lifting takes them.
fn multiple_of_column(system: &System, j: usize, factor: &IBig) -> Vec<f64> {
    let (height, mut scratch) = (system.height(), Vec::new());
    let mut b = vec![0.0; height];
    for i in 0..system.n {
        let entry = (0..system.digits.len()).map(|t| system.digit(t, i, j) as i64);
        digits(
            &(from_digits(entry, system.width, &mut scratch) * factor),
            system.width,
            |t, digit| {
                b.resize(b.len().max((t + 1) * height), 0.0);
                b[t * height + i] = digit as f64;
            },
        );
    }
    b
}

/// The denominator of c' A⁻¹ b, from groups in which A is regular.
///
/// For symmetric A, c is b, and a step gives two digits: with residuals r = A x + p s,
/// r' A⁻¹ r = x' r + p x' s + p² s' A⁻¹ s.
pub(crate) fn divisor(
    context: Context,
    system: &System,
    groups: &[Group],
    bounds: &Bounds,
    mut random: Random,
) -> Result<UBig, Error> {
    let n = system.n;
    let (b, c) = (draw(&mut random, n), draw(&mut random, n));
    let numerator_bits =
        (bounds.adjugate + 2.0 * (n as f64 * f64::from(PROJECTION)).log2()) as usize + 2;
    let count = digits_for(groups, numerator_bits as f64 + 1.0 + bounds.det);
    let lift = |context: Context, g: usize| {
        let (mut lifting, mut digits) =
            (groups[g].lifting(system, &b), Vec::with_capacity(count + 1));
        while digits.len() < count {
            context.control.reach(|| digits.len() as f64 / count as f64)?;
            lifting.solve();
            digits.push(match system.is_symmetric {
                true => moment(&lifting, system.width),
                false => project(&c, &lifting.digit),
            });
            lifting.subtract();
            digits.extend(system.is_symmetric.then(|| moment(&lifting, system.width)));
        }
        assert_eq!(lifting.alive, groups[g].factors.alive(), "a regular system lifts");
        Ok(groups[g].congruence(&digits, lifting.alive))
    };
    let (x, modulus) = merge(context.spread(groups.len(), lift)?);
    Ok(fraction::denominator(x.rem_euclid(&modulus).into(), modulus, numerator_bits).into_parts().1)
}

/// The sum of digit_k p^k in one lane, and p to the number of digits.
fn p_adic(digits: &[Digit], lane: usize, p: u64) -> (IBig, IBig) {
    if digits.len() <= 32 {
        let sum = digits.iter().rev().fold(IBig::ZERO, |sum, digit| sum * p + &digit[lane]);
        return (sum, IBig::from(p).pow(digits.len()));
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    let ((low, base), (high, rest)) = (p_adic(low, lane, p), p_adic(high, lane, p));
    (low + high * &base, base * rest)
}

/// One congruence (x, m) from several with coprime moduli.
fn merge(congruences: Vec<(IBig, IBig)>) -> (IBig, IBig) {
    congruences.into_iter().fold((IBig::ZERO, IBig::ONE), |(x, m), (y, next)| {
        let inverse = (&m % &next).gcd_ext(&next).1;
        let step = (y - &x) % &next * inverse % &next;
        (x + step * &m, m * next)
    })
}
