//! The determinant as a large divisor, found by p-adic lifting, times a cofactor from a few primes.
//!
//! By Cramer's rule c' A⁻¹ b is a fraction over det(A), with a bounded numerator. Lifted far enough
//! for that fraction to be unique, its denominator divides det(A); for random b and c it is nearly
//! all of it. For singular A, a kernel vector modulo p^k shows that p^k divides det(A).

use dashu_int::IBig;
use dashu_int::ops::{ExtendedGcd, RemEuclid};
use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Panels, Shape};

use super::size::{STORED, VECTOR};
use super::{Method, Problem, Work, lu};
use crate::modular::lifting::System;
use crate::modular::lu::Lu;
use crate::multimodular::bound::Bounds;
use crate::multimodular::primes::Primes;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Prepared, fraction, group, orthogonal, shares};
use crate::runtime::Context;
use crate::types::bit_length;
use crate::types::{Error, Job, Random};

const PRIME_BITS: u32 = 24;
/// The entries of b and c are within this, which is within any digit.
const PROJECTION: u32 = 127;

pub(crate) struct Dixon;

impl Method for Dixon {
    fn cycles(&self, problem: &Problem) -> f64 {
        let fraction = problem.bound() * (120.0 + problem.bound() / 25.0);
        1.3 * lu::group_cycles(problem) + lifting_cycles(problem) + fraction
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let size = problem.size();
        let system = 8.0 * (size.bits / (29.0 - size.n.log2().ceil()).max(1.0)).ceil();
        let each = STORED + if size.bits > 26.0 { VECTOR } else { 0.0 };
        let digits = if size.bits > 26.0 { size.bits / 3.0 + 8.0 } else { 0.0 };
        let lifting = lifting_groups(problem) as f64 * each + system + digits;
        let orthogonaliser = if size.bits <= 32.0 { 56.0 } else { 0.0 };
        (lifting.max(orthogonaliser) * size.square() + size.results(8.0)).max(lu::peak_bytes(size))
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        prepare(problem, lifting_groups(problem), 1).map(Work::Primes)
    }
}

fn lifting_cycles(problem: &Problem) -> f64 {
    let (n, digits) = (problem.a.n as f64, (problem.a.bits as f64 / 20.0).ceil());
    (2.0 * group::groups(problem.bound()) + 1.0) * n * (n + 20.0) * (2.0 + digits)
}

/// The groups of primes that share a lifting. Each holds its own factors of the matrix.
fn lifting_groups(problem: &Problem) -> usize {
    problem.context.threads.min(16).min(group::groups(problem.bound()) as usize / 3).max(1)
}

/// The factors of the transpose of A modulo eight primes.
struct Group {
    moduli: Moduli,
    lu: Lu,
    det: Lanes,
    regular: bool,
}

impl Group {
    fn primes(&self, alive: u8) -> impl Iterator<Item = (usize, u64)> + use<> {
        self.moduli.primes().into_iter().enumerate().filter(move |(lane, _)| alive >> lane & 1 == 1)
    }

    fn bits(&self, alive: u8) -> f64 {
        self.primes(alive).map(|(_, p)| (p as f64).log2()).sum()
    }
}

/// Prepares [`Job::Det`]. The lifting is shared among `groups` vectors of primes, a thread each.
pub(crate) fn prepare<'a>(
    problem: &Problem<'a>,
    groups: usize,
    seed: u64,
) -> Result<Prepared<'a>, Error> {
    let &Problem { context, a, ref bounds, .. } = problem;
    let mut prepared = lu::prepare(a, Job::Det, bounds.det);
    if bounds.det < 0.0 {
        return Ok(prepared);
    }
    prepared.primes = Primes::new(PRIME_BITS, a.n);
    let primes: Vec<u64> = prepared.primes.iter().take(LANES * groups).collect();
    let source = Source::new(a.entries(), a.bits);
    let factor = |context: Context, g: usize| {
        let (moduli, mut lu) =
            (group::moduli(context, &primes[g * LANES..][..LANES]), Lu::new(a.n));
        let entries = source.for_elimination(&moduli);
        let det = lu.factor(&moduli, context.control, |i, j| entries.get(j * a.n + i))?;
        Ok(Group { regular: lu.complete(&moduli), moduli, lu, det })
    };
    let share =
        0.9 * shares::first(groups as f64 * lu::group_cycles(problem), lifting_cycles(problem));
    let factors = || context.stage(share, |context| context.spread(groups, factor));
    let (groups, system) = context.join(factors, || system(a));
    let mut groups = groups?;
    prepared.solved = groups
        .iter()
        .flat_map(|g| group::separate(&g.moduli.primes(), g.lu.alive, &[g.det]))
        .collect();
    if !groups.iter().any(|group| group.regular) {
        if context.stage(0.95, |context| is_singular(context, a.n, &system, &groups, bounds.det))? {
            prepared.bound = f64::NEG_INFINITY;
        }
        return Ok(prepared);
    }
    groups.retain(|group| group.regular);
    let divisor = context
        .stage(0.85, |context| divisor(context, a.n, &system, &groups, bounds, Random(seed)))?;
    drop((groups, system));
    let known = (bit_length(&divisor) - 1) as f64;
    (prepared.divisor, prepared.bound) = (divisor.into_parts().1, bounds.det - known);
    // The tighter bound costs about as much as one round of groups.
    let missing = prepared.missing(prepared.solved.iter().map(|residues| residues.prime), &[]);
    if missing.len() > LANES * context.threads {
        prepared.bound = prepared
            .bound
            .min(context.stage(0.7, |context| orthogonal::det_bound(context, a))? - known);
    }
    Ok(prepared)
}

