//! The characteristic polynomial by Lanczos's process with restarts, from products with vectors.
//!
//! A chain starts from a random right vector and a random left vector, and ends when both are
//! exactly 0. Its right vectors then span an invariant subspace, and those that pair to 0 with its
//! left vectors an invariant complement, in which the next chain starts. So the product of the
//! chains' polynomials divides the characteristic polynomial, whatever was drawn.
//! `docs/sparse.md` has the proof.

mod chains;
mod horner;
mod operator;
mod plan;
mod polynomial;
mod remainder;
mod room;

use leverrier_kernels::lanes::{Ints, Lanes, Moduli};

use chains::Chains;
pub(crate) use horner::traces;
use operator::Products;
pub(crate) use operator::{Factor, Left, Operator};
pub(crate) use plan::{Budget, Chain, Plan, least_bytes, step_cycles};
use polynomial::Divisor;
use remainder::Remainder;
pub(crate) use room::Room;

use crate::runtime::Control;
use crate::types::{Error, Random};

/// After so many runs that break down in every lane, the primes are given up.
const FAILURES: usize = 4;

/// A matrix modulo a group of primes, and what is already proved of its polynomial.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub moduli: &'a Moduli,
    pub a: &'a Operator,
    /// The reduced residues of the entries that the factors list.
    pub table: &'a [Ints],
    /// The reduced coefficients c_(n-1), c_(n-2), and so on.
    pub leading: &'a [Lanes],
    /// A power of x that divides it.
    pub zeros: usize,
}

pub(crate) enum Ending {
    /// The lanes solved, and c_0..c_(n-1).
    Solved(u8, Vec<Lanes>),
    /// A plan that is past the budget, as are all others.
    Costly(Plan),
    /// Every lane broke down again and again, as is likely only for primes below n.
    BrokeDown,
}

impl Task<'_> {
    /// Runs the process until it has the polynomial. `seen` has the chains that other primes
    /// showed, if any, and is kept up to date. Lanes with equal primes draw different vectors.
    pub fn solve(
        &self,
        control: &Control,
        seen: &mut Vec<Chain>,
        budget: Budget,
    ) -> Result<Ending, Error> {
        let mut random = Random(self.moduli.primes()[0]);
        let mut products = Products::new(self.moduli, self.a, self.table);
        let mut failures = 0;
        while failures < FAILURES {
            let plan = match plan::choose(self.a, seen, self.leading.len(), budget) {
                Ok(plan) => plan,
                Err(plan) => return Ok(Ending::Costly(plan)),
            };
            let _lease = budget.room.lease(plan.bytes);
            let is_trial = plan.chains > seen.len();
            let control = control.part(if is_trial && !seen.is_empty() { 0.3 } else { 0.9 });
            let (chains, solved) =
                self.run(&control, &mut products, plan, failures, &mut random)?;
            let is_expected = seen.starts_with(&chains);
            failures += usize::from(chains.is_empty() || !is_trial);
            if !is_expected {
                *seen = chains;
            }
            if let Some((alive, coefficients)) = solved {
                return Ok(Ending::Solved(alive, coefficients));
            }
        }
        Ok(Ending::BrokeDown)
    }

    /// The chains of one run, or none if it broke down, and its result if it has one.
    fn run(
        &self,
        control: &Control,
        products: &mut Products,
        plan: Plan,
        failures: usize,
        random: &mut Random,
    ) -> Result<(Vec<Chain>, Option<Solved>), Error> {
        let (n, m) = (self.a.n, plan.remainder);
        let mut f = Divisor::one(products.arithmetic, n);
        let shape = (m, remainder::density(m.max(1)) << failures);
        let remainder = (m > 0).then(|| Remainder::new(products, control, shape, random));
        let mut process = Chains::new(products, plan.chains, random);
        process.remainder = remainder.transpose()?;
        let steps = control.part(1.0 - m as f64 / n as f64);
        let mut chains = Vec::new();
        for _ in 0..plan.chains {
            let chain = process.next(&steps)?;
            if process.alive == 0 || chain.is_empty() {
                return Ok((Vec::new(), None));
            }
            f.extend(control, &chain)?;
            let missing = n - process.degree;
            let zeros = self.zeros.saturating_sub(f.valuation(process.alive));
            let open = missing - zeros;
            chains.push(Chain { length: chain.len(), open });
            if let Some(leading) = self.leading.get(..open) {
                let coefficients = f.times(control, missing, &f.quotient(control, leading)?)?;
                return Ok((chains, Some((process.alive, coefficients))));
            }
        }
        let Chains { remainder, alive, degree, .. } = process;
        let found = match remainder.filter(|remainder| degree + remainder.m == n) {
            Some(remainder) => remainder.polynomial(control, alive)?,
            None => None,
        };
        let Some((regular, mut g)) = found.filter(|(regular, _)| regular & alive != 0) else {
            return Ok((chains, None));
        };
        g.reverse();
        Ok((chains, Some((alive & regular, f.times(control, m, &g)?))))
    }
}

type Solved = (u8, Vec<Lanes>);

/// The lanes in which a first chain ends, and its polynomial without the leading coefficient. That
/// is nearly always the minimal polynomial.
pub(crate) fn first_chain(
    control: &Control,
    (moduli, a, table): (&Moduli, &Operator, &[Ints]),
) -> Result<Solved, Error> {
    let mut products = Products::new(moduli, a, table);
    let mut f = Divisor::one(products.arithmetic, a.n);
    let mut process = Chains::new(&mut products, 1, &mut Random(moduli.primes()[0]));
    f.extend(control, &process.next(control)?)?;
    Ok((process.alive, f.times(control, 0, &[])?))
}
