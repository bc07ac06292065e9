//! Jobs in shards, through the library.

use leverrier::{Algorithm, Error, Integer, Job, Matrix, Outcome, Plan, Solver};
use sha2::{Digest, Sha256};

use crate::oracle::{self, Seeded};

const JOBS: [Job; 5] = [Job::Charpoly, Job::Det, Job::Adjugate, Job::Inverse, Job::All];

fn plan(job: Job, a: &Matrix<Integer>) -> Plan {
    Solver::new().plan(job, a).unwrap()
}

/// The shard for all that a new plan misses.
fn whole_shard(job: Job, a: &Matrix<Integer>) -> Vec<u8> {
    let plan = plan(job, a);
    plan.worker().unwrap().solve(&plan.missing()).unwrap()
}

/// Does a job with the solvers in turn, five primes at a time and from the last.
fn in_turns(solvers: &[Solver], job: Job, a: &Matrix<Integer>) -> Result<Outcome, Error> {
    let workers: Vec<_> =
        solvers.iter().map(|solver| solver.plan(job, a).unwrap().worker().unwrap()).collect();
    let mut plan = plan(job, a);
    while !plan.missing().is_empty() {
        for (primes, worker) in plan.missing().rchunks(5).zip(workers.iter().cycle()) {
            plan.add(&worker.solve(primes)?)?;
        }
    }
    plan.combine()
}

/// Checks that the outcome has the job's results and no others.
fn assert_right(outcome: &Outcome, job: Job, a: &Matrix<Integer>) {
    let (charpoly, det, adjugate) = oracle::all(a);
    let has = |jobs: &[Job]| job == Job::All || jobs.contains(&job);
    let coefficients = outcome.charpoly.as_ref().map(|p| p.coefficients());
    assert_eq!(coefficients, has(&[Job::Charpoly]).then_some(&*charpoly));
    assert!(job != Job::Inverse || !det.is_zero());
    assert_eq!(outcome.det, has(&[Job::Det, Job::Inverse]).then_some(det));
    assert_eq!(outcome.adjugate, has(&[Job::Adjugate, Job::Inverse]).then_some(adjugate));
}

/// Gives a changed shard a right checksum.
fn reseal(shard: &mut [u8]) {
    let (covered, checksum) = shard.split_at_mut(shard.len() - 32);
    checksum.copy_from_slice(&Sha256::digest(covered));
}

/// Block triangular, with a first block of this size and then blocks of two rows.
fn with_blocks(random: &mut Seeded, n: usize, first: usize, bits: usize) -> Matrix<Integer> {
    Matrix::from_fn(n, |i, j| match i >= first && j < i - (i - first) % 2 {
        true => Integer::ZERO,
        false => random.integer(bits),
    })
}

#[test]
fn shards_from_different_engines_and_threads_give_every_job() {
    let forced = Solver::new().algorithm(Algorithm::PreparataSarwate);
    let solvers = [Solver::new().threads(1), forced, Solver::new().threads(3)];
    let random = &mut Seeded(1);
    for a in [
        random.matrix(0, 1),
        random.matrix(1, 300),
        random.matrix(3, 0),
        random.matrix(7, 150),
        random.of_rank(9, 8, 40),
        with_blocks(random, 11, 7, 60),
        with_blocks(random, 10, 2, 60),
    ] {
        for job in JOBS {
            match in_turns(&solvers, job, &a) {
                Err(Error::Singular) => assert!(job == Job::Inverse && oracle::all(&a).1.is_zero()),
                outcome => assert_right(&outcome.unwrap(), job, &a),
            }
        }
    }
}

#[test]
fn shards_give_what_the_engines_for_large_matrices_give() {
    let random = &mut Seeded(2);
    let multiple = random.matrix(70, 4).map(|x| x * Integer::from(1 << 20));
    for (job, a, engine) in [
        (Job::Charpoly, random.matrix(130, 3), "wiedemann"),
        (Job::Charpoly, random.of_rank(200, 197, 1), "block-moments"),
        (Job::Charpoly, oracle::hadamard(128).map(|x| x * Integer::from(99)), "minimal-polynomial"),
        (Job::Det, random.matrix(100, 9), "dixon"),
        (Job::Det, random.of_rank(80, 70, 9), "dixon"),
        (Job::Det, multiple, "dixon"),
    ] {
        let wanted = Solver::new().solve(job, &a).unwrap();
        assert_eq!(wanted.stats.algorithm, engine);
        let found =
            in_turns(&[Solver::new().threads(1), Solver::new().threads(2)], job, &a).unwrap();
        assert_eq!(
            (found.charpoly.is_some(), found.det.is_some()),
            (job != Job::Det, job == Job::Det)
        );
        assert_eq!((found.charpoly, found.det), (wanted.charpoly, wanted.det));
    }
}

#[test]
fn a_declined_prime_is_replaced_by_another() {
    let first = plan(Job::Det, &Seeded(3).matrix(2, 1)).missing()[0];
    // The first prime alone finds no pivot in the first row.
    let mut a = Seeded(3).matrix(4, 30);
    (0..4).for_each(|j| a[(0, j)] *= Integer::from(first));
    let mut plan = plan(Job::Det, &a);
    let worker = plan.worker().unwrap();
    let shard = worker.solve(&plan.missing()[..2]).unwrap();
    assert_eq!(shard[64..72], 1u64.to_le_bytes(), "one prime is declined");
    plan.add(&shard).unwrap();
    assert!(!plan.missing().contains(&first));
    plan.add(&worker.solve(&plan.missing()).unwrap()).unwrap();
    assert_right(&plan.combine().unwrap(), Job::Det, &a);
}

