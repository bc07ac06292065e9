//! Constructors: `Mat(5)`, `matrix(ZZ, 2, [1, 2, 3, 4])`, `Matrix(2, {(1, 2) = 5}, fill = 1)`.

use super::Parser;
use super::lists::List;
use super::scan::Until;
use crate::io::coordinate::{Repeats, Sparse};
use crate::io::fault::{Result, fault, place, quote, unplaced};
use crate::io::grid::push_cell;
use crate::io::sink::{Shape, Sink};
use crate::io::text::count;

/// Names of rings in which the integers compute as usual.
const PLAIN_RINGS: &str = "ZZ QQ RR RDF SR Z Q Integers Rationals Integers() Rationals() \
                           IntegerRing() RationalField() int float object";

/// The arguments that are not entries.
#[derive(Default)]
struct Arguments {
    sizes: Vec<u64>,
    shape: Option<String>,
    fill: Option<String>,
    /// The type of the entries cuts off fractions.
    truncates: bool,
}

impl Arguments {
    /// Takes note of an argument, or refuses one that could change the matrix unnoticed.
    fn add(&mut self, argument: &str, before_entries: bool, sink: &mut dyn Sink) -> Result<()> {
        let any_ring = before_entries && sink.takes_expressions();
        let argument: String = argument.split_ascii_whitespace().collect();
        // The `=` in `GF(9, name='a')` is the ring's own.
        let is_keyword = |(key, _): &(&str, &str)| !(before_entries && key.contains('('));
        let (key, value) = argument.split_once('=').filter(is_keyword).unwrap_or(("", &argument));
        let bare = value.trim_matches(['[', ']', '\'', '"']);
        let refusal = |reason| Err(unplaced(format!("the argument {} {reason}", quote(&argument))));
        match (key, count(value)) {
            ("" | "data", _) if value.starts_with("c(") => {
                return refusal(
                    "is a vector of R, which is not read; print the matrix, or use write.csv",
                );
            }
            ("" | "nrows" | "ncols", Some(size)) => self.sizes.push(size),
            ("" | "ring" | "base_ring", None) => {
                self.truncates |= value == "int";
                let plain = PLAIN_RINGS.split(' ').any(|ring| ring == value);
                let is_first = !key.is_empty() || self.sizes.is_empty();
                let may_be_ring = is_first && value.starts_with(char::is_alphabetic);
                match sink.own_ring() {
                    Some(own) if plain => own.is_plain = true,
                    _ if plain || any_ring && may_be_ring => {}
                    // A lone name is a variable of the program that the input comes from.
                    Some(own) if may_be_ring && value.contains(['(', '[', '/']) => {
                        own.declare(value)?
                    }
                    _ => {
                        return refusal("is not a size or a list of rows; name a ring with --ring");
                    }
                }
            }
            ("dtype", _) => {
                let name = bare.rsplit('.').next().unwrap_or(bare).to_ascii_lowercase();
                match name.trim_matches(|c: char| !c.is_alphabetic()) {
                    "int" | "uint" | "long" | "i" | "u" => self.truncates = true,
                    "float" | "double" | "longdouble" | "f" | "complex" | "object" | "o" => {}
                    _ => return refusal("may change the entries; remove it"),
                }
            }
            ("shape", _) if matches!(bare, "" | "rectangular") => {}
            ("shape", _) => self.shape = Some(bare.into()),
            ("fill", _) => self.fill = Some(value.into()),
            ("storage", _)
                if !["triang", "diag", "band", "Hess"].iter().any(|s| bare.contains(s)) => {}
            ("storage" | "scan" | "transpose" | "byrow" | "modulus", _) => {
                return refusal("changes the matrix in a way that is not supported");
            }
            _ => {}
        }
        Ok(())
    }
}

