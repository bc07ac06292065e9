//! Twin rows and equal limbs of a sparse matrix, split off as diagonal blocks of their own. They
//! are the cause of most high multiplicities in networks. `docs/sparse.md` has the proofs.

use std::collections::BTreeMap;

use super::Problem;
use crate::multimodular::{Input, Integers, Sparse};
use crate::types::{Error, Job, Random};

/// With fewer rows, the search would be a tenth of the job.
const LEAST_ROWS: usize = 256;
/// A round is worth its time if it splits off one row in so many.
const SHARE: usize = 64;
/// The blocks are searched again, so this only limits what is done at once.
const ROUNDS: usize = 16;

/// A matrix with the same polynomial that is block triangular once permuted, if the job gains by it.
pub(crate) fn split(problem: &Problem) -> Result<Option<Input>, Error> {
    let a = problem.a;
    if problem.job != Job::Charpoly || a.n < LEAST_ROWS || a.count() / a.n >= a.n / 8 {
        return Ok(None);
    }
    // Each later entry is a sum of some of these, so all fit a word.
    let fits_words = a.bits + a.count().max(1).ilog2() as usize <= 61;
    let bytes = a.sparse_bytes() + 80.0 * a.count() as f64 + 200.0 * a.n as f64;
    if !fits_words || bytes > problem.room(|| bytes) {
        return Ok(None);
    }
    let mut found: Option<Sparse> = None;
    for _ in 0..ROUNDS {
        problem.context.control.check()?;
        match round(found.as_ref().unwrap_or(a.sparse())) {
            (gain, Some(next)) if gain * SHARE >= a.n => found = Some(next),
            _ => break,
        }
    }
    Ok(found.map(Input::from_sparse))
}

/// The number of rows that one search of each kind splits off, and the new matrix if there are any.
fn round(a: &Sparse) -> (usize, Option<Sparse>) {
    let twin_columns = |a: &Sparse| twin_rows(&a.transpose()).map(|(k, b)| (k, b.transpose()));
    let (mut gain, mut found) = (0, None);
    for search in [limbs, twin_rows, twin_columns] {
        if let Some((rows, next)) = search(found.as_ref().unwrap_or(a)) {
            (gain, found) = (gain + rows, Some(next));
        }
    }
    (gain, found)
}

fn words(a: &Sparse) -> Option<&[i64]> {
    match &a.entries {
        Integers::Words(words) => Some(words),
        Integers::Big(_) => None,
    }
}

/// Entries, each after its column.
type Row = Vec<(u32, i64)>;

/// The matrix whose rows `fill` lists in any order. Entries in one place add.
fn from_rows(n: usize, fill: &dyn Fn(usize, &mut Row)) -> Sparse {
    let (mut starts, mut columns, mut sums, mut row) = (vec![0], vec![], vec![], vec![]);
    for i in 0..n {
        row.clear();
        fill(i, &mut row);
        row.sort_unstable();
        for place in row.chunk_by(|x, y| x.0 == y.0) {
            let sum: i64 = place.iter().map(|entry| entry.1).sum();
            if sum != 0 {
                columns.push(place[0].0);
                sums.push(sum);
            }
        }
        starts.push(columns.len());
    }
    Sparse::new(starts, columns, Integers::Words(sums))
}

