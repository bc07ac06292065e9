//! Whole jobs on matrices with entries in -10..=10, from one thread up to all cores.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use leverrier::{Algorithm, Job, Matrix, Solver};

const JOBS: [(&str, Job, Algorithm); 5] = [
    ("charpoly", Job::Charpoly, Algorithm::Auto),
    ("det", Job::Det, Algorithm::Auto),
    ("adjugate", Job::Adjugate, Algorithm::Auto),
    ("all", Job::All, Algorithm::Auto),
    ("all by preparata-sarwate", Job::All, Algorithm::PreparataSarwate),
];

/// The entries come from the high bits of Knuth's linear congruential generator.
fn uniform(n: usize) -> Matrix<i64> {
    let mut state = n as u64;
    Matrix::from_fn(n, |_, _| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as i64 % 21 - 10
    })
}

/// The powers of two below the number of cores, and that number.
fn thread_counts() -> impl Iterator<Item = usize> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    (0..).map(|k| 1 << k).take_while(move |&threads| threads < cores).chain([cores])
}

fn jobs(criterion: &mut Criterion) {
    for (name, job, algorithm) in JOBS {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
        for a in [10, 50, 100, 200].map(uniform) {
            for threads in thread_counts() {
                let solver = Solver::new().threads(threads).algorithm(algorithm);
                let id = BenchmarkId::new(format!("n={}", a.n()), format!("threads={threads}"));
                group.bench_with_input(id, &a, |bencher, a| {
                    bencher.iter(|| solver.solve(job, a).expect("every integer matrix has these"));
                });
            }
        }
        group.finish();
    }
}

criterion_group!(benches, jobs);
criterion_main!(benches);
