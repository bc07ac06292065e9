//! The choices that a caller has, and their names.

use std::fmt;
use std::str::FromStr;

use super::fault::{Result, quote, unplaced};
use crate::Error;

/// An enum whose variants have a name, and perhaps other spellings.
macro_rules! named {
    ($(#[$meta:meta])* $Enum:ident, $what:literal {
        $($(#[$doc:meta])* $Variant:ident = $name:literal $(| $alias:literal)*,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $Enum {
            $($(#[$doc])* $Variant,)*
        }

        impl $Enum {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$Variant),*];

            /// The name that `FromStr` reads and `Display` prints.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$Variant => $name,)*
                }
            }
        }

        impl FromStr for $Enum {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                match name {
                    $($name $(| $alias)* => Ok(Self::$Variant),)*
                    _ => Err(Error::Option(format!(
                        "{} is no {}; choose from {}", quote(name), $what, [$($name),*].join(", ")
                    ))),
                }
            }
        }

        impl fmt::Display for $Enum {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

named! {
    /// A family of input formats.
    InputFormat, "input format" {
        /// Whichever the content shows.
        #[default]
        Auto = "auto",
        /// One row a line, with blanks, tabs, commas or semicolons between the entries.
        Table = "table" | "plain" | "csv" | "tsv" | "flint",
        /// The notations of JSON, Python, PARI, MATLAB, NTL, GAP, Mathematica, Sage and Maple.
        Brackets = "brackets" | "json" | "pari" | "gp" | "sage" | "mathematica" | "maple",
        /// Matrix Market.
        Mtx = "mtx",
        /// LinBox's sparse format.
        Sms = "sms",
        /// One graph a line, in graph6, sparse6 or digraph6.
        Graph6 = "graph6" | "sparse6" | "digraph6",
        /// NumPy's binary format.
        Npy = "npy",
    }
}

named! {
    /// A way to write results.
    OutputFormat, "output format" {
        /// For people and for PARI/GP: `x^2 - 5*x - 1`, `[3, -1; -7, 2]`.
        #[default]
        Pari = "pari" | "gp",
        /// For scripts: entries between single spaces, the constant term first, one row a line.
        Plain = "plain",
        /// One object a line, with entries as strings.
        Json = "json",
        /// `matrix(ZZ, [[3, -1], [-7, 2]])`.
        Sage = "sage",
        /// `{{3, -1}, {-7, 2}}`.
        Mathematica = "mathematica",
        /// Like `Plain`, with commas.
        Csv = "csv",
        /// A Matrix Market array.
        Mtx = "mtx",
    }
}

named! {
    /// The matrix that stands for a graph, with A its adjacency matrix and D the row sums of A.
    GraphMatrix, "graph matrix" {
        /// A, whose entry (i, j) counts the edges from i to j.
        #[default]
        Adjacency = "adjacency",
        /// D - A.
        Laplacian = "laplacian",
        /// D + A.
        Signless = "signless",
        /// J - I - 2A, for a graph without loops or multiple edges.
        Seidel = "seidel",
        /// The lengths of shortest paths, for a connected graph.
        Distance = "distance",
    }
}

named! {
    /// Which parts of a table are labels, not entries.
    Labels, "choice of labels" {
        /// Those that can only be labels.
        #[default]
        Auto = "auto",
        /// Neither: every cell is an entry.
        None = "none",
        /// The first row names the columns.
        Columns = "columns",
        /// The first column names the rows.
        Rows = "rows",
        /// The first row and the first column.
        Both = "both",
    }
}

named! {
    /// The decimal mark in a table. The other of point and comma may group thousands.
    DecimalMark, "decimal mark" {
        /// Whichever the entries show.
        #[default]
        Auto = "auto",
        /// `1,234.5`.
        Point = "point",
        /// `1.234,5`.
        Comma = "comma",
    }
}

/// The most rows that a dense matrix may have.
pub(super) const MAX_DIMENSION: usize = 20_000;

/// The most brackets that may be open inside an entry.
pub(super) const MAX_NESTING: usize = 200;

/// What the readers of all formats are told.
#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    pub format: InputFormat,
    pub graph_matrix: GraphMatrix,
    pub labels: Labels,
    pub decimal_mark: DecimalMark,
    pub limit: Limit,
}

/// A bound on the number of rows and of columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    pub dense: usize,
    /// `None` unless the caller takes sparse matrices.
    pub sparse: Option<usize>,
}

impl Limit {
    pub const DENSE: Self = Self { dense: MAX_DIMENSION, sparse: None };

    /// The bound for an input that lists its entries.
    pub fn listed(self) -> Self {
        Self { dense: self.sparse.unwrap_or(self.dense), ..self }
    }

    #[inline]
    pub fn check(self, size: u64) -> Result<usize> {
        if size <= self.dense as u64 {
            return Ok(size as usize);
        }
        Err(unplaced(format!("{size} rows or columns are past the limit of {}", self.dense)))
    }

    /// The size of a matrix that is declared to have these rows and columns.
    pub fn square(self, rows: u64, columns: u64) -> Result<usize> {
        let n = self.check(rows.max(columns))?;
        if rows == columns {
            return Ok(n);
        }
        Err(unplaced(format!("the matrix is not square: it is {rows} x {columns}")))
    }
}