impl Parser<'_, '_> {
    /// Reads the arguments whose parenthesis is at the cursor. PARI's `Mat` takes a lone entry.
    pub(super) fn call(&mut self, is_mat: bool) -> Result<Shape> {
        self.expect(b'(')?;
        let (mut arguments, mut list, mut sparse) = (Arguments::default(), None, None);
        while !matches!(self.skip(b",")?, Some(b')' | b']' | b'}')) {
            // Magma marks a list of plain integers so.
            if self.text.has(0, "\\[")? {
                self.text.advance(1);
            }
            let (line, is_first) = (self.text.line(), list.is_none() && sparse.is_none());
            if is_first && !arguments.sizes.is_empty() && self.at_entry_set()? {
                sparse = Some(self.entry_set(self.declared_size(&arguments.sizes)?)?);
            } else if self.at_list()? && (is_first || list == Some(List::Row)) {
                list = Some(self.list()?);
                if !matches!(self.skip(b"")?, Some(b',' | b')')) {
                    return Err(self.unexpected("\")\""));
                }
            } else {
                self.scan(Until::Comma)?;
                let taken = if is_mat && is_first {
                    list = Some(List::Matrix);
                    self.grid.add_row(line, 1)?;
                    push_cell(self.sink, self.scanned.trim())
                } else {
                    arguments.add(&self.scanned, is_first, self.sink)
                };
                taken.map_err(|error| place(line, error))?;
            }
        }
        self.expect(b')')?;
        if arguments.truncates && self.fractional {
            let cause = "the integer dtype would cut off the fractions among these entries";
            return Err(fault(self.start, cause));
        }
        match (sparse, list) {
            (Some(sparse), _) => self.spread(sparse, &arguments),
            (None, Some(list)) => self.dense_size(list, &arguments).map(Shape::by_rows),
            (None, None) => Err(fault(self.start, "no argument is a list of entries")),
        }
    }

    fn declared_size(&self, sizes: &[u64]) -> Result<usize> {
        let size = match *sizes {
            [n] => self.limit.check(n),
            [rows, columns] => self.limit.square(rows, columns),
            _ => Err(unplaced("a matrix has no more than two sizes")),
        };
        size.map_err(|error| place(self.start, error))
    }

    fn dense_size(&self, list: List, arguments: &Arguments) -> Result<usize> {
        if let Some(shape) = &arguments.shape {
            let cause =
                format!("the shape {} is not supported beside a list of rows", quote(shape));
            return Err(fault(self.start, cause));
        }
        if arguments.sizes.is_empty() {
            return self.grid.size();
        }
        let n = self.declared_size(&arguments.sizes)?;
        let (rows, columns) = (self.grid.rows, self.grid.columns);
        if (rows, columns) == (n, n) || list == List::Row && (rows, columns) == (1, n * n) {
            return Ok(n);
        }
        let cause = format!("the matrix is declared {n} x {n}, but its list is {rows} x {columns}");
        Err(fault(self.start, cause))
    }

    fn at_entry_set(&mut self) -> Result<bool> {
        let inside = self.text.after_space(1)?;
        Ok(self.text.has(0, "{")? && matches!(self.text.peek(inside)?, Some(b'(' | b'}')))
    }

    /// Reads Maple's `{(i, j) = value, ...}`.
    fn entry_set(&mut self, n: usize) -> Result<Sparse> {
        let mut matrix = Sparse::new(n, self.start);
        self.expect(b'{')?;
        while self.skip(b",")? == Some(b'(') {
            let line = self.text.line();
            self.expect(b'(')?;
            self.scan(Until::Bracket)?;
            self.expect(b')')?;
            if self.skip(b"")? == Some(b':') {
                return Err(fault(
                    line,
                    "Sage's dictionary of entries is not read; print A.rows()",
                ));
            }
            let (i, j) = self.scanned.split_once(',').unwrap_or((&self.scanned, ""));
            let at = matrix.place(line, i.trim(), j.trim())?;
            self.expect(b'=')?;
            self.scan(Until::Comma)?;
            matrix.insert(line, at, self.scanned.trim());
        }
        self.expect(b'}')?;
        Ok(matrix)
    }

    /// Completes a set of entries by Maple's `shape` and `fill`.
    fn spread(&mut self, mut matrix: Sparse, arguments: &Arguments) -> Result<Shape> {
        let fill = arguments.fill.as_deref().unwrap_or("0");
        match arguments.shape.as_deref() {
            None => {}
            Some("symmetric") => matrix.mirror(str::to_string),
            Some("antisymmetric" | "skewsymmetric") if fill == "0" => matrix.mirror_skew()?,
            Some(shape) => {
                let cause = format!("the shape {} is not supported here", quote(shape));
                return Err(fault(self.start, cause));
            }
        }
        matrix.finish(fill, Repeats::MustAgree, self.sink)
    }
}
