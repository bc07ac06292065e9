//! The sparse factorisation, a row at a time in a fill-reducing order, with a dense tail.

use super::dense::Lower;
use super::{allowance, flushed, scaled, take_pivot, tighten};
use crate::modular::sparse_lu::order::Order;
use crate::modular::sparse_lu::{Lists, NONE, Pattern, inverse};
use crate::multimodular::bound::{Bounds, Product};
use crate::multimodular::{Integers, Sparse};
use crate::runtime::Context;
use crate::types::Error;

/// The rows of G: each entry is the sum of the values that are given for its column.
enum Rows<'a> {
    Symmetric(Pattern<'a>, &'a [i64]),
    /// B B', from the rows and the columns of B.
    Gram([Lists<(u32, f64)>; 2]),
}

impl Rows<'_> {
    /// Gives the values of row i, and returns the most that an entry has.
    #[inline]
    fn visit(&self, i: usize, mut put: impl FnMut(usize, f64)) -> usize {
        match self {
            Self::Symmetric(a, words) => {
                a.span(i).for_each(|k| put(a.columns[k] as usize, words[k] as f64));
                1
            }
            Self::Gram([rows, columns]) => {
                for &(j, x) in rows.get(i) {
                    columns.get(j as usize).iter().for_each(|&(k, y)| put(k as usize, x * y));
                }
                rows.get(i).len()
            }
        }
    }
}

/// Lowers the bounds on a symmetric matrix if it is positive semidefinite and that can be shown
/// within the `budget` of cycles. Returns whether it is.
pub(crate) fn tighten_definite(
    context: Context,
    a: &Sparse,
    order: &Order,
    budget: f64,
    bounds: &mut Bounds,
) -> Result<bool, Error> {
    let (Integers::Words(words), pattern) = (&a.entries, a.pattern()) else { return Ok(false) };
    let margin = |i: usize| {
        let term = |k: usize| match i128::from(words[k]) {
            x if a.columns[k] as usize == i => x,
            x => -x.abs(),
        };
        pattern.span(i).map(term).sum::<i128>()
    };
    let rows = Rows::Symmetric(pattern, words);
    // With its diagonal lowered instead, L L' is below A, which is then definite.
    let lowered = |context: Context| factor(context, &rows, order, budget / 2.0, -1.0);
    if !(0..a.n).all(|i| margin(i) >= 0) && context.stage(0.5, lowered)?.is_none() {
        return Ok(false);
    }
    let log_det = context.stage(0.9, |context| factor(context, &rows, order, budget, 1.0))?;
    Ok(log_det.map(|log_det| tighten(bounds, log_det, true)).is_some())
}

/// Lowers the bounds through A A' or A' A, if that fits the memory and the `budget` of cycles.
/// Returns whether it does.
pub(crate) fn tighten_sparse(
    context: Context,
    a: &Sparse,
    budget: f64,
    bounds: &mut Bounds,
) -> Result<bool, Error> {
    let (n, pattern, mut counts) = (a.n, a.pattern(), vec![0; a.n]);
    a.columns.iter().for_each(|&j| counts[j as usize] += 1);
    let of_rows: f64 = counts.iter().map(|&count| f64::from(count).powi(2)).sum();
    let of_columns: f64 = (0..n).map(|i| (pattern.row(i).len() as f64).powi(2)).sum();
    let products = of_rows.min(of_columns);
    let edges = products.min((n as f64).powi(2));
    let bytes = 24.0 * edges + 64.0 * a.columns.len() as f64 + 200.0 * n as f64;
    if 10.0 * products + 150.0 * edges + 1e3 * n as f64 > budget
        || context.control.admit(bytes).is_err()
    {
        return Ok(false);
    }
    let lines = match of_rows <= of_columns {
        true => Lists::grouped(n, pattern.entries().map(|(i, j, k)| (i, (j as u32, k)))),
        false => pattern.transposed(),
    };
    let (mut floats, mut shifts) = (vec![0.0; a.columns.len()], 0);
    for i in 0..n {
        shifts +=
            scaled(&a.entries, lines.get(i).iter().map(|entry| entry.1), |k, x| floats[k] = x);
    }
    let items = lines.items.into_iter().map(|(j, k)| (j, floats[k])).collect();
    let lines = Lists { starts: lines.starts, items };
    let across =
        (0..n).flat_map(|i| lines.get(i).iter().map(move |&(j, x)| (j as usize, (i as u32, x))));
    let across = Lists::grouped(n, across);
    let rows = Rows::Gram([lines, across]);
    let (mut graph, mut marks, mut row) = (Lists::new(), vec![usize::MAX; n], Vec::new());
    for i in 0..n {
        context.control.check()?;
        marks[i] = i;
        rows.visit(i, |j, _| {
            row.extend((std::mem::replace(&mut marks[j], i) != i).then_some(j as u32))
        });
        row.sort_unstable();
        graph.push(row.drain(..));
    }
    let order = Order::minimum_degree(graph.pattern());
    drop((graph, marks, floats));
    let control = context.control.holding(32.0 * a.columns.len() as f64);
    let log_det = factor(context.with(&control), &rows, &order, budget, 1.0)?;
    Ok(log_det.map(|log_det| tighten(bounds, log_det + shifts as f64, false)).is_some())
}

