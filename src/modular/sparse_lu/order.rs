//! Fill-reducing orders for pivots on the diagonal, from the graph of a matrix.

use super::{Lists, NONE, Pattern, inverse};

/// An order of the vertices, and the fill that it causes. Children come before their parents, and
/// each subtree is a run, so that the columns of a supernode are neighbours.
pub(crate) struct Order {
    pub vertices: Vec<u32>,
    /// The elimination tree, by position.
    pub parents: Vec<u32>,
    /// The entries in each column of L, with the diagonal.
    pub counts: Vec<u32>,
}

impl Order {
    /// Approximate minimum degree, for a symmetric pattern without its diagonal.
    pub fn minimum_degree(graph: Pattern) -> Self {
        let order = with_signed(graph, |graph| feral_amd::amd_order(graph).ok());
        Self::new(graph, order)
    }

    /// Nested dissection, which takes far longer, and wins on large meshes.
    pub fn nested_dissection(graph: Pattern) -> Self {
        let order = with_signed(graph, |graph| feral_metis::metis_order(graph).ok());
        Self::new(graph, order)
    }

    /// An equivalent of the given order.
    pub fn new(graph: Pattern, order: Vec<u32>) -> Self {
        let parents = tree(graph, &order);
        let unweighed =
            Self { vertices: order, counts: vec![0; parents.len()], parents }.postordered();
        Self { counts: counts(graph, &unweighed), ..unweighed }.postordered()
    }

    /// An order with a tree of logarithmic height, if the columns are short. They get up to about
    /// three times as long.
    ///
    /// A vertex has rank r if its subtree passes a multiple of 2^r in size that none of its
    /// children's does. Without those of rank r and more, the tree falls into parts of under 2^r
    /// vertices that each touch two of them at most (Gazit, Miller and Teng). The rows of their
    /// columns of L cut the graph likewise, so they come after all others.
    pub fn balanced(&self, graph: Pattern) -> Self {
        let (n, sizes) = (self.vertices.len(), self.sizes());
        let mut largest = vec![0; n + 1];
        for (&parent, &size) in self.parents.iter().zip(&sizes) {
            let most = &mut largest[n.min(parent as usize)];
            *most = size.max(*most);
        }
        let rank = |k: usize| (sizes[k] ^ largest[k]).ilog2() as usize;
        let (places, mut marks) = (inverse(&self.vertices, n), vec![n; n]);
        let level = |k: usize| {
            // Row k of L has the paths up the tree from its neighbours.
            let mut level = if largest[k] + 1 < sizes[k] { rank(k) } else { 0 };
            for &neighbour in graph.row(self.vertices[k] as usize) {
                let mut i = places[neighbour as usize] as usize;
                while i < k && std::mem::replace(&mut marks[i], k) != k {
                    (level, i) = (level.max(rank(i)), self.parents[i] as usize);
                }
            }
            level
        };
        let levels: Vec<usize> = (0..n).map(level).collect();
        let vertices = levels.iter().copied().zip(self.vertices.iter().copied());
        Self::new(graph, Lists::grouped(u32::BITS as usize, vertices).items)
    }

    /// The vertices in each subtree.
    pub fn sizes(&self) -> Vec<u32> {
        let mut sizes = vec![1; self.parents.len()];
        for (k, &parent) in self.parents.iter().enumerate().filter(|(_, parent)| **parent != NONE) {
            sizes[parent as usize] += sizes[k];
        }
        sizes
    }

    /// The entries of L.
    pub fn fill(&self) -> f64 {
        self.counts.iter().map(|&count| f64::from(count)).sum()
    }

    /// The products in a symmetric elimination.
    pub fn products(&self) -> f64 {
        self.counts.iter().map(|&count| f64::from(count).powi(2) / 2.0).sum()
    }

