//! A window on the input that never reads further than it is asked to look.

use std::io::{BufRead, ErrorKind};

use super::decoder::Decoder;
use crate::Error;
use crate::io::budget::{Budget, MARGIN};
use crate::io::fault::{Result, fault, place};

/// The most bytes that are taken from the input at a time.
const CHUNK: usize = 1 << 16;

/// The text after a matrix that is searched for what would change it.
const LOOK_AHEAD: usize = 4096;

/// What a reader may keep for a line, beside its text: a sparse entry, its mirror image and sorting.
const LINE_BYTES: usize = 96;

/// A source of any input, so that the readers are compiled once.
pub(in crate::io) type Text<'a> = Source<dyn BufRead + 'a>;

/// Offsets count bytes of decoded text from the cursor.
pub(in crate::io) struct Source<R: ?Sized> {
    /// Bytes that are read and not decoded.
    raw: Vec<u8>,
    decoder: Option<Decoder>,
    text: String,
    cursor: usize,
    line: usize,
    ended: bool,
    /// A fault that was met in looking ahead, and is due after the text before it.
    postponed: Option<Error>,
    /// Whether to wait for no more input than a matrix needs.
    pub interactive: bool,
    pub budget: Budget,
    /// The first line of the matrix at hand, and the text that has been passed since.
    first_line: usize,
    passed: usize,
    /// What the whole matrix seems to need, for the figure in a refusal.
    foreseen: usize,
    input: R,
}

impl<R> Source<R> {
    pub fn new(input: R) -> Self {
        let (raw, text) = (Vec::new(), String::new());
        let (budget, first_line, passed) = (Budget::default(), 1, 0);
        Self {
            raw,
            decoder: None,
            text,
            cursor: 0,
            line: 1,
            ended: false,
            postponed: None,
            interactive: false,
            budget,
            first_line,
            passed,
            foreseen: 0,
            input,
        }
    }

    /// Notes that nothing is kept of the text so far.
    pub fn start_matrix(&mut self) {
        (self.first_line, self.passed, self.foreseen) = (self.line, 0, 0);
    }
}