/// How many columns are best left sparse, and the time of those and of the others.
fn split(order: &Order) -> (usize, [f64; 2]) {
    let (n, mut sparse) = (order.counts.len(), 0.0);
    let dense = |m: usize| (m as f64).powi(2) * (m as f64 / 36.0 + 15.0);
    let mut best = (0, [0.0, dense(n)]);
    for (k, &count) in order.counts.iter().enumerate() {
        sparse += f64::from(count) * (0.8 * f64::from(count) + 25.0);
        if sparse + dense(n - k - 1) < best.1[0] + best.1[1] {
            best = (k + 1, [sparse, dense(n - k - 1)]);
        }
    }
    best
}

/// log2 det(L), with the diagonal moved by its allowance in the direction of `sign`. `None` if a
/// pivot is not positive, or it would exceed the `budget` of cycles or the memory.
fn factor(
    context: Context,
    rows: &Rows,
    order: &Order,
    budget: f64,
    sign: f64,
) -> Result<Option<f64>, Error> {
    let (n, (sparse, cycles)) = (order.vertices.len(), split(order));
    let mut starts = vec![0];
    order.counts[..sparse]
        .iter()
        .for_each(|&count| starts.push(starts[starts.len() - 1] + count as usize - 1));
    let bytes = 12.0 * starts[sparse] as f64 + 64.0 * n as f64 + Lower::bytes(n - sparse);
    if cycles[0] + cycles[1] > budget || context.control.admit(bytes).is_err() {
        return Ok(None);
    }
    let (mut ends, mut below, mut values) =
        (starts.clone(), vec![0u32; starts[sparse]], vec![0.0; starts[sparse]]);
    let (places, mut tail, mut det) =
        (inverse(&order.vertices, n), Lower::zeros(n - sparse), Product::ONE);
    let (mut x, mut reciprocals, mut marks, mut stack) =
        (vec![0.0; n], vec![0.0; sparse], vec![NONE; n], vec![0; n]);
    let (stage, mut work) = (context.control.part(cycles[0] / (cycles[0] + cycles[1])), 0);
    for k in 0..n {
        stage.reach(|| 1.6 * work as f64 / cycles[0].max(1.0))?;
        // The columns of row k of L are the paths up the tree from those of G. They go to the end
        // of the stack, each before its parent.
        let mut top = n;
        let terms = rows.visit(order.vertices[k] as usize, |j, value| {
            let (mut i, mut length) = (places[j] as usize, 0);
            if i <= k {
                x[i] += value;
            }
            while i < k.min(sparse) && std::mem::replace(&mut marks[i], k as u32) != k as u32 {
                (stack[length], length, i) = (i, length + 1, order.parents[i] as usize);
            }
            if length > 0 {
                top -= length;
                stack.copy_within(..length, top);
            }
        });
        let entries = n - top + if k < sparse { order.counts[k] as usize } else { n - sparse };
        x[k] *= 1.0 + sign * allowance(entries, terms);
        for &i in &stack[top..] {
            let factor = flushed(std::mem::take(&mut x[i]) * reciprocals[i]);
            (below[ends[i]], values[ends[i]]) = (k as u32, factor);
            ends[i] += 1;
            for (&row, value) in below[starts[i]..ends[i]].iter().zip(&values[starts[i]..ends[i]]) {
                x[row as usize] -= factor * value;
            }
            work += ends[i] - starts[i] + 15;
        }
        if k >= sparse {
            tail.set_row(&x[sparse..=k]);
            x[sparse..=k].fill(0.0);
        } else if let Some(reciprocal) = take_pivot(&mut det, std::mem::take(&mut x[k])) {
            reciprocals[k] = reciprocal;
        } else {
            return Ok(None);
        }
    }
    drop((stage, below, values));
    Ok(context.stage(1.0, |context| tail.factor(context, det))?.map(Product::log2))
}
