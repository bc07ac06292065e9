//! Matrices as programming languages write them, one statement after another.

mod call;
mod lists;
mod object;
mod scan;

use self::lists::List;
use super::fault::Result;
use super::grid::GridShape;
use super::options::Limit;
use super::sink::{Shape, Sink};
use super::text::Text;

/// The longest prompt, name and function that may stand before the first bracket.
const MAX_PREFIX: usize = 200;

/// The functions that make a matrix of their argument and do nothing else to it.
const CONSTRUCTORS: [&str; 7] =
    ["mat", "matrix", "array", "asarray", "tensor", "immutablematrix", "fmpz_mat"];

/// What may stand before them with a point. After another name, the point may be a product.
const MODULES: [&str; 7] = ["np", "numpy", "jnp", "sp", "sympy", "torch", "flint"];

const PROMPTS: [&str; 7] = ["return ", "sage:", "gap>", ">>>", ">>", ">", "?"];

/// The state of reading one matrix.
struct Parser<'a, 'input> {
    text: &'a mut Text<'input>,
    sink: &'a mut dyn Sink,
    limit: Limit,
    grid: GridShape,
    /// The line on which the matrix starts.
    start: usize,
    /// The text last scanned, on one line and without comments.
    scanned: String,
    /// The offsets in it at which the input went to a new line.
    breaks: Vec<usize>,
    /// An entry so far is not spelled as an integer.
    fractional: bool,
    /// The error of a cell that is an entry only if the matrix brings a ring.
    postponed: Option<crate::Error>,
}

/// Whether a line only asks a system to print a variable: `? A`, `> A;`.
pub(super) fn is_query(line: &str) -> bool {
    let name = PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)).unwrap_or("");
    let name = name.trim().trim_end_matches(';');
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether a matrix in brackets starts at an offset.
pub(super) fn starts(text: &mut Text, offset: usize) -> Result<bool> {
    Ok(opening(text, offset)?.is_some() || text.has(offset, "(*")? || text.has(offset, "/*")?)
}

/// The offset of the bracket that opens a matrix, if only a prompt, an assignment and the name of
/// a constructor stand before it.
fn opening(text: &mut Text, offset: usize) -> Result<Option<usize>> {
    let numbered = text.has(offset, "Out[")? || text.has(offset, "In[")?;
    let mut length = 0;
    let from = match numbered {
        true => text.find(offset, |byte| matches!(byte, b'=' | b':' | b'\n'))?,
        false => offset,
    };
    let at = text.find(from, |byte| {
        length += 1;
        matches!(byte, b'[' | b'{' | b'(' | b'\n') || length > MAX_PREFIX
    })?;
    let Some(bracket @ (b'[' | b'{' | b'(')) = text.peek(at)? else { return Ok(None) };
    let prefix = &text.arrived()[from..at];
    let prefix = PROMPTS.iter().find_map(|prompt| prefix.strip_prefix(prompt)).unwrap_or(prefix);
    let signs = [":=", "=", "<-", ":"];
    let (variable, function) =
        signs.iter().find_map(|sign| prefix.split_once(sign)).unwrap_or(("", prefix));
    // gp numbers its results %1, %2; after any other percent sign comes a comment.
    let result = variable.trim().strip_prefix('%').is_some_and(|k| k.parse::<u64>().is_ok());
    let is_name = variable.chars().all(|c| c.is_alphanumeric() || " _.".contains(c));
    let function = function.trim();
    let qualified = function.split_once('.').filter(|(module, _)| MODULES.contains(module));
    let function = qualified.map_or(function, |(_, function)| function);
    let opens = match function {
        "" => bracket != b'(',
        _ => bracket != b'[' && CONSTRUCTORS.iter().any(|name| function.eq_ignore_ascii_case(name)),
    };
    // `Matrix (weights)` and `Table 1: [units]` are titles, and `[,1]` is a label from R.
    let as_in_prose = prefix.ends_with(": ") || prefix.ends_with(' ') && bracket == b'(';
    let is_heading = as_in_prose
        && !text.peek(at + 1)?.is_some_and(|byte| b"[{(-0123456789 ".contains(&byte))
        || text.has(at, "[,1]")?;
    let found = opens && (result || is_name) && !is_heading && !scan::is_ball(text, at)?;
    Ok(found.then_some(at))
}

