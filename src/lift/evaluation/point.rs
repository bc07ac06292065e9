//! A job on one matrix in each lane, with no lane left out.

use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Panels};

use crate::lift::Options;
use crate::modular::hessenberg::Hessenberg;
use crate::modular::lu::Lu;
use crate::modular::operator::Operator;
use crate::multimodular::recurrence::Recurrence;
use crate::runtime::Context;
use crate::types::{Error, Job};

/// The space for a job on matrices of one size.
pub(super) struct PointSolver {
    n: usize,
    job: Job,
    hessenberg: Option<Hessenberg>,
    lu: Option<Lu>,
    forced: Option<Recurrence>,
}

impl PointSolver {
    pub fn new(n: usize, job: Job, options: Options) -> Self {
        let mut solver = Self { n, job, hessenberg: None, lu: None, forced: None };
        if options.algorithm.is_recurrence() {
            solver.forced = Some(Recurrence::new(n, job, options.baby_steps));
        } else {
            solver.hessenberg = job.has_charpoly().then(|| Hessenberg::new(n));
            solver.lu = match job {
                Job::Charpoly => None,
                Job::Det => Some(Lu::for_det(n)),
                _ => Some(Lu::new(n)),
            };
        }
        solver
    }

    /// The job's values, reduced, in the order of `Residues`. The entries go row by row.
    pub fn solve(
        &mut self,
        context: Context,
        moduli: &Moduli,
        entries: &[Lanes],
    ) -> Result<Vec<Lanes>, Error> {
        let (solved, mut values) = match self.forced {
            Some(_) => (0, vec![Lanes::ZERO; self.job.values(self.n)]),
            None => self.eliminate(context, moduli, entries)?,
        };
        for lane in (0..LANES).filter(|lane| solved >> lane & 1 == 0) {
            let entries = entries.iter().map(|x| x.0[lane]);
            let alone = self.alone(context, moduli.primes()[lane], entries)?;
            values.iter_mut().zip(alone).for_each(|(to, x)| to.0[lane] = x);
        }
        if solved != u8::MAX {
            moduli.reduce(&mut values);
        }
        Ok(values)
    }

    fn alone(
        &mut self,
        context: Context,
        prime: u64,
        entries: impl Iterator<Item = f64>,
    ) -> Result<Vec<f64>, Error> {
        let Some(engine) = &self.forced else {
            // Equal lanes agree on every pivot.
            let moduli = Moduli::new(context.kernels, [prime; LANES]);
            let entries: Vec<_> = entries.map(Lanes::splat).collect();
            let (_, values) = self.eliminate(context, &moduli, &entries)?;
            return Ok(values.iter().map(|x| x.0[0]).collect());
        };
        let values = engine.of_words(context, entries.map(|x| x as i64).collect(), prime)?;
        Ok(values.into_iter().map(|x| x as f64).collect())
    }

    /// The lanes that found their pivots, and the values.
    fn eliminate(
        &mut self,
        Context { control, .. }: Context,
        moduli: &Moduli,
        entries: &[Lanes],
    ) -> Result<(u8, Vec<Lanes>), Error> {
        let Self { n, job, .. } = *self;
        let (mut solved, mut values) = (u8::MAX, vec![Lanes::ZERO; job.values(n)]);
        if let Some(hessenberg) = &mut self.hessenberg {
            let a = Operator::Lanes(Panels::from_fn(n, n, |i, j| entries[i * n + j].into()));
            let (alive, coefficients) = hessenberg.charpoly(moduli, control, a)?;
            values[..n].copy_from_slice(coefficients);
            solved &= alive;
        }
        if let Some(lu) = &mut self.lu {
            // Elimination goes by columns. On the transpose it reads and writes rows.
            let transposed = |i: usize, j: usize| entries[j * n + i];
            let det = if job.has_adjugate() {
                let adjugate = &mut values[job.values(n) - n * n..];
                lu.adjugate(moduli, control, transposed, |i, j, x| adjugate[i * n + j] = *x)?
            } else {
                lu.factor(moduli, control, transposed)?
            };
            if job.has_det() && !job.has_charpoly() {
                values[0] = det;
            }
            solved &= lu.alive;
        }
        Ok((solved, values))
    }
}
