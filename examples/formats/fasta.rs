//! Sequences in the FASTA format.

use crate::error::Error;
use crate::text;
use std::path::Path;

/// One sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// The line that introduces it, without the `>`.
    pub name: String,
    /// Its letters, in upper case.
    pub bases: Vec<u8>,
}

/// Reads a file's records: at least one.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Record>, Error> {
    text::read_with(path, parse)
}

/// Parses at least one record.
pub fn parse(text: &str) -> Result<Vec<Record>, Error> {
    let mut records = Vec::new();
    for line in text::lines(text).filter(|line| !line.text.starts_with(';')) {
        if let Some(name) = line.text.strip_prefix('>') {
            records.push(Record { name: name.trim().into(), bases: Vec::new() });
            continue;
        }
        let record = records.last_mut().ok_or_else(|| line.expected("`>` and a name"))?;
        for letter in line.text.chars().filter(|letter| !letter.is_whitespace()) {
            if !letter.is_ascii_alphabetic() && !"*-".contains(letter) {
                return Err(line.error(format_args!("{letter:?} is not a letter of a sequence")));
            }
            record.bases.push(letter.to_ascii_uppercase() as u8);
        }
    }
    if records.is_empty() { Err(Error::new("the file holds no sequence")) } else { Ok(records) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    #[test]
    fn lines_are_joined_in_upper_case() {
        let record = |name: &str, bases: &str| Record { name: name.into(), bases: bases.into() };
        let expected = vec![record("one x", "ACGTN"), record("two", "T")];
        assert_eq!(parse("; a comment\n>one x\nAC g\n\nTN\n>two\nt"), Ok(expected));
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        let cases =
            [("", "the file holds no"), ("ACGT", "line 1: expected `>`"), (">a\nAC3", "line 2: '3' is not")];
        assert_refuses(parse, &cases);
    }
}
