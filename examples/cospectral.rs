//! Counts the graphs that share their spectrum with another, in a list from nauty.
//!
//! ```console
//! $ nauty-geng -q 8 | cargo run --release --example cospectral
//! 12346 graphs have 11453 spectra; 1722 have a cospectral mate
//! ```

use std::collections::HashMap;
use std::error::Error;
use std::io;

use leverrier::io::GraphMatrix;
use leverrier::{Job, Solver};

/// The graphs of one call.
const BATCH: usize = 1 << 14;

fn main() -> Result<(), Box<dyn Error>> {
    let mut lines = io::stdin().lines().peekable();
    let (mut spectra, mut order) = (HashMap::<Vec<i64>, usize>::new(), None);
    while lines.peek().is_some() {
        let (mut entries, mut count, mut n) = (Vec::new(), 0, 0);
        for line in lines.by_ref().take(BATCH) {
            n = GraphMatrix::Adjacency.decode(line?.as_bytes(), &mut entries)?;
            if *order.get_or_insert(n) != n {
                return Err("the graphs must all have the same number of vertices".into());
            }
            count += 1;
        }
        let (mut polynomials, mut overflowed) = (vec![0; count * (n + 1)], vec![false; count]);
        let solver = Solver::new();
        if solver.solve_into(Job::Charpoly, n, &entries, &mut polynomials, &mut overflowed)? > 0 {
            return Err("a coefficient is past 64 bits; use Solver::solve_each".into());
        }
        for polynomial in polynomials.chunks(n + 1) {
            *spectra.entry(polynomial.to_vec()).or_default() += 1;
        }
    }
    let graphs: usize = spectra.values().sum();
    let mated: usize = spectra.values().filter(|&&count| count > 1).sum();
    println!("{graphs} graphs have {} spectra; {mated} have a cospectral mate", spectra.len());
    Ok(())
}