impl Text<'_> {
    fn read_chunk(&mut self) -> Result<()> {
        while !self.ended {
            let mode = leverrier_kernels::FloatMode::of_caller().enter();
            let filled = self.input.fill_buf();
            drop(mode);
            match filled {
                Ok(bytes) => {
                    let length = bytes.len().min(CHUNK);
                    self.raw.extend_from_slice(&bytes[..length]);
                    self.input.consume(length);
                    self.ended = length == 0;
                    break;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    /// The bytes that have arrived and are not decoded: at least `length`, unless the input ends.
    pub fn bytes(&mut self, length: usize) -> Result<&[u8]> {
        while self.raw.len() < length && !self.ended {
            self.read_chunk()?;
        }
        Ok(&self.raw)
    }

    pub fn skip_bytes(&mut self, length: usize) {
        self.raw.drain(..length);
    }

    /// What a reader may have kept of the matrix up to the cursor.
    fn kept(&self) -> usize {
        let lines = (self.line - self.first_line).saturating_mul(LINE_BYTES);
        self.passed.saturating_add(self.cursor).saturating_add(lines)
    }

    /// Notes that the text so far is `done` of `all` like parts of a matrix that holds `entries`.
    pub fn foresee(&mut self, done: usize, all: usize, entries: usize) {
        let part = self.kept() as f64 / done as f64;
        let text = part * all as f64 * MARGIN + 2.0 * (part + CHUNK as f64);
        self.foreseen = (text as usize).max(entries.saturating_mul(size_of::<i64>()));
    }

    /// Waits for more text. False at the end.
    fn fill(&mut self) -> Result<bool> {
        self.postponed.clone().map_or(Ok(()), Err)?;
        self.passed = self.passed.saturating_add(self.cursor);
        self.text.drain(..std::mem::take(&mut self.cursor));
        // The window may be copied once, and so may all that it has passed.
        let kept = self.kept().saturating_add(2 * self.text.len());
        self.budget.admit::<u8>(kept, self.foreseen).map_err(|error| place(self.line, error))?;
        let before = self.text.len();
        while self.text.len() == before {
            match &self.decoder {
                None => self.decoder = Some(Decoder::new(self.bytes(2)?)),
                Some(decoder) if decoder.binary => {
                    let line = self.line + self.text.matches('\n').count();
                    return Err(fault(line, "this is binary data, not text or a .npy array"));
                }
                Some(_) if self.ended && self.raw.is_empty() => return Ok(false),
                Some(_) => self.read_chunk()?,
            }
            if let Some(decoder) = &mut self.decoder {
                decoder.decode(&mut self.raw, self.ended, &mut self.text);
            }
        }
        Ok(true)
    }

    /// The line of the cursor, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The text from the cursor on that has arrived.
    #[inline]
    pub fn arrived(&self) -> &str {
        &self.text[self.cursor..]
    }

    /// [`Self::arrived`], after waiting for a good deal unless the input is interactive.
    pub fn ahead(&mut self) -> &str {
        if !self.interactive
            && let Err(error) = self.peek(LOOK_AHEAD)
        {
            self.postponed = Some(error);
        }
        self.arrived()
    }

    /// The offset of the first byte from `offset` on that is wanted, or of the end.
    #[inline]
    pub fn find(&mut self, mut offset: usize, mut wanted: impl FnMut(u8) -> bool) -> Result<usize> {
        loop {
            let bytes = self.arrived().as_bytes();
            let unseen = bytes.get(offset..).unwrap_or_default();
            if let Some(distance) = unseen.iter().position(|&byte| wanted(byte)) {
                return Ok(offset + distance);
            }
            offset = offset.max(bytes.len());
            if !self.fill()? {
                return Ok(self.arrived().len());
            }
        }
    }

    #[inline]
    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>> {
        let offset = self.find(offset, |_| true)?;
        Ok(self.arrived().as_bytes().get(offset).copied())
    }

    /// Whether `word` stands at an offset, in any letter case.
    pub fn has(&mut self, offset: usize, word: &str) -> Result<bool> {
        for (at, letter) in (offset..).zip(word.bytes()) {
            if !self.peek(at)?.is_some_and(|byte| byte.eq_ignore_ascii_case(&letter)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The offset of the first byte from `offset` on that is not white space, or of the end.
    pub fn after_space(&mut self, offset: usize) -> Result<usize> {
        self.find(offset, |byte| !byte.is_ascii_whitespace())
    }

    pub fn end_of_line(&mut self, offset: usize) -> Result<usize> {
        self.find(offset, |byte| byte == b'\n')
    }

    /// Moves the cursor over text that has arrived.
    #[inline]
    pub fn advance(&mut self, length: usize) -> &str {
        let passed = &self.text[self.cursor..][..length];
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();
        self.cursor += length;
        passed
    }

    /// The next line that is neither blank nor a comment, with its number and without its ending.
    pub fn next_line(&mut self) -> Result<Option<(usize, &str)>> {
        self.next_line_noting(|_, _| Ok(()))
    }

    /// [`Self::next_line`], which shows each comment that it passes to `note`.
    pub fn next_line_noting(
        &mut self,
        mut note: impl FnMut(usize, &str) -> Result<()>,
    ) -> Result<Option<(usize, &str)>> {
        while self.peek(0)?.is_some() {
            let length = self.end_of_line(0)?;
            let (number, start) = (self.line, self.cursor);
            self.cursor = (start + length + 1).min(self.text.len());
            self.line += 1;
            let content = self.text[start..start + length].trim_ascii_start();
            if super::is_comment(content) {
                note(number, content)?;
            } else if !content.is_empty() {
                return Ok(Some((number, &self.text[start..start + length])));
            }
        }
        Ok(None)
    }

    /// Passes the next line and returns its number, if it has arrived, is no comment and is `wanted`.
    #[inline]
    pub fn take_line_if(&mut self, wanted: impl FnOnce(&[u8]) -> bool) -> Option<usize> {
        let text = self.arrived();
        let length = text.bytes().position(|byte| byte == b'\n')?;
        if super::is_comment(text.trim_ascii_start()) || !wanted(&text.as_bytes()[..length]) {
            return None;
        }
        self.cursor += length + 1;
        self.line += 1;
        Some(self.line - 1)
    }

    /// An error at the cursor.
    pub fn fault(&self, cause: impl Into<String>) -> Error {
        fault(self.line, cause)
    }
}
