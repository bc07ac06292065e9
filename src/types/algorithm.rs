//! The names by which an algorithm is forced, and the jobs that each does.

use std::fmt;
use std::str::FromStr;

use super::{Error, Job};

/// The results that an algorithm gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Every,
    /// The polynomial, whose constant term serves as the determinant.
    Charpoly,
    CharpolyAndDet,
    Det,
    DetAndAdjugate,
}

macro_rules! algorithms {
    ($($(#[$attribute:meta])* $variant:ident = $name:literal: $scope:ident,)*) => {
        /// How a job is done. The choice changes the time and the radii of balls, never an exact result.
        ///
        /// One that cannot do a job fails with [`Error::NotApplicable`].
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $($(#[$attribute])* $variant,)*
        }

        impl Algorithm {
            /// Every algorithm, [`Algorithm::Auto`] first.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name that `--algorithm` and [`FromStr`] take.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub(crate) fn scope(self) -> Scope {
                match self {
                    $(Self::$variant => Scope::$scope,)*
                }
            }
        }
    };
}

algorithms! {
    /// The fastest that applies.
    #[default]
    Auto = "auto": Every,
    /// All results in about 2√n matrix products, dividing only by 1..=n.
    PreparataSarwate = "preparata-sarwate": Every,
    /// All results in n matrix products, dividing only by 1..=n.
    FaddeevLeverrier = "faddeev-leverrier": Every,
    /// All results in about n⁴/4 steps and no division, so over every ring.
    Berkowitz = "berkowitz": Every,
    /// All results by expansion by minors, without a division, for up to 16 rows.
    Cofactor = "cofactor": Every,
    /// The determinant or adjugate by fraction-free elimination, in n³ steps.
    Bareiss = "bareiss": DetAndAdjugate,
    /// The characteristic polynomial or determinant by reduction to companion blocks, in n³ steps.
    Danilevsky = "danilevsky": CharpolyAndDet,
    /// The characteristic polynomial or determinant of balls, by reflections to Hessenberg form.
    Householder = "householder": CharpolyAndDet,
    /// The determinant of balls, by eliminating a nearly diagonal equivalent of the matrix.
    PreconditionedLu = "preconditioned-lu": Det,
    /// The characteristic polynomial or determinant by reduction to Hessenberg form, in n³ steps.
    Hessenberg = "hessenberg": Charpoly,
    /// The determinant or adjugate by elimination, in n³ steps.
    Lu = "lu": DetAndAdjugate,
    /// The characteristic polynomial or determinant of a large integer matrix, from a block Krylov
    /// sequence that all primes share. Not for a matrix with many invariant factors.
    BlockMoments = "block-moments": Charpoly,
    /// The characteristic polynomial or determinant of a matrix of small integers, from one scalar
    /// Krylov sequence. Not for a matrix with several eigenvectors for one eigenvalue.
    Wiedemann = "wiedemann": Charpoly,
    /// The determinant of an integer matrix, mostly from the denominator of one linear system.
    Dixon = "dixon": Det,
    /// The characteristic polynomial or determinant of an integer matrix whose minimal polynomial
    /// has a low degree.
    MinimalPolynomial = "minimal-polynomial": Charpoly,
    /// The characteristic polynomial or determinant of an integer matrix, as the product of those
    /// of its strongly connected components.
    Components = "components": CharpolyAndDet,
    /// Few rows of very long integers, as polynomials in a power of two.
    Segments = "segments": Every,
    /// Small matrices with short results, modulo a power of two instead of primes.
    Wrapping = "wrapping": Every,
    /// The determinant or adjugate of a sparse integer matrix, by elimination in an order that keeps
    /// the factors sparse.
    SparseLu = "sparse-lu": DetAndAdjugate,
    /// All results over Z/m and its quotient rings, in n³ steps that are nearly all matrix products.
    Blocks = "blocks": Every,
    /// The characteristic polynomial or determinant of integers or fractions, guessed from as many
    /// primes as the minimal polynomial's length needs, and then proved.
    ShortAnswer = "short-answer": CharpolyAndDet,
    /// The characteristic polynomial or determinant of an integer matrix, from products with
    /// vectors alone. For sparse matrices, with eigenvalues of any multiplicity.
    Lanczos = "lanczos": Charpoly,
}

impl Algorithm {
    /// Why the algorithm does this job on no matrix, if that is so.
    pub(crate) fn refusal(self, job: Job) -> Option<&'static str> {
        match self.scope() {
            Scope::Every => None,
            Scope::Charpoly | Scope::CharpolyAndDet => {
                job.has_adjugate().then_some("gives no adjugate")
            }
            Scope::Det => (job != Job::Det).then_some("gives only the determinant"),
            Scope::DetAndAdjugate => {
                job.has_charpoly().then_some("gives no characteristic polynomial")
            }
        }
    }

    /// The error for a job that the algorithm cannot do, with the one to try instead.
    pub(crate) fn not_applicable(self, reason: &str, instead: Self) -> Error {
        let reason = format!("{reason}; try --algorithm {instead}");
        Error::NotApplicable { algorithm: self.name(), reason }
    }

    /// Whether the algorithm is Preparata-Sarwate, with any number of baby steps.
    pub(crate) fn is_recurrence(self) -> bool {
        matches!(self, Self::PreparataSarwate | Self::FaddeevLeverrier)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
            Error::Option(format!("no algorithm is called {name:?}; try {}", names.join(", ")))
        })
    }
}
