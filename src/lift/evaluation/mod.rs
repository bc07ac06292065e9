//! Evaluation at a grid of points modulo eight primes at a time, and interpolation.

mod axis;
mod point;
mod roots;

pub(super) use axis::Axis;
use axis::{Nodes, residues};
use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli};
use point::PointSolver;
use roots::Splitting;

use super::Options;
use super::cleared::Cleared;
use super::fractions::Fractions;
use crate::multimodular::group::inverses;
use crate::multimodular::primes::{Primes, WIDE, enough};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Residues, Values, crt};
use crate::ring::description::Variable;
use crate::runtime::{Context, memory};
use crate::types::{Error, Job};

/// The primes' size. Sums of their products are reduced more often than with 23 bits, which costs
/// less than the further primes would.
const PRIME_BITS: u32 = 25;

/// About how many vectors of primes results of this many bits need.
pub(super) fn vectors(bits: f64) -> f64 {
    ((bits + 2.0) / (f64::from(PRIME_BITS) * LANES as f64)).ceil()
}

/// About how many nanoseconds one point takes for one vector of primes.
pub(super) fn point_cost(n: usize) -> f64 {
    let n = n as f64;
    n * (150.0 + 0.25 * n * n)
}

/// The points of each variable.
pub(super) struct Axes {
    pub axes: Vec<Axis>,
    /// The logarithm of a bound on the coefficients that interpolation gives.
    pub bound: f64,
}

impl Axes {
    /// Takes the roots of a relation where that saves more than finding the primes costs.
    pub fn new(a: &Cleared, variables: &[Variable], job: Job) -> Self {
        let mut grid = Self { axes: Vec::new(), bound: a.bound(job) };
        let mut points: f64 = a.lengths.iter().map(|&length| length as f64).product();
        let mut rarity = 1.0;
        for (variable, &length) in variables.iter().zip(&a.lengths) {
            let splitting = match variable {
                Variable::Root(f) if f.len() < length => Splitting::new(f, length),
                _ => None,
            };
            let pays = splitting.filter(|splitting| {
                let (rarer, trial) = splitting.rarity_and_cost();
                let fewer = points * splitting.relation.len() as f64 / length as f64;
                let (each, more) = (point_cost(a.n), vectors(grid.bound + splitting.growth));
                let trials = more * LANES as f64 * rarity * rarer;
                let pays = trials < 1e6
                    && more * fewer * each + trials * trial < vectors(grid.bound) * points * each;
                if pays {
                    (points, rarity) = (fewer, rarity * rarer);
                    grid.bound += splitting.growth;
                }
                pays
            });
            grid.axes.push(pays.map_or(Axis::Free(length), Axis::Roots));
        }
        grid
    }
}

/// A prime that divides no r_i, with the roots on each axis that has any.
struct Prime {
    prime: u64,
    roots: Vec<Vec<u64>>,
}

/// Whole vectors of primes whose product suffices, or `None` if there are too few.
fn primes(context: Context, a: &Cleared, grid: &Axes) -> Result<Option<Vec<Prime>>, Error> {
    let largest_point = grid.axes.iter().map(Axis::points).fold(a.n, usize::max);
    let candidates = Primes::new(PRIME_BITS, largest_point).iter();
    let candidates = candidates.take_while(|&p| p < WIDE && context.control.check().is_ok());
    let suitable = candidates.filter_map(|prime| {
        let roots = grid.axes.iter().map(|axis| match axis {
            Axis::Free(_) => Some(Vec::new()),
            Axis::Roots(splitting) => splitting.roots(prime),
        });
        let roots = roots.collect::<Option<_>>()?;
        let is_unit = |r: &dashu_int::IBig| r % prime as i64 != 0;
        a.denominators.rows.iter().all(is_unit).then_some(Prime { prime, roots })
    });
    let primes = enough(grid.bound, [], suitable, |p| p.prime, LANES);
    context.control.check().map(|()| primes)
}

/// The results, reduced by the relations whose roots the grid has; `None` if the primes run out.
pub(super) fn solve(
    context: Context,
    options: Options,
    job: Job,
    a: &Cleared,
    grid: &Axes,
) -> Result<Option<Fractions>, Error> {
    let Some(primes) = primes(context, a, grid)? else { return Ok(None) };
    let (vectors, shape) =
        (primes.as_chunks().0, Vec::from_iter(grid.axes.iter().map(Axis::points)));
    let source = Source::new(&a.coefficients, a.coefficients.bits().max(1));
    let count = shape.iter().fold(job.values(a.n), |count, &points| count.saturating_mul(points));
    context.control.admit(bytes(context, count, vectors.len(), grid.bound))?;
    let threads = if vectors.len() < 2 * context.threads { context.threads } else { 1 };
    let control = context.control.part(if job.has_adjugate() { 0.75 } else { 0.98 });
    let solved = context.with(&control).spread(vectors.len(), |context, i| {
        let vector = Vector::new(Context { threads, ..context }, a, &source, grid, &vectors[i]);
        vector.interpolate(&vector.values(|| PointSolver::new(a.n, job, options))?, job.values(a.n))
    })?;
    let solved: Vec<Residues> = solved.into_iter().flatten().collect();
    let numerators = crt::reconstruct(context, &solved, count, &1u8.into())?;
    let stats = super::stats(context, options, job, primes.len());
    Ok(Some(Fractions::new((job, a.n), shape, numerators, &a.denominators, stats)))
}

/// The memory for so many coefficients: in the vectors under way, as residues, and as integers.
fn bytes(context: Context, count: usize, vectors: usize, bound: f64) -> f64 {
    let at_once = if vectors < 2 * context.threads { vectors } else { context.threads };
    let residues = (at_once * (size_of::<Lanes>() + 4 * LANES) + vectors * 4 * LANES) as f64;
    count as f64 * (residues + 2.0 * memory::integer(bound))
}

