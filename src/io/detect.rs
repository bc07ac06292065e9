//! Telling the format from the first lines.

use std::ops::Range;

use super::fault::{Result, unplaced};
use super::options::InputFormat;
use super::table::octave;
use super::text::{Text, is_comment};
use super::{brackets, coordinate, graphs, npy, table};

/// How many lines of words may stand above a matrix in brackets.
const MAX_TITLES: usize = 20;

/// The first bytes of files that people try, and what to tell them.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "this is a gzip file; unpack it first"),
    (b"\xfd7zXZ", "this is an xz file; unpack it first"),
    (b"PK\x03\x04", "this is a zip file; unpack it, or save a spreadsheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "this is an Excel file; save it as CSV"),
];

/// The format of the input, or `Auto` if it is empty. Moves over what precedes the matrix, but for
/// the titles of a table and Octave's header.
pub(super) fn format(text: &mut Text, expressions: bool) -> Result<InputFormat> {
    let start = text.bytes(2)?;
    if start.starts_with(&npy::MAGIC[..2]) && text.bytes(6)?.starts_with(npy::MAGIC) {
        return Ok(InputFormat::Npy);
    }
    let start = text.bytes(2)?;
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(unplaced(*advice));
    }
    let (mut offset, mut titles, mut in_octave) = (0, 0, false);
    let mut last_title = None;
    while titles <= MAX_TITLES {
        if titles == 0 && !in_octave {
            text.advance(std::mem::take(&mut offset));
        }
        let start = text.after_space(offset)?;
        if text.peek(start)?.is_none() {
            return Ok(if titles == 0 { InputFormat::Auto } else { InputFormat::Table });
        }
        if titles == 0 && is_graph(text, start)? {
            return Ok(InputFormat::Graph6);
        }
        if titles > 0 && is_bracket_of_table(text, start)? {
            break;
        }
        if brackets::starts(text, start)? {
            if let Some(title) = last_title
                && !is_assigned(text, start)?
            {
                check_title(text, title)?;
            }
            text.advance(start);
            return Ok(InputFormat::Brackets);
        }
        offset = text.end_of_line(start)?;
        let line = &text.arrived()[start..offset];
        let format = if coordinate::is_banner(line) {
            InputFormat::Mtx
        } else if coordinate::is_sms_header(line, expressions) {
            InputFormat::Sms
        } else if is_comment(line) {
            in_octave |= line.starts_with(octave::NAME);
            if in_octave && !octave::is_plain(line) {
                break;
            }
            continue;
        } else if brackets::is_query(line) {
            continue;
        } else if is_title(line) {
            (titles, last_title) = (titles + 1, Some(start..offset));
            continue;
        } else {
            if line.starts_with(char::is_alphabetic) {
                check_title(text, start..offset)?;
            }
            break;
        };
        text.advance(start);
        return Ok(format);
    }
    Ok(InputFormat::Table)
}

/// Whether an assignment stands before the bracket of the statement at an offset.
fn is_assigned(text: &mut Text, start: usize) -> Result<bool> {
    let end = text.find(start, |byte| b"=<[{(".contains(&byte))?;
    Ok(matches!(text.peek(end)?, Some(b'=' | b'<')))
}

fn check_title(text: &Text, title: Range<usize>) -> Result<()> {
    let line = text.line() + text.arrived()[..title.start].matches('\n').count();
    table::check_title(line, &text.arrived()[title])
}

/// Whether R's label of a first row, or pandas' footer, starts at an offset.
fn is_bracket_of_table(text: &mut Text, start: usize) -> Result<bool> {
    if !text.has(start, "[")? {
        return Ok(false);
    }
    let end = text.find(start, |byte| matches!(byte, b']' | b'\n'))?;
    let bracket = text.arrived().get(start..=end).unwrap_or("");
    Ok(table::is_footer(bracket) || bracket == "[1,]")
}

/// Whether a line is words, and not code that holds a matrix or goes on into one.
fn is_title(line: &str) -> bool {
    let opens_row =
        |pair: &[u8]| matches!(pair, [b'[' | b'{', b'[' | b'{' | b'(' | b'-' | b'0'..=b'9']);
    line.starts_with(char::is_alphabetic)
        && !line.trim_end().ends_with(['+', '-', '*', '/', '(', '\\'])
        && !line.as_bytes().windows(2).any(opens_row)
}

fn is_graph(text: &mut Text, start: usize) -> Result<bool> {
    for header in graphs::HEADERS {
        if text.has(start, header)? {
            return Ok(true);
        }
    }
    let marked = matches!(text.peek(start)?, Some(b':' | b'&'));
    let end = text.find(start + usize::from(marked), |byte| !graphs::is_digit(byte))?;
    let after = text.find(end, |byte| !matches!(byte, b' ' | b'\t'))?;
    if !matches!(text.peek(after)?, None | Some(b'\n')) {
        return Ok(false);
    }
    let text = text.ahead();
    let line = &text[start..end];
    // A title such as "Graphs" is valid graph6 too, but no graph has a digit.
    let is_word = line.len() > 3 && line.bytes().skip(1).all(|byte| byte.is_ascii_lowercase());
    let below = text[after..].trim_ascii_start().lines().take(2);
    let over_numbers = below.flat_map(str::bytes).any(|byte| byte.is_ascii_digit());
    if !marked && graphs::has_graph6_length(line.as_bytes()) {
        return Ok(!(is_word && over_numbers));
    }
    // A damaged graph is better refused as one.
    Ok(marked || line.contains(['?', '@', '~']) && !line.starts_with(['[', '{']) && !over_numbers)
}
