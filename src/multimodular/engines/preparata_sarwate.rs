//! Preparata-Sarwate for each prime: any job on any matrix, and no prime above n is declined.

use leverrier_kernels::tiles::{DIGIT_BITS, Field, Grid, Word};

use super::group;
use crate::algorithms::preparata_sarwate::{Solution, preparata_sarwate};
use crate::modular::packed::PackedAlgebra;
use crate::multimodular::limbs::{Factor, Limbs, Split};
use crate::multimodular::pool::Pool;
use crate::multimodular::primes::{Primes, WIDE};
use crate::multimodular::reduce::{DigitMatrix, Source};
use crate::multimodular::{Engine, Input, Prepared, Residues, Values, shares};
use crate::types::{Context, Error, Job};

/// The shared powers are kept in balanced digits of this width, two to a limb.
const DIGIT: u32 = DIGIT_BITS + 1;
/// Beyond this, shared powers would outweigh the residues of the adjugate.
const SHARED_BYTES: f64 = 256e6;

pub(crate) struct PreparataSarwate {
    n: usize,
    job: Job,
    m: usize,
    /// A^1..=A^m over Z, or nothing if each prime takes its own baby steps.
    shared: Vec<DigitMatrix>,
    short_powers: Pool<Vec<Grid<i16>>>,
    float_powers: Pool<Vec<Grid<f64>>>,
}

/// Whether a job starts on 13-bit primes. A row of `i16` sums is 16 wide, so small matrices gain
/// nothing from them.
pub(crate) fn has_short_primes(context: Context, n: usize) -> bool {
    n > 8 && Field::<i16>::new(context.kernels, 3).is_some()
}

/// Prepares a job whose results are within 2^`bound`, with m = `baby_steps` or the cheapest m.
/// It shares m baby steps among the primes only if `may_share(m)`.
pub(crate) fn prepare<'a>(
    context: Context,
    a: &'a Input,
    job: Job,
    bound: f64,
    baby_steps: Option<usize>,
    may_share: &dyn Fn(usize) -> bool,
) -> Result<Prepared<'a>, Error> {
    let short = has_short_primes(context, a.n);
    let primes = Primes::new(if short { 13 } else { 23 }, a.n);
    let mut engine = PreparataSarwate::per_prime(a.n, job, baby_steps);
    let split = Split::new(a, 2 * DIGIT);
    if (split.digits, split.width) == (1, 2 * DIGIT) {
        let costs = Costs { n: a.n as f64, bound: bound.max(1.0), short };
        let choices =
            if baby_steps.is_some() { engine.m..=engine.m } else { 1..=a.n.min(3 * engine.m) };
        let fitting = choices.filter(|&m| costs.shared_bytes(m) < SHARED_BYTES && may_share(m));
        let best = fitting.min_by(|&x, &y| costs.shared(x).total_cmp(&costs.shared(y)));
        if let Some(m) = best.filter(|&m| costs.shared(m) < costs.per_prime(engine.m)) {
            let share =
                1.0 - costs.for_all_primes(costs.giant_steps(m), costs.digits(m)) / costs.shared(m);
            let powers = context.stage(share, |context| powers_over_z(context, a, split, m))?;
            (engine.m, engine.shared) = (m, powers);
        }
    }
    Ok(Prepared::new(a, job, Box::new(engine), primes, bound))
}

/// The time of the parts that depend on m, in `f64` multiply-adds for each entry.
struct Costs {
    n: f64,
    bound: f64,
    short: bool,
}

impl Costs {
    /// The digits in one entry of A^1..=A^m together. Each power is longer by about a row's norm.
    fn digits(&self, m: usize) -> f64 {
        let m = m as f64;
        m * (m + 1.0) / 2.0 * self.bound / self.n / f64::from(DIGIT) + m / 2.0
    }

    fn shared_bytes(&self, m: usize) -> f64 {
        2.0 * self.digits(m) * self.n * (self.n + 16.0)
    }

    fn for_all_primes(&self, products: usize, digits: f64) -> f64 {
        let (bits, product, digit) = if self.short { (12.6, 0.28, 1.0) } else { (23.0, 1.0, 4.0) };
        self.bound / bits * (products as f64 * (self.n * product + 20.0) + digits * digit)
    }

    fn giant_steps(&self, m: usize) -> usize {
        (self.n as usize).saturating_sub(2) / m
    }

    fn shared(&self, m: usize) -> f64 {
        let limbs = self.digits(m) / 2.0 + m as f64 / 4.0;
        self.for_all_primes(self.giant_steps(m), self.digits(m)) + limbs * (self.n + 100.0)
    }

