//! Jobs on a [`SparseMatrix`], over Z and over a ring.

use super::Solver;
use crate::algorithms::{Element, run};
use crate::engines::Problem;
use crate::lift::finite::{Finite, foreign_entry};
use crate::lift::sparse::{modular, rational};
use crate::multimodular::{Input, Sparse};
use crate::ring::Ring;
use crate::ring::description::{Base, Description, Neutral};
use crate::runtime::Context;
use crate::runtime::memory::fraction_heap;
use crate::types::{
    Algorithm, Entry, Error, Integer, Job, MatrixRef, Outcome, Rational, SparseMatrix,
};
use crate::verify;

/// Up to so many rows, a job over a ring is quickest on all entries.
const FEW_ROWS: usize = 16;
/// Past so many, a dense matrix over a ring is searched for zeros.
const MANY_ROWS: usize = 64;
/// About the time to see whether an element is 0.
const EXPORT_CYCLES: f64 = 60.0;

/// The job's copy of the matrix.
pub(crate) fn input<T: Entry>(a: &SparseMatrix<T>) -> Input {
    let mut triplets = a.triplets().map(|(i, j, x)| (i, j, x.as_integer().into_owned().0));
    Input::from_sparse(Sparse::from_sorted(a.n(), &mut triplets))
}

impl Solver {
    #[inline(never)]
    pub(super) fn solve_sparse<T: Entry>(
        &self,
        job: Job,
        a: &SparseMatrix<T>,
    ) -> Result<Outcome, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        self.solve_input(job, &input(a))
    }

    /// Over Z, Q and Z/m the matrix stays sparse. Any other job gets all its entries, if they fit.
    pub(super) fn solve_sparse_over<E: Element>(
        &self,
        ring: &dyn Ring<Element = E>,
        job: Job,
        a: &SparseMatrix<E>,
    ) -> Result<Outcome<E>, Error> {
        let Some(base) = ring.describe().and_then(|ring| self.sparse_base(ring, a.n())) else {
            // The job on them will count three copies.
            let bytes = 3.0 * size_of::<E>().max(size_of::<Neutral>()) as f64;
            self.enter(false, |context| context.control.admit(bytes * (a.n() as f64).powi(2)))?;
            if ring.describe().is_some() {
                a.triplets().try_for_each(|entry| export(ring, entry).map(drop))?;
            }
            let dense = a.to_dense(ring.zero(), |sum, x| ring.add_assign(sum, x));
            return self.solve_over(ring, job, (&dense).into());
        };
        let _mode = leverrier_kernels::DefaultMode::enter();
        let numbers = a.triplets().map(|entry| match export(ring, entry)? {
            Neutral::Number(x) => Ok(x),
            _ => unreachable!("a base holds numbers"),
        });
        let numbers = a.with_entries(numbers.collect::<Result<_, Error>>()?);
        Ok(self.solve_numbers(&base, job, &numbers)?.map(|x| ring.import(Neutral::Number(x))))
    }

    /// The list of a dense matrix's entries, if the job gains by it. Over Z the engines see to that.
    pub(super) fn mostly_zeros<E: Element>(
        &self,
        ring: &dyn Ring<Element = E>,
        job: Job,
        a: MatrixRef<E>,
    ) -> Option<SparseMatrix<E>> {
        let n = Some(a.n()).filter(|&n| n > MANY_ROWS && !job.has_adjugate())?;
        let description = ring.describe().filter(|_| self.algorithm == Algorithm::Auto)?;
        if Finite::of(&description).is_some_and(|ring| n as f64 * ring.cycles() < EXPORT_CYCLES) {
            return None;
        }
        self.sparse_base(description, n).filter(|base| *base != Base::Integers)?;
        let (mut places, mut entries) = (Vec::new(), Vec::new());
        for i in 0..n {
            for j in 0..n {
                if !matches!(ring.export(&a[(i, j)])?, Neutral::Number(x) if x.is_zero()) {
                    places.push((i as u32, j as u32));
                    entries.push(a[(i, j)].clone());
                }
            }
            // A few full rows are allowed, and a dense matrix shows itself right after them.
            if entries.len() > 4 * n + i * n / 16 {
                return None;
            }
        }
        Some(SparseMatrix::from_sorted(n, places, entries))
    }

    /// The ring, if a job over it can leave its matrix sparse.
    fn sparse_base(&self, ring: Description, n: usize) -> Option<Base> {
        let Description::Exact { base, variables } = ring else { return None };
        let suits = match &base {
            // A forced algorithm must not divide in Z by what the ring itself cannot divide by.
            // Modulo 1, no polynomial is monic and a determinant of 0 has an inverse.
            Base::Modulo(m) => self.algorithm == Algorithm::Auto && *m != Integer::ONE,
            _ => !matches!(self.algorithm, Algorithm::Householder | Algorithm::PreconditionedLu),
        };
        (suits && variables.is_empty() && !self.direct && n > FEW_ROWS).then_some(base)
    }

    fn solve_numbers(
        &self,
        base: &Base,
        job: Job,
        a: &SparseMatrix<Rational>,
    ) -> Result<Outcome<Rational>, Error> {
        run::check(self.algorithm, job, a.n(), false)?;
        let (options, entry) = (self.options(), 8.0 + size_of::<Rational>() as f64);
        // The caller has the matrix too.
        let held = 2.0 * a.triplets().map(|(_, _, x)| entry + fraction_heap(x)).sum::<f64>();
        self.enter(a.n().saturating_mul(a.triplets().len()) > 4000, |context| {
            let control = context.control.holding(held);
            let context = context.with(&control);
            let Base::Modulo(m) = base else {
                let solve = |context: Context| rational::solve(context, options, job, a);
                return match self.verify {
                    true => verify::sparse_over(context, None, a, solve),
                    false => solve(context),
                };
            };
            let lifted = modular::lifted(m, a);
            let solve = |context: Context| modular::solve(context, options, job, m, &lifted);
            if !self.verify {
                return solve(context);
            }
            if let Some(prime) = verify::testing_prime(m, job, a.n()) {
                return verify::sparse_over(context, Some(prime), a, solve);
            }
            let over_z = |context: Context| Problem::new(context, options, job, &lifted).outcome();
            Ok(self.verified(context, job, &lifted, over_z)?.map(|x| modular::reduced(x, m).into()))
        })
    }
}

fn export<E: Element>(
    ring: &dyn Ring<Element = E>,
    (i, j, x): (usize, usize, &E),
) -> Result<Neutral, Error> {
    ring.export(x).ok_or_else(|| foreign_entry(ring.name(), i, j))
}
