//! CSV and TSV as spreadsheets save them: named columns, and rows that know their lines.

mod cell;
mod columns;
mod header;
mod lone;
mod numbers;
mod options;
mod order;
mod spelling;
mod split;
#[cfg(test)]
mod tests;

pub use options::{HELP, Options};

use crate::error::{Error, note, quoted};
use cell::{Kind, Row};
use header::Layout;
use spelling::Mark;
use std::cell::RefCell;
use std::fmt::Display;
use std::path::Path;

/// At least one row of cells, perhaps under a header. Columns are counted from 0.
#[derive(Debug)]
pub struct Table {
    layout: Layout,
    /// `None` in a file of one column.
    delimiter: Option<u8>,
    decimal: Option<Mark>,
    notes: RefCell<Vec<String>>,
}

/// Reads a table and takes what is wanted from it. Errors name the file, and guesses are printed as notes.
pub fn read<T>(
    path: impl AsRef<Path>,
    options: &Options,
    take: impl FnOnce(&mut Table) -> Result<T, Error>,
) -> Result<T, Error> {
    options.decoding.read_with(path, |text| {
        let mut table = Table::parse(text, options)?;
        take(&mut table).inspect(|_| table.print_notes())
    })
}

impl Table {
    /// Parses decoded text.
    pub fn parse(text: &str, options: &Options) -> Result<Self, Error> {
        let (declared, text) = split::declared_delimiter(text);
        let options = &Options { delimiter: options.delimiter.or(declared), ..options.clone() };
        if let Some(layout) = lone::layout(text, options)? {
            return Ok(Self::new(layout, None, options));
        }
        let (comments, text) =
            if options.header.is_none() { split::without_comments(text) } else { (0, text.into()) };
        let delimiter = options.delimiter.unwrap_or_else(|| split::likeliest_delimiter(&text));
        let rows = split::rows(&text, delimiter)?;
        let last_line = rows.last().map_or(1, |row| row.line);
        let mut layout = header::layout(rows, options.header)?;
        layout.notes.extend(
            (comments > 0).then(|| format!("took the `#` lines down to line {comments} as comments")),
        );
        if layout.rows.is_empty() {
            return Err(Error::new("expected rows of numbers, but the file ends").on_line(last_line));
        }
        Ok(Self::new(layout, Some(delimiter), options))
    }

    /// Parses rows of any lengths, with nothing above them but a title.
    pub(crate) fn parse_ragged(text: &str, options: &Options) -> Result<Self, Error> {
        let (declared, text) = split::declared_delimiter(text);
        let found =
            || if text.contains([',', ';', '\t', '|']) { split::likeliest_delimiter(text) } else { b' ' };
        let delimiter = options.delimiter.or(declared).unwrap_or_else(found);
        Ok(Self::new(header::ragged(split::rows(text, delimiter)?, options.header), Some(delimiter), options))
    }

    fn new(mut layout: Layout, delimiter: Option<u8>, options: &Options) -> Self {
        let notes = RefCell::new(std::mem::take(&mut layout.notes));
        Self { layout, delimiter, decimal: options.decimal, notes }
    }

    /// The number of columns, without the empty ones at the right.
    pub fn width(&self) -> usize {
        self.layout.headers.iter().chain(&self.layout.rows).map(Row::extent).max().unwrap_or(0).max(1)
    }

    /// A column's name, which is empty if it has none.
    pub fn name(&self, column: usize) -> &str {
        self.layout.headers.first().map_or("", |header| header.span(column).text)
    }

    /// The line of the file on which each row starts.
    pub fn lines(&self) -> impl Iterator<Item = usize> {
        self.layout.rows.iter().map(|row| row.line)
    }

    /// The text of a column in each row, where it must not be empty.
    pub fn texts(&self, column: usize) -> Result<Vec<&str>, Error> {
        let texts = self.layout.rows.iter().map(|row| match row.span(column).text {
            "" => Err(self.gap(row, column, "")),
            text => Ok(text),
        });
        texts.collect()
    }

    /// Leaves out the rows that have no value in `column`, with a note; or else refuses the first.
    pub(crate) fn settle_gaps(&mut self, column: usize, may_skip: bool) -> Result<(), Error> {
        let is_gap = |row: &Row| row.kind(column) == Kind::Missing;
        let gaps: Vec<&Row> = self.layout.rows.iter().filter(|row| is_gap(row)).collect();
        let Some(first) = gaps.first() else { return Ok(()) };
        if gaps.len() == self.layout.rows.len() {
            return Err(self.gap(first, column, ", nor has any other row"));
        }
        if !may_skip {
            return Err(self.gap(first, column, "; fill it in, or give --skip-gaps"));
        }
        self.note(format!("skipped {}", order::counted_lines("gap", gaps.iter().map(|row| row.line))));
        self.layout.rows.retain(|row| !is_gap(row));
        Ok(())
    }

    fn gap(&self, row: &Row, column: usize, advice: &str) -> Error {
        let cell = row.span(column);
        let found =
            if cell.text.is_empty() { String::new() } else { format!(", only {}", quoted(cell.text)) };
        cell.error(format_args!("column {} has no value{found}{advice}", self.listed(&[column])))
    }

    /// An error about the table as a whole, placed at its top.
    pub fn header_error(&self, cause: impl Display) -> Error {
        let top = self.layout.headers.first().or(self.layout.rows.first());
        Error::new(cause).on_line(top.map_or(1, |row| row.line))
    }

    fn note(&self, remark: String) {
        self.notes.borrow_mut().push(remark);
    }

    pub(crate) fn print_notes(&self) {
        self.notes.take().into_iter().for_each(note);
    }
}