    fn per_prime(&self, m: usize) -> f64 {
        self.for_all_primes(self.giant_steps(m) + m - 1, 1.0)
    }
}

fn powers_over_z(
    context: Context,
    a: &Input,
    split: Split,
    m: usize,
) -> Result<Vec<DigitMatrix>, Error> {
    let factor = Factor::new(context, a, split);
    let mut power = Limbs::identity(a.n, split.width).times(context, &factor)?;
    let mut powers = Vec::with_capacity(m);
    for k in 1..m {
        context.control.reach(|| (k as f64 / m as f64).powi(2))?;
        let (next, digits) = context.join(|| power.times(context, &factor), || halves(&power, a.n));
        power = next?;
        powers.push(digits);
    }
    powers.push(halves(&power, a.n));
    Ok(powers)
}

/// Cuts each limb into two balanced digits.
fn halves(power: &Limbs, n: usize) -> DigitMatrix {
    let mut digits = Vec::with_capacity(2 * power.count());
    for t in 0..power.count() {
        let (mut low, mut high, mut any_high) = (Grid::zeros(n, n), Grid::zeros(n, n), 0);
        for i in 0..n {
            for ((low, high), x) in
                low.row_mut(i).iter_mut().zip(high.row_mut(i)).zip(power.row(t, i))
            {
                let x = group::word(*x);
                let top = (x + (1 << (DIGIT - 1))) >> DIGIT;
                (*low, *high) = ((x - (top << DIGIT)) as i16, top as i16);
                any_high |= top;
            }
        }
        digits.push(low);
        digits.extend((any_high != 0 || t + 1 < power.count()).then_some(high));
    }
    DigitMatrix { digits, width: DIGIT }
}

impl PreparataSarwate {
    /// The engine that shares nothing between primes, with m = √n unless it is given.
    pub fn per_prime(n: usize, job: Job, baby_steps: Option<usize>) -> Self {
        let m = baby_steps.unwrap_or(n.isqrt()).clamp(1, n);
        let (short_powers, float_powers) = Default::default();
        Self { n, job, m, shared: Vec::new(), short_powers, float_powers }
    }

    fn values<W: Word, T>(
        &self,
        context: Context,
        source: &Source,
        field: Field<W>,
        pool: &Pool<Vec<Grid<W>>>,
        store: impl Fn(i64) -> T,
    ) -> Result<Vec<T>, Error> {
        let Self { n, job, .. } = *self;
        // Threads gain nothing inside smaller products.
        let context = if n < 96 { context.serial() } else { context };
        let algebra = PackedAlgebra { field, n, context };
        let Solution { c, b } = pool.with(
            || vec![Grid::zeros(n, n); self.m],
            |powers| {
                if self.shared.is_empty() {
                    source.matrix(n).reduce(&field, &mut powers[0]);
                    algebra.baby_steps(powers)?;
                }
                for (power, residues) in self.shared.iter().zip(powers.iter_mut()) {
                    power.reduce(&field, residues);
                }
                preparata_sarwate(&algebra, n, powers)
            },
        )?;
        let sign = if n % 2 == 0 { 1 } else { -1 };
        let mut values = Vec::with_capacity(job.values(n));
        if job.has_charpoly() {
            values.extend(c[..n].iter().map(|&c| store(c)));
        } else if job.has_det() {
            values.push(store(sign * c[0]));
        }
        for i in (0..n).filter(|_| job.has_adjugate()) {
            values.extend(b.row(i).iter().map(|x| store(-sign * x.to_i64())));
        }
        Ok(values)
    }
}

impl Engine for PreparataSarwate {
    fn width(&self) -> usize {
        1
    }

    fn cycles(&self, _: Job, n: usize) -> f64 {
        shares::products(n, n / self.m + self.m - self.shared.len())
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let (prime, kernels, narrow) = (primes[0], context.kernels, |x| x as i32);
        let values = if let Some(field) = Field::new(kernels, prime) {
            Values::Narrow(self.values(context, source, field, &self.short_powers, narrow)?)
        } else if let Some(field) = Field::new(kernels, prime).filter(|_| prime < WIDE) {
            Values::Narrow(self.values(context, source, field, &self.float_powers, narrow)?)
        } else {
            let field = Field::<i64>::new(kernels, prime).expect("a prime is not 0");
            Values::Wide(self.values(context, source, field, &Pool::default(), |x| x)?)
        };
        Ok(vec![Residues { prime, values }])
    }
}
