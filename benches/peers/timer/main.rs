//! Times leverrier for `harness/sides/ours.py`: one line of reply for each line of request.
//!
//! | request | reply |
//! | --- | --- |
//! | `algorithms` | the names that can be forced |
//! | `matrix N ENTRY...` | nothing |
//! | `solve JOB ALGORITHM THREADS` | `SECONDS ENGINE ISA PEAK_BYTES`, or `refused` and the reason |
//! | `repeat CALLS` | the seconds that so many more calls of that job take |
//! | `charpoly`, `det`, `adjugate` | that result of the job |
//! | `batch N ENTRY...` | nothing |
//! | `solve_into CALLS`, `solve_each CALLS` | the seconds of those calls, and the polynomials |
//!
//! Entries and results are in hexadecimal, which converts in linear time.

mod batch;

use std::hint::black_box;
use std::io::{self, BufWriter, Write};
use std::time::Instant;

use leverrier::{Algorithm, Entry, Error, Integer, Job, Matrix, Outcome, Solver};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Entries are machine words where they fit, as a user would hold them.
enum Input {
    Words(Matrix<i64>),
    Integers(Matrix<Integer>),
}

impl Input {
    fn parse(text: &str) -> Fallible<Self> {
        let mut entries = text.split_whitespace();
        let n = entries.next().ok_or("no size")?.parse()?;
        Ok(match entries.clone().map(|entry| i64::from_str_radix(entry, 16)).collect() {
            Ok(words) => Self::Words(Matrix::from_vec(n, words)?),
            Err(_) => {
                let integers = entries.map(read_hex).collect::<Fallible<_>>()?;
                Self::Integers(Matrix::from_vec(n, integers)?)
            }
        })
    }
}

/// A job that has run once.
struct Solved {
    solver: Solver,
    job: Job,
    outcome: Outcome,
}

impl Solved {
    /// Runs the job, and replies with its time and how it ran.
    fn new(request: &str, input: &Input, reply: &mut impl Write) -> Fallible<Option<Self>> {
        let [job, algorithm, threads] = request.split(' ').collect::<Vec<_>>()[..] else {
            return Err("solve takes a job, an algorithm and a number of threads".into());
        };
        let job = match job {
            "charpoly" => Job::Charpoly,
            "det" => Job::Det,
            "adjugate" => Job::Adjugate,
            "all" => Job::All,
            _ => return Err(format!("unknown job {job}").into()),
        };
        let solver = Solver::new().threads(threads.parse()?).algorithm(algorithm.parse()?);
        let start = Instant::now();
        let outcome = match input {
            Input::Words(a) => solver.solve(job, a),
            Input::Integers(a) => solver.solve(job, a),
        };
        let seconds = start.elapsed().as_secs_f64();
        if let Err(reason @ (Error::NotApplicable { .. } | Error::NotDivisible(_))) = &outcome {
            write!(reply, "refused {reason}")?;
            return Ok(None);
        }
        let outcome = outcome?;
        let peak = peak_bytes().unwrap_or(0);
        write!(reply, "{seconds} {} {} {peak}", outcome.stats.algorithm, outcome.stats.isa)?;
        Ok(Some(Self { solver, job, outcome }))
    }

    /// Times the job's typed form, whose result must be that of the first run.
    fn repeat<T: Entry>(&self, a: &Matrix<T>, calls: usize) -> Fallible<f64> {
        let Self { solver, job, outcome: Outcome { charpoly, det, adjugate, .. } } = self;
        match job {
            Job::Charpoly => time(calls, || solver.charpoly(black_box(a)), |p| is(p, charpoly)),
            Job::Det => time(calls, || solver.det(black_box(a)), |d| is(d, det)),
            Job::Adjugate => time(calls, || solver.adjugate(black_box(a)), |b| is(b, adjugate)),
            _ => time(
                calls,
                || solver.all(black_box(a)),
                |x| is(&x.charpoly, charpoly) && is(&x.det, det) && is(&x.adjugate, adjugate),
            ),
        }
    }

