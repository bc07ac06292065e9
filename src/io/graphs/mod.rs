//! nauty's graph6, sparse6 and digraph6, and the matrices of a graph.

mod listed;

pub(super) use listed::decode_listed;

use super::budget::Budget;
use super::fault::{Result, unplaced};
use super::options::{GraphMatrix, Limit};

pub(super) const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

/// A character holds six bits, added to this.
const BIAS: u8 = 63;

impl GraphMatrix {
    /// Appends this matrix of the graph on a line of graph6, sparse6 or digraph6, row by row, and
    /// returns its size. Except for distances, nothing is allocated if the vector has room.
    ///
    /// ```
    /// use leverrier::io::GraphMatrix;
    /// let mut entries = Vec::new();
    /// assert_eq!(GraphMatrix::Laplacian.decode(b"A_\n", &mut entries)?, 2);
    /// assert_eq!(entries, [1, -1, -1, 1]);
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`](crate::Error::Parse), without a line, if the line is no graph or the graph
    /// has no such matrix. The vector is then as it was.
    pub fn decode(self, line: &[u8], entries: &mut Vec<i64>) -> Result<usize> {
        let before = entries.len();
        decode(line, self, Limit::DENSE, &mut Budget::default(), entries)
            .inspect_err(|_| entries.truncate(before))
    }
}

#[inline]
pub(super) fn is_digit(byte: u8) -> bool {
    (BIAS..BIAS + 64).contains(&byte)
}

/// Whether a line of digits is as long as its first ones say.
pub(super) fn has_graph6_length(line: &[u8]) -> bool {
    let fits =
        |n: u64, length| (u128::from(n) * u128::from(n.max(1) - 1) / 2).div_ceil(6) == length;
    split_order(line).is_ok_and(|(n, body)| fits(n, body.len() as u128))
}

/// The number of vertices, and the digits after it.
#[inline]
fn split_order(digits: &[u8]) -> Result<(u64, &[u8])> {
    let (rest, length) = match digits {
        [b'~', b'~', rest @ ..] => (rest, 6),
        [b'~', rest @ ..] => (rest, 3),
        _ => (digits, 1),
    };
    let cut = || unplaced("the graph ends before its number of vertices");
    let (order, body) = rest.split_at_checked(length).ok_or_else(cut)?;
    Ok((order.iter().fold(0, |n, digit| n << 6 | u64::from(digit - BIAS)), body))
}

/// The bits of some digits, the highest first.
struct Bits<'a> {
    digits: std::slice::Iter<'a, u8>,
    held: u64,
    count: u32,
}

impl Bits<'_> {
    #[inline]
    fn take(&mut self, width: u32) -> Option<usize> {
        while self.count < width {
            self.held = self.held << 6 | u64::from(self.digits.next()? - BIAS);
            self.count += 6;
        }
        self.count -= width;
        Some((self.held >> self.count & ((1 << width) - 1)) as usize)
    }

    #[inline]
    fn bit(&mut self) -> i64 {
        self.take(1).unwrap_or(0) as i64
    }
}

/// The mark of a graph's format, its number of vertices, and the digits that give its edges.
#[inline(always)]
fn split(line: &[u8], limit: Limit) -> Result<(Option<u8>, usize, &[u8])> {
    let line = line.trim_ascii();
    let line = HEADERS.iter().find_map(|name| line.strip_prefix(name.as_bytes())).unwrap_or(line);
    let (mark, digits) = match line {
        [b';', ..] => {
            return Err(unplaced("incremental sparse6 is not read; use nauty's copyg -s"));
        }
        [mark @ (b':' | b'&'), digits @ ..] => (Some(*mark), digits),
        _ => (None, line),
    };
    if let Some(byte) = digits.iter().find(|&&byte| !is_digit(byte)) {
        return Err(unplaced(format!("\"{}\" cannot be part of a graph", byte.escape_ascii())));
    }
    let (order, body) = split_order(digits)?;
    let n = limit.check(order)?;
    let needed = match mark {
        None => (order * order.saturating_sub(1) / 2).div_ceil(6),
        Some(b'&') => (order * order).div_ceil(6),
        Some(_) => body.len() as u64,
    };
    if body.len() as u64 != needed {
        let (length, needed) = (line.len(), (line.len() - body.len()) as u64 + needed);
        let cause = format!("a graph on {n} vertices takes {needed} characters, not {length}");
        return Err(unplaced(cause));
    }
    Ok((mark, n, body))
}

/// Appends all entries of a graph's matrix, and returns its size.
pub(super) fn decode(
    line: &[u8],
    kind: GraphMatrix,
    limit: Limit,
    budget: &mut Budget,
    entries: &mut Vec<i64>,
) -> Result<usize> {
    let (mark, n, body) = split(line, limit)?;
    let start = entries.len();
    budget.reserve(entries, n * n)?;
    entries.resize(start + n * n, 0);
    let a = &mut entries[start..];
    let mut bits = Bits { digits: body.iter(), held: 0, count: 0 };
    match mark {
        None => match n {
            8 => add_short_triangle::<8>(body, a),
            9 => add_short_triangle::<9>(body, a),
            10 => add_short_triangle::<10>(body, a),
            11 => add_short_triangle::<11>(body, a),
            _ => add_upper_triangle(n, a, || bits.bit()),
        },
        Some(b'&') => a.fill_with(|| bits.bit()),
        Some(_) => each_sparse_edge(bits, n, |v, x| {
            a[v * n + x] += 1;
            a[x * n + v] += i64::from(x != v);
        }),
    }
    if n > 0 {
        convert(kind, n, a)?;
    }
    Ok(n)
}

/// graph6 is the upper triangle, column by column.
#[inline(always)]
fn add_upper_triangle(n: usize, a: &mut [i64], mut bit: impl FnMut() -> i64) {
    for j in 1..n {
        for i in 0..j {
            let edge = bit();
            (a[i * n + j], a[j * n + i]) = (edge, edge);
        }
    }
}

/// The sizes that come by the million have their edges in one word, and no loop is left.
fn add_short_triangle<const N: usize>(digits: &[u8], a: &mut [i64]) {
    let digits = &digits[..(N * (N - 1) / 2).div_ceil(6)];
    let edges = digits.iter().fold(0, |edges, digit| edges << 6 | i64::from(digit - BIAS));
    let mut left = 6 * digits.len();
    add_upper_triangle(N, &mut a[..N * N], || {
        left -= 1;
        edges >> left & 1
    });
}

/// sparse6 is a list of pairs: a bit that steps to the next vertex v, and a vertex that is either
/// a neighbour of v or, if greater, the new v.
fn each_sparse_edge(mut bits: Bits, n: usize, mut edge: impl FnMut(usize, usize)) {
    let width = n.next_power_of_two().trailing_zeros();
    let mut v = 0;
    while let (Some(step), Some(x)) = (bits.take(1), bits.take(width)) {
        v += step;
        if x > v {
            v = x;
        } else if v < n {
            edge(v, x);
        }
    }
}

/// Turns an adjacency matrix into the kind wanted.
fn convert(kind: GraphMatrix, n: usize, a: &mut [i64]) -> Result<()> {
    match kind {
        GraphMatrix::Adjacency => {}
        GraphMatrix::Laplacian | GraphMatrix::Signless => {
            for (i, row) in a.chunks_exact_mut(n).enumerate() {
                let degree: i64 = row.iter().sum();
                if kind == GraphMatrix::Laplacian {
                    row.iter_mut().for_each(|entry| *entry = -*entry);
                }
                row[i] += degree;
            }
        }
        GraphMatrix::Seidel => {
            if a.iter().any(|&edges| edges > 1) || a.iter().step_by(n + 1).any(|&loops| loops > 0) {
                return Err(unplaced("a graph with loops or multiple edges has no Seidel matrix"));
            }
            a.iter_mut().for_each(|entry| *entry = 1 - 2 * *entry);
            a.iter_mut().step_by(n + 1).for_each(|entry| *entry = 0);
        }
        GraphMatrix::Distance => distances(n, a)?,
    }
    Ok(())
}

/// A breadth-first search from each vertex. Edges are the entries 1 before and after.
fn distances(n: usize, a: &mut [i64]) -> Result<()> {
    a.iter_mut().for_each(|entry| *entry = (*entry).min(1));
    let (mut queue, mut unseen) = (Vec::with_capacity(n), Vec::with_capacity(n));
    for from in 0..n {
        queue.clear();
        queue.push(from);
        unseen.extend((0..n).filter(|&v| v != from));
        a[from * n + from] = 0;
        let mut next = 0;
        while let Some(&stranded) = unseen.first() {
            let &u = queue.get(next).ok_or_else(|| {
                unplaced(format!(
                    "the graph is not connected, so it has no distance matrix: \
                     no path leads from vertex {from} to {stranded}"
                ))
            })?;
            next += 1;
            unseen.retain(|&v| {
                let reached = a[u * n + v] == 1;
                if reached {
                    a[from * n + v] = a[from * n + u] + 1;
                    queue.push(v);
                }
                !reached
            });
        }
    }
    Ok(())
}
