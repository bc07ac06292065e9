//! The matrix of a large graph as the list of its entries.

use super::{BIAS, Bits, each_sparse_edge, split};
use crate::io::budget::Budget;
use crate::io::fault::Result;
use crate::io::options::{GraphMatrix, Limit};
use crate::io::sink::Shape;

/// Appends the entries of a graph's matrix that are not 0, if it is to stay sparse.
pub(in crate::io) fn decode_listed(
    line: &[u8],
    kind: GraphMatrix,
    limit: Limit,
    budget: &mut Budget,
    entries: &mut Vec<i64>,
) -> Result<Option<Shape>> {
    let sign = match kind {
        _ if limit.sparse.is_none() => return Ok(None),
        GraphMatrix::Adjacency | GraphMatrix::Signless => 1,
        GraphMatrix::Laplacian => -1,
        GraphMatrix::Seidel | GraphMatrix::Distance => return Ok(None),
    };
    let (mark, n, body) = split(line, limit.listed())?;
    if !limit.keeps_sparse(n, 0) {
        return Ok(None);
    }
    let mut count = 0;
    each_arc(mark, n, body, &mut |_, _| count += 1);
    if !limit.keeps_sparse(n, count) {
        return Ok(None);
    }
    // An arc, its share of the diagonal, and the place and the entry that they become.
    budget.admit::<[i64; 8]>(count, count)?;
    let mut terms = Vec::new();
    each_arc(mark, n, body, &mut |i, j| {
        terms.push(((i as u32, j as u32), sign));
        if kind != GraphMatrix::Adjacency {
            terms.push(((i as u32, i as u32), 1));
        }
    });
    terms.sort_unstable();
    let mut places = Vec::new();
    for group in terms.chunk_by(|a, b| a.0 == b.0) {
        places.push(group[0].0);
        entries.push(group.iter().map(|term| term.1).sum());
    }
    Ok(Some(Shape::listed(n, places)))
}

/// Visits the row and the column of each 1 that the adjacency matrix is the sum of.
fn each_arc(mark: Option<u8>, n: usize, body: &[u8], visit: &mut dyn FnMut(usize, usize)) {
    let digits = (0u64..).zip(body).filter(|(_, digit)| **digit != BIAS);
    let ones = digits.flat_map(|(k, digit)| {
        (0..6).filter(move |bit| (digit - BIAS) >> (5 - bit) & 1 == 1).map(move |bit| 6 * k + bit)
    });
    let mut edge = |i, j| {
        visit(i, j);
        if i != j {
            visit(j, i);
        }
    };
    match (mark, n as u64) {
        // The bits that fill the last digit are no edges.
        (None, n) => ones.take_while(|&at| at < n * (n - 1) / 2).for_each(|at| {
            let j = (8 * at + 1).isqrt().div_ceil(2);
            edge((at - j * (j - 1) / 2) as usize, j as usize);
        }),
        (Some(b'&'), n) => ones
            .take_while(|&at| at < n * n)
            .for_each(|at| visit((at / n) as usize, (at % n) as usize)),
        _ => each_sparse_edge(Bits { digits: body.iter(), held: 0, count: 0 }, n, edge),
    }
}
