//! Counts the spanning trees of each graph in a list from nauty. Petersen's graph has 2000:
//!
//! ```console
//! $ echo 'IheA@GUAo' | cargo run --release --example spanning_trees
//! 2000
//! ```

use std::error::Error;
use std::io::{self, BufWriter, Write};

use leverrier::io::{GraphMatrix, Numbers, Reader};
use leverrier::{Job, MatrixRef, Solver};

/// The graphs of one call.
const BATCH: usize = 1 << 10;

fn main() -> Result<(), Box<dyn Error>> {
    let mut graphs =
        Reader::new(io::stdin().lock()).graph_matrix(GraphMatrix::Laplacian).peekable();
    let mut out = BufWriter::new(io::stdout().lock());
    while graphs.peek().is_some() {
        let batch = graphs.by_ref().take(BATCH).collect::<Result<Vec<_>, _>>()?;
        // By Kirchhoff's theorem, the count is the minor of the Laplacian without its last vertex.
        let minors = batch.iter().map(|graph| match &graph.matrix {
            Numbers::Words(a) => MatrixRef::strided(a.n().saturating_sub(1), a.entries(), a.n(), 1),
            _ => unreachable!("the entries of a Laplacian are machine integers"),
        });
        for outcome in Solver::new().solve_each(Job::Det, minors.collect::<Result<Vec<_>, _>>()?) {
            writeln!(out, "{}", outcome?.det.expect("the job has it"))?;
        }
    }
    Ok(out.flush()?)
}
