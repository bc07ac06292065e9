//! Moving over blanks and comments, and gathering the text up to the next delimiter.

use super::Parser;
use crate::Error;
use crate::io::fault::{Result, fault, quote};
use crate::io::grid::ELIDED;
use crate::io::options::MAX_NESTING;
use crate::io::text::{COMMENT_MARKS, Text};

/// What ends a stretch of text, besides a closing bracket that it did not open.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Until {
    Bracket,
    Comma,
    /// A semicolon, or a line's end that does not interrupt the row.
    RowEnd,
}

/// Whether the bracket at an offset opens a ball such as `[2 +/- 1]`, and not a list.
pub(super) fn is_ball(text: &mut Text, offset: usize) -> Result<bool> {
    let middle = text.find(offset + 1, |byte| byte != b' ')?;
    let end =
        text.find(middle, |byte| !matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-'))?;
    let sign = text.find(end, |byte| byte != b' ')?;
    let glued = text.arrived().as_bytes()[..end].ends_with(b"+") && text.has(end, "/-")?;
    Ok(text.peek(offset)? == Some(b'[') && (glued || text.has(sign, "+/-")?))
}

impl Parser<'_, '_> {
    /// Moves over a comment, up to the end of its line, if one starts here.
    pub(super) fn skip_comment(&mut self) -> Result<bool> {
        for (open, close) in [("(*", "*)"), ("/*", "*/")] {
            if self.text.has(0, open)? {
                let mut previous = 0;
                let closes =
                    |byte| [std::mem::replace(&mut previous, byte), byte] == close.as_bytes();
                let end = self.text.find(2, closes)?;
                if self.text.peek(end)?.is_none() {
                    return Err(self.text.fault("this comment is never closed"));
                }
                self.text.advance(end + 1);
                return Ok(true);
            }
        }
        for mark in COMMENT_MARKS {
            if self.text.has(0, mark)? {
                let end = self.text.end_of_line(0)?;
                self.text.advance(end);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves over white space, comments and the given punctuation, and shows what comes next.
    pub(super) fn skip(&mut self, punctuation: &[u8]) -> Result<Option<u8>> {
        loop {
            let idle = |byte: u8| byte.is_ascii_whitespace() || punctuation.contains(&byte);
            let length = self.text.find(0, |byte| !idle(byte))?;
            self.text.advance(length);
            match self.text.peek(0)? {
                Some(b'\\') if self.text.has(1, "\n")? => _ = self.text.advance(2),
                Some(b'#' | b'%' | b'/' | b'\\' | b'(') if self.skip_comment()? => {}
                next => return Ok(next),
            }
        }
    }

    pub(super) fn expect(&mut self, byte: u8) -> Result<()> {
        if self.skip(b"")? != Some(byte) {
            return Err(self.unexpected(&quote(&char::from(byte).to_string())));
        }
        self.text.advance(1);
        Ok(())
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        match self.text.arrived().lines().next().map(str::trim) {
            None => fault(self.start, "the input ends before the brackets of this matrix close"),
            Some(found) if found.starts_with("...") => self.text.fault(ELIDED),
            Some(found) => self.text.fault(format!("expected {wanted}, found {}", quote(found))),
        }
    }

    /// Gathers text into `scanned`, and stops before the byte that it returns.
    pub(super) fn scan(&mut self, until: Until) -> Result<u8> {
        self.scanned.clear();
        self.breaks.clear();
        let (mut depth, mut quoted) = (0, false);
        let stop = if until == Until::Comma { b',' } else { b';' };
        loop {
            let is_special = |byte| {
                matches!(byte, b'\n' | b'"' | b'#' | b'%' | b'(' | b')' | b'/')
                    || matches!(byte, b'['..=b']' | b'{' | b'}')
                    || byte == stop
            };
            let length = self.text.find(0, is_special)?;
            self.scanned.push_str(self.text.advance(length));
            let Some(byte) = self.text.peek(0)? else { return Err(self.unexpected("more")) };
            match byte {
                b'\\' if self.text.has(1, "\n")? => {
                    self.join_lines()?;
                    continue;
                }
                b'\\' if quoted && (self.text.has(1, "\"")? || self.text.has(1, "\\")?) => {
                    self.scanned.push_str(self.text.advance(1));
                }
                b'"' => quoted = !quoted,
                b'\n' if until == Until::RowEnd && self.drop_continuation() => {
                    self.breaks.push(self.scanned.len());
                }
                b'\n' if until == Until::RowEnd && depth == 0 && self.row_is_over()? => {
                    return Ok(byte);
                }
                b'\n' => self.breaks.push(self.scanned.len()),
                _ if quoted => {}
                b'#' | b'%' | b'/' | b'\\' | b'(' if self.skip_remark()? => continue,
                b'(' | b'[' | b'{' if depth == MAX_NESTING => {
                    let cause = format!("brackets are nested past the limit of {MAX_NESTING}");
                    return Err(self.text.fault(cause));
                }
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth > 0 => depth -= 1,
                b')' | b']' | b'}' => return Ok(byte),
                _ if byte == stop && depth == 0 && until != Until::Bracket => return Ok(byte),
                _ => {}
            }
            let taken = self.text.advance(1);
            self.scanned.push_str(if byte == b'\n' { " " } else { taken });
        }
    }

    /// Takes MATLAB's `...` from the end of the line just scanned, unless it is alone there.
    fn drop_continuation(&mut self) -> bool {
        let start = self.breaks.last().copied().unwrap_or(0);
        let line = self.scanned[start..].trim_end().strip_suffix("...");
        let Some(line) = line.filter(|line| !line.trim().is_empty()) else { return false };
        self.scanned.truncate(start + line.len());
        true
    }

    /// Moves over MATLAB's `...` between an opening bracket or a semicolon and the end of its line.
    pub(super) fn skip_continuation(&mut self) -> Result<()> {
        let start = self.text.find(0, |byte| !b" \t;".contains(&byte))?;
        if self.text.has(start, "...")? {
            let end = self.text.find(start + 3, |byte| !b" \t".contains(&byte))?;
            if matches!(self.text.peek(end)?, Some(b'\n' | b'%')) {
                self.text.advance(end);
            }
        }
        Ok(())
    }

    /// Moves over a backslash that ends a line. Mathematica indents the rest of a long number.
    fn join_lines(&mut self) -> Result<()> {
        let indented = self.text.find(2, |byte| byte != b' ')?;
        let in_number = self.scanned.ends_with(|c: char| c.is_ascii_digit())
            && self.text.peek(indented)?.is_some_and(|byte| byte.is_ascii_digit());
        self.text.advance(if in_number { indented } else { 2 });
        self.breaks.push(self.scanned.len());
        Ok(())
    }

    /// Whether the `%` or `//` at the cursor is an operator: a number follows it and no words do,
    /// or a lone name follows and ends the entry.
    fn at_operator(&mut self) -> Result<bool> {
        if !self.text.has(0, "%")? && !self.text.has(0, "//")? {
            return Ok(false);
        }
        let next = self.text.find(1, |byte| !matches!(byte, b' ' | b'/'))?;
        let end = self.text.find(next, |byte| b"\n,;)]}".contains(&byte))?;
        let stop = self.text.peek(end)?;
        let operand = self.text.arrived().as_bytes()[next..end].trim_ascii_end();
        let has_words = operand.windows(2).any(|pair| pair.iter().all(u8::is_ascii_alphabetic));
        let is_name = operand.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        Ok(match (operand, stop) {
            ([b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..], _) => stop != Some(b'\n') || !has_words,
            ([_], Some(b',')) | ([_, ..], Some(b';' | b']' | b'}')) => is_name,
            _ => false,
        })
    }

    /// Moves over a comment among entries.
    fn skip_remark(&mut self) -> Result<bool> {
        if self.at_operator()? {
            return Ok(false);
        }
        if self.take_radius()? {
            return Ok(true);
        }
        let before = self.text.line();
        let skipped = self.skip_comment()?;
        if skipped {
            self.breaks.extend((before..self.text.line()).map(|_| self.scanned.len()));
            self.scanned.push(' ');
        }
        Ok(skipped)
    }

    /// Makes a ball of `0.33 /* radius 5e-3 */`, as written for gp: without its radius it would
    /// pass for an exact number.
    fn take_radius(&mut self) -> Result<bool> {
        const OPEN: &str = "/* radius ";
        if !self.text.has(0, OPEN)? {
            return Ok(false);
        }
        let is_plain = |c: char| c.is_ascii_digit() || c == '.';
        let end = self.text.find(OPEN.len(), |byte| !b"0123456789.e+-".contains(&byte))?;
        let through = self.scanned.trim_end_matches(' ');
        let mut before = through.trim_end_matches(is_plain);
        if let Some(mantissa) = before.strip_suffix(['+', '-']).unwrap_or(before).strip_suffix('e')
        {
            before = mantissa.trim_end_matches(is_plain);
        }
        let (start, length) = (before.len(), through.len());
        if end == OPEN.len() || start == length || !self.text.has(end, " */")? {
            return Ok(false);
        }
        self.scanned.truncate(length);
        self.scanned.insert(start, '[');
        self.scanned.extend(["+/-", &self.text.advance(end + 3)[OPEN.len()..end], "]"]);
        Ok(true)
    }

    /// Whether the line's end at the cursor ends a row: no comma or operator stands beside it.
    /// If not, blank lines after it are passed.
    fn row_is_over(&mut self) -> Result<bool> {
        let next = self.text.after_space(0)?;
        let goes_on = self.scanned.trim_end().ends_with([',', '+', '-', '*', '/', '^'])
            || self.text.peek(next)? == Some(b',');
        if goes_on {
            let last = self.text.arrived()[..next].rfind('\n').unwrap_or(0);
            let passed = self.text.advance(last).matches('\n').count();
            self.breaks.extend(std::iter::repeat_n(self.scanned.len(), passed));
        }
        Ok(!goes_on)
    }
}
