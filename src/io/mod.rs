//! Matrices from files as other systems write them, and results in forms that they read.
//!
//! A [`Reader`] finds the format from the content and yields one matrix after another. A
//! [`Report`] writes the results for one matrix. The formats are described in `docs/formats.md`.
//!
//! ```
//! use leverrier::io::{Numbers, OutputFormat, Reader, Report};
//!
//! for item in Reader::new("M = [2, 1; 7, 3];".as_bytes()) {
//!     let Numbers::Words(a) = item?.matrix else { unreachable!() };
//!     let mut text = Vec::new();
//!     Report::new(a.n()).adjugate(a.entries()).write(OutputFormat::Mathematica, &mut text)?;
//!     assert_eq!(text, b"{{2, 1}, {7, 3}}\n");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod brackets;
mod budget;
mod coordinate;
mod detect;
mod dialect;
mod fault;
mod graphs;
mod grid;
mod npy;
mod options;
mod own_ring;
mod power;
mod reader;
mod report;
mod sink;
mod stored;
mod table;
mod text;

pub use options::{DecimalMark, GraphMatrix, InputFormat, Labels, OutputFormat};
pub use own_ring::Entries;
pub use reader::{Item, Reader};
pub use report::Report;
pub use sink::Numbers;
pub use stored::Stored;
