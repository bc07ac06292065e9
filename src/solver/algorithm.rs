//! The names by which an algorithm is forced.

use std::fmt;
use std::str::FromStr;

use crate::types::Error;

macro_rules! algorithms {
    ($($(#[$attribute:meta])* $variant:ident = $name:literal,)*) => {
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
        }
    };
}

algorithms! {
    /// The fastest that applies.
    #[default]
    Auto = "auto",
    /// All results in about 2√n matrix products, dividing only by 1..=n.
    PreparataSarwate = "preparata-sarwate",
    /// All results in n matrix products, dividing only by 1..=n.
    FaddeevLeverrier = "faddeev-leverrier",
    /// All results in about n⁴/4 steps and no division, so over every ring.
    Berkowitz = "berkowitz",
    /// All results by expansion by minors, without a division, for up to 16 rows.
    Cofactor = "cofactor",
    /// The determinant or adjugate by fraction-free elimination, in n³ steps.
    Bareiss = "bareiss",
    /// The characteristic polynomial or determinant by reduction to companion blocks, in n³ steps.
    Danilevsky = "danilevsky",
    /// The characteristic polynomial or determinant of balls, by reflections to Hessenberg form.
    Householder = "householder",
    /// The determinant of balls, by eliminating a nearly diagonal equivalent of the matrix.
    PreconditionedLu = "preconditioned-lu",
    /// The characteristic polynomial or determinant by reduction to Hessenberg form, in n³ steps.
    Hessenberg = "hessenberg",
    /// The determinant or adjugate by elimination, in n³ steps.
    Lu = "lu",
    /// The characteristic polynomial or determinant of a large integer matrix, from a block Krylov
    /// sequence that all primes share. Not for a matrix with many invariant factors.
    BlockMoments = "block-moments",
    /// The characteristic polynomial or determinant of a matrix of small integers, from one scalar
    /// Krylov sequence. Not for a matrix with several eigenvectors for one eigenvalue.
    Wiedemann = "wiedemann",
    /// The determinant of an integer matrix, mostly from the denominator of one linear system.
    Dixon = "dixon",
    /// The characteristic polynomial or determinant of an integer matrix whose minimal polynomial
    /// has a low degree.
    MinimalPolynomial = "minimal-polynomial",
    /// The characteristic polynomial or determinant of an integer matrix, as the product of those
    /// of its strongly connected components.
    Components = "components",
    /// Few rows of very long integers, as polynomials in a power of two.
    Segments = "segments",
    /// Small matrices with short results, modulo a power of two instead of primes.
    Wrapping = "wrapping",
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
