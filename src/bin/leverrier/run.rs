//! One job on every matrix of the input: read, solve, write.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::iter::{from_fn, once};
use std::path::Path;
use std::time::{Duration, Instant};

use leverrier::io::{DecimalMark, GraphMatrix, InputFormat, Item, Labels, Reader};
use leverrier::{Error, Job, Solver};

use crate::args::Options;
use crate::checkpoint::Checkpoint;
use crate::failure::{Failure, shown};
use crate::memory::MaxMemory;
use crate::output::Output;
use crate::page::Page;
use crate::solve::{self, Answer};
use crate::stats::Totals;
use crate::{progress, stream};

/// The result of a job this long is sent on at once, not with those after it.
const LONG_JOB: Duration = Duration::from_millis(10);

pub fn run(job: Job, options: &Options) -> Result<(), Failure> {
    let (name, input) = open(options)?;
    let output = RefCell::new(Output::open(options.output.as_deref())?);
    let solver = solve::solver(options);
    let totals = if stream::applies(job, options) {
        let solve = |a: &mut _| solve::entries(&solver, job, a);
        let alone = |item| each(once(Ok(item)), &name, options, &output, solve);
        stream::run(job, options, (&name, input), &output, alone)?
    } else {
        one_by_one(job, options, &solver, (&name, input), &output)?
    };
    output.into_inner().finish()?;
    if options.stats { totals.print(&solver, job) } else { Ok(()) }
}

fn one_by_one(
    job: Job,
    options: &Options,
    solver: &Solver,
    (name, input): (&str, Box<dyn Read + Send>),
    output: &RefCell<Output>,
) -> Result<Totals, Failure> {
    let mut reader = Syntax::of(options).reader(FlushFirst { input, output });
    let items = from_fn(|| reader.next_with_ring(options.ring.as_ref()));
    match Checkpoint::open(job, options)? {
        Some(kept) => each(items, name, options, output, |a| kept.solve_entries(solver, job, a)),
        None => each(items, name, options, output, |a| solve::entries(solver, job, a)),
    }
}

/// Solves the matrices in order, and writes their results.
fn each<M>(
    items: impl Iterator<Item = Result<Item<M>, Error>>,
    name: &str,
    options: &Options,
    output: &RefCell<Output>,
    solve: impl Fn(&mut M) -> Result<Answer, Error>,
) -> Result<Totals, Failure> {
    let mut totals = Totals::default();
    for item in items {
        let mut item = item.map_err(|error| Failure::in_input(name, None, &error))?;
        let start = Instant::now();
        let answer = solve(&mut item.matrix)
            .map_err(|error| MaxMemory::explain(options.max_memory, error))
            .map_err(|error| Failure::in_input(name, item.line, &error))?;
        let time = start.elapsed();
        totals.add(Totals::of(time, [answer.stats()]));
        let mut output = output.borrow_mut();
        let is_on_terminal = output.is_terminal();
        output.write_with(|out| answer.write(Page { out, format: options.to, is_on_terminal }))?;
        if time > LONG_JOB {
            output.flush()?;
        }
    }
    Ok(totals)
}

/// The options that say how to read.
#[derive(Clone, Copy)]
pub struct Syntax {
    format: InputFormat,
    kind: GraphMatrix,
    labels: Labels,
    mark: DecimalMark,
    limit: Option<MaxMemory>,
    /// Whoever writes the input may wait for a result.
    interactive: bool,
}

impl Syntax {
    pub fn of(options: &Options) -> Self {
        Self {
            format: options.from,
            kind: options.graph_matrix,
            labels: options.labels,
            mark: options.decimal_mark,
            limit: options.max_memory,
            interactive: !path(options).unwrap_or(Path::new("/dev/stdin")).is_file(),
        }
    }

    pub fn reader<R: Read>(self, input: R) -> Reader<BufReader<R>> {
        let Self { format, kind, labels, mark, limit, interactive } = self;
        let mut reader =
            Reader::new(BufReader::with_capacity(1 << 16, input)).interactive(interactive);
        if let Some(limit) = limit {
            reader = reader.max_memory(limit.for_job());
        }
        reader.sparse(true).format(format).graph_matrix(kind).labels(labels).decimal_mark(mark)
    }
}

/// `None` for standard input.
fn path(options: &Options) -> Option<&Path> {
    options.file.as_deref().filter(|&path| path != Path::new("-"))
}

/// The input, and its name in messages.
fn open(options: &Options) -> Result<(String, Box<dyn Read + Send>), Failure> {
    let Some(path) = path(options) else {
        return Ok(("standard input".into(), Box::new(io::stdin())));
    };
    let name = shown(path);
    let file = File::open(path).map_err(|error| Failure::at(&name, error))?;
    Ok((name, progress::through(file, options.output.is_none())))
}

/// Input that sends the results so far before it waits, since its writer may be waiting for them.
struct FlushFirst<'a> {
    input: Box<dyn Read + Send>,
    output: &'a RefCell<Output>,
}

impl Read for FlushFirst<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // What cannot be sent stays in the buffer, so a later write meets the error again.
        _ = self.output.borrow_mut().flush();
        self.input.read(buffer)
    }
}
