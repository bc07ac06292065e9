//! The strongly connected components of a matrix: its diagonal blocks once it is permuted to block
//! triangular form. Its determinant and its polynomial are the products of theirs.

use dashu_int::IBig;

use crate::multimodular::{Input, Integers};
use crate::types::{Control, Error, Integer};

/// The diagonal blocks, if there are at least two.
pub(crate) fn blocks(a: &Input) -> Option<Vec<Input>> {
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
    let gather = |order: &mut [usize], start: usize, forward: bool| {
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
    if n < 2 || gather(&mut order, 0, true) == n && gather(&mut order, 0, false) == n {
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
            let end = gather(&mut order, start, false);
            components.push(order[start..end].to_vec());
            start = end;
        }
    }
    Some(components)
}

/// The product of monic polynomials. All are given without their leading coefficient.
pub(crate) fn polynomial_product(
    control: &Control,
    factors: Vec<Vec<Integer>>,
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
