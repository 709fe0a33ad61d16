//! Cuts text into rows and cells.

use super::cell::{Cell, Kind, Row};
use crate::error::Error;
use csv::{ReaderBuilder, StringRecord};

/// Enough rows to get past any title.
const SAMPLE: usize = 200;

/// Takes off the first line `sep=;` that Excel obeys, and leaves its line end for the numbering.
pub(super) fn declared_delimiter(text: &str) -> (Option<u8>, &str) {
    let (first, rest) = text.split_at(text.find('\n').unwrap_or(text.len()));
    match first.trim_matches('"').as_bytes() {
        &[b's', b'e', b'p', b'=', delimiter] => (Some(delimiter), rest),
        _ => (None, text),
    }
}

/// Empties the `#` lines at the top, whose prose is no guide to the layout, and counts them.
/// The last one stays, as it may be the header.
pub(super) fn without_comments(text: &str) -> (usize, String) {
    let count = text.lines().take_while(|line| line.starts_with('#')).count().saturating_sub(1);
    (count, "\n".repeat(count) + text.splitn(count + 1, '\n').last().unwrap_or_default())
}

/// The delimiter that sets a number apart in the most rows.
pub(super) fn likeliest_delimiter(text: &str) -> u8 {
    let score = |&delimiter: &u8| {
        let sample: Vec<Row> =
            records(text, delimiter).take(SAMPLE).filter(|row| row.cells.len() > 1).collect();
        // Commas are also found in numbers and prose, so they count for less.
        let weight = if delimiter == b',' { 1 } else { 2 };
        (weight * sample.iter().filter(|row| row.has(Kind::Number)).count(), sample.len())
    };
    let comma = score(&b',');
    let others = b"|;\t".iter().map(|delimiter| (score(delimiter), *delimiter));
    let best = others.max_by_key(|&(score, _)| score);
    best.filter(|&(score, _)| score.1 > 0 && (score >= comma || score.0 > 0 && score.0 == comma.0))
        .map_or(b',', |(_, delimiter)| delimiter)
}

/// The rows that hold anything.
pub(super) fn rows(text: &str, delimiter: u8) -> Result<Vec<Row>, Error> {
    let text = match char::from(delimiter) {
        ' ' => text.replace('\t', " "),
        // After a space, a quote would not open a cell.
        delimiter => text.replace(&format!("{delimiter} \""), &format!("{delimiter}\"")),
    };
    let rows: Vec<Row> = records(&text, delimiter).filter(|row| row.extent() > 0).collect();
    let is_open = |last: &&Row| text.matches('"').count() % 2 == 1 && last.joined().contains('\n');
    match rows.iter().find(|row| swallows_rows(row, delimiter)).or(rows.last().filter(is_open)) {
        Some(row) => Err(Error::new("a quote opens here and is not closed in its row").on_line(row.line)),
        None if rows.is_empty() => Err(Error::new("the file is empty")),
        None => Ok(rows),
    }
}

/// A cell may hold line ends, but not lines that are rows in their own right.
fn swallows_rows(row: &Row, delimiter: u8) -> bool {
    let is_row = |line: &str| {
        let cells: Vec<&str> = line.split(char::from(delimiter)).collect();
        cells.len() >= row.cells.len().max(2)
            && cells.iter().any(|cell| Cell::new(cell.trim()).kind == Kind::Number)
    };
    row.cells.iter().any(|cell| cell.text.lines().skip(1).any(is_row))
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut builder = ReaderBuilder::new();
    let reader = builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Text in memory, cut at ASCII into rows of any length, leaves the reader no way to fail.
    reader.into_records().map_while(Result::ok).map(move |record| {
        let cells = record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty());
        Row { line: line_of(&record, text), cells: cells.map(|cell| Cell::new(cell.trim())).collect() }
    })
}

/// A record's own position is before the blank lines that lead up to it.
fn line_of(record: &StringRecord, text: &str) -> usize {
    record.position().map_or(1, |position| {
        let rest = text.bytes().skip(position.byte() as usize);
        position.line() as usize + rest.take_while(|&byte| byte == b'\n').count()
    })
}
