//! What a job is, and what it returns.

use super::{Error, Integer, Matrix, Polynomial, Rational};

/// The results wanted of a matrix, for callers that choose at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Job {
    /// The characteristic polynomial.
    Charpoly,
    /// The determinant.
    Det,
    /// The adjugate.
    Adjugate,
    /// The determinant and the adjugate, whose quotient is the inverse; an error if there is none.
    Inverse,
    /// The characteristic polynomial, the determinant and the adjugate.
    All,
}

impl Job {
    /// Whether the job has the polynomial, the determinant and the adjugate.
    const fn results(self) -> [bool; 3] {
        match self {
            Self::Charpoly => [true, false, false],
            Self::Det => [false, true, false],
            Self::Adjugate => [false, false, true],
            Self::Inverse => [false, true, true],
            Self::All => [true, true, true],
        }
    }

    pub(crate) fn has_charpoly(self) -> bool {
        self.results()[0]
    }

    pub(crate) fn has_det(self) -> bool {
        self.results()[1]
    }

    pub(crate) fn has_adjugate(self) -> bool {
        self.results()[2]
    }

    /// The number of the job's *values*: those that it has of the coefficients c_0..c_(n-1), the
    /// determinant (unless c_0 gives it) and the adjugate row by row, in that order.
    pub(crate) fn values(self, n: usize) -> usize {
        let leading = if self.has_charpoly() { n } else { usize::from(self.has_det()) };
        leading + if self.has_adjugate() { n * n } else { 0 }
    }
}

/// All three results for a matrix A.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct All<T = Integer> {
    /// det(xI - A).
    pub charpoly: Polynomial<T>,
    /// det(A).
    pub det: T,
    /// The matrix with adj(A) A = det(A) I, for singular A too.
    pub adjugate: Matrix<T>,
}

/// The exact inverse of an integer matrix: `adjugate` divided by `det`, not in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inverse {
    /// The numerators.
    pub adjugate: Matrix<Integer>,
    /// The common denominator, which is not 0.
    pub det: Integer,
}

impl Inverse {
    /// The entries in lowest terms, which costs a gcd for each.
    ///
    /// ```
    /// let a = leverrier::Matrix::from_rows(vec![vec![2, 1], vec![6, 4]])?;
    /// assert_eq!(leverrier::inverse(&a)?.into_rationals()?.to_string(), "[2, -1/2; -3, 1]");
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    ///
    /// # Errors
    /// Only if `det` has been set to 0.
    pub fn into_rationals(self) -> Result<Matrix<Rational>, Error> {
        let (n, entries) = (self.adjugate.n(), self.adjugate.into_entries());
        let quotients = entries.into_iter().map(|a| Rational::new(a, self.det.clone()));
        Matrix::from_vec(n, quotients.collect::<Result<_, _>>()?)
    }
}

/// The results that a [`Job`] asks for, and how they were found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T = Integer> {
    /// The size of the matrix.
    pub n: usize,
    /// det(xI - A), if the job has it.
    pub charpoly: Option<Polynomial<T>>,
    /// det(A), if the job has it.
    pub det: Option<T>,
    /// adj(A), if the job has it.
    pub adjugate: Option<Matrix<T>>,
    /// How the job ran.
    pub stats: Stats,
}

impl Outcome {
    /// The results of a job from its [values](Job::values).
    pub(crate) fn from_values(
        job: Job,
        n: usize,
        mut values: Vec<Integer>,
        stats: Stats,
    ) -> Result<Self, Error> {
        let mut adjugate = None;
        if job.has_adjugate() {
            let leading = values.drain(..job.values(n) - n * n).collect();
            adjugate = Some(Matrix::from_vec(n, std::mem::replace(&mut values, leading))?);
        }
        let (charpoly, det) = if job.has_charpoly() {
            values.push(Integer::ONE);
            let det = || if n.is_multiple_of(2) { values[0].clone() } else { -&values[0] };
            let det = job.has_det().then(det);
            (Some(Polynomial::new(values)), det)
        } else {
            (None, values.pop())
        };
        if job == Job::Inverse && det == Some(Integer::ZERO) {
            return Err(Error::Singular);
        }
        Ok(Self { n, charpoly, det, adjugate, stats })
    }
}

impl<T> Outcome<T> {
    /// The job's [values](Job::values).
    pub(crate) fn into_values(self) -> Vec<T> {
        let mut values = match self.charpoly {
            Some(charpoly) => charpoly.into_coefficients().into_iter().take(self.n).collect(),
            None => Vec::from_iter(self.det),
        };
        values.extend(self.adjugate.into_iter().flat_map(Matrix::into_entries));
        values
    }

    /// The images of the results.
    pub(crate) fn map<U>(self, mut image: impl FnMut(T) -> U) -> Outcome<U> {
        let Self { n, charpoly, det, adjugate, stats } = self;
        let mut images = |values: Vec<T>| values.into_iter().map(&mut image).collect();
        let charpoly = charpoly.map(|c| Polynomial::new(images(c.into_coefficients())));
        let adjugate = adjugate.map(|a| Matrix::from_vec(n, images(a.into_entries())).expect("n²"));
        Outcome { n, charpoly, det: det.map(image), adjugate, stats }
    }

    /// The results of [`Job::All`].
    pub(crate) fn into_all(self) -> All<T> {
        let (Some(charpoly), Some(det), Some(adjugate)) = (self.charpoly, self.det, self.adjugate)
        else {
            unreachable!("the job has all three");
        };
        All { charpoly, det, adjugate }
    }
}

/// How a job ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The name of the engine that did the work.
    pub algorithm: &'static str,
    /// The instruction set of the kernels: `portable`, `avx2` or `avx512`.
    pub isa: &'static str,
    /// The number of primes that the matrix was solved modulo.
    pub primes: usize,
    /// The number of threads that could take part.
    pub threads: usize,
}
