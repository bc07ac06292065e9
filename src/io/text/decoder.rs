//! Any encoding and line ending to UTF-8 with `\n`, plain blanks and a plain minus.

/// The bytes 0x80 to 0x9f in Windows-1252; the others agree with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy, Default)]
enum Encoding {
    /// UTF-8, with Windows-1252 for the bytes that it rejects.
    #[default]
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

/// What the last character leaves unfinished.
#[derive(Clone, Copy, Default, PartialEq)]
enum Pending {
    #[default]
    Nothing,
    CarriageReturn,
    /// A terminal's colour code, which gp and IPython put around their output.
    Colour,
}

#[derive(Default)]
pub(super) struct Decoder {
    encoding: Encoding,
    pending: Pending,
    /// A NUL came, which text never has. Nothing after it is decoded.
    pub binary: bool,
}

impl Decoder {
    /// The decoder for input with these first bytes.
    pub fn new(start: &[u8]) -> Self {
        let encoding = match start {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Encoding::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Bytes,
        };
        Self { encoding, ..Self::default() }
    }

    /// Moves `bytes` to `text`, but for a character that more input may complete.
    pub fn decode(&mut self, bytes: &mut Vec<u8>, last: bool, text: &mut String) {
        let used = match self.encoding {
            Encoding::Bytes => self.utf8(bytes, last, text),
            Encoding::Utf16(unit) => {
                let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
                // Characters past the first plane occur only in labels, so halves may be lost.
                for c in char::decode_utf16(units) {
                    self.push(c.unwrap_or(char::REPLACEMENT_CHARACTER), text);
                }
                self.binary |= last && bytes.len() % 2 == 1;
                bytes.len() & !1
            }
        };
        bytes.drain(..used);
    }

    fn utf8(&mut self, bytes: &[u8], last: bool, text: &mut String) -> usize {
        let plain = |byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
        if self.pending == Pending::Nothing
            && bytes.iter().fold(true, |all, &byte| all & plain(byte))
            && let Ok(clean) = str::from_utf8(bytes)
        {
            text.push_str(clean);
            return bytes.len();
        }
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            chunk.valid().chars().for_each(|c| self.push(c, text));
            used += chunk.valid().len();
            if !last && used + chunk.invalid().len() == bytes.len() {
                break;
            }
            for &byte in chunk.invalid() {
                let special = WINDOWS_1252.chars().nth(usize::from(byte - 0x80));
                self.push(special.unwrap_or(byte.into()), text);
            }
            used += chunk.invalid().len();
        }
        used
    }

    #[inline]
    fn push(&mut self, c: char, text: &mut String) {
        match (std::mem::take(&mut self.pending), c) {
            _ if self.binary => {}
            (Pending::Colour, '[' | ';' | '0'..='9') | (_, '\x1b') => {
                self.pending = Pending::Colour
            }
            (Pending::Colour, 'm') | (Pending::CarriageReturn, '\n') => {}
            (_, ' '..='~' | '\n' | '\t') => text.push(c),
            (_, '\r') => {
                self.pending = Pending::CarriageReturn;
                text.push('\n');
            }
            (_, '\0') => self.binary = true,
            // Byte-order marks, marks without width, and the end of a DOS file.
            (_, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\x1a') => {}
            (_, '\u{2212}' | '\u{2010}'..='\u{2013}') => text.push('-'),
            (_, '“' | '”') => text.push('"'),
            (_, '\u{2028}' | '\u{2029}') => text.push('\n'),
            // The full-width twins of ASCII.
            (_, '\u{ff01}'..='\u{ff5e}') => text.push(char::from((u32::from(c) - 0xfee0) as u8)),
            _ if c.is_whitespace() => text.push(' '),
            _ => text.push(c),
        }
    }
}
