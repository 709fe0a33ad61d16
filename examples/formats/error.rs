//! Why a file was refused.

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A cause, with the file and the line where they are known.
#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    path: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
}

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { path: None, line: None, cause: cause.to_string() }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.into()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// Tells the person at the terminal of a choice that they may want to check.
pub(crate) fn note(remark: impl fmt::Display) {
    let _ = writeln!(io::stderr(), "note: {remark}");
}

/// Cut short and escaped, so that junk cannot flood a message or hide in it.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

#[cfg(test)]
#[track_caller]
pub(crate) fn assert_refuses<T: fmt::Debug>(
    parse: impl Fn(&str) -> Result<T, Error>,
    cases: &[(&str, &str)],
) {
    for (text, expected) in cases {
        let message = parse(text).expect_err(text).to_string();
        assert!(message.starts_with(expected), "{text:?} gave: {message}");
    }
}