pub(super) fn read(
    text: &mut Text,
    limit: Limit,
    sink: &mut dyn Sink,
) -> Result<Option<(usize, Shape)>> {
    let (grid, scanned) = (GridShape::new(text.line(), limit), String::new());
    let mut parser = Parser {
        text,
        sink,
        limit,
        grid,
        start: 0,
        scanned,
        breaks: Vec::new(),
        fractional: false,
        postponed: None,
    };
    let Some(at) = parser.next_opening()? else { return Ok(None) };
    parser.start = parser.text.line();
    let shape = parser.matrix(at);
    match parser.postponed {
        Some(error) if !parser.sink.own_ring().is_some_and(|own| own.is_found()) => Err(error),
        _ => Ok(Some((parser.start, shape?))),
    }
}

impl Parser<'_, '_> {
    /// Reads the matrix whose bracket is at an offset.
    fn matrix(&mut self, at: usize) -> Result<Shape> {
        let is_mat = self.text.advance(at).trim_end().ends_with("Mat");
        let bracket = self.text.arrived().as_bytes()[0];
        let shape = if bracket == b'(' {
            self.call(is_mat)?
        } else if self.at_object()? {
            self.object()?
        } else {
            match self.list()? {
                List::Row => self.printed_rows()?,
                List::Lines => self.check_not_wrapped()?,
                List::Matrix => {}
            }
            Shape::by_rows(self.grid.size()?)
        };
        self.check_end(bracket).map(|()| shape)
    }

    /// Moves to the next statement and finds its bracket.
    fn next_opening(&mut self) -> Result<Option<usize>> {
        loop {
            match self.text.peek(0)? {
                None => return Ok(None),
                Some(b' ' | b'\t' | b'\n' | b';' | b',' | b':' | b'$') => _ = self.text.advance(1),
                Some(_) => {
                    if let Some(at) = opening(self.text, 0)? {
                        return Ok(Some(at));
                    }
                    if !self.skip_comment()? && !self.skip_preamble()? {
                        return Err(self.unexpected("a matrix in brackets"));
                    }
                }
            }
        }
    }

    /// Moves over `A =` or `? A` on a line of its own.
    fn skip_preamble(&mut self) -> Result<bool> {
        let end = self.text.end_of_line(0)?;
        let line = self.text.arrived()[..end].trim_end();
        let found = is_query(line)
            || line.strip_suffix('=').is_some_and(|name| {
                name.chars().all(|c| c.is_alphanumeric() || " _%:".contains(c))
            });
        self.text.advance(if found { end } else { 0 });
        Ok(found)
    }

    /// Refuses what would change the matrix, such as `'`, `^2`, `% p` or `[0]`, given the bracket
    /// that opened it.
    fn check_end(&mut self, bracket: u8) -> Result<()> {
        let ahead = self.text.ahead();
        let after = after_asides(ahead);
        let offset = ahead.len() - after.len();
        let harmless = ["\n", ";", ",", ":", "$", "[", "{", "#", "\\\\", "(*", "/*"];
        let ends = match after.bytes().next() {
            None => true,
            // Only JSON and NTL write one matrix against another.
            Some(b'[' | b'{') if offset == 0 => match bracket {
                b'[' => self.text.has(0, "[[")?,
                b'{' => self.text.has(0, "{\"")?,
                _ => false,
            },
            Some(b'%') => {
                let end = self.text.end_of_line(offset)?;
                bracket == b'[' && is_remark(&self.text.arrived()[offset..end])
            }
            Some(_) => harmless.iter().any(|end| after.starts_with(end)),
        };
        if ends {
            return Ok(());
        }
        let hint = if self.text.has(offset, "%")? { " (put ; before a remark)" } else { "" };
        Err(self.unexpected(&format!("the end of the matrix{hint}")))
    }
}

/// Whether two words follow a `%`, which then cannot be a remainder.
fn is_remark(text: &str) -> bool {
    let mut words = text.trim_start_matches('%').split_whitespace();
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphanumeric() || "_'-:".contains(c))
    };
    words.next().is_some_and(is_word)
        && words.next().is_some_and(|word| word.starts_with(char::is_alphanumeric))
}

/// What follows the blanks, closed comments and `// MatrixForm` at the start of a text.
fn after_asides(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t']);
        let comment = |open, close| Some(text.strip_prefix(open)?.split_once(close)?.1);
        let form = || text.strip_prefix("//")?.trim_start_matches(' ').strip_prefix("MatrixForm");
        match comment("(*", "*)").or_else(|| comment("/*", "*/")).or_else(form) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}
