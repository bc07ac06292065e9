//! Matrices as programming languages write them, one statement after another.

mod call;
mod lists;
mod object;
mod scan;

use self::lists::List;
use super::fault::Result;
use super::grid::Grid;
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

const PROMPTS: [&str; 6] = ["sage:", "gap>", ">>>", ">>", ">", "?"];

/// The state of reading one matrix.
struct Parser<'a, 'input> {
    text: &'a mut Text<'input>,
    sink: &'a mut dyn Sink,
    limit: Limit,
    grid: Grid,
    /// The line on which the matrix starts.
    start: usize,
    /// The text last scanned, on one line and without comments.
    scanned: String,
    /// The offsets in it at which the input went to a new line.
    breaks: Vec<usize>,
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
        && !text.peek(at + 1)?.is_some_and(|byte| b"[{-0123456789 ".contains(&byte))
        || text.has(at, "[,1]")?;
    let found = opens && (result || is_name) && !is_heading && !scan::is_ball(text, at)?;
    Ok(found.then_some(at))
}

pub(super) fn read(
    text: &mut Text,
    limit: Limit,
    sink: &mut dyn Sink,
) -> Result<Option<(usize, Shape)>> {
    let (grid, scanned) = (Grid::new(text.line(), limit), String::new());
    let mut parser = Parser { text, sink, limit, grid, start: 0, scanned, breaks: Vec::new() };
    let Some(at) = parser.next_opening()? else { return Ok(None) };
    parser.start = parser.text.line();
    let is_mat = parser.text.advance(at).trim_end().ends_with("Mat");
    let shape = if parser.text.has(0, "(")? {
        parser.call(is_mat)?
    } else if parser.at_object()? {
        parser.object()?
    } else {
        if parser.list()? == List::Row {
            parser.printed_rows()?;
        }
        Shape::by_rows(parser.grid.size()?)
    };
    parser.check_end()?;
    Ok(Some((parser.start, shape)))
}

impl Parser<'_, '_> {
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
                    if !self.skip_comment()? && !self.skip_bare_assignment()? {
                        return Err(self.unexpected("a matrix in brackets"));
                    }
                }
            }
        }
    }

    /// Moves over `A =` on a line of its own.
    fn skip_bare_assignment(&mut self) -> Result<bool> {
        let end = self.text.end_of_line(0)?;
        let name = self.text.arrived()[..end].trim_end().strip_suffix('=');
        let found = name
            .is_some_and(|name| name.chars().all(|c| c.is_alphanumeric() || " _%:".contains(c)));
        self.text.advance(if found { end } else { 0 });
        Ok(found)
    }

    /// Refuses what would change the matrix, such as `'`, `~` or `^2`, if it has arrived.
    fn check_end(&mut self) -> Result<()> {
        let after = self.text.arrived().trim_start_matches([' ', '\t']);
        let words = after.trim_start_matches(['%', '/', ' ']);
        let remark = after.starts_with("% ") && words.starts_with(char::is_alphabetic);
        let harmless = [
            "// MatrixForm",
            "//MatrixForm",
            "\n",
            ";",
            ",",
            ":",
            "$",
            "[",
            "{",
            "#",
            "\\\\",
            "(*",
            "/*",
        ];
        if after.is_empty() || remark || harmless.iter().any(|end| after.starts_with(end)) {
            return Ok(());
        }
        Err(self.unexpected("the end of the matrix"))
    }
}
