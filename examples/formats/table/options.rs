//! The flags that settle what a table leaves open.

use super::spelling::Mark;
use crate::command::{Arguments, Outcome};
use crate::encoding::Decoding;

/// The flags that [`Options::from_flags`] reads.
pub const HELP: &str = "\
How a table is laid out is found from the file. Where that is ambiguous or wrong:

  --delimiter CHAR  what stands between cells: one character, or tab
  --decimal MARK    point or comma
  --header LINE     the line that names the columns, or 0 for none
  --encoding NAME   the code page if it is not Unicode, such as windows-1251";

/// How to read a table. Whatever is `None` is found from the file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How its bytes become text.
    pub decoding: Decoding,
    pub(crate) delimiter: Option<u8>,
    pub(crate) decimal: Option<Mark>,
    pub(crate) header: Option<usize>,
}

impl Options {
    /// Reads the flags of [`HELP`]. `names` are the columns or cells that the user has asked for.
    pub fn from_flags<'a>(
        arguments: &Arguments,
        names: impl IntoIterator<Item = &'a String>,
    ) -> Outcome<Self> {
        let mut decoding = Decoding::from_flags(arguments)?;
        decoding.names.extend(names.into_iter().cloned());
        let delimiter = arguments.file_value("--delimiter")?.map(|name: String| delimiter(&name));
        Ok(Self {
            decoding,
            delimiter: delimiter.transpose()?,
            decimal: arguments.file_value("--decimal")?,
            header: arguments.file_value("--header")?,
        })
    }

    /// Whether the user has said anything of the layout.
    pub(crate) fn has_layout(&self) -> bool {
        self.delimiter.is_some() || self.decimal.is_some() || self.header.is_some()
    }
}

fn delimiter(name: &str) -> Result<u8, &'static str> {
    match name.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        b"space" => Ok(b' '),
        &[byte] if byte != b'"' && (byte.is_ascii_punctuation() || b" \t".contains(&byte)) => Ok(byte),
        _ => Err("--delimiter must be one mark of punctuation, tab or space"),
    }
}
