//! One matrix modulo group after group of primes, with what the earlier groups teach the later.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dashu_int::UBig;
use leverrier_kernels::lanes::LANES;

use super::annihilator;
use super::bound::Leading;
use super::pattern::deficiency;
use super::product::Product;
use crate::modular::lanczos::{Budget, Chain, Ending, Plan, Room, Task};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Integers, PerPrime, Residues, Sparse, Values, crt, group};
use crate::runtime::{Context, Control};
use crate::types::Error;

pub(super) struct Groups {
    n: usize,
    pub product: Product,
    /// A power of x that divides the operator's polynomial.
    zeros: usize,
    bound: Leading,
    /// The memory for the runs, and that which the job takes beside them.
    room: Room,
    shared_bytes: f64,
    lessons: Mutex<Lessons>,
}

/// What could do the job instead.
#[derive(Clone, Copy)]
pub(super) struct Rivals {
    /// The time of a dense engine.
    pub dense: f64,
    pub annihilator: bool,
}

struct Lessons {
    chains: Vec<Chain>,
    /// About how many groups are still to be solved.
    groups: f64,
    /// While there are any, primes are declined if all plans are too slow or too large.
    rivals: Option<Rivals>,
    /// A plan for which primes were declined.
    declined: Option<Plan>,
    /// The leading coefficients of the operator's polynomial that are proved over Z, from the top.
    leading: Arc<Integers>,
    /// The residues of those that would leave a single chain to run.
    residues: Vec<Residues>,
}

impl Groups {
    /// For a job of so many `groups`, which takes `shared_bytes` of its `room` beside the runs.
    pub fn new(
        control: &Control,
        (a, product): (&Sparse, Product),
        groups: f64,
        (room, shared_bytes): (f64, f64),
    ) -> Result<Self, Error> {
        let outside = a.n - product.period * product.operator.n;
        let zeros = deficiency(control, a)?.saturating_sub(outside).div_ceil(product.period);
        let (chains, rivals, declined, residues) = Default::default();
        let leading = Arc::new(Integers::Words(Vec::new()));
        let lessons = Lessons { chains, groups, rivals, declined, leading, residues }.into();
        let (bound, room) = (Leading::new(a), Room::new(room - shared_bytes));
        Ok(Self { n: a.n, product, zeros, bound, room, shared_bytes, lessons })
    }

    fn lessons(&self) -> MutexGuard<'_, Lessons> {
        self.lessons.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets the rivals for the primes to come. If any were declined since the last call, returns
    /// the plan for them and the length of their first chain.
    pub fn compete(&self, rivals: Option<Rivals>) -> Option<(Plan, usize)> {
        let mut lessons = self.lessons();
        lessons.rivals = rivals;
        let degree = lessons.chains.first().map_or(self.product.operator.n, |chain| chain.length);
        lessons.declined.take().map(|plan| (plan, degree))
    }

    /// The refusal of a plan that does not fit the memory.
    pub fn refusal(&self, control: &Control, plan: Plan) -> Option<Error> {
        (plan.bytes > self.room.bytes).then(|| control.refusal(self.shared_bytes + plan.bytes))
    }

    /// Keeps the leading residues of a solved group, and proves those coefficients over Z once
    /// that spares later groups a chain or the remainder.
    fn learn(
        &self,
        context: Context,
        chains: Vec<Chain>,
        solved: Vec<Residues>,
    ) -> Result<(), Error> {
        let mut lessons = self.lessons();
        let Lessons { leading, residues, groups, .. } = &mut *lessons;
        *groups = (*groups - 1.0).max(1.0);
        let wanted = chains[0].open;
        if leading.len() < wanted {
            for new in solved {
                if residues.iter().all(|old| old.prime != new.prime) {
                    residues.push(new);
                }
            }
            // Primes that divide too much have shown other chains, and may have kept fewer.
            residues.retain(|residues| narrow(residues).len() >= wanted);
            let bits: f64 = residues.iter().map(|residues| (residues.prime as f64).log2()).sum();
            let is_proved =
                |j: &usize| self.bound.bits(j * self.product.period) + 1.0 + crt::MARGIN < bits;
            let proved = (1..=wanted).take_while(is_proved).count();
            if chains.iter().any(|chain| (leading.len() + 1..=proved).contains(&chain.open)) {
                let cut = |all: &Residues| Residues {
                    prime: all.prime,
                    values: Values::Narrow(narrow(all)[..proved].to_vec()),
                };
                let cut: Vec<_> = residues.iter().map(cut).collect();
                let values = crt::reconstruct(context.serial(), &cut, proved, &UBig::ONE)?;
                *leading = Arc::new(Integers::Big(values.into_iter().map(|c| c.0).collect()));
            }
        }
        lessons.chains = chains;
        Ok(())
    }
}

fn narrow(residues: &Residues) -> &[i32] {
    match &residues.values {
        Values::Narrow(values) => values,
        Values::Wide(_) => unreachable!("primes in lanes are narrow"),
    }
}

impl PerPrime for Arc<Groups> {
    fn integers(&self) -> Option<&Integers> {
        Some(&self.product.listed)
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let (moduli, product) = (&group::moduli(context, primes), &self.product);
        let (mut chains, groups, rivals, leading) = {
            let lessons = self.lessons();
            (lessons.chains.clone(), lessons.groups, lessons.rivals, lessons.leading.clone())
        };
        let rival = |degree: usize| match rivals {
            Some(Rivals { dense, annihilator: true }) => {
                dense.min(annihilator::cycles(product, degree))
            }
            Some(Rivals { dense, .. }) => dense,
            None => f64::INFINITY,
        };
        let known = Source::new(&leading, leading.bits().max(1)).lanes(moduli);
        let (leading, table) = (&known[..leading.len()], &product.table(moduli, source));
        let task = Task { moduli, a: &product.operator, table, leading, zeros: self.zeros };
        let budget = Budget { rival: &rival, groups, room: &self.room };
        let (alive, g) = match task.solve(context.control, &mut chains, budget)? {
            Ending::Solved(alive, g) => (alive, g),
            Ending::Costly(plan) if rivals.is_none() => {
                return Err(context.control.refusal(self.shared_bytes + plan.bytes));
            }
            Ending::Costly(plan) => {
                let mut lessons = self.lessons();
                (lessons.chains, lessons.declined) = (chains, Some(plan));
                return Ok(Vec::new());
            }
            Ending::BrokeDown => return Ok(Vec::new()),
        };
        // A prime may have several lanes, of which any will do.
        let lanes = moduli.primes();
        let lane = |&p: &u64| (0..LANES).find(|&k| alive >> k & 1 == 1 && lanes[k] == p);
        let (mut solved, mut tops) = (Vec::new(), Vec::new());
        for lane in primes.iter().filter_map(lane) {
            let g = g.iter().map(|c| group::word(c.0[lane]));
            let residues = |values| Residues { prime: lanes[lane], values: Values::Narrow(values) };
            tops.push(residues(g.clone().rev().take(chains[0].open).collect()));
            solved.push(residues(product.spread(self.n, g)));
        }
        context.stage(0.0, |context| self.learn(context, chains, tops))?;
        Ok(solved)
    }
}
