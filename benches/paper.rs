//! The comparisons of Johansson's paper, with our algorithms side by side on one thread.
//!
//! `cargo bench --bench paper` prints every table; `-- balls` prints those with that in the title.
//! Each result is checked against that of `auto`.

use std::time::{Duration, Instant};

use leverrier::Algorithm::{self, *};
use leverrier::ring::{AnyRing, Ball, Balls, Ring};
use leverrier::{Integer, Job, Matrix, Outcome, Rational, Solver};

/// An algorithm that takes longer than this sits out the larger sizes.
const PATIENCE: Duration = Duration::from_millis(400);
/// Shorter jobs are repeated for this long, and the best time counts.
const REPEAT: Duration = Duration::from_millis(40);

/// The job, the algorithm, and whether it runs in the ring's own arithmetic.
type Contender = (Job, Algorithm, bool);

const CONTENDERS: [Contender; 16] = [
    (Job::Charpoly, Auto, false),
    (Job::Charpoly, Hessenberg, true),
    (Job::Charpoly, Householder, true),
    (Job::Charpoly, Danilevsky, true),
    (Job::Charpoly, Berkowitz, true),
    (Job::Det, Auto, false),
    (Job::Det, Lu, true),
    (Job::Det, PreconditionedLu, true),
    (Job::Det, Bareiss, true),
    (Job::Adjugate, Auto, false),
    (Job::Adjugate, Lu, true),
    (Job::Adjugate, Bareiss, true),
    (Job::All, Auto, false),
    (Job::All, Berkowitz, true),
    (Job::All, FaddeevLeverrier, true),
    (Job::All, PreparataSarwate, true),
];

/// The high bits of Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        low + (self.0 >> 33) as i64 % (high - low + 1)
    }

    /// The sum of (p/q) z^k over k < `count`, with p in -10..=10 and q in 1..=`q`.
    fn sum(&mut self, count: usize, q: i64) -> String {
        let term = |k| format!("{}/{}*z^{k}", self.between(-10, 10), self.between(1, q));
        (0..count).map(term).collect::<Vec<_>>().join("+")
    }
}

fn results<E>(outcome: &Outcome<E>) -> impl Iterator<Item = &E> {
    let charpoly = outcome.charpoly.iter().flat_map(|p| p.coefficients());
    charpoly.chain(&outcome.det).chain(outcome.adjugate.iter().flat_map(Matrix::entries))
}

/// The cells of one size. `judge` compares results with those of `auto`, and may add a remark.
fn column<R: Ring>(
    ring: &R,
    a: &Matrix<R::Element>,
    resting: &mut [bool],
    judge: impl Fn(&Outcome<R::Element>, &Outcome<R::Element>) -> String,
) -> Vec<String> {
    let mut reference = None;
    let cell = |(&(job, algorithm, direct), resting): (&Contender, &mut bool)| {
        if *resting && direct {
            return String::new();
        }
        let solver = Solver::new().threads(1).algorithm(algorithm).direct(direct);
        let (began, mut best) = (Instant::now(), Duration::MAX);
        let outcome = loop {
            let start = Instant::now();
            let Ok(outcome) = solver.over(ring).solve(job, a) else { return "-".into() };
            best = best.min(start.elapsed());
            if began.elapsed() > REPEAT {
                break outcome;
            }
        };
        *resting = best > PATIENCE;
        if algorithm == Auto {
            reference = Some(outcome.clone());
        }
        let (remark, time) =
            (judge(&outcome, reference.as_ref().expect("auto is first")), best.as_secs_f64() * 1e3);
        format!("{time:.*}{remark}", (1.0 - time.log10().floor()).max(0.0) as usize)
    };
    CONTENDERS.iter().zip(resting).map(cell).collect()
}

fn exact(
    ring: &str,
    n: usize,
    resting: &mut [bool],
    mut entry: impl FnMut(usize, usize) -> String,
) -> Vec<String> {
    let ring: AnyRing = ring.parse().expect("a ring");
    let a = Matrix::from_fn(n, |i, j| ring.parse(&entry(i, j)).expect("an entry"));
    column(&ring, &a, resting, |found, wanted| {
        assert!(results(found).eq(results(wanted)), "{} is wrong", found.stats.algorithm);
        String::new()
    })
}

/// Entries in [0, 1] that are known to 333 + 6n bits. The remark is the number of bits that the
/// worst result has lost.
fn balls(n: usize, resting: &mut [bool], random: &mut Random) -> Vec<String> {
    let bits = 333 + 6 * n;
    let unit = (0..bits).fold(Rational::ONE, |x, _| x / Rational::from(2));
    let mut entry = |_, _| {
        let digits = (0..bits).fold(Integer::ZERO, |x, _| {
            &x + &x + Integer::from(random.between(0, 1 << 20) >> 19 & 1)
        });
        Ball::new(Rational::from(digits) * &unit, unit.clone())
    };
    let log2 = |x: &Rational| x.numerator().bits() as i64 - x.denominator().bits() as i64;
    let ring = Balls::real(bits * 301 / 1000).expect("few digits");
    column(&ring, &Matrix::from_fn(n, &mut entry), resting, |found, wanted| {
        let mut lost = 0;
        for ((x, r), (y, s)) in
            results(found).map(Ball::real_part).zip(results(wanted).map(Ball::real_part))
        {
            assert!((x - y).max(y - x) <= r + s, "{} is wrong", found.stats.algorithm);
            lost = lost.max(if r.is_zero() { 0 } else { bits as i64 + log2(r) - log2(y) });
        }
        format!(" ({lost})")
    })
}

fn table(title: &str, sizes: &[usize], mut column: impl FnMut(usize, &mut [bool]) -> Vec<String>) {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    if filter.is_some_and(|filter| !title.contains(&filter)) {
        return;
    }
    let mut resting = [false; CONTENDERS.len()];
    let columns: Vec<_> = sizes.iter().map(|&n| column(n, &mut resting)).collect();
    let heads: String = sizes.iter().map(|n| format!(" n = {n} |")).collect();
    println!(
        "### {title}\n\n| job | algorithm |{heads}\n| --- | --- |{}",
        " ---: |".repeat(sizes.len())
    );
    for (k, (job, algorithm, _)) in CONTENDERS.iter().enumerate() {
        if columns.iter().any(|cells| cells[k] != "-") {
            let cells: String = columns.iter().map(|cells| format!(" {} |", cells[k])).collect();
            println!("| {} | {algorithm} |{cells}", format!("{job:?}").to_lowercase());
        }
    }
    println!();
}

fn main() {
    // `cargo test --benches` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let random = |n| Random(n as u64);
    table("The integers", &[10, 20, 50, 100], |n, resting| {
        let mut random = random(n);
        exact("Z", n, resting, |_, _| random.between(-10, 10).to_string())
    });
    table("Q(zeta20)", &[6, 10, 16, 24], |n, resting| {
        let mut random = random(n);
        exact("Q(zeta20)", n, resting, |_, _| random.sum(8, 10))
    });
    table("DFT matrices", &[10, 20, 30, 50], |n, resting| {
        exact(&format!("Q(zeta{n})"), n, resting, |i, j| format!("z^{}", i * j))
    });
    table("Real balls", &[10, 20, 40, 80], |n, resting| balls(n, resting, &mut random(n)));
    table("A quotient ring", &[10, 20, 30, 50], |n, resting| {
        let mut random = random(n);
        exact("Z[z]/(z^4-1)", n, resting, |_, _| random.sum(4, 1))
    });
}