/// The job modulo eight primes.
struct Vector<'a> {
    context: Context<'a>,
    a: &'a Cleared,
    moduli: Moduli,
    axes: Vec<Nodes>,
    /// The coefficients of the entries of diag(1 / r_i) B.
    coefficients: Buffer<Lanes>,
    /// R, the product of the r_i.
    scale: Lanes,
}

impl<'a> Vector<'a> {
    fn new(
        context: Context<'a>,
        a: &'a Cleared,
        source: &Source,
        grid: &Axes,
        primes: &[Prime; LANES],
    ) -> Self {
        let moduli = Moduli::new(context.kernels, primes.each_ref().map(|p| p.prime));
        let roots = |v: usize| primes.each_ref().map(|p| p.roots[v].as_slice());
        let axes =
            (0..).zip(&grid.axes).map(|(v, axis)| Nodes::new(&moduli, axis, roots(v))).collect();
        let mut coefficients = source.lanes(&moduli);
        let rows: Vec<Lanes> = a.denominators.rows.iter().map(|r| residues(&moduli, r)).collect();
        for (i, inverse) in inverses(&moduli, &rows).iter().enumerate() {
            moduli.scale(&mut coefficients[a.starts[i * a.n]..a.starts[(i + 1) * a.n]], inverse);
        }
        let scale = rows.iter().fold(Lanes::ONE, |product, r| moduli.mul(&product, r));
        Self { context, a, moduli, axes, coefficients, scale }
    }

    /// For each point, the job's values there, times R. The first variable runs fastest.
    fn values(&self, solver: impl Fn() -> PointSolver + Sync) -> Result<Vec<Vec<Lanes>>, Error> {
        let Self { context, a, moduli, .. } = self;
        let points = self.axes.iter().map(|axis| axis.points.len()).product();
        let stage = context.control.part(0.8);
        let runs = in_runs(context.with(&stage), points, |context, run| {
            let (part, each) = (context.control.parts(), 1.0 / run.len() as f64);
            let mut monomials = vec![Lanes::ONE; a.extents.iter().product()];
            let (mut entries, mut solver) = (Buffer::zeros(a.n * a.n), solver());
            let values = run.map(|point| {
                context.control.check()?;
                self.monomials(point, &mut monomials);
                let terms = (&*a.starts, &*a.monomials, &self.coefficients[..a.monomials.len()]);
                moduli.mul_sparse(&mut entries, terms, &monomials);
                let mut values =
                    solver.solve(context.serial().with(&part(each)), moduli, &entries)?;
                moduli.scale(&mut values, &self.scale);
                Ok(values)
            });
            values.collect::<Result<Vec<_>, Error>>()
        })?;
        Ok(runs.into_iter().flatten().collect())
    }

    /// The values at a point of all monomials in the entries' box, of which the first is 1.
    fn monomials(&self, mut point: usize, values: &mut [Lanes]) {
        let mut done = 1;
        for (axis, &extent) in self.axes.iter().zip(&self.a.extents) {
            let x = &axis.points[point % axis.points.len()];
            if done == 1 {
                self.moduli.geometric(&mut values[..extent], x);
            }
            for start in (done..done * extent).step_by(done).filter(|_| done > 1) {
                values.copy_within(start - done..start, start);
                self.moduli.scale(&mut values[start..start + done], x);
            }
            (point, done) = (point / axis.points.len(), done * extent);
        }
    }

    /// For each prime, the coefficients of one of the `count` values after another.
    fn interpolate(&self, points: &[Vec<Lanes>], count: usize) -> Result<Vec<Residues>, Error> {
        let runs = in_runs(self.context, count, |context, run| {
            let mut lanes = [(); LANES].map(|()| Vec::with_capacity(run.len() * points.len()));
            let (mut cube, mut line) = (Vec::new(), Vec::new());
            for value in run.clone() {
                context.control.reach(|| (value - run.start) as f64 / run.len() as f64)?;
                cube.clear();
                cube.extend(points.iter().map(|values| values[value]));
                let mut stride = 1;
                for axis in &self.axes {
                    self.context.control.check()?;
                    let block = stride * axis.points.len();
                    for block in cube.chunks_exact_mut(block) {
                        for first in 0..stride {
                            line.clear();
                            line.extend(block[first..].iter().step_by(stride));
                            axis.interpolate(&self.moduli, &mut line);
                            block[first..]
                                .iter_mut()
                                .step_by(stride)
                                .zip(&line)
                                .for_each(|(to, x)| *to = *x);
                        }
                    }
                    stride = block;
                }
                for (lane, residues) in lanes.iter_mut().enumerate() {
                    residues.extend(cube.iter().map(|x| x.0[lane] as i32));
                }
            }
            Ok(lanes)
        })?;
        let residues = |(lane, prime): (usize, u64)| {
            let parts: Vec<&[i32]> = runs.iter().map(|run| &*run[lane]).collect();
            Residues { prime, values: Values::Narrow(parts.concat()) }
        };
        Ok(self.moduli.primes().into_iter().enumerate().map(residues).collect())
    }
}

/// Cuts `0..count` into a few runs for each thread, so that a run shares its scratch space.
fn in_runs<T: Send>(
    context: Context,
    count: usize,
    task: impl Fn(Context, std::ops::Range<usize>) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let runs = if context.threads == 1 { 1 } else { count.min(4 * context.threads) };
    let start = |i: usize| (count as u64 * i as u64 / runs as u64) as usize;
    context.spread(runs, |context, i| task(context, start(i)..start(i + 1)))
}
