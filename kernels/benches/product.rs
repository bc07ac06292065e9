//! A modular product at n = 256, reduction included, beside `gemm` and `matrixmultiply`:
//! `cargo bench -p leverrier-kernels --features peers`.
//!
//! The throughput counts a multiply-add once for each bit of the modulus.
#![allow(missing_docs)]

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use leverrier_kernels::Kernels;
use leverrier_kernels::tiles::{Grid, Mode, Modulus, Word};

const N: usize = 256;
const SHORT_PRIME: u64 = 8191;
/// The largest prime for which N products of centred residues sum exactly in an `f64`.
const FLOAT_PRIME: u64 = 11_863_279;

fn entry(p: u64, at: usize) -> i64 {
    (at as u64 * 2_654_435_761 % p) as i64 - p as i64 / 2
}

fn bench(criterion: &mut Criterion, name: &str, p: u64, mut product: impl FnMut()) {
    let mut group = criterion.benchmark_group("product");
    group.throughput(Throughput::Elements((N.pow(3) as f64 * (p as f64).log2()) as u64));
    group.bench_function(name, |bencher| bencher.iter(&mut product));
}

/// Packing is timed too, as it is in the others.
fn ours<W: Word>(criterion: &mut Criterion, kernels: Kernels, word: &str, p: u64) {
    let Some(modulus) = Modulus::<W>::new(kernels, p) else { return };
    let (a, mut c) =
        (Grid::from_fn(N, N, |i, j| W::from_i64(entry(p, i * N + j))), Grid::zeros(N, N));
    let product = || modulus.multiply(&mut c, &a, &modulus.pack(&a), Mode::default());
    bench(criterion, &format!("{} {word}", kernels.name()), p, product);
}

fn peer(criterion: &mut Criterion, name: &str, square: impl Fn(&[f64; N * N], &mut [f64; N * N])) {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let p = FLOAT_PRIME as f64;
    let a: Vec<f64> = (0..N * N).map(|at| entry(FLOAT_PRIME, at) as f64).collect();
    let mut c = vec![0.0; N * N];
    bench(criterion, name, FLOAT_PRIME, || {
        square(&a.as_chunks().0[0], &mut c.as_chunks_mut().0[0]);
        c.iter_mut().for_each(|x| *x -= (*x * (1.0 / p) + ROUNDER - ROUNDER) * p);
    });
}

fn products(criterion: &mut Criterion) {
    let mut all = Kernels::available();
    all.reverse();
    all.dedup_by_key(|kernels| kernels.name());
    for kernels in all {
        ours::<i16>(criterion, kernels, "i16", SHORT_PRIME);
        ours::<f64>(criterion, kernels, "f64", FLOAT_PRIME);
    }
    let row = N as isize;
    peer(criterion, "gemm", |a, c| {
        let (a, c, serial) = (a.as_ptr(), c.as_mut_ptr(), gemm::Parallelism::None);
        // SAFETY: both arrays hold N rows of N entries, and `c` is borrowed uniquely.
        unsafe {
            gemm::gemm(
                N, N, N, c, 1, row, false, a, 1, row, a, 1, row, 0.0, 1.0, false, false, false,
                serial,
            )
        }
    });
    peer(criterion, "matrixmultiply", |a, c| {
        let (a, c) = (a.as_ptr(), c.as_mut_ptr());
        // SAFETY: as for `gemm`.
        unsafe { matrixmultiply::dgemm(N, N, N, 1.0, a, row, 1, a, row, 1, 0.0, c, row, 1) }
    });
}

criterion_group!(benches, products);
criterion_main!(benches);
