//! The stream of matrices in an input.

use std::fmt;
use std::io::BufRead;
use std::iter::{FusedIterator, from_fn};

use super::budget::Budget;
use super::fault::{Result, place, unplaced};
use super::options::{DecimalMark, GraphMatrix, InputFormat, Labels};
use super::options::{Limit, MAX_DIMENSION, Options};
use super::own_ring::{self, Elements, Entries, OwnRing};
use super::sink::{Collect, NumberSink, Numbers, ParserSink, Shape, Sink};
use super::stored::Stored;
use super::text::{Source, Text};
use super::{brackets, coordinate, detect, graphs, npy, table};
use crate::ring::{AnyElement, AnyRing};
use crate::runtime::memory::Allowance;
use crate::types::MAX_SPARSE_ROWS;
use crate::{Error, Matrix};

/// A lower limit would not hold the buffers.
const LEAST_MEMORY: u64 = 1 << 20;

/// A matrix, and where it was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item<M = Numbers> {
    /// The line on which it starts, counted from 1, if the input has lines.
    pub line: Option<usize>,
    /// The matrix.
    pub matrix: M,
}

/// Yields the matrices of an input in order, and holds only one at a time.
///
/// An input without a matrix is an error, and the first error is the last item.
pub struct Reader<R> {
    options: Options,
    /// The limit on rows, if a matrix may stay sparse.
    sparse_rows: usize,
    state: State,
    /// Room for the entries of a graph.
    scratch: Vec<i64>,
    own_ring: Option<Box<OwnRing>>,
    source: Source<R>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Fresh,
    Reading,
    Done,
}

impl<R: BufRead> Reader<R> {
    /// A reader that finds the format and the encoding from the content.
    pub fn new(input: R) -> Self {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let options = Options {
            format: InputFormat::Auto,
            graph_matrix: GraphMatrix::Adjacency,
            labels: Labels::Auto,
            decimal_mark: DecimalMark::Auto,
            limit: Limit::DENSE,
        };
        let (scratch, source) = (Vec::new(), Source::new(input));
        Self {
            options,
            sparse_rows: MAX_SPARSE_ROWS,
            state: State::Fresh,
            scratch,
            own_ring: None,
            source,
        }
    }

    /// Reads this format, whatever the content looks like.
    #[must_use]
    pub fn format(mut self, format: InputFormat) -> Self {
        self.options.format = format;
        self
    }

    /// Chooses the matrix of a graph. Any but the adjacency matrix refuses other input than graphs.
    #[must_use]
    pub fn graph_matrix(mut self, kind: GraphMatrix) -> Self {
        self.options.graph_matrix = kind;
        self
    }

    /// Says which parts of a table are labels.
    #[must_use]
    pub fn labels(mut self, labels: Labels) -> Self {
        self.options.labels = labels;
        self
    }

