//! Each layer against plain dense arithmetic, with primes so small that entries often cancel.

use std::sync::Arc;

use leverrier_kernels::lanes::supernodal::{Entries, WIDEST};
use leverrier_kernels::lanes::{LANES, Lanes, Moduli};

use super::order::Order;
use super::*;
use crate::modular::lifting::Factored;
use crate::runtime::{Context, Control};
use crate::types::{Random, word};

/// A matrix in both forms.
struct Sample {
    n: usize,
    dense: Vec<i64>,
    rows: Lists<u32>,
    values: Vec<i64>,
}

impl Sample {
    fn new(n: usize, mut entry: impl FnMut(usize, usize) -> i64) -> Self {
        let (dense, mut rows): (Vec<i64>, _) =
            ((0..n * n).map(|at| entry(at / n, at % n)).collect(), Lists::new());
        dense.chunks(n).for_each(|row| rows.push((0..n as u32).filter(|&j| row[j as usize] != 0)));
        Self { n, values: dense.iter().copied().filter(|&x| x != 0).collect(), dense, rows }
    }

    /// About so many entries in each row, and with `hubs` a few full rows and columns.
    fn random(n: usize, each: u64, hubs: bool, seed: u64) -> Self {
        let mut random = Random(seed);
        Self::new(n, |i, j| {
            let is_kept = random.word() % (n as u64) < each
                || j == (i + seed as usize) % n
                || hubs && (i % 50 == 1 || j % 60 == 2);
            random.within(3) * i64::from(is_kept) + i64::from(hubs && i == j) * 7
        })
    }

    fn symmetric(&self) -> Self {
        Self::new(self.n, |i, j| self.dense[i.max(j) * self.n + i.min(j)] + 11 * i64::from(i == j))
    }

    fn residues(&self, p: u64) -> Vec<u64> {
        self.dense.iter().map(|&x| residue(x, p)).collect()
    }
}

fn residue(x: i64, p: u64) -> u64 {
    i128::from(x).rem_euclid(p.into()) as u64
}

fn dense_det(n: usize, mut a: Vec<u64>, p: u64) -> u64 {
    let mut det = 1;
    for k in 0..n {
        let Some(i) = (k..n).find(|&i| a[i * n + k] != 0) else { return 0 };
        (0..n).for_each(|j| a.swap(i * n + j, k * n + j));
        det = word::mul(if i == k { det } else { p - det }, a[k * n + k], p);
        let inverse = word::inverse(a[k * n + k], p).unwrap();
        for i in k + 1..n {
            let factor = p - word::mul(a[i * n + k], inverse, p);
            for j in (k..n).filter(|_| factor != p) {
                let sum = u128::from(a[i * n + j]) + u128::from(word::mul(factor, a[k * n + j], p));
                a[i * n + j] = (sum % u128::from(p)) as u64;
            }
        }
    }
    det
}

#[test]
fn a_perfect_matching_is_found_exactly_if_random_values_give_a_determinant() {
    let (mut found, p) = (0, (1 << 61) - 1);
    for seed in 0..300 {
        let (a, mut random) =
            (Sample::random(1 + seed as usize % 30, 2, false, seed), Random(seed));
        let generic = a.dense.iter().map(|&x| if x == 0 { 0 } else { random.word() % p }).collect();
        let matching = matching::perfect(&Control::default(), a.rows.pattern()).unwrap();
        assert_eq!(matching.is_some(), dense_det(a.n, generic, p) != 0, "{seed}");
        if let Some(rows) = matching {
            assert!(!inverse(&rows, a.n).contains(&NONE));
            assert!(rows.iter().enumerate().all(|(j, &i)| a.dense[i as usize * a.n + j] != 0));
            found += 1;
        }
    }
    assert!((50..250).contains(&found), "{found}");
}

#[test]
fn an_order_counts_the_fill_that_it_causes() {
    for (seed, n) in (0..).zip([1, 2, 9, 40, 130, 260]) {
        let graph = Sample::random(n, 1, seed == 4, seed).rows.pattern().graph();
        for order in [Order::minimum_degree, Order::nested_dissection].map(|f| f(graph.pattern())) {
            let places = inverse(&order.vertices, n);
            let mut filled = vec![vec![false; n]; n];
            graph
                .pattern()
                .entries()
                .for_each(|(i, j, _)| filled[places[i] as usize][places[j] as usize] = true);
            for k in 0..n {
                let below: Vec<usize> = (k + 1..n).filter(|&i| filled[k][i]).collect();
                assert_eq!(order.counts[k] as usize, below.len() + 1);
                assert_eq!(order.parents[k], below.first().map_or(NONE, |&i| i as u32));
                below.iter().for_each(|&i| filled[below[0]][i] = true);
            }
        }
    }
}

