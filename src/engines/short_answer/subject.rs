//! A job on a matrix of integers or fractions: whether to guess, and the loop of guess and proof.

use dashu_int::IBig;
use leverrier_kernels::lanes::LANES;

use super::costs::{Costs, Extent};
use super::guess::Evidence;
use super::multiplicities::{self, Monic};
use super::reduction::{Form, Reduction};
use super::{horner, in_limbs, probe, traces};
use crate::engines::{Method, Problem, Size, dixon, hessenberg, lu, minimal_polynomial};
use crate::multimodular::primes::{WIDE, enough};
use crate::multimodular::{Residues, group};
use crate::runtime::Context;
use crate::types::{Error, Integer, Job, bit_length};

/// A job on A = diag(1 / q_i) B.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// The job on B.
    pub problem: Problem<'a>,
    /// The q_i, which are positive; or nothing if A = B.
    pub denominators: &'a [IBig],
}

/// What an attempt may cost, and what it expects.
#[derive(Clone, Copy)]
pub(crate) struct Prospect {
    /// The cycles of the way that the job would otherwise take; infinite to try until it succeeds.
    pub rival: f64,
    /// About the length of an eigenvalue, if anything tells it.
    pub eigenvalue_bits: Option<f64>,
}

/// The characteristic polynomial of A, if it was proved; and the same modulo the primes used.
pub(crate) struct Attempt {
    pub charpoly: Option<Monic>,
    pub residues: Vec<Residues>,
}

