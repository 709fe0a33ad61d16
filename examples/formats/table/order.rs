//! Checks that the rows of a series follow on from each other.

use super::Table;
use super::cell::{Kind, Row};
use crate::command::counted;
use crate::error::{Error, quoted};

const LISTED: usize = 5;

/// Such as "2 gaps, on lines 4, 9".
pub(super) fn counted_lines(noun: &str, lines: impl Iterator<Item = usize>) -> String {
    let lines: Vec<usize> = lines.collect();
    let shown: Vec<String> = lines.iter().take(LISTED).map(usize::to_string).collect();
    let (plural, more) =
        (if lines.len() > 1 { "s" } else { "" }, if lines.len() > LISTED { ", ..." } else { "" });
    format!("{}, on line{plural} {}{more}", counted(lines.len() as u128, noun), shown.join(", "))
}

impl Table {
    /// Refuses a row that is no part of the series, and notes where values may be missing or reversed.
    pub(crate) fn check_order(&self, column: usize) -> Result<(), Error> {
        self.note_empty_lines();
        let Some(labels) = self.label_column().filter(|&labels| labels != column) else { return Ok(()) };
        let rows = &self.layout.rows;
        // Sheets often give a label once for several rows, so only a rare blank one is suspect.
        let blanks = rows.iter().filter(|row| row.kind(labels) == Kind::Missing).count();
        let has_digit = |row: &Row| row.span(labels).text.contains(|c: char| c.is_ascii_digit());
        let is_stray = |row: &&Row| {
            row.kind(labels) == Kind::Word && has_digit(&rows[0]) && !has_digit(row)
                || blanks == 1 && row.kind(labels) == Kind::Missing
        };
        match rows.iter().filter(is_stray).collect::<Vec<_>>()[..] {
            [] => {}
            [row] if row.line == rows[rows.len() - 1].line || row.kind(labels) == Kind::Missing => {
                return Err(row.span(labels).expected("a date or an index, as in the other rows"));
            }
            ref strays => {
                let lines = counted_lines("row", strays.iter().map(|row| row.line));
                self.note(format!("took as data {lines}, with no date or index"));
            }
        }
        let steps: Option<Vec<i64>> = rows.iter().map(|row| step(row.span(labels).text)).collect();
        self.note_jumps(&steps.unwrap_or_default(), labels);
        Ok(())
    }

    /// A spreadsheet saves a missing value in a lone column as an empty line.
    fn note_empty_lines(&self) {
        let end = |row: &Row| {
            row.line + row.cells.iter().map(|cell| cell.text.matches('\n').count()).sum::<usize>()
        };
        let header = self.layout.headers.iter().max_by_key(|header| header.line);
        let rows: Vec<&Row> = header.into_iter().chain(&self.layout.rows).collect();
        let mut empty = rows.windows(2).flat_map(|pair| end(pair[0]) + 1..pair[1].line).peekable();
        if empty.peek().is_some() {
            self.note(format!(
                "skipped {}; any value missing there is left out",
                counted_lines("empty row", empty)
            ));
        }
    }

    fn note_jumps(&self, steps: &[i64], labels: usize) {
        let changes: Vec<i64> = steps.windows(2).map(|pair| pair[1] - pair[0]).collect();
        if !changes.is_empty() && changes.iter().all(|&change| change < 0) {
            self.note("the dates run backward, and the rows are taken in the file's order".into());
        }
        let rows = &self.layout.rows;
        let is_regular = changes.iter().filter(|change| change.abs() == 1).count() * 2 >= changes.len();
        if let Some(jump) = changes.iter().position(|change| change.abs() > 1)
            && is_regular
        {
            let [from, to] = [jump, jump + 1].map(|index| quoted(rows[index].span(labels).text));
            let jumps = counted(changes.iter().filter(|change| change.abs() > 1).count() as u128, "jump");
            self.note(format!(
                "line {}: the series jumps from {from} to {to} ({jumps} in all)",
                rows[jump + 1].line
            ));
        }
    }
}

/// A label as a number that grows by 1 from each index, year, month or day to the next.
fn step(label: &str) -> Option<i64> {
    let parts: Vec<u32> =
        label.split(['-', '/', '.']).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    match parts.into_iter().map(i64::from).collect::<Vec<_>>()[..] {
        [index] if index < 100_000 => Some(index),
        [year @ 1000..=9999, month @ 1..=12] => Some(year * 12 + month),
        [year @ 1000..=9999, month @ 1..=12, day] => Some(days(year, month, day)),
        [day, month @ 1..=12, year @ 1000..=9999] if label.contains('.') => Some(days(year, month, day)),
        _ => None,
    }
}

/// Years start in March here, so that the leap day comes last.
fn days(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
}
