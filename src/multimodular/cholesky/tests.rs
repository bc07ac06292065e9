//! The bounds against exact determinants and adjugates.

use dashu_int::IBig;

use super::*;
use crate::modular::sparse_lu::order::Order;
use crate::multimodular::Input;
use crate::runtime::Context;
use crate::types::{Algorithm, Integer, Matrix, Random};

const NO_BOUNDS: Bounds = Bounds { charpoly: 0.0, det: f64::INFINITY, adjugate: f64::INFINITY };

fn log2(x: &Integer) -> f64 {
    let shift = x.bits().saturating_sub(62);
    (leading(&x.0, shift) as f64).log2() + shift as f64
}

/// Checks each way to a bound, and returns by how many bits each exceeds the determinant.
fn slacks(context: Context, n: usize, entry: impl Fn(usize, usize) -> IBig) -> [f64; 3] {
    let a = Matrix::from_fn(n, |i, j| Integer(entry(i, j)));
    let solver = crate::Solver::new().algorithm(Algorithm::Lu);
    let det = log2(&solver.det(&a).unwrap());
    let adjugate =
        solver.adjugate(&a).unwrap().entries().iter().map(log2).fold(f64::NEG_INFINITY, f64::max);
    let (input, mut bounds) = (Input::new((&a).into()), [NO_BOUNDS; 3]);
    tighten_dense(context, &input, &mut bounds[0]).unwrap();
    tighten_sparse(context, input.sparse(), f64::INFINITY, &mut bounds[1]).unwrap();
    if (0..n).all(|i| (0..i).all(|j| a[(i, j)] == a[(j, i)])) {
        let order = Order::minimum_degree(input.sparse().pattern().graph().pattern());
        tighten_definite(context, input.sparse(), &order, f64::INFINITY, &mut bounds[2]).unwrap();
    }
    bounds.map(|bounds| {
        assert!(
            det <= bounds.det + 1e-9 && adjugate <= bounds.adjugate,
            "{det} {adjugate} {bounds:?}"
        );
        bounds.det - det
    })
}

#[test]
fn the_bounds_hold_always_and_are_tight_on_random_matrices() {
    for (context, n) in Context::each().flat_map(|c| [1, 2, 7, 40].map(|n| (c, n))) {
        let mut random = Random(n as u64);
        let noise = Matrix::from_fn(n, |_, _| IBig::from(random.within(1000) | 1));
        let thin = |i: usize, j: usize| {
            &noise[(i, j)] * u8::from(i == j || j == (i + 1) % n || j == i * i % n)
        };
        let graded = |i: usize, j: usize| (&noise[(i, j)] << (50 * (i % 4))) + &noise[(j, i)];
        assert!(slacks(context, n, |i, j| noise[(i, j)].clone())[..2].iter().all(|&x| x < 0.01));
        assert!(slacks(context, n, thin)[..2].iter().all(|&x| x < 0.1));
        assert!(slacks(context, n, graded)[..2].iter().all(|&x| x < 0.01));
        for shift in [10, 22, 40, 52, 90] {
            slacks(context, n, |i, j| (&noise[(0, j)] << shift) + u8::from(i == j));
            slacks(context, n, |i, j| {
                ((&noise[(0, i)] * &noise[(0, j)]) << shift) + u8::from(i == j)
            });
        }
        slacks(context, n, |i, j| noise[(i / 2, j)].clone());
        slacks(context, n, |i, j| &noise[(i, j)] * u8::from(i != 1));
    }
}

#[test]
fn a_symmetric_matrix_is_factored_itself_only_if_it_is_definite() {
    let context = Context::each().last().unwrap();
    // Five diagonals: the square of a path's Laplacian, which is not diagonally dominant.
    let band = |middle: i32| {
        move |i: usize, j: usize| IBig::from(*[middle, -4, 1].get(i.abs_diff(j)).unwrap_or(&0))
    };
    assert!(slacks(context, 90, band(10))[2] < 1e-6);
    assert!(slacks(context, 90, band(6))[2] < 1e-3);
    assert_eq!(slacks(context, 90, band(5))[2], f64::INFINITY);
    // Raised by its allowance it is definite, but its determinant is -2^124 / 2^52.
    let (x, y) = (1i64 << 62, (1 << 62) + (1 << 9));
    assert_eq!(slacks(context, 2, |i, j| if i == j { x } else { y }.into())[2], f64::INFINITY);
}
