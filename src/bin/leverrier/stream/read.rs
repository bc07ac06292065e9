//! The first stage: the input, cut into chunks.

use std::cell::RefCell;
use std::io::{self, Read};

use leverrier::Error;
use leverrier::io::{Entries, Item, Numbers};

use crate::run::Syntax;

/// A chunk ends at about this many entries, which stay in the cache.
const CHUNK: usize = 1 << 15;

/// A larger matrix is a job of its own.
const LARGEST: usize = 64;

/// What a matrix counts towards [`CHUNK`].
fn weight(n: usize) -> usize {
    n * n + 8
}

/// Neighbours of one size whose entries are machine integers.
pub struct Run {
    pub n: usize,
    pub entries: Vec<i64>,
    /// Where each matrix starts.
    pub lines: Vec<Option<usize>>,
}

pub enum Piece {
    Run(Run),
    Alone(Item<Entries>),
    Failed(Error),
}

/// The chunk that is being filled, and where it goes.
struct Pending<F, E> {
    pieces: Vec<Piece>,
    size: usize,
    deliver: F,
    status: Result<(), E>,
}

impl<F: FnMut(Vec<Piece>) -> Result<(), E>, E> Pending<F, E> {
    fn push(&mut self, item: Result<Item<Entries>, Error>) {
        match item {
            Ok(Item { line, matrix: Entries::Numbers(Numbers::Words(a)), .. })
                if a.n() <= LARGEST =>
            {
                let n = a.n();
                self.size += weight(n);
                match self.pieces.last_mut() {
                    Some(Piece::Run(run)) if run.n == n => {
                        run.entries.extend_from_slice(a.entries());
                        run.lines.push(line);
                    }
                    last => {
                        let mut entries = a.into_entries();
                        if last.is_none() {
                            entries.reserve(CHUNK + 16 * n * n);
                        }
                        self.pieces.push(Piece::Run(Run { n, entries, lines: vec![line] }));
                    }
                }
            }
            Ok(item) => {
                self.size += match &item.matrix {
                    Entries::Numbers(Numbers::Integers(a)) => a.entries().len(),
                    Entries::Numbers(Numbers::Rationals(a)) => a.entries().len(),
                    _ => CHUNK,
                };
                self.pieces.push(Piece::Alone(item));
            }
            Err(error) => self.pieces.push(Piece::Failed(error)),
        }
    }

    fn send(&mut self) {
        if self.status.is_ok() && !self.pieces.is_empty() {
            self.size = 0;
            self.status = (self.deliver)(std::mem::take(&mut self.pieces));
        }
    }
}

/// Input that sends on the matrices so far before it waits, since its writer may be waiting for
/// their results.
struct SendFirst<'a, F, E> {
    input: Box<dyn Read + Send>,
    pending: &'a RefCell<Pending<F, E>>,
}

impl<F: FnMut(Vec<Piece>) -> Result<(), E>, E> Read for SendFirst<'_, F, E> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut pending = self.pending.borrow_mut();
        pending.send();
        if pending.status.is_ok() {
            self.input.read(buffer)
        } else {
            Err(io::ErrorKind::Other.into())
        }
    }
}

/// Delivers the whole input in order, unless a delivery fails.
pub fn chunks<E>(
    input: Box<dyn Read + Send>,
    syntax: Syntax,
    deliver: impl FnMut(Vec<Piece>) -> Result<(), E>,
) -> Result<(), E> {
    let pending = RefCell::new(Pending { pieces: Vec::new(), size: 0, deliver, status: Ok(()) });
    let mut reader = syntax.reader(SendFirst { input, pending: &pending });
    while let Some(item) = reader.next_with_ring(None) {
        let pending = &mut *pending.borrow_mut();
        pending.push(item);
        if let Some(Piece::Run(run)) = pending.pieces.last_mut() {
            // Whole groups of sixteen fill the solver's lanes.
            while (pending.size < CHUNK || run.lines.len() % 16 != 0)
                && let Some(line) = reader.append_graph(run.n, &mut run.entries)
            {
                run.lines.push(Some(line));
                pending.size += weight(run.n);
            }
        }
        if pending.size >= CHUNK {
            pending.send();
        }
        if pending.status.is_err() {
            break;
        }
    }
    let mut pending = pending.into_inner();
    pending.send();
    pending.status
}
