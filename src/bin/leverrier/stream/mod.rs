//! The route for many small matrices: chunks are read, solved and written side by side.

mod decimal;
mod read;
mod solve;

use std::cell::RefCell;
use std::io::{Read, Write};
use std::panic::resume_unwind;
use std::sync::mpsc::sync_channel;
use std::thread;

use leverrier::io::{Entries, Item};
use leverrier::{Algorithm, Job};

use crate::args::Options;
use crate::failure::Failure;
use crate::output::Output;
use crate::run::Syntax;
use crate::stats::Totals;
use read::Piece;
use solve::{Batches, Step};

/// Whether nothing is asked for that takes a call of its own for each matrix.
pub fn applies(job: Job, options: &Options) -> bool {
    let is_special = options.ring.is_some()
        || options.direct
        || options.verify
        || options.max_memory.is_some()
        || options.checkpoint.is_some();
    job != Job::Inverse && options.algorithm == Algorithm::Auto && !is_special
}

/// Solves the small integer matrices, and has `alone` solve and write any other in its turn.
/// Stops at the first failure, with all results before it written.
pub fn run(
    job: Job,
    options: &Options,
    (name, input): (&str, Box<dyn Read + Send>),
    output: &RefCell<Output>,
    mut alone: impl FnMut(Item<Entries>) -> Result<Totals, Failure>,
) -> Result<Totals, Failure> {
    let batches = Batches {
        job,
        format: options.to.unwrap_or_default(),
        solver: crate::solve::solver(options),
    };
    let mut totals = Totals::default();
    let mut write = |(steps, spent): (Vec<Step>, Totals)| {
        totals.add(spent);
        for step in steps {
            match step {
                Step::Text(text) => output.borrow_mut().write_with(|out| out.write_all(&text))?,
                Step::Alone(item) => {
                    output.borrow_mut().flush()?;
                    totals.add(alone(item)?);
                }
                Step::Failed(line, error) => return Err(Failure::in_input(name, line, &error)),
            }
        }
        output.borrow_mut().flush()
    };
    let syntax = Syntax::of(options);
    if options.threads.or_else(|| thread::available_parallelism().ok()).is_none_or(|n| n.get() == 1)
        || leverrier::Solver::threads_that_fit(2) < 2
    {
        read::chunks(input, syntax, |chunk| write(batches.solve(chunk)))?;
        return Ok(totals);
    }
    // After a failure these threads are left behind: the reader may be waiting for input.
    let (to_solver, chunks) = sync_channel(1);
    let (to_writer, solved) = sync_channel(1);
    let (to_reader, written) = sync_channel(1);
    // A matrix that goes alone may fill the memory, so nothing is read ahead of it.
    let deliver = move |chunk: Vec<Piece>| {
        let waits = chunk.iter().any(|piece| matches!(piece, Piece::Alone(_)));
        to_solver.send((chunk, waits)).map_err(drop)?;
        if waits { written.recv().map_err(drop) } else { Ok(()) }
    };
    let solve = move |(chunk, waits)| to_writer.send((batches.solve(chunk), waits));
    let threads = [
        spawn(move || _ = read::chunks(input, syntax, deliver))?,
        spawn(move || _ = chunks.iter().try_for_each(solve))?,
    ];
    for (steps, reader_waits) in solved {
        write(steps)?;
        if reader_waits {
            _ = to_reader.send(());
        }
    }
    drop(to_reader);
    // A panic must not pass for the end of the input.
    for thread in threads.into_iter().rev() {
        thread.join().unwrap_or_else(|panic| resume_unwind(panic));
    }
    Ok(totals)
}

fn spawn(work: impl FnOnce() + Send + 'static) -> Result<thread::JoinHandle<()>, Failure> {
    let refused = |error| Failure::at("cannot start a thread (try --threads 1)", error);
    thread::Builder::new().stack_size(8 << 20).spawn(work).map_err(refused)
}
