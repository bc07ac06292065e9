//! Where the entries of a sparse matrix are, and permutations of its rows and columns.

use std::ops::Range;

/// No row, column or node.
pub(crate) const NONE: u32 = u32::MAX;

/// The columns of each row of a square matrix, none twice.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    /// Where each row begins in `columns`, and then where the last ends.
    pub starts: &'a [usize],
    pub columns: &'a [u32],
}

impl<'a> Pattern<'a> {
    pub fn n(self) -> usize {
        self.starts.len() - 1
    }

    /// The numbers of the entries in row i.
    #[inline]
    pub fn span(self, i: usize) -> Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    #[inline]
    pub fn row(self, i: usize) -> &'a [u32] {
        &self.columns[self.span(i)]
    }

    /// The row, column and number of each entry.
    pub fn entries(self) -> impl Iterator<Item = (usize, usize, usize)> + Clone + 'a {
        (0..self.n()).flat_map(move |i| self.span(i).map(move |k| (i, self.columns[k] as usize, k)))
    }

    /// The row and number of each entry, column by column and from the top.
    pub fn transposed(self) -> Lists<(u32, usize)> {
        Lists::grouped(self.n(), self.entries().map(|(i, j, k)| (j, (i as u32, k))))
    }

    /// The pattern of A + A' without its diagonal, each row ascending.
    pub fn graph(self) -> Lists<u32> {
        let (columns, mut graph, mut row) = (self.transposed(), Lists::new(), Vec::new());
        for i in 0..self.n() {
            row.extend(
                self.row(i).iter().copied().chain(columns.get(i).iter().map(|entry| entry.0)),
            );
            row.sort();
            row.dedup();
            graph.push(row.drain(..).filter(|&j| j as usize != i));
        }
        graph
    }
}

/// Lists that lie end to end.
pub(crate) struct Lists<T> {
    pub starts: Vec<usize>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// So many lists, from items that each name theirs. Each list keeps their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        (0..count).for_each(|list| starts[list + 2] += starts[list + 1]);
        let mut items = vec![T::default(); starts[count + 1]];
        pairs.for_each(|(list, item)| {
            items[starts[list + 1]] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

impl Lists<u32> {
    pub fn pattern(&self) -> Pattern<'_> {
        Pattern { starts: &self.starts, columns: &self.items }
    }
}

/// Where each of `0..n` stands in a list of some of them, or [`NONE`].
pub(crate) fn inverse(order: &[u32], n: usize) -> Vec<u32> {
    let mut places = vec![NONE; n];
    order.iter().zip(0..).for_each(|(&i, k)| places[i as usize] = k);
    places
}

/// Whether a permutation of `0..n` is odd.
pub(crate) fn is_odd(order: &[u32]) -> bool {
    let (mut order, mut odd) = (order.to_vec(), false);
    for i in 0..order.len() {
        while order[i] as usize != i {
            let j = order[i] as usize;
            order.swap(i, j);
            odd = !odd;
        }
    }
    odd
}