    /// Says whether `1,234` in a table is a little over one or over a thousand.
    #[must_use]
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.options.decimal_mark = mark;
        self
    }

    /// Yields a matrix in brackets as soon as it is complete, as a graph always is, for an input
    /// whose writer waits for each answer.
    ///
    /// Otherwise the reader first looks at the next 4,096 bytes, and refuses a matrix that a `'`
    /// there transposes. With this, a mark that arrives late is refused as the next item.
    #[must_use]
    pub fn interactive(mut self, interactive: bool) -> Self {
        self.source.interactive = interactive;
        self
    }

    /// Lets the iterator yield [`Numbers::SparseIntegers`] and [`Numbers::SparseRationals`], with up
    /// to 2^20 rows, for coordinates in Matrix Market, for SMS and for graphs. A matrix of up to
    /// 64 rows still comes dense, and so does one that fills more than an eighth of its places.
    ///
    /// ```
    /// use leverrier::io::{Numbers, Reader};
    /// let text = "100000 100000 M\n1 100000 5\n0 0 0\n".as_bytes();
    /// let item = Reader::new(text).sparse(true).next().unwrap()?;
    /// let Numbers::SparseIntegers(a) = item.matrix else { unreachable!() };
    /// assert!(a.triplets().eq([(0, 99_999, &5.into())]));
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    #[must_use]
    pub fn sparse(mut self, sparse: bool) -> Self {
        self.options.limit.sparse = sparse.then_some(self.sparse_rows);
        self
    }

    /// Lowers the limits of 20,000 rows, and of 2^20 for a matrix that stays
    /// [`sparse`](Self::sparse). Otherwise a file of a few bytes can fill n² entries.
    #[must_use]
    pub fn max_dimension(mut self, n: usize) -> Self {
        self.options.limit.dense = n.min(MAX_DIMENSION);
        self.sparse_rows = n.min(MAX_SPARSE_ROWS);
        let sparse = self.options.limit.sparse.is_some();
        self.sparse(sparse)
    }

    /// Refuses a matrix whose entries, or whose text, would take more than half of so many bytes.
    ///
    /// The default is what the machine or its control group has, and in addition refuses entries
    /// that exponents expand by more than 64 MiB in all.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Self {
        let _mode = leverrier_kernels::DefaultMode::enter();
        self.source.budget = Budget::new(Allowance(Some(bytes.max(LEAST_MEMORY))));
        self
    }

    /// Reads the same formats with entries in a ring.
    pub fn over(self, ring: &AnyRing) -> impl Iterator<Item = Result<Item<Matrix<AnyElement>>>> {
        let heap = |x: &_, _: &str| own_ring::heap(ring, x);
        self.sparse(false).collect_with(|cell| ring.parse(cell), heap).map(dense)
    }

    /// The next matrix as the command reads it: in `ring`, or else in the ring that it brings with
    /// it, as `Mod(2, 11)`, `Z(5)^2` and `matrix(GF(7), ..)` do.
    ///
    /// The entries may name the generator of a `GF(q)`, as in [`AnyRing::for_entries`].
    /// A matrix stays sparse where [`Self::sparse`] lets it.
    ///
    /// ```
    /// use leverrier::io::{Entries, Reader};
    /// let item = Reader::new("[Mod(2, 11), 1; 7, 3]".as_bytes()).next_with_ring(None).unwrap()?;
    /// let Entries::InRing(ring, a) = item.matrix else { unreachable!() };
    /// assert_eq!(ring.format(&leverrier::Solver::new().over(&ring).det(&a)?)?, "10");
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    pub fn next_with_ring(&mut self, ring: Option<&AnyRing>) -> Option<Result<Item<Entries>>> {
        let budget = self.source.budget;
        let Some(ring) = ring else {
            let mut sink = NumberSink::new(budget);
            sink.own_ring = Some(self.own_ring.take().unwrap_or_default());
            let item = self.next_by(&mut sink, NumberSink::finish_with_ring);
            self.own_ring = sink.own_ring;
            return item;
        };
        let mut elements = Elements::new(ring);
        let parse = |cell: &str, is_entry| elements.parse(cell, is_entry);
        let heap = |x: &_, _: &str| own_ring::heap(ring, x);
        let item = self.next_in(&mut ParserSink { parse, heap, budget, entries: Vec::new() })?;
        let in_ring = |a| Entries::InRing(elements.ring, a);
        Some(item.map(|Item { line, matrix }| Item { line, matrix: in_ring(matrix) }))
    }

    /// Reads the same formats with entries of the caller's own.
    ///
    /// `parse` gets the text of a cell, trimmed and without quotes: `1/2*a^2 - 3`, `[2+/-1]`. Its
    /// errors get their line added. It is also tried on cells that may be titles or labels, and is
    /// given `0`, `-(cell)` or `(cell)+(cell)` where a sparse format implies such an entry. An
    /// entry counts towards [`max_memory`](Self::max_memory) with its own size and its cell's.
    ///
    /// ```
    /// use leverrier::io::Reader;
    /// let input = "[[2t, t**2 - 1], [-(t + 1), 3]]".as_bytes();
    /// let item = Reader::new(input).parse_with(|cell| Ok(cell.to_string())).next().unwrap()?;
    /// assert_eq!(item.matrix.entries(), ["2t", "t**2 - 1", "-(t + 1)", "3"]);
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    pub fn parse_with<T: Clone>(
        self,
        mut parse: impl FnMut(&str) -> Result<T>,
    ) -> impl Iterator<Item = Result<Item<Matrix<T>>>> {
        let parse = move |cell: &str| {
            let _mode = leverrier_kernels::FloatMode::of_caller().enter();
            parse(cell)
        };
        self.sparse(false).collect_with(parse, |_, cell| cell.len() as f64).map(dense)
    }

    fn collect_with<T: Clone>(
        mut self,
        mut parse: impl FnMut(&str) -> Result<T>,
        heap: impl Fn(&T, &str) -> f64,
    ) -> impl Iterator<Item = Result<Item<Stored<T>>>> {
        let parse = move |cell: &str, _| parse(cell);
        let mut sink = ParserSink { parse, heap, budget: self.source.budget, entries: Vec::new() };
        from_fn(move || self.next_in(&mut sink))
    }

    /// A short cut through a stream of graphs, which allocates nothing and never waits for input.
    /// It serves the command, and is no part of the stable interface.
    ///
    /// If the next line has arrived and is a graph on `n` vertices, this appends its matrix row by
    /// row and returns the line's number. Otherwise it does nothing, and [`Iterator::next`] tells
    /// what comes next.
    ///
    /// ```
    /// let (mut reader, mut entries) = (leverrier::io::Reader::new("A?\nA_\nBw\n".as_bytes()), vec![]);
    /// reader.next().unwrap()?;
    /// assert_eq!(reader.append_graph(2, &mut entries), Some(2));
    /// assert_eq!(reader.append_graph(2, &mut entries), None);
    /// assert_eq!(entries, [0, 1, 1, 0]);
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    #[doc(hidden)]
    #[inline]
    pub fn append_graph(&mut self, n: usize, entries: &mut Vec<i64>) -> Option<usize> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let Options { format, graph_matrix, limit, .. } = self.options;
        if self.state != State::Reading || format != InputFormat::Graph6 {
            return None;
        }
        let (before, limit) = (entries.len(), Limit { dense: limit.dense.min(n), ..limit });
        let budget = &mut { self.source.budget };
        let number = (&mut self.source as &mut Text).take_line_if(|line| {
            graphs::decode(line, graph_matrix, limit, budget, entries).is_ok_and(|size| size == n)
        });
        if number.is_none() {
            entries.truncate(before);
        }
        number
    }

    fn next_in<C: Collect>(&mut self, sink: &mut C) -> Option<Result<Item<C::Matrix>>> {
        self.next_by(sink, C::finish)
    }

    fn next_by<S: Sink, M>(
        &mut self,
        sink: &mut S,
        finish: impl FnOnce(&mut S, Shape) -> Result<M>,
    ) -> Option<Result<Item<M>>> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let before = std::mem::replace(&mut self.state, State::Done);
        if before == State::Done {
            return None;
        }
        self.source.start_matrix();
        let item = match read(&mut self.source, &mut self.options, &mut self.scratch, sink) {
            Ok(Some((line, shape))) => finish(sink, shape)
                .map(|matrix| Item { line, matrix })
                .map_err(|error| line.into_iter().fold(error, |error, line| place(line, error))),
            Ok(None) if before == State::Fresh => Err(unplaced("the input holds no matrix")),
            Ok(None) => return None,
            Err(error) => Err(error),
        };
        if item.is_ok() {
            self.state = State::Reading;
        }
        Some(item)
    }
}

