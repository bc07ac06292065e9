//! Decimal commas, and marks between thousands.

use std::borrow::Cow;

use super::sheet::{Row, Sheet};
use crate::io::fault::{Result, fault, quote, unplaced};
use crate::io::options::DecimalMark;
use crate::io::text::{is_numeral, unquote};

/// The decimal mark and the mark between thousands, if cells need respelling at all.
#[derive(Clone, Copy)]
pub(super) struct Marks(Option<(char, char)>);

const POINT: Marks = Marks(Some(('.', ',')));
const COMMA: Marks = Marks(Some((',', '.')));

impl Marks {
    /// The marks under which all cells are numbers. Refuses a table that reads both ways.
    pub fn find(sheet: &Sheet, body: &[Row], choice: DecimalMark) -> Result<Self> {
        let semicolons = sheet.separator == b';';
        // Spreadsheets write these, in the conventions of their user's country.
        let localized = semicolons || sheet.separator == b'\t';
        let matters = |row: &&Row| match sheet.separator {
            b',' => row.text.contains('"'),
            _ => row.text.contains(',') || localized && row.text.contains('.'),
        };
        match choice {
            DecimalMark::Point => return Ok(POINT),
            DecimalMark::Comma => return Ok(COMMA),
            DecimalMark::Auto if !body.iter().any(|row| matters(&row)) => return Ok(Self(None)),
            DecimalMark::Auto => {}
        }
        let (mut with_comma, mut with_point) = (None, None);
        for row in body {
            let marked = |cell: &&str| cell.contains(['.', ',']) && is_numeral(cell);
            for cell in sheet.cells(row).map(unquote).filter(marked) {
                match (POINT.read(cell).is_some(), COMMA.read(cell).is_some()) {
                    (true, false) => return Ok(POINT),
                    (false, true) => return Ok(COMMA),
                    (true, true) if cell.contains(',') => _ = with_comma.get_or_insert((row, cell)),
                    (true, true) => _ = with_point.get_or_insert((row, cell)),
                    (false, false) => {}
                }
            }
        }
        // Semicolons divide cells where the comma is the decimal mark.
        match (with_comma, with_point) {
            (Some(_), None) if semicolons => Ok(COMMA),
            (None, _) if !localized => Ok(Self(None)),
            (None, None) => Ok(Self(None)),
            (Some((row, cell)), _) | (_, Some((row, cell))) => {
                let cause = "may have a decimal mark or a mark between thousands; \
                             choose with --decimal-mark point or --decimal-mark comma";
                Err(fault(row.line, format!("{} {cause}", quote(cell))))
            }
        }
    }

    /// A number with a decimal point and no other mark, if it is well formed under these marks.
    fn read(self, cell: &str) -> Option<Cow<'_, str>> {
        let (decimal, thousands) = self.0?;
        if decimal == '.' && !cell.contains(',') && cell.find('.') == cell.rfind('.') {
            return Some(cell.into());
        }
        let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
        let mut groups = whole.trim_start_matches(['+', '-']).split(thousands);
        let is_group = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let first = groups.next()?;
        let grouped = (1..=3).contains(&first.len())
            && is_group(first)
            && !first.starts_with('0')
            && groups.all(|group| group.len() == 3 && is_group(group));
        let valid = (grouped || !whole.contains(thousands)) && !fraction.contains(['.', ',']);
        valid.then(|| cell.replace(thousands, "").replace(decimal, ".").into())
    }

    /// A cell as the parsers know it. One that contradicts the marks is refused.
    #[inline]
    pub fn respell(self, cell: &str) -> Result<Cow<'_, str>> {
        let Some((decimal, _)) = self.0 else { return Ok(cell.into()) };
        if !cell.contains(['.', ',']) || !is_numeral(cell) {
            return Ok(cell.into());
        }
        let mixed = || format!("{} is not a number with the decimal mark '{decimal}'", quote(cell));
        self.read(cell).ok_or_else(|| unplaced(mixed()))
    }
}
