//! Numbers, one a line, perhaps under a heading.

use crate::decimal;
use crate::error::{Error, quoted};
use crate::text::{self, Span};
use std::io::{self, Write};
use std::path::Path;

/// How statistics programs write a value that is not there.
const MISSING: [&str; 10] = ["na", "n/a", "n.a", "nan", "inf", "infinity", "null", "nil", "none", "missing"];

/// Reads finite floats.
pub fn read_floats(path: impl AsRef<Path>) -> Result<Vec<f64>, Error> {
    read(path, floats)
}

/// Reads decimals exactly, as integers in one unit, and gives the decimal places of that unit.
pub fn read_scaled(path: impl AsRef<Path>) -> Result<(Vec<i128>, u32), Error> {
    read(path, decimal::scaled)
}

/// Reads whole numbers that are not negative.
pub fn read_counts(path: impl AsRef<Path>) -> Result<Vec<i64>, Error> {
    read(path, counts)
}

fn read<T>(path: impl AsRef<Path>, convert: fn(&[Span<'_>]) -> Result<T, Error>) -> Result<T, Error> {
    text::read_with(path, |text| {
        let (heading, cells) = split(text)?;
        let numbers = convert(&cells)?;
        // No rule tells every heading from a mistyped number, so the reader gets to check.
        for Span { line, text } in heading {
            let _ = writeln!(io::stderr(), "note: took line {line}, {}, as a heading", quoted(text));
        }
        Ok(numbers)
    })
}

fn floats(cells: &[Span<'_>]) -> Result<Vec<f64>, Error> {
    cells.iter().copied().map(decimal::float).collect()
}

fn counts(cells: &[Span<'_>]) -> Result<Vec<i64>, Error> {
    let count = |&cell: &Span<'_>| match decimal::scaled(&[cell])? {
        (whole, 0) if whole[0] >= 0 => Ok(whole[0]),
        _ => Err(cell.expected("a whole number, 0 or more")),
    };
    cells.iter().map(count).collect()
}

fn split(text: &str) -> Result<(Vec<Span<'_>>, Vec<Span<'_>>), Error> {
    let mut heading: Vec<_> = text::lines(text).map(bare_cell).collect();
    match heading.iter().position(|line| !is_heading(line.text)) {
        Some(first) => {
            let cells = heading.split_off(first);
            match heading[..] {
                [_, .., last] if last.words().any(|word| decimal::float(word).is_ok()) => {
                    Err(last.expected("a number alone under the heading"))
                }
                _ => Ok((heading, cells)),
            }
        }
        None => Err(heading.last().map_or(Error::new("the file is empty"), |last| last.expected("a number"))),
    }
}

fn bare_cell(line: Span<'_>) -> Span<'_> {
    let cell = line.text.trim_end_matches([',', ';']).trim_end();
    let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    Span { text: inside.map_or(cell, str::trim), ..line }
}

fn is_heading(line: &str) -> bool {
    let core = line.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    let is_spreadsheet_error = line.starts_with('#') && line.ends_with(['!', '?']);
    core.starts_with(char::is_alphabetic) && !MISSING.contains(&core.as_str()) && !is_spreadsheet_error
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    fn parse(text: &str) -> Result<Vec<f64>, Error> {
        floats(&split(text)?.1)
    }

    #[test]
    fn headings_blank_lines_and_quotes_make_no_difference() {
        for text in [
            "1.5\n-20",
            "a,\n1.5,\n-20;",
            "Value\n\n 1.5\n\n-2e1\n",
            "# Flow in 1970\n\"m3\"\n\"1.5\"\n\"-20\"",
        ] {
            assert_eq!(parse(text), Ok(vec![1.5, -20.0]));
        }
    }

    #[test]
    fn a_first_line_that_may_be_data_is_never_a_heading() {
        for first in
            ["1,5", "12 kg", "$3", "1.2.3", "NaN", "-inf", "NA", "#N/A", "#VALUE!", "null", "?", "\"\""]
        {
            let message = parse(&format!("{first}\n2")).unwrap_err().to_string();
            assert!(message.starts_with("line 1: expected"), "{first}: {message}");
        }
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                ("", "the file is empty"),
                ("flow", "line 1: expected a number"),
                ("1\n\nflow\n2", "line 3: expected a number, found \"flow\""),
                ("flow\nabout 3\n2", "line 2: expected a number alone"),
                ("1\n2 3", "line 2: expected a number"),
                ("1\n1e999", "line 2: expected a finite number"),
            ],
        );
    }

    #[test]
    fn counts_are_whole_and_not_negative() {
        let parse = |text: &str| counts(&split(text)?.1);
        assert_eq!(parse("0\n7.0\n1e3"), Ok(vec![0, 7, 1000]));
        assert_refuses(parse, &[("1\n-1", "line 2: expected a whole"), ("0.5", "line 1: expected a whole")]);
    }
}
