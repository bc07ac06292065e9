//! Input that brings its ring: `matrix(GF(7), ..)`, `Mod(2, 11)`, `Z(5)^2`, or a generator's name.

use std::collections::HashMap;
use std::fmt::Display;
use std::ops::Range;

use super::budget::Budget;
use super::fault::{Result, quote, unplaced};
use super::sink::{Numbers, Shape};
use super::stored::Stored;
use crate::ring::text::{Moduli, brings_ring};
use crate::ring::{AnyElement, AnyRing, Ring};
use crate::{Error, Rational};

/// A small field has few elements, and a power is slow to expand: so many short cells are kept.
const REMEMBERED: usize = 1024;
const SHORT: usize = 32;
const SMALL_HEAP: f64 = 1024.0;

/// Stands for the text of a number, against which its element's size is measured.
const ANY_NUMBER: &str = "1234567890";

/// A matrix with the ring that it is over.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Entries {
    /// Nothing named a ring, so it is Z or Q.
    Numbers(Numbers),
    /// A ring, and elements of it.
    InRing(AnyRing, Stored<AnyElement>),
}

/// What an element takes on the heap.
pub(super) fn heap(ring: &AnyRing, element: &AnyElement) -> f64 {
    ring.export(element).map_or(0.0, |x| x.heap())
}

/// Reads the cells of one matrix in a ring whose generator they may name.
pub(super) struct Elements {
    pub ring: AnyRing,
    remembered: HashMap<Box<str>, AnyElement>,
}

impl Elements {
    pub fn new(ring: &AnyRing) -> Self {
        Self { ring: ring.clone(), remembered: HashMap::new() }
    }

    /// A cell that may yet be a label names nothing.
    pub fn parse(&mut self, cell: &str, is_entry: bool) -> Result<AnyElement> {
        if !cell.contains(char::is_alphabetic) {
            return self.ring.parse(cell);
        }
        if let Some(element) = self.remembered.get(cell) {
            return Ok(element.clone());
        }
        let ring = self.ring.for_entries([cell]);
        let element = ring.parse(cell)?;
        if is_entry {
            let has_room = self.remembered.len() < REMEMBERED && cell.len() <= SHORT;
            if has_room && heap(&ring, &element) <= SMALL_HEAP {
                self.remembered.insert(cell.into(), element.clone());
            }
            self.ring = ring;
        }
        Ok(element)
    }
}

/// The cells of a matrix that are no numbers, kept until all have said what their ring is.
#[derive(Default)]
pub(super) struct OwnRing {
    declared: Option<AnyRing>,
    moduli: Moduli,
    has_moduli: bool,
    /// Any cell is taken, since a later one may bring the ring.
    pub is_expected: bool,
    /// The constructor has named Z or Q.
    pub is_plain: bool,
    /// The places of each cell, and where it ends in `text`.
    cells: Vec<(Range<usize>, usize)>,
    text: String,
    /// Neighbours in a stream share their ring, and Conway's polynomial takes a search.
    last: Option<(String, AnyRing)>,
}

fn read_ring(last: &mut Option<(String, AnyRing)>, text: &str) -> Result<AnyRing> {
    match last {
        Some((known, ring)) if known == text => Ok(ring.clone()),
        _ => Ok(last.insert((text.into(), text.parse()?)).1.clone()),
    }
}

impl OwnRing {
    pub fn is_found(&self) -> bool {
        self.has_moduli || self.declared.is_some()
    }

    /// Notes whether a cell that is sure to be an entry brings a ring.
    pub fn look_at(&mut self, cell: &str) {
        self.has_moduli = self.has_moduli || brings_ring(cell);
    }

    /// Takes the ring among the arguments of a constructor.
    pub fn declare(&mut self, text: &str) -> Result<()> {
        let advised = |cause: &dyn Display| unplaced(format!("{cause}; name a ring with --ring"));
        if text.contains("[I]") || text.contains("[i]") {
            return Err(advised(&format!("{} may mean a root of -1 or a variable", quote(text))));
        }
        let ring = read_ring(&mut self.last, text).map_err(|error| advised(&error))?;
        match self.declared.replace(ring) {
            Some(first) => Err(unplaced(format!("the matrix has a second ring beside {first}"))),
            None => Ok(()),
        }
    }

    /// Keeps a cell for these places, if it brings a ring or one is known.
    pub fn take(&mut self, cell: &str, places: Range<usize>, budget: &mut Budget) -> Result<bool> {
        self.look_at(cell);
        if !self.is_found() && !self.is_expected {
            return Ok(false);
        }
        if self.declared.is_none() {
            self.moduli.add(cell).map_err(unplaced)?;
        }
        budget.add_heap((cell.len() + size_of::<(Range<usize>, usize)>()) as f64, cell, 1)?;
        self.text.push_str(cell);
        self.cells.push((places, self.text.len()));
        Ok(true)
    }

    /// The matrix of the cells and, in the other places, the numbers. Forgets all but the ring.
    pub fn finish(
        &mut self,
        numbers: Vec<Rational>,
        shape: Shape,
        mut budget: Budget,
    ) -> Result<Entries> {
        let Self { declared, moduli, is_plain, cells, text, last, .. } = std::mem::take(self);
        self.last = last;
        if is_plain {
            let cause =
                "the matrix is declared over Z or Q, but brings another ring; name one with --ring";
            return Err(unplaced(cause));
        }
        let read = |text: &str| read_ring(&mut self.last, text).map_err(|error| error.to_string());
        let ring = declared.map_or_else(|| moduli.ring(read), Ok).map_err(unplaced)?;
        let (mut elements, mut entries) = (Elements::new(&ring), Vec::new());
        let (mut cells, mut start) = (cells.into_iter().peekable(), 0);
        budget.reserve(&mut entries, numbers.len())?;
        while let Some(number) = numbers.get(entries.len()) {
            let (element, cell, times) =
                match cells.next_if(|(places, _)| places.start == entries.len()) {
                    Some((places, end)) => {
                        let cell = &text[std::mem::replace(&mut start, end)..end];
                        (elements.parse(cell, true), cell, places.len())
                    }
                    None => (elements.ring.rational(number), ANY_NUMBER, 1),
                };
            let element = element.map_err(|error| at_entry(&shape, entries.len(), &error))?;
            budget.add_heap(heap(&ring, &element), cell, times)?;
            budget.reserve(&mut entries, times)?;
            entries.extend(std::iter::repeat_n(element, times));
        }
        Ok(Entries::InRing(elements.ring, shape.arrange(entries)?))
    }
}

fn at_entry(shape: &Shape, index: usize, error: &Error) -> Error {
    let (row, column) = match &shape.places {
        Some(places) => (places[index].0 as usize, places[index].1 as usize),
        None if shape.by_columns => (index % shape.n, index / shape.n),
        None => (index / shape.n, index % shape.n),
    };
    unplaced(format!("row {}, column {}: {error}", row + 1, column + 1))
}