    /// The same tree in postorder, with each vertex's fullest child last.
    fn postordered(self) -> Self {
        let n = self.vertices.len();
        let parent = |k: usize| (self.parents[k] as usize).min(n);
        let mut children = Lists::grouped(n + 1, (0..n).map(|k| (parent(k), k as u32)));
        for ends in children.starts.windows(2) {
            children.items[ends[0]..ends[1]].sort_by_key(|&k| self.counts[k as usize]);
        }
        let (mut post, mut stack) = (Vec::with_capacity(n), children.get(n).to_vec());
        while let Some(k) = stack.pop() {
            post.push(k);
            stack.extend(children.get(k as usize));
        }
        post.reverse();
        let places = inverse(&post, n);
        let moved = |list: &[u32]| post.iter().map(|&k| list[k as usize]).collect::<Vec<_>>();
        let mut parents = moved(&self.parents);
        parents.iter_mut().filter(|k| **k != NONE).for_each(|k| *k = places[*k as usize]);
        Self { vertices: moved(&self.vertices), parents, counts: moved(&self.counts) }
    }
}

/// Runs an ordering crate. The natural order stands in for anything but a permutation.
fn with_signed(graph: Pattern, order: fn(&feral_amd::CscPattern) -> Option<Vec<i32>>) -> Vec<u32> {
    let n = graph.n();
    let found = || {
        let starts: Vec<i32> =
            graph.starts.iter().map(|&k| k.try_into().ok()).collect::<Option<_>>()?;
        let signed =
            order(&feral_amd::CscPattern::new(n, &starts, bytemuck::cast_slice(graph.columns))?)?;
        let order: Vec<u32> = signed.into_iter().map(|i| i as u32).collect();
        let within = order.len() == n && order.iter().all(|&i| (i as usize) < n);
        (within && !inverse(&order, n).contains(&NONE)).then_some(order)
    };
    found().unwrap_or_else(|| (0..n as u32).collect())
}

/// The elimination tree (Liu).
fn tree(graph: Pattern, order: &[u32]) -> Vec<u32> {
    let n = order.len();
    let (places, mut parents, mut ancestors) = (inverse(order, n), vec![NONE; n], vec![NONE; n]);
    for (&vertex, k) in order.iter().zip(0..) {
        for &neighbour in graph.row(vertex as usize) {
            let mut i = places[neighbour as usize];
            while i < k {
                let next = std::mem::replace(&mut ancestors[i as usize], k);
                if next == NONE {
                    parents[i as usize] = k;
                }
                i = next;
            }
        }
    }
    parents
}

/// The column counts for a postorder, in nearly linear time (Gilbert, Ng and Peyton).
///
/// Row i of L is a subtree with root i. It gets a weight of 1 at each of its neighbours up to i, and
/// of -1 where two successive ones meet and above i. The weights below a vertex then sum to 1 if the
/// subtree holds it, and to 0 if not.
fn counts(graph: Pattern, order: &Order) -> Vec<u32> {
    let n = order.vertices.len();
    let (places, mut weights, mut latest) =
        (inverse(&order.vertices, n), vec![0i64; n], vec![NONE; n]);
    let mut ancestors: Vec<u32> = (0..n as u32).collect();
    for (&vertex, k) in order.vertices.iter().zip(0..) {
        let rows = graph.row(vertex as usize).iter().map(|&i| places[i as usize]);
        for i in rows.filter(|&i| i > k).chain([k]) {
            weights[k as usize] += 1;
            let mut meeting = std::mem::replace(&mut latest[i as usize], k) as usize;
            if meeting != NONE as usize {
                while ancestors[meeting] as usize != meeting {
                    ancestors[meeting] = ancestors[ancestors[meeting] as usize];
                    meeting = ancestors[meeting] as usize;
                }
                weights[meeting] -= 1;
            }
        }
        let parent = order.parents[k as usize];
        if parent != NONE {
            ancestors[k as usize] = parent;
            weights[parent as usize] -= 1;
        }
    }
    for (k, &parent) in order.parents.iter().enumerate().filter(|(_, parent)| **parent != NONE) {
        weights[parent as usize] += weights[k];
    }
    weights.into_iter().map(|weight| weight as u32).collect()
}