/// Where A - λI has two equal rows, the later one keeps only λ, and its column joins the other's.
fn twin_rows(a: &Sparse) -> Option<(usize, Sparse)> {
    let words = words(a)?;
    let row = |i: usize| a.row(i).map(|at| (a.columns[at] as usize, words[at]));
    let entry = |i: usize, j: usize| {
        a.columns[a.row(i)].binary_search(&(j as u32)).map_or(0, |k| words[a.starts[i] + k])
    };
    // For each row, an earlier twin and their λ.
    let mut twins: Vec<Option<(usize, i64)>> = vec![None; a.n];
    let mut compare = |i: usize, j: usize| {
        let (i, j) = (i.min(j), i.max(j));
        let outside = |k: usize| row(k).filter(|&(column, _)| column != i && column != j);
        let value = entry(j, j) - entry(i, j);
        if twins[j].is_none() && value == entry(i, i) - entry(j, i) && outside(i).eq(outside(j)) {
            twins[j] = Some((i, value));
        }
    };
    // A row's hash is its product with a random vector, so that λ can be taken off afterwards.
    let mut random = Random(0);
    let vector: Vec<i64> = (0..a.n).map(|_| random.word() as i64).collect();
    let add = |sum: i64, (j, x): (usize, i64)| sum.wrapping_add(vector[j].wrapping_mul(x));
    let hashes: Vec<_> = (0..a.n).map(|i| (row(i).fold(0, add), entry(i, i))).collect();
    let hash = |i: usize, value: i64| add(hashes[i].0, (i, -value));
    for (i, j, at) in a.places().filter(|(i, j, _)| i != j) {
        let value = hashes[j].1 - words[at];
        if hash(i, value) == hash(j, value) {
            compare(i, j);
        }
    }
    // Twins that are not adjacent have λ on the diagonal.
    let joined = (0..a.n).filter(|&i| row(i).any(|(j, _)| j != i));
    let mut keys: Vec<_> = joined.map(|i| ((hash(i, hashes[i].1), hashes[i].1), i)).collect();
    keys.sort_unstable();
    keys.windows(2).filter(|two| two[0].0 == two[1].0).for_each(|two| compare(two[0].1, two[1].1));

    let gain = Some(twins.iter().flatten().count()).filter(|&gain| gain > 0)?;
    let mut firsts = Vec::with_capacity(a.n);
    for (j, twin) in twins.iter().enumerate() {
        firsts.push(twin.map_or(j as u32, |(i, _)| firsts[i]));
    }
    let merged = from_rows(a.n, &|i, entries| match twins[i] {
        Some((_, value)) => entries.push((i as u32, value)),
        None => entries.extend(row(i).map(|(j, x)| (firsts[j], x))),
    });
    Some((gain, merged))
}

/// A tree that hangs from the rest of the graph by one edge, at its root.
#[derive(Clone, Copy)]
struct Limb {
    /// Limbs of one kind are equal, once their own equal limbs are cut.
    kind: usize,
    rows: usize,
    /// The place of the entry that leads from the root to the rest.
    edge: usize,
}

