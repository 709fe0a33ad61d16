//! Text as lines that know their numbers.

use crate::encoding::Decoding;
use crate::error::{Error, quoted};
use std::fmt::Display;
use std::path::Path;

/// The text of a file, decoded with no flags.
pub fn read(path: impl AsRef<Path>) -> Result<String, Error> {
    Decoding::default().read(path)
}

/// Parses a file that is decoded with no flags.
pub fn read_with<T>(
    path: impl AsRef<Path>,
    parse: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    Decoding::default().read_with(path, parse)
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

    #[test]
    fn blank_lines_are_skipped_but_counted() {
        let found: Vec<_> = lines("\n a \n\t\nb").map(|span| (span.line, span.text)).collect();
        assert_eq!(found, [(2, "a"), (4, "b")]);
    }
}