impl Subject<'_> {
    pub(super) fn n(&self) -> usize {
        self.problem.a.n
    }

    pub(super) fn denominator_bits(&self) -> usize {
        self.denominators.iter().map(bit_length).max().unwrap_or(0)
    }

    /// Each q_i, and the sum of the absolute values in each row of B, is within 2^(margin - 3).
    pub(super) fn margin(&self) -> usize {
        let row = self.problem.a.bits + self.n().next_power_of_two().ilog2() as usize;
        row.max(self.denominator_bits()) + 3
    }

    /// The bits that a row adds to the plain bound.
    pub(super) fn growth(&self) -> f64 {
        let denominators = self.denominators.iter().map(bit_length).sum::<usize>() as f64;
        self.problem.bounds.charpoly.max(denominators) / self.n() as f64
    }

    /// The memory of the guess, which is that of the Hessenberg process.
    pub fn peak_bytes(&self) -> f64 {
        let (size, n) = (self.problem.size(), self.n() as f64);
        let bits = if self.denominators.is_empty() { size.bits } else { size.bits.max(27.0) };
        let size = Size { job: Job::Charpoly, bits, bound: (n * self.growth()).max(1.0), ..size };
        let is_sparse = Form::of(self.problem.a, self.denominators) == Form::Sparse;
        let list = if is_sparse { self.problem.a.sparse_bytes() } else { 0.0 };
        hessenberg::peak_bytes(size) + list + 2.0 * (size.groups() + 1.0) * n * n
    }

    /// The cycles of the best other engine for B.
    pub fn rival(&self) -> f64 {
        let best = self.problem.options.ranking.cycles(&self.problem);
        // Lifting finds no large divisor of a short determinant, and leaves all primes to do.
        match self.problem.job == Job::Det && best >= dixon::Dixon.cycles(&self.problem) {
            true => best + lu::Elimination.cycles(&self.problem),
            false => best,
        }
    }

    /// The cycles that a guess has to beat. In shards each worker repeats it, and none is stored.
    pub(super) fn allowance(&self, rival: f64) -> f64 {
        if self.problem.options.in_shards { rival / 4.0 } else { rival }
    }

    /// Whether the traces are worth a look. Sparse elimination beats a guess at any determinant.
    pub fn may_have_short_traces(&self) -> bool {
        let (Problem { job, a, .. }, n) = (self.problem, self.n());
        (self.growth() >= 10.0 || !self.denominators.is_empty())
            && (job != Job::Det || n < 64 || a.count() >= n * n / 16)
    }

    /// Whether a look at the degree is cheap beside the job, which it is not on a sparse matrix.
    pub fn may_have_low_degree(&self) -> bool {
        let (Problem { job, a, .. }, n) = (self.problem, self.n());
        job == Job::Charpoly
            && n >= 96
            && group::groups(self.problem.bound()) >= 5.0
            && a.count() >= n * n / 10
    }

    /// An attempt that may take less than `rival` cycles, if the traces give reason to expect one.
    pub fn by_traces(&self, rival: impl FnOnce() -> f64) -> Result<Option<Prospect>, Error> {
        let (a, n) = (self.problem.a, self.n());
        let entries = traces::entries(a);
        let entry =
            |i| traces::place(a, i, i).map_or(IBig::ZERO, |at| entries.get(at).into_owned());
        if !self.may_have_short_traces()
            || !traces::is_short((0..n).map(entry), self.denominators, self.growth())
        {
            return Ok(None);
        }
        let (rival, costs) = (self.allowance(rival()), Costs::new(self));
        let least = Extent { degree: n, generators: 1, bits: n as f64 };
        // A trace that is short for lack of terms is no sign, and then a second look must be cheap.
        let is_hollow = || (0..n).filter(|&i| !entry(i).is_zero()).count() <= n / 16;
        if costs.guess(least.bits) + costs.proof(least) > 0.8 * rival
            || traces::cycles(self) > 0.05 * rival && is_hollow()
        {
            return Ok(None);
        }
        let bits = traces::eigenvalue_bits(self)?;
        Ok(bits.map(|bits| Prospect { rival, eigenvalue_bits: Some(bits) }))
    }

    /// An attempt on an integer matrix, if a minimal polynomial of low degree makes it the fastest.
    pub(super) fn by_degree(&self) -> Result<Option<Prospect>, Error> {
        let (Problem { context, a, .. }, n) = (self.problem, self.n());
        if !self.may_have_low_degree() {
            return Ok(None);
        }
        // The look takes one thread, and the lowest degrees have an engine of their own.
        let lowest = minimal_polynomial::worthwhile_degree(&self.problem) + 1;
        let degrees = lowest..(n / 4).min(1200 / context.threads.max(4));
        let Some((degree, generators)) = probe::chains(context.control, a, degrees)? else {
            return Ok(None);
        };
        // Block moments take no more invariant factors than a block has vectors.
        let rival = self.allowance(match generators > n.isqrt() {
            true => 0.7 * hessenberg::Hessenberg.cycles(&self.problem),
            false => self.rival(),
        });
        let (costs, each) = (Costs::new(self), self.growth() / 2.0);
        let extent = Extent { degree, generators, bits: degree as f64 * each };
        let pays = costs.guess(extent.bits) + costs.proof(extent) < 0.8 * rival;
        Ok(pays.then_some(Prospect { rival, eigenvalue_bits: Some(each) }))
    }

    /// Whether the job is a determinant that is proved 0 without a guess, which is far quicker.
    pub fn has_zero_det(&self) -> Result<bool, Error> {
        let problem = &self.problem;
        Ok(problem.job == Job::Det && !problem.is_forced() && dixon::proves_singular(problem)?)
    }

    /// Adds primes until a guess is proved, or until the rival looks faster.
    pub fn attempt(&self, prospect: Prospect) -> Result<Attempt, Error> {
        let mut evidence = Evidence::default();
        let charpoly = match self.guess_and_prove(prospect, &mut evidence) {
            Err(Error::Memory { .. }) if prospect.rival.is_finite() => None,
            charpoly => charpoly?,
        };
        Ok(Attempt { charpoly, residues: evidence.charpoly })
    }

    fn guess_and_prove(
        &self,
        Prospect { rival, eigenvalue_bits }: Prospect,
        evidence: &mut Evidence,
    ) -> Result<Option<Monic>, Error> {
        let (context, n, costs) = (self.problem.context, self.n(), Costs::new(self));
        let (a, bound) = (Reduction::new(self.problem.a, self.denominators), self.growth());
        let mut primes = group::primes(n, n as f64 * bound).iter().take_while(|&p| p < WIDE);
        // The cycles gone and to come, and the last guess that failed.
        let (mut spent, mut left) = (0.0, rival.min(costs.guess(n as f64 * bound)));
        let mut refuted = Vec::new();
        loop {
            let groups = (evidence.groups / 8).max(1).next_multiple_of(context.threads);
            let round: Vec<u64> = primes.by_ref().take(groups * LANES).collect();
            if round.is_empty() {
                return Ok(None);
            }
            let cycles = groups as f64 * costs.group();
            let share = (cycles / left).min(0.5);
            context.stage(share, |context| evidence.add(context, (n, &a), &round))?;
            spent += cycles;

            let guess = |context: Context| evidence.guess(context, !self.denominators.is_empty());
            let guess = context.stage(0.0, guess)?;
            let (degree, generators) = (evidence.degree.max(1), evidence.generators.len().max(1));
            let most = degree as f64 * bound;
            let bits = guess.bits.or(eigenvalue_bits.map(|bits| degree as f64 * bits));
            let extent = Extent { degree, generators, bits: bits.map_or(most, |b| b.min(most)) };
            let f = guess.coefficients;
            let needed = if degree == n { 0.0 } else { multiplicities::bound(n, &f) };
            let used = enough(needed, [], evidence.charpoly.iter(), |r| r.prime, 1)
                .map(|residues| residues.len())
                .filter(|_| guess.is_whole && f != refuted);
            let so_far = evidence.groups as f64 * costs.group();
            let more = (costs.guess(extent.bits) - so_far).max(costs.group());
            left = costs.proof(extent) + if used.is_some() { 0.0 } else { more };
            if spent + left > rival {
                return Ok(None);
            }
            let Some(used) = used else { continue };

            evidence.release();
            let prove = |context: Context| self.prove(context, &a, &f, evidence, extent, rival);
            if !context.stage(0.9, prove)? {
                (spent, refuted) = (spent + left, f);
            } else if degree < n {
                let residues = &evidence.charpoly[..used];
                return multiplicities::charpoly(context, n, &f, residues).map(Some);
            } else {
                let numerators = f[1..].iter().rev().cloned().map(Integer).collect();
                return Ok(Some(Monic { numerators, denominator: f[0].clone() }));
            }
        }
    }

    /// Whether f(A) = 0 is proved, in at most a few times the `rival`'s cycles.
    fn prove(
        &self,
        context: Context,
        a: &Reduction,
        f: &[IBig],
        Evidence { generators, .. }: &Evidence,
        extent: Extent,
        rival: f64,
    ) -> Result<bool, Error> {
        let costs = Costs::new(self);
        if costs.prefers_limbs(extent) && context.control.admit(costs.limbs_bytes(extent)).is_ok() {
            return in_limbs::annihilates(context, self.problem.a, f, generators);
        }
        let most = (2.0 * rival / costs.proof_group(extent)).ceil() as usize;
        horner::annihilates(context, (self, a), f, generators, most)
    }
}
