//! The writing of one matrix's results, with a bar if they are long.

use std::fmt::Display;
use std::io::{self, Write};

use leverrier::io::{OutputFormat, Report};
use leverrier::ring::AnyRing;

use crate::progress::{self, Even};

/// Fewer entries than this are written too soon for a bar.
const MANY: usize = 1000;
/// The length of the text is estimated from about so many.
const SAMPLE: usize = 31;

pub struct Page<W> {
    pub out: W,
    /// `None` if the user named no format.
    pub format: Option<OutputFormat>,
    /// The results may go to the terminal, where a bar would be among them.
    pub is_on_terminal: bool,
}

impl<W: Write> Page<W> {
    /// A system that the user has named gets the ring in its own syntax.
    pub fn over<'a, T>(&self, ring: &'a AnyRing, report: Report<'a, T>) -> Report<'a, T> {
        if self.format.is_some() { report.over(ring) } else { report }
    }

    /// Writes a report whose matrix has these entries.
    pub fn write<T: Display>(mut self, report: &Report<T>, entries: &[T]) -> io::Result<()> {
        let format = self.format.unwrap_or_default();
        if self.is_on_terminal || entries.len() < MANY || !progress::has_terminal() {
            return report.write(format, &mut self.out);
        }
        let sample = entries.iter().step_by(entries.len() / SAMPLE);
        let lengths = sample.clone().map(|entry| entry.to_string().len() as u64 + 1);
        let total = lengths.sum::<u64>() / sample.len() as u64 * entries.len() as u64;
        let bar = Even::new("writing", total);
        let result = report.write(format, &mut Counted { out: self.out, bar, done: 0 });
        progress::clear();
        result
    }
}

struct Counted<W> {
    out: W,
    bar: Option<Even>,
    done: u64,
}

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.out.write(bytes)?;
        let before = self.done;
        self.done += length as u64;
        if self.done >> 16 != before >> 16 {
            self.bar.iter().for_each(|bar| bar.reach(self.done));
        }
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