#[test]
fn a_callers_own_primes_serve_and_other_numbers_are_refused() {
    let primes = [8209, (1 << 61) - 1, 33_554_393, 33_554_467, 65_537, (1 << 62) - 57];
    for a in [Seeded(4).matrix(6, 20), with_blocks(&mut Seeded(4), 7, 5, 17)] {
        let mut plan = plan(Job::All, &a);
        let worker = plan.worker().unwrap();
        for bad in [&[0][..], &[2], &[8191], &[8209 * 8219], &[u64::MAX - 58], &[8209, 8209]] {
            assert!(matches!(worker.solve(bad), Err(Error::Option(_))), "{bad:?}");
        }
        plan.add(&worker.solve(&[]).unwrap()).unwrap();
        plan.add(&worker.solve(&primes).unwrap()).unwrap();
        assert_right(&plan.combine().unwrap(), Job::All, &a);
    }
}

#[test]
fn a_foreign_damaged_or_missing_shard_is_an_error_and_a_repeated_one_is_harmless() {
    let a = Seeded(5).matrix(3, 100);
    let (mut plan, good) = (plan(Job::Det, &a), whole_shard(Job::Det, &a));
    let transpose = Matrix::from_fn(3, |i, j| a[(j, i)].clone());
    let mut bad = vec![whole_shard(Job::Charpoly, &a), whole_shard(Job::Det, &transpose)];
    for at in 0..good.len() {
        let mut flipped = good.clone();
        flipped[at] ^= 1 << (at % 8);
        bad.extend([flipped, good[..at].to_vec()]);
    }
    bad.push([&good[..], &[0]].concat());
    for shard in bad {
        assert!(matches!(plan.add(&shard), Err(Error::Shard { .. })));
    }

    let mut partial = self::plan(Job::Det, &a);
    let some = plan.worker().unwrap().solve(&plan.missing()[..8]).unwrap();
    (0..5).for_each(|_| partial.add(&some).unwrap());
    assert!(matches!(partial.combine(), Err(Error::Shard { .. })));
    partial.add(&good).unwrap();
    assert_right(&partial.combine().unwrap(), Job::Det, &a);

    [&some, &good, &good].into_iter().for_each(|shard| plan.add(shard).unwrap());
    assert_right(&plan.combine().unwrap(), Job::Det, &a);
}

#[test]
fn a_fault_under_a_right_checksum_never_changes_the_result() {
    let a = Seeded(6).matrix(2, 60);
    let good = whole_shard(Job::All, &a);
    let mut caught_late = 0;
    for at in 0..good.len() - 32 {
        let (mut plan, mut bad) = (plan(Job::All, &a), good.clone());
        bad[at] ^= 1 << (at % 7);
        reseal(&mut bad);
        if plan.add(&bad).is_ok() {
            assert!(plan.add(&good).is_err() || at < 72 + 8 * 8, "only a prime can change unseen");
            match plan.combine() {
                Err(Error::Verification(_)) => caught_late += 1,
                outcome => assert_right(&outcome.unwrap(), Job::All, &a),
            }
        }
    }
    assert!(caught_late > 50);
}

#[test]
fn a_fault_under_a_right_checksum_never_reaches_a_lifted_determinant() {
    let (a, mut caught) = (Seeded(8).matrix(100, 4), 0);
    // The cofactors differ in length, so that one of them ends just below a shard's last prime.
    for k in (0..100).step_by(10) {
        let a =
            Matrix::from_fn(100, |i, j| &a[(i, j)] * Integer::from(if i < k { 64 } else { 32 }));
        let solver = Solver::new().threads(1);
        let mut plan = solver.plan(Job::Det, &a).unwrap();
        let mut shard = plan.worker().unwrap().solve(&plan.missing()[..24]).unwrap();
        let first_residue = 72 + 8 * 24;
        shard[first_residue] ^= 1;
        reseal(&mut shard);
        plan.add(&shard).unwrap();
        let mut finish = || {
            let worker = plan.worker()?;
            plan.missing().chunks(8).try_for_each(|primes| plan.add(&worker.solve(primes)?))?;
            plan.combine()
        };
        match finish() {
            Err(Error::Verification(_)) => caught += 1,
            outcome => assert_eq!(outcome.unwrap().det, Some(solver.det(&a).unwrap()), "{k}"),
        }
    }
    assert!(caught > 0);
}

#[test]
fn shards_whose_results_will_not_fit_are_refused_from_the_first() {
    let a = Seeded(9).matrix(150, 20);
    let shard = plan(Job::Adjugate, &a).worker().unwrap().solve(&[8209]).unwrap();
    let mut small = Solver::new().max_memory(5 << 20).plan(Job::Adjugate, &a).unwrap();
    assert!(matches!(small.add(&shard), Err(Error::Memory { .. })));
}

#[test]
fn the_name_depends_on_the_entries_and_not_on_their_type() {
    let words = Matrix::from_vec(2, vec![0, -1, 256, i64::MIN]).unwrap();
    let name = Solver::new().plan(Job::Det, &words).unwrap().name();
    assert_eq!(name, plan(Job::Det, &words.map(|&x| x.into())).name());
    let number = |x: u64| x.to_le_bytes().to_vec();
    let parts = [2, 0, 3].map(number).concat();
    let hashed = [parts, vec![1], number(4), vec![0, 1], number(17), number(1 << 63)].concat();
    let digits: String = Sha256::digest(hashed).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(name, format!("det-{digits}"));
}

#[test]
fn an_algorithm_that_makes_no_shards_is_refused() {
    let a = Seeded(7).matrix(2, 2);
    for solver in [Solver::new().direct(true), Solver::new().algorithm(Algorithm::Bareiss)] {
        assert!(solver.plan(Job::Det, &a).unwrap_err().to_string().contains("shards"));
    }
}
