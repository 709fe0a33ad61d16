//! The one place where bytes become lines.

use crate::error::{Error, quoted};
use std::fmt::Display;
use std::fs;
use std::path::Path;
use std::str::FromStr;

/// The text of a file, as [`decode`] gives it.
pub fn read(path: impl AsRef<Path>) -> Result<String, Error> {
    read_with(path, |text| Ok(text.into()))
}

/// Decodes a file and parses it, naming the file in any error.
pub fn read_with<T>(
    path: impl AsRef<Path>,
    parse: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    let path = path.as_ref();
    let parsed = fs::read(path).map_err(Error::new).and_then(|bytes| parse(&decode(&bytes)?));
    parsed.map_err(|error| error.in_file(path))
}

/// Decodes UTF-8, or UTF-16 after a byte-order mark. The mark goes, and every line ends in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let (readable, is_whole) = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16_prefix(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16_prefix(rest, u16::from_be_bytes),
        _ => utf8_prefix(bytes),
    };
    let text = readable.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    // UTF-16 without its mark is valid UTF-8 full of NULs.
    match text.find('\0').or((!is_whole).then_some(text.len())) {
        None => Ok(text),
        Some(fault) => {
            Err(Error::new("this is not UTF-8, or UTF-16 with a byte-order mark; save it as UTF-8")
                .on_line(text[..fault].matches('\n').count() + 1))
        }
    }
}

fn utf8_prefix(bytes: &[u8]) -> (String, bool) {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    (valid.into(), valid.len() == bytes.len())
}

fn utf16_prefix(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let valid: String = char::decode_utf16(units).map_while(Result::ok).collect();
    let is_whole = valid.encode_utf16().count() * 2 == bytes.len();
    (valid, is_whole)
}

/// A line or a part of one, which can say where it was found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'a> {
    pub line: usize,
    pub text: &'a str,
}

/// The lines that are not blank, trimmed.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Span<'_>> {
    let trimmed = (1..).zip(text.lines()).map(|(line, text)| Span { line, text: text.trim() });
    trimmed.filter(|span| !span.text.is_empty())
}

impl<'a> Span<'a> {
    pub fn error(self, cause: impl Display) -> Error {
        Error::new(cause).on_line(self.line)
    }

    pub fn expected(self, what: impl Display) -> Error {
        self.error(format_args!("expected {what}, found {}", quoted(self.text)))
    }

    pub fn parse<T: FromStr>(self, what: &str) -> Result<T, Error> {
        self.text.parse().map_err(|_| self.expected(what))
    }

    pub fn words(self) -> impl Iterator<Item = Span<'a>> {
        self.text.split_whitespace().map(move |text| Span { text, ..self })
    }

    pub fn exactly<const N: usize>(self, what: impl Display) -> Result<[Span<'a>; N], Error> {
        self.words().collect::<Vec<_>>().try_into().map_err(|_| self.expected(what))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn encodings_and_line_ends_make_no_difference() {
        let marked = "\u{FEFF}é\r\n𝄞\rz\n";
        let files = [
            "é\n𝄞\nz\n".into(),
            marked.into(),
            utf16(marked, u16::to_le_bytes),
            utf16(marked, u16::to_be_bytes),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).unwrap(), "é\n𝄞\nz\n");
        }
    }

    #[test]
    fn other_bytes_are_refused_with_their_line() {
        let cases: [(&[u8], usize); 4] =
            [(b"a\r\n\rcaf\xE9", 3), (b"1\0\n\0", 1), (b"\xFF\xFE\n\0a", 2), (b"\xFF\xFE\0\xD8", 1)];
        for (bytes, line) in cases {
            let message = decode(bytes).unwrap_err().to_string();
            assert!(message.starts_with(&format!("line {line}: this is not UTF-8")), "{message}");
        }
    }

    #[test]
    fn blank_lines_are_skipped_but_counted() {
        let found: Vec<_> = lines("\n a \n\t\nb").map(|span| (span.line, span.text)).collect();
        assert_eq!(found, [(2, "a"), (4, "b")]);
    }
}