/// Of equal limbs at one vertex all but one are cut off, and that one takes the weight of all.
fn limbs(a: &Sparse) -> Option<(usize, Sparse)> {
    let neighbours =
        |i: usize| a.row(i).map(|at| (a.columns[at] as usize, at)).filter(move |&(j, _)| j != i);
    let mut degrees: Vec<usize> = (0..a.n).map(|i| neighbours(i).count()).collect();
    let mut leaves: Vec<usize> = (0..a.n).filter(|&i| degrees[i] == 1).collect();
    let is_mirrored = |(i, j, _)| a.columns[a.row(j)].binary_search(&(i as u32)).is_ok();
    if leaves.is_empty() || !a.places().all(is_mirrored) {
        return None;
    }
    let (mut words, mut gain) = (words(a)?.to_vec(), 0);
    // Cuts the equal limbs at a vertex. Returns what describes it with those left, and their rows.
    let mut cut = |i: usize, limbs: &[Option<Limb>]| {
        let hanging = |(j, at): (usize, usize)| limbs[j].map(|x| ((x.kind, words[x.edge]), x, at));
        let mut hanging: Vec<_> = neighbours(i).filter_map(hanging).collect();
        hanging.sort_by_key(|limb| limb.0);
        let diagonal = a.row(i).find(|&at| a.columns[at] as usize == i).map_or(0, |at| words[at]);
        let (mut description, mut rows) = (vec![diagonal], 1);
        for equal in hanging.chunk_by(|x, y| x.0 == y.0) {
            let ((kind, weight), kept, to) = equal[0];
            for &(_, limb, at) in &equal[1..] {
                words[to] += words[at];
                (words[at], words[limb.edge], gain) = (0, 0, gain + limb.rows);
            }
            description.extend([kind as i64, weight, words[to]]);
            rows += kept.rows;
        }
        (description, rows)
    };
    let (mut limbs, mut kinds, mut done) = (vec![None; a.n], BTreeMap::new(), 0);
    while let Some(&i) = leaves.get(done) {
        done += 1;
        // The centre of a tree hangs from nothing.
        let Some((parent, edge)) = neighbours(i).find(|&(j, _)| limbs[j].is_none()) else {
            continue;
        };
        let ((description, rows), new) = (cut(i, &limbs), kinds.len());
        limbs[i] = Some(Limb { kind: *kinds.entry(description).or_insert(new), rows, edge });
        degrees[parent] -= 1;
        if degrees[parent] == 1 {
            leaves.push(parent);
        }
    }
    (0..a.n).filter(|&i| limbs[i].is_none()).for_each(|i| drop(cut(i, &limbs)));
    let row = |i: usize| a.row(i).map(|at| (a.columns[at], words[at]));
    (gain > 0).then(|| (gain, from_rows(a.n, &|i, entries| entries.extend(row(i)))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::hessenberg;
    use crate::multimodular::bound::Bounds;
    use crate::runtime::Context;
    use crate::types::Integer;

    fn charpoly(a: &Sparse) -> Vec<Integer> {
        let a = Input::from_sparse(a.clone());
        let prepared = hessenberg::prepare(&a, Bounds::new(&a).charpoly);
        prepared.run(Context::each().last().unwrap()).unwrap().0
    }

    fn matrix(n: usize, entries: &[(usize, usize, i64)]) -> Sparse {
        let row = |i: usize| entries.iter().filter(move |entry| entry.0 == i);
        from_rows(n, &|i, entries| entries.extend(row(i).map(|&(_, j, x)| (j as u32, x))))
    }

    /// Few rows and few values make twins, equal limbs and near misses of both common.
    #[test]
    fn splitting_keeps_the_polynomial() {
        let (mut by_limbs, mut by_twins) = (0, 0);
        for seed in 0..1500 {
            let (mut random, mut entries) = (Random(seed), Vec::new());
            let mut below = |end: usize| random.word() as usize % end;
            let n = 2 + below(if seed % 2 == 0 { 20 } else { 4 });
            let value = |k: usize| [1, 1, 1, 1, 1, 1, -1, 2][k];
            for i in 0..n {
                entries.push((i, i, value(below(8)) - 1));
                for _ in 0..if seed % 2 == 0 { usize::from(i > 0) } else { 2 } {
                    let j = below(if seed % 2 == 0 { i.div_ceil(2) } else { n });
                    entries.push((i, j, value(below(8))));
                    entries.extend((seed % 4 < 3).then(|| (j, i, value(below(8)))));
                }
            }
            let a = matrix(n, &entries);
            let found = [limbs(&a), twin_rows(&a)].map(|found| found.map(|(_, b)| b));
            by_limbs += usize::from(found[0].is_some());
            by_twins += usize::from(found[1].is_some());
            for b in found.into_iter().chain([round(&a).1]).flatten() {
                assert_eq!(charpoly(&b), charpoly(&a), "seed {seed}");
            }
        }
        assert!(by_limbs > 200 && by_twins > 200, "{by_limbs} and {by_twins}");
    }

    #[test]
    fn a_binary_tree_comes_down_to_a_path_and_a_windmill_to_an_edge() {
        let graph = |n: usize, edges: &mut dyn Iterator<Item = (usize, usize)>| {
            matrix(n, &Vec::from_iter(edges.flat_map(|(i, j)| [(i, j, 1), (j, i, 1)])))
        };
        assert_eq!(round(&graph(31, &mut (1..31).map(|i| (i, (i - 1) / 2)))).0, 31 - 5);
        let sails = (1..21).step_by(2).flat_map(|i| [(0, i), (0, i + 1), (i, i + 1)]);
        let (first, next) = round(&graph(21, &mut { sails }));
        assert_eq!(first + round(&next.unwrap()).0, 21 - 2);
    }
}