/// The transpose of A, in digits.
fn system(a: &Input) -> System {
    let (n, width) = (a.n, System::width(a.n, PRIME_BITS));
    let mut digits: Vec<_> =
        (0..a.bits.div_ceil(width as usize)).map(|_| Panels::zeros(Shape::Full, n, n)).collect();
    for top in (0..n).step_by(4) {
        let mut panels: Vec<_> =
            digits.iter_mut().map(|digit| digit.panel_mut(top / 4, 0..n)).collect();
        for (j, i) in (0..n).flat_map(|j| (top..n.min(top + 4)).map(move |i| (j, i))) {
            a.entries().digits(j * n + i, width, |t, digit| panels[t][j][i % 4] = digit as f64);
        }
    }
    System { digits, width }
}

/// The steps after which the groups' moduli together exceed 2^`bits`.
fn steps(groups: &[Group], bits: f64) -> usize {
    ((bits + 1.0) / groups.iter().map(|group| group.bits(group.lu.alive)).sum::<f64>()).ceil()
        as usize
}

/// Whether the first dependent column modulo each prime stays dependent modulo enough powers.
fn is_singular(
    context: Context,
    n: usize,
    system: &System,
    groups: &[Group],
    bound: f64,
) -> Result<bool, Error> {
    let (steps, height) = (steps(groups, bound), n.next_multiple_of(4));
    let proved_bits = |context: Context, g: usize| {
        let Group { moduli, lu, .. } = &groups[g];
        let column =
            system.digits.iter().flat_map(|digit| (0..height).map(|i| digit[(i, lu.independent)]));
        let alive = system.lift(moduli, context.control, lu, column, steps, |_| ())?;
        Ok(steps as f64 * groups[g].bits(alive))
    };
    Ok(context.spread(groups.len(), proved_bits)?.iter().sum::<f64>() > bound + 0.5)
}

/// The denominator of c' A⁻¹ b.
fn divisor(
    context: Context,
    n: usize,
    system: &System,
    groups: &[Group],
    bounds: &Bounds,
    mut random: Random,
) -> Result<IBig, Error> {
    let mut draw = || (0..n).map(|_| random.within(PROJECTION) as f64).collect::<Vec<_>>();
    let (b, c) = (draw(), draw());
    let numerator_bits =
        (bounds.adjugate + 2.0 * (n as f64 * f64::from(PROJECTION)).log2()) as usize + 2;
    let steps = steps(groups, numerator_bits as f64 + 1.0 + bounds.det);
    let lift = |context: Context, g: usize| {
        let Group { moduli, lu, .. } = &groups[g];
        let mut digits = Vec::with_capacity(steps);
        let project = |x: &[Lanes]| {
            let add = |sum: [f64; LANES], (x, c): (&Lanes, &f64)| {
                std::array::from_fn(|i| sum[i] + c * x.0[i])
            };
            digits.push(x.iter().zip(&c).fold([0.0; LANES], add));
        };
        let alive = system.lift(moduli, context.control, lu, b.iter().copied(), steps, project)?;
        assert_eq!(alive, lu.alive, "a regular system lifts");
        let congruence = |(lane, p)| p_adic(&digits, lane, p);
        Ok(merge(groups[g].primes(alive).map(congruence).collect()))
    };
    let (x, modulus) = merge(context.spread(groups.len(), lift)?);
    Ok(fraction::denominator(x.rem_euclid(&modulus).into(), modulus, numerator_bits))
}

/// The sum of digit_k p^k in one lane, and p to the number of digits.
fn p_adic(digits: &[[f64; LANES]], lane: usize, p: u64) -> (IBig, IBig) {
    if digits.len() <= 32 {
        let sum = digits.iter().rev().fold(IBig::ZERO, |sum, digit| sum * p + digit[lane] as i64);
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
