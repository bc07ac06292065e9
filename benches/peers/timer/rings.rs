//! Times leverrier over a ring for `harness/sides/rings.py`, on one thread.
//!
//! The first line of input is `JOB RING ENTRY...`, where the job is `charpoly` or `det`, and the
//! reply is `ENGINE ISA RESULT...`. Each further line is a number of calls, and the reply is the
//! seconds that they take.

use std::hint::black_box;
use std::io;
use std::time::Instant;

use leverrier::ring::AnyRing;
use leverrier::{Job, Matrix, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut lines = io::stdin().lines();
    let request = lines.next().ok_or("no request")??;
    let words: Vec<&str> = request.split(' ').collect();
    let (job, ring, entries) = match words[..] {
        ["charpoly", ring, ref entries @ ..] => (Job::Charpoly, ring, entries),
        ["det", ring, ref entries @ ..] => (Job::Det, ring, entries),
        _ => return Err("a request is a job, a ring and the entries".into()),
    };
    let ring: AnyRing = ring.parse()?;
    let entries = entries.iter().map(|text| ring.parse(text)).collect::<Result<Vec<_>, _>>()?;
    let a = Matrix::from_vec(entries.len().isqrt(), entries)?;
    let solver = Solver::new().threads(1);
    let solve = || solver.over(&ring).solve(job, black_box(&a));

    let outcome = solve()?;
    print!("{} {}", outcome.stats.algorithm, outcome.stats.isa);
    for x in outcome.charpoly.iter().flat_map(|p| p.coefficients()).chain(&outcome.det) {
        print!(" {}", ring.format(x)?);
    }
    println!();
    for line in lines {
        let (calls, start) = (line?.parse()?, Instant::now());
        for _ in 0usize..calls {
            black_box(solve()?);
        }
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
