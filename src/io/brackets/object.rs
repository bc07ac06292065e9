//! A JSON object with one matrix among its members, as `--to json` writes it.

use super::Parser;
use super::scan::Until;
use crate::io::fault::{Result, fault, quote};
use crate::io::sink::Shape;

/// Names for a list of rows, besides those with "matrix" in them and single letters.
const NAMES: &str = "mat rows data entries values array adjugate inverse adjacency laplacian gram";

/// Whether a member's lists are rows, and not edges, points or columns.
fn names_rows(key: &str) -> bool {
    let key = key.to_ascii_lowercase();
    key.contains("matrix") || key.len() == 1 && key != "e" || NAMES.split(' ').any(|n| n == key)
}

impl Parser<'_, '_> {
    pub(super) fn at_object(&mut self) -> Result<bool> {
        if !self.text.has(0, "{")? {
            return Ok(false);
        }
        let next = self.text.after_space(1)?;
        self.text.has(next, "\"")
    }

    pub(super) fn object(&mut self) -> Result<Shape> {
        self.expect(b'{')?;
        let mut found = false;
        while self.skip(b",")? == Some(b'"') {
            let end = self.text.find(1, |byte| byte == b'"')?;
            let key = self.text.advance(end)[1..].to_string();
            let named = matches!(key.as_str(), "matrix" | "adjugate" | "inverse");
            self.expect(b'"')?;
            self.expect(b':')?;
            let is_list = self.skip(b"")? == Some(b'[');
            let inside = self.text.after_space(1)?;
            if !is_list || !named && !self.text.has(inside, "[")? {
                self.scan(Until::Comma)?;
            } else if !names_rows(&key) {
                let cause = "may not hold the rows of a matrix; if it does, name it \"matrix\"";
                return Err(self.text.fault(format!("the member {} {cause}", quote(&key))));
            } else if std::mem::replace(&mut found, true) {
                return Err(self.text.fault("this is the second matrix in one JSON object"));
            } else {
                self.list()?;
            }
        }
        self.expect(b'}')?;
        if !found {
            return Err(fault(self.start, "no member of this JSON object is a list of rows"));
        }
        self.grid.size().map(Shape::by_rows)
    }
}
