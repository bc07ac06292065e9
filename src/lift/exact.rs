//! The choice of a way for a matrix of polynomials, or of plain fractions.

use dashu_int::IBig;

use super::cleared::{Cleared, Rows};
use super::evaluation::{self, Axes, Axis};
use super::fractions::Fractions;
use super::{Options, kronecker, short};
use crate::ring::description::{Neutral, Variable};
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Job, Matrix};

/// Interpolation is quadratic, so past this many points on an axis a job over Z is faster.
const LONGEST_AXIS: usize = 1 << 14;
/// A lift may take this much memory, or a few times that of its results.
const FREE_BYTES: f64 = 1e9;

/// A job over Z, Q or Z/m with variables adjoined.
#[derive(Clone, Copy)]
pub(super) struct Exact<'a> {
    pub context: Context<'a>,
    pub options: Options,
    pub job: Job,
    pub modulus: Option<&'a IBig>,
    pub variables: &'a [Variable],
    /// Whether to leave the job to the classical algorithms if they would be faster.
    pub may_decline: bool,
}

impl Exact<'_> {
    /// The results over Z or Q, not yet reduced by the modulus nor by every relation.
    pub fn solve(self, a: &Matrix<Neutral>) -> Result<Option<Fractions>, Error> {
        // The rest of the time goes to making elements of them, with a gcd for each fraction.
        let share = if self.job.has_adjugate() { 0.6 } else { 0.95 };
        self.context.stage(share, |context| Exact { context, ..self }.choose(a))
    }

    fn choose(self, a: &Matrix<Neutral>) -> Result<Option<Fractions>, Error> {
        let Self { context, options, job, modulus, variables, .. } = self;
        if let Some(fractions) = short::by_blocks(self, a)? {
            return Ok(Some(fractions));
        }
        let clear = |rows| Cleared::new(a, variables.len(), modulus, rows);
        // Over Z the rows' own denominators can only be taken out of a determinant or an adjugate.
        let over_z = if job.has_charpoly() { Rows::Never } else { Rows::Always };
        let has_points = options.algorithm == Algorithm::Auto || options.algorithm.is_recurrence();
        let has_points = has_points && (job.has_charpoly() || !variables.is_empty());
        let Some(cleared) = clear(if has_points { Rows::IfShorter } else { over_z }) else {
            return Ok(None);
        };
        if let Some(fractions) = short::solve(self, a, &cleared)? {
            return Ok(Some(fractions));
        }
        if !has_points || variables.is_empty() && cleared.denominators.rows.is_empty() {
            return self.over_z(cleared);
        }
        let grid = Axes::new(&cleared, variables, job);
        if grid.axes.iter().all(|axis| axis.points() <= LONGEST_AXIS) {
            if self.may_decline && !self.pays(&cleared, &grid.axes, grid.bound) {
                return Ok(None);
            }
            if let Some(fractions) = evaluation::solve(context, options, job, &cleared, &grid)? {
                return Ok(Some(fractions));
            }
        }
        drop(cleared);
        clear(over_z).map_or(Ok(None), |a| self.over_z(a))
    }

    fn over_z(self, a: Cleared) -> Result<Option<Fractions>, Error> {
        if self.may_decline && (self.modulus.is_some() || !self.variables.is_empty()) {
            let axes: Vec<_> = a.lengths.iter().map(|&length| Axis::Free(length)).collect();
            if !self.pays(&a, &axes, a.bound(self.job)) {
                return Ok(None);
            }
        }
        kronecker::solve(self.context, self.options, self.job, a).map(Some)
    }

    /// Whether a dense lift with results of this many bits fits in memory, and is likely to beat
    /// Berkowitz's algorithm on sparse polynomials. Times are rough, in nanoseconds.
    fn pays(self, a: &Cleared, axes: &[Axis], bits: f64) -> bool {
        let (n, values) = (a.n as f64, self.job.values(a.n) as f64);
        let points: f64 = axes.iter().map(|axis| axis.points() as f64).product();
        let sides: f64 = axes.iter().map(|axis| axis.points().min(LONGEST_AXIS) as f64).sum();
        let terms = a.monomials.len() as f64;
        let monomials: f64 = a.extents.iter().map(|&extent| extent as f64).product();
        let each = evaluation::point_cost(a.n) + 0.5 * (terms + monomials + values * sides);
        let lift = points * (evaluation::vectors(bits) * each + values * (100.0 + bits));

        let kept = self.result_terms(a);
        let kept_bits = self.modulus.map_or(bits, |m| m.as_sign_words().1.len() as f64 * 64.0);
        let product = 50.0 + (kept_bits / 64.0).powf(1.6);
        let classical = n * n / 4.0 * terms.max(n * n) * kept * product;

        let bytes = |count: f64, bits: f64| values * count * (200.0 + bits / 3.0);
        lift <= classical.max(1e5)
            && bytes(points, bits) <= FREE_BYTES.max(8.0 * bytes(kept, kept_bits))
    }

    /// About how many terms a result can have.
    fn result_terms(self, a: &Cleared) -> f64 {
        let reduced = |(variable, &length): (&Variable, &usize)| match variable {
            Variable::Free => length as f64,
            Variable::Root(f) => length.min(f.len()) as f64,
        };
        let dense: f64 = self.variables.iter().zip(&a.lengths).map(reduced).product();
        // A term takes one monomial from each row, or x. Few distinct ones give few products.
        let rows = (0..a.n).map(|i| (a.starts[(i + 1) * a.n] - a.starts[i * a.n] + 1) as f64);
        let mut distinct: Vec<u32> = Vec::new();
        for monomial in &a.monomials {
            match distinct.binary_search(monomial) {
                Err(_) if distinct.len() == 64 => break,
                Err(place) => distinct.insert(place, *monomial),
                Ok(_) => {}
            }
        }
        let choices = (1..distinct.len()).map(|k| (a.n + k) as f64 / k as f64);
        dense.min(rows.product()).min(choices.product())
    }
}