/// The item of a reader that leaves nothing sparse.
fn dense<T>(item: Result<Item<Stored<T>>>) -> Result<Item<Matrix<T>>> {
    let Item { line, matrix: Stored::Dense(matrix) } = item? else { unreachable!("it is dense") };
    Ok(Item { line, matrix })
}

/// Puts the next matrix into the sink, and returns its line and shape.
fn read(
    text: &mut Text,
    options: &mut Options,
    scratch: &mut Vec<i64>,
    sink: &mut dyn Sink,
) -> Result<Option<(Option<usize>, Shape)>> {
    if options.format == InputFormat::Auto {
        options.format = detect::format(text, sink.takes_expressions())?;
    }
    let (kind, limit) = (options.graph_matrix, options.limit);
    let found = match options.format {
        InputFormat::Graph6 => {
            let budget = &mut { text.budget };
            let Some((number, line)) = text.next_line()? else { return Ok(None) };
            scratch.clear();
            let mut decode = |line| {
                let shape = match graphs::decode_listed(line, kind, limit, budget, scratch)? {
                    Some(shape) => shape,
                    None => Shape::by_rows(graphs::decode(line, kind, limit, budget, scratch)?),
                };
                sink.push_words(scratch).map(|()| shape)
            };
            Some((number, decode(line.as_bytes()).map_err(|error| place(number, error))?))
        }
        format if kind != GraphMatrix::Adjacency && format != InputFormat::Auto => {
            let cause = format!("the {kind} matrix is that of a graph, but the input is {format}");
            return Err(Error::Option(cause));
        }
        InputFormat::Npy => return Ok(npy::read(text, limit, sink)?.map(|shape| (None, shape))),
        InputFormat::Table => table::read(text, options, sink)?,
        InputFormat::Brackets => brackets::read(text, limit, sink)?,
        InputFormat::Mtx => coordinate::read_matrix_market(text, limit, sink)?,
        InputFormat::Sms => coordinate::read_sms(text, limit, sink)?,
        InputFormat::Auto => None,
    };
    Ok(found.map(|(line, shape)| (Some(line), shape)))
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Item>;

    fn next(&mut self) -> Option<Result<Item>> {
        self.next_in(&mut NumberSink::new(self.source.budget))
    }
}

impl<R: BufRead> FusedIterator for Reader<R> {}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("options", &self.options).finish_non_exhaustive()
    }
}
