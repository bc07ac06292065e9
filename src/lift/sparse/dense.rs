//! Dense arithmetic modulo m for a matrix that is given a row at a time, so that its entries never
//! stand as elements of a ring.

use dashu_int::ops::UnsignedAbs;
use leverrier_kernels::blocks::View;

use crate::lift::finite::run;
use crate::modular::blocks::{self, Blocks, Modulo, Wanted};
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::types::{Error, Integer, Job, Rational, number_of};

pub(super) struct Dense(Modulo);

impl Dense {
    pub fn new(context: Context, m: &Integer) -> Self {
        Self(Modulo::new(context.kernels, (&m.0).unsigned_abs()))
    }

    pub fn cycles(&self, job: Job, n: usize) -> f64 {
        let products = match job {
            Job::Det => 0.4,
            Job::Charpoly => 1.5,
            Job::Adjugate | Job::Inverse => 1.0,
            Job::All => 2.5,
        };
        (n as f64).powi(2) * (products * n as f64 * self.0.cycles() + 20.0) + 1e4
    }

    /// The job's values in 0..m. `row` is given zeros, and writes the limbs of a row's residues.
    pub fn solve(
        &self,
        context: Context,
        job: Job,
        n: usize,
        row: &dyn Fn(usize, &mut [u64]),
    ) -> Result<Vec<Integer>, Error> {
        let (ring, limbs): (&dyn Blocks, _) = (&self.0, self.0.limbs());
        // A value becomes a fraction, and then an element.
        let each = integer(64.0 * limbs as f64) + 2.0 * size_of::<Rational>() as f64;
        let admit = |threads| {
            let results = job.values(n) as f64 * each;
            context.control.admit(results + blocks::peak_bytes(&self.0, 1.0, job, n, threads))
        };
        let context = if admit(context.threads).is_ok() { context } else { context.serial() };
        admit(context.threads)?;
        let (mut matrix, mut words) = (ring.zeros(n, n), vec![0; (n + 1) * limbs]);
        for i in 0..n {
            context.control.check()?;
            words.fill(0);
            row(i, &mut words[..n * limbs]);
            ring.write(matrix.view_mut().band_mut(i..i + 1), 0, &words[..n * limbs]);
        }
        let wanted = match job {
            Job::Charpoly => None,
            Job::Det => Some(Wanted::Det),
            Job::Adjugate | Job::Inverse | Job::All => Some(Wanted::Adjugate),
        };
        let (charpoly, cofactors) = run(context, ring, matrix, job, wanted)?;
        let mut values = Vec::with_capacity(job.values(n) + 1);
        let mut append = |a: View, values: &mut Vec<Integer>| {
            let words = &mut words[..a.columns() * limbs];
            for i in 0..a.rows() {
                ring.read(a.band(i..i + 1), 0, words);
                values.extend(words.chunks_exact(limbs).map(|x| Integer(number_of(x).into())));
            }
        };
        if let Some(charpoly) = &charpoly {
            append(charpoly.view(), &mut values);
            // The leading 1 is no value.
            values.truncate(n);
        }
        if let Some(found) = &cofactors {
            if job.has_det() && charpoly.is_none() {
                append(found.det.view(), &mut values);
            }
            found.matrix.iter().for_each(|adjugate| append(adjugate.view(), &mut values));
        }
        Ok(values)
    }
}
