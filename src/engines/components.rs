//! The strongly connected components of a matrix: its diagonal blocks once it is permuted to block
//! triangular form. Its determinant and its polynomial are the products of theirs.

use dashu_int::IBig;

use super::{Found, Method, Problem, Work, is_large};
use crate::multimodular::{Input, Integers};
use crate::runtime::Control;
use crate::types::{Error, Integer, Job};

pub(crate) struct Components;

impl Method for Components {
    /// Each block keeps to the limit by itself.
    fn peak_bytes(&self, _: &Problem) -> f64 {
        0.0
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let Problem { context, job, a, options, .. } = *problem;
        let Some(mut blocks) = blocks(a) else {
            return Ok(Work::Declined("needs a matrix that permutes to block triangular form"));
        };
        // In shards, a block with most of the rows must still go by primes.
        let main = blocks.iter().position(|block| options.in_shards && 2 * block.n > a.n);
        if main.is_some() && job == Job::Det {
            return Ok(Work::Declined("leaves a determinant with one large block whole"));
        }
        let main = main.map(|i| blocks.swap_remove(i));
        let factors = each_block(problem, &blocks)?;
        let primes = factors.iter().map(|found| found.primes).fold(0, usize::max);
        let factors = factors.into_iter().map(|found| found.values);
        let values = match job {
            Job::Det => vec![factors.fold(Integer::ONE, |product, det| product * &det[0])],
            _ => polynomial_product(context.control, factors)?,
        };
        let Some(main) = &main else { return Ok(problem.done(values, primes)) };
        let main = problem.part(context, job, main).prepare()?;
        Ok(Work::Product(Box::new(main.into_owned()), values))
    }
}

/// The results for the diagonal blocks, found side by side if they fit so.
fn each_block(problem: &Problem, blocks: &[Input]) -> Result<Vec<Found>, Error> {
    let (job, ranking) = (problem.job, problem.options.ranking);
    // The product of the polynomials is still to come.
    let stage = problem.context.control.part(0.95);
    let control = stage.holding(blocks.iter().map(|a| a.bytes).sum());
    let context = problem.context.with(&control);
    // The time and the memory of small blocks do not add up to anything.
    let large = |a| Some(a).filter(|a: &&Input| a.n > 32).map(|a| problem.part(context, job, a));
    let needs = blocks.iter().filter_map(large).map(|part| ranking.peak_bytes(&part));
    let together = problem.is_negligible() || control.admit(needs.sum()).is_ok();
    let time = |a| large(a).map_or(a.bytes * a.bytes, |part| ranking.cycles(&part));
    let times: Vec<f64> = blocks.iter().map(time).collect();
    let (share, total) = (control.parts(), times.iter().sum::<f64>());
    let block = |i: usize| {
        let (a, control) = (&blocks[i], share(times[i] / total));
        if a.n == 1 {
            let entry = Integer(a.entries.get(0).into_owned());
            let values = vec![if job == Job::Det { entry } else { -entry }];
            return Ok(Found { values, algorithm: problem.engine, primes: 0 });
        }
        let part = problem.part(context.with(&control), job, a);
        if is_large(a.n, part.bound()) { part } else { part.on(1) }.solve()
    };
    if together { context } else { context.serial() }.map(blocks.len(), block)
}

/// The diagonal blocks, if there are at least two.
fn blocks(a: &Input) -> Option<Vec<Input>> {
    fn cut<T: Clone + Default + PartialEq>(
        n: usize,
        entries: &[T],
    ) -> Option<impl Iterator<Item = (usize, Vec<T>)>> {
        let zero = T::default();
        let components = components(n, |i, j| entries[i * n + j] != zero)?;
        Some(components.into_iter().map(move |c| {
            let row = |&i: &usize| c.iter().map(move |&j| entries[i * n + j].clone());
            (c.len(), c.iter().flat_map(row).collect())
        }))
    }
    Some(match &a.entries {
        Integers::Words(words) => cut(a.n, words)?
            .map(|(n, block)| Input::from_entries(n, Integers::Words(block)))
            .collect(),
        Integers::Big(values) => {
            cut(a.n, values)?.map(|(n, block)| Input::from_big(n, block)).collect()
        }
    })
}

/// Kosaraju's algorithm; `None` for one component, which costs O(n) to see in a dense matrix.
fn components(n: usize, edge: impl Fn(usize, usize) -> bool) -> Option<Vec<Vec<usize>>> {
    // Moves what `order[start]` reaches among the later vertices to just after it.
    let reach = |order: &mut [usize], start: usize, forward: bool| {
        let (mut done, mut end) = (start, start + 1);
        while done < end && end < n {
            let v = order[done];
            let unreached = end..n;
            for at in unreached {
                if if forward { edge(v, order[at]) } else { edge(order[at], v) } {
                    order.swap(at, end);
                    end += 1;
                }
            }
            done += 1;
        }
        end
    };
    let mut order: Vec<usize> = (0..n).collect();
    if n < 2 || reach(&mut order, 0, true) == n && reach(&mut order, 0, false) == n {
        return None;
    }
    let (mut seen, mut finished, mut path) = (vec![false; n], Vec::with_capacity(n), Vec::new());
    for root in 0..n {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, 0));
        }
        while let Some((v, from)) = path.pop() {
            match (from..n).find(|&w| !seen[w] && edge(v, w)) {
                Some(w) => {
                    seen[w] = true;
                    path.extend([(v, w + 1), (w, 0)]);
                }
                None => finished.push(v),
            }
        }
    }
    let (mut components, mut start) = (Vec::new(), 0);
    for &root in finished.iter().rev() {
        if let Some(at) = order[start..].iter().position(|&v| v == root) {
            order.swap(start, start + at);
            let end = reach(&mut order, start, false);
            components.push(order[start..end].to_vec());
            start = end;
        }
    }
    Some(components)
}

/// The product of monic polynomials. All are given without their leading coefficient.
fn polynomial_product(
    control: &Control,
    factors: impl Iterator<Item = Vec<Integer>>,
) -> Result<Vec<Integer>, Error> {
    let mut product = vec![IBig::ONE];
    for factor in factors {
        let mut next = vec![IBig::ZERO; factor.len()];
        next.extend_from_slice(&product);
        for (i, c) in factor.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            control.check()?;
            next[i..].iter_mut().zip(&product).for_each(|(sum, x)| *sum += x * &c.0);
        }
        product = next;
    }
    product.pop();
    Ok(product.into_iter().map(Integer).collect())
}