    fn result(&self, name: &str) -> Option<&[Integer]> {
        match name {
            "charpoly" => self.outcome.charpoly.as_ref().map(|p| p.coefficients()),
            "det" => self.outcome.det.as_ref().map(std::slice::from_ref),
            "adjugate" => self.outcome.adjugate.as_ref().map(|b| b.entries()),
            _ => None,
        }
    }
}

fn is<T: PartialEq>(result: &T, expected: &Option<T>) -> bool {
    expected.as_ref() == Some(result)
}

fn time<R>(
    calls: usize,
    call: impl Fn() -> Result<R, Error>,
    is_right: impl Fn(&R) -> bool,
) -> Fallible<f64> {
    let start = Instant::now();
    for _ in 1..calls {
        black_box(call()?);
    }
    let last = black_box(call()?);
    let seconds = start.elapsed().as_secs_f64();
    if is_right(&last) { Ok(seconds) } else { Err("two calls gave different results".into()) }
}

/// The most memory that this process has had resident, where Linux tells it.
fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(1024 * kibibytes.parse::<u64>().ok()?)
}

fn read_hex(text: &str) -> Fallible<Integer> {
    let pairs = text.trim_start_matches('-').as_bytes().rchunks(2);
    let bytes = pairs.map(|pair| Ok(u8::from_str_radix(str::from_utf8(pair)?, 16)?));
    Ok(Integer::from_sign_and_bytes(text.starts_with('-'), &bytes.collect::<Fallible<Vec<_>>>()?))
}

fn write_hex(value: &Integer, out: &mut impl Write) -> io::Result<()> {
    let mut text = Vec::from(if value.is_negative() { " -0" } else { " 0" });
    let digits = value.magnitude_bytes().into_iter().rev().flat_map(|byte| [byte >> 4, byte & 15]);
    text.extend(digits.map(|digit| b"0123456789abcdef"[usize::from(digit)]));
    out.write_all(&text)
}

fn main() -> Fallible<()> {
    let mut reply = BufWriter::new(io::stdout().lock());
    let mut input = Input::parse("0")?;
    let mut solved = None;
    let mut batch = batch::Batch::default();
    for line in io::stdin().lines() {
        let line = line?;
        match (line.split_once(' ').unwrap_or((&line, "")), &solved) {
            (("algorithms", _), _) => {
                let forced = Algorithm::ALL.iter().filter(|&&a| a != Algorithm::Auto);
                write!(reply, "{}", forced.map(|a| a.name()).collect::<Vec<_>>().join(" "))?;
            }
            (("matrix", text), _) => (input, solved) = (Input::parse(text)?, None),
            (("batch", text), _) => batch = batch::Batch::parse(text)?,
            ((method @ ("solve_into" | "solve_each"), calls), _) => {
                let (seconds, coefficients) = batch.time(method, calls.parse()?)?;
                write!(reply, "{seconds}")?;
                coefficients.iter().try_for_each(|value| write_hex(value, &mut reply))?;
            }
            (("solve", request), _) => {
                drop(solved);
                solved = Solved::new(request, &input, &mut reply)?;
            }
            (("repeat", calls), Some(solved)) => {
                let seconds = match &input {
                    Input::Words(a) => solved.repeat(a, calls.parse()?),
                    Input::Integers(a) => solved.repeat(a, calls.parse()?),
                };
                write!(reply, "{}", seconds?)?;
            }
            ((name, _), solved) => {
                let values = solved.as_ref().and_then(|solved| solved.result(name));
                for value in values.ok_or_else(|| format!("cannot answer {name} now"))? {
                    write_hex(value, &mut reply)?;
                }
            }
        }
        writeln!(reply)?;
        reply.flush()?;
    }
    Ok(())
}