#[test]
fn a_balanced_order_of_a_band_or_a_tree_is_low_and_narrow() {
    type IsEdge = fn(usize, usize) -> bool;
    let graphs: [(IsEdge, u32); 3] =
        [(|i, j| i == j + 1, 1), (|i, j| i.abs_diff(j) < 4, 3), (|i, j| j + 1 + i % 3 == i, 1)];
    for (is_edge, width) in graphs {
        let graph = Sample::new(1000, |i, j| is_edge(i, j).into()).rows.pattern().graph();
        let order = Order::minimum_degree(graph.pattern()).balanced(graph.pattern());
        let depth = |k: u32| {
            let parent = |&k: &u32| Some(order.parents[k as usize]).filter(|&k| k != NONE);
            std::iter::successors(Some(k), parent).count() as u32
        };
        assert!(order.counts.iter().all(|&count| count <= 3 * width + 2), "{width}");
        assert!((0..1000).all(|k| depth(k) <= 12 * (width + 1)), "{width}");
    }
}

#[test]
fn elimination_gives_the_determinant_modulo_any_prime_with_or_without_a_guide() {
    let (control, mut regular) = (Control::default(), 0);
    for (seed, p) in
        (0..60).zip([2, 3, 7, 65_537, (1 << 62) - 57, u64::MAX - 58].into_iter().cycle())
    {
        let a = Sample::random(
            [1, 2, 30, 70, 260][seed as usize % 5],
            1 + seed % 4,
            seed % 7 < 4,
            seed,
        );
        let wanted = dense_det(a.n, a.residues(p), p);
        let matrix =
            (a.rows.pattern(), &(|k: usize| residue(a.values[k], p)) as &dyn Fn(usize) -> u64);
        let core = |m, core| Ok(dense_det(m, core, p));
        let natural = Pivots {
            rows: (0..a.n as u32).collect(),
            columns: (0..a.n as u32).rev().collect(),
            sparse: 0,
        };
        for (goal, guide) in [(Goal::Residue, None), (Goal::Det, None), (Goal::Det, Some(&natural))]
        {
            let elimination = Elimination::new(&control, matrix, p, goal, guide).unwrap();
            assert_eq!(elimination.det(&control, core), Ok(wanted), "{seed}");
        }
        assert_eq!(det_modulo(&control, matrix, p, core), Ok(wanted), "{seed}");
        regular += usize::from(wanted != 0);
    }
    assert!((20..55).contains(&regular), "{regular}");
}

#[test]
fn each_lane_that_stays_alive_has_the_determinant_and_solves_a_system() {
    let primes = [101, 103, 107, 109, 113, 127, 16_777_213, 33_554_393];
    let (mut dropped, mut widest) = (0, 0);
    for (context, seed) in Context::each().flat_map(|c| (0..9).map(move |seed| (c, seed))) {
        let (control, moduli) = (context.control, Moduli::new(context.kernels, primes));
        let a = Sample::random([3, 37, 150][seed as usize / 3], 6, true, seed);
        let (a, is_symmetric) = if seed % 3 == 0 { (a.symmetric(), true) } else { (a, false) };
        let (pattern, value) = (a.rows.pattern(), |k: usize| residue(a.values[k], primes[6]));
        let pivots = match seed % 3 {
            2 => Elimination::new(control, (pattern, &value), primes[6], Goal::Det, None)
                .unwrap()
                .pivots(),
            _ => Diagonal::new(pattern, (0..a.n as u32).collect()).pivots(),
        };
        let plan = Arc::new(Plan::new(control, pattern, pivots, is_symmetric).unwrap());
        widest = (0..plan.supernodes.count)
            .map(|node| plan.supernodes.pivots(node).len())
            .fold(widest, usize::max);
        let (entries, mut lu): (Vec<i64>, _) =
            (plan.entries.iter().map(|&k| a.values[k]).collect(), SparseLu::new(&plan));
        let det = lu.factor(&moduli, control, Entries::Shared(&entries)).unwrap();
        assert!(lu.complete(&moduli) && lu.alive() >> 6 == 3, "{seed}");
        let b: Vec<Lanes> = (0..a.n).map(|i| Lanes::splat((i % 50) as f64)).collect();
        let mut x = vec![Lanes::ZERO; a.n];
        lu.solve(&moduli, &b, &mut x, &mut vec![Lanes::ZERO; lu.space()]);
        for (lane, p) in (0..LANES).zip(primes).filter(|(lane, _)| lu.alive() >> lane & 1 == 1) {
            assert_eq!(residue(det.0[lane] as i64, p), dense_det(a.n, a.residues(p), p));
            for (i, row) in a.dense.chunks(a.n).enumerate() {
                let sum = row.iter().zip(&x).map(|(a, x)| a * x.0[lane] as i64).sum();
                assert_eq!(residue(sum, p), i as u64 % 50);
            }
        }
        dropped += lu.alive().count_zeros();
    }
    assert!(dropped > 5 && widest == WIDEST, "{dropped} {widest}");
}
