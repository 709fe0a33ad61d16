//! Tells the rows of data from the title and header above them, and the totals and notes below.

use super::cell::{Kind, Row, is_heading, is_year};
use crate::error::{Error, quoted};
use std::collections::{BTreeMap, HashSet};

const SUMMARIES: [&str; 11] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "average",
    "mean",
    "summe",
    "gesamt",
    "totale",
    "totaal",
    "итого",
];

/// The parts of a table, and remarks on how they were told apart.
#[derive(Debug)]
pub(super) struct Layout {
    /// The rows that name the columns, the likeliest first. Others hold groups or units.
    pub headers: Vec<Row>,
    pub rows: Vec<Row>,
    pub width: usize,
    pub notes: Vec<String>,
}

pub(super) fn skipped(row: &Row, what: &str) -> String {
    format!("took line {}, {}, as {what}", row.line, quoted(&row.joined()))
}

/// What most cells of a column are. Rows of words alone are likely headings, and have no say.
pub(super) fn kind_of(rows: &[Row], column: usize) -> Kind {
    let voters =
        rows.iter().filter(|row| row.has(Kind::Number) || row.has(Kind::Date) || row.has(Kind::Other));
    let mut votes = [(Kind::Missing, 0), (Kind::Word, 0), (Kind::Date, 0), (Kind::Number, 0)];
    for row in voters {
        match row.kind(column) {
            Kind::Missing => {}
            Kind::Word => votes[1].1 += 1,
            Kind::Date => votes[2].1 += 1,
            Kind::Number | Kind::Other => votes[3].1 += 1,
        }
    }
    votes.into_iter().filter(|&(_, count)| count > 0).max_by_key(|&(_, count)| count).unwrap_or(votes[0]).0
}

/// What each column of the data holds.
struct Shape(Vec<Kind>);

impl Shape {
    fn of(rows: &[Row]) -> Self {
        let mut widths = BTreeMap::new();
        for row in rows {
            *widths.entry(row.cells.len()).or_insert(0) += 1 + 9 * usize::from(row.has(Kind::Number));
        }
        let width = widths.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width);
        Self((0..width).map(|column| kind_of(rows, column)).collect())
    }

    /// The columns of numbers or dates, in which a word stands out.
    fn figures(&self) -> impl Iterator<Item = (usize, Kind)> {
        self.0.iter().copied().enumerate().filter(|(_, kind)| matches!(kind, Kind::Number | Kind::Date))
    }

    fn is_header(&self, row: &Row) -> bool {
        let could_be_name = |(column, kind): (usize, Kind)| {
            row.kind(column) != kind || column > 0 && is_year(row.span(column).text)
        };
        !is_title(row)
            && self.figures().all(could_be_name)
            && self.figures().any(|(column, _)| is_heading(row.span(column).text))
    }

    fn is_data(&self, row: &Row) -> bool {
        let fits =
            |(column, kind): (usize, Kind)| [kind, Kind::Missing, Kind::Other].contains(&row.kind(column));
        row.extent() <= self.0.len()
            && (row.has(Kind::Number) || row.has(Kind::Other))
            && !is_title(row)
            && !self.is_header(row)
            && self.figures().all(fits)
    }

    /// Under a full header, a row that has a number or fills the columns of names is data, however odd.
    fn is_spoilt_data(&self, above: &Row, row: &Row) -> bool {
        let mut names = (0..self.0.len()).filter(|&column| self.0[column] == Kind::Word).peekable();
        above.line + 1 == row.line
            && self.is_header(above)
            && distinct_names(above) == self.0.len()
            && (row.has(Kind::Number)
                || names.peek().is_some()
                    && names.all(|column| row.span(column).text.starts_with(char::is_alphanumeric)))
    }

    /// The index of the last row that names columns.
    fn last_header(&self, rows: &[Row]) -> Option<usize> {
        if self.figures().next().is_none() {
            return rows.iter().position(|row| !is_title(row));
        }
        let mut last = None;
        for (index, row) in rows.iter().enumerate() {
            if self.is_data(row) || index > 0 && self.is_spoilt_data(&rows[index - 1], row) {
                break;
            }
            last = self.is_header(row).then_some(index).or(last);
        }
        last
    }

    fn is_footnote(&self, above: &Row, row: &Row) -> bool {
        let label = row.cells.iter().find(|cell| !cell.text.is_empty()).map_or("", |cell| &cell.text);
        let words = row.cells.iter().filter(|cell| cell.kind == Kind::Word).count();
        let is_summary =
            words == 1 && SUMMARIES.contains(&label.trim_end_matches(':').to_lowercase().as_str());
        let (is_apart, is_out_of_place) =
            (above.line + 1 < row.line, self.figures().any(|(column, _)| column == 0));
        let is_prose = row.kind(0) == Kind::Word && !row.has(Kind::Number);
        is_summary
            || is_prose && (is_apart && is_out_of_place || (is_apart || is_out_of_place) && is_title(row))
    }
}

fn is_title(row: &Row) -> bool {
    row.extent() == 1 && row.kind(0) == Kind::Word
}

fn distinct_names(row: &Row) -> usize {
    row.cells.iter().map(|cell| &cell.text).filter(|text| !text.is_empty()).collect::<HashSet<_>>().len()
}

/// Sorts out the rows. `header` is the line that the user gave for it, or 0 for none.
pub(super) fn layout(mut above: Vec<Row>, header: Option<usize>) -> Result<Layout, Error> {
    let shape = Shape::of(&above);
    let last_header =
        match header {
            None => shape.last_header(&above),
            Some(0) => None,
            Some(line) => Some(above.iter().position(|row| row.line == line).ok_or_else(|| {
                Error::new("--header names this line, but no row starts on it").on_line(line)
            })?),
        };
    let start =
        last_header.map_or_else(|| above.iter().take_while(|row| is_title(row)).count(), |last| last + 1);
    let mut rows = above.split_off(start);
    if last_header.is_none() && header.is_none() {
        check_first_is_data(&rows)?;
    }

    let mut headers: Vec<Row> = last_header.and_then(|_| above.pop()).into_iter().collect();
    if let (Some(below), Some(row), None) = (headers.first(), above.last(), header)
        && row.line + 1 == below.line
        && shape.is_header(row)
    {
        let is_units = below.cells.iter().all(|cell| cell.text.starts_with(['(', '[']));
        let place = usize::from(!is_units && distinct_names(row) <= distinct_names(below));
        headers.insert(place, row.clone());
        above.pop();
    }
    let mut notes: Vec<String> =
        above.iter().chain(headers.get(1)).map(|row| skipped(row, "a heading")).collect();
    // Two rows of words may be a heading and a header, or a header and spoilt data.
    notes.extend(headers.get(1).map(|_| skipped(&headers[0], "the header")));
    while let [.., before, last] = &rows[..]
        && shape.is_footnote(before, last)
    {
        notes.push(skipped(last, "a total or a footnote"));
        rows.pop();
    }
    let width = headers.iter().map(|header| header.cells.len()).max().unwrap_or(shape.0.len());
    if let Some(row) = rows.iter().find(|row| row.extent() > width) {
        let cause = format!("{} cells in a table of {width} columns; does one need quotes?", row.extent());
        return Err(Error::new(cause).on_line(row.line));
    }
    Ok(Layout { headers, rows, width, notes })
}

/// Columns may be named by years, or by numbers beside an empty corner.
fn check_first_is_data(rows: &[Row]) -> Result<(), Error> {
    let Some((first, rest @ [_, ..])) = rows.split_first() else { return Ok(()) };
    let is_odd_year = |column: usize| {
        let has_four_digits =
            |row: &Row| row.span(column).text.split(['.', ',']).next().is_some_and(|whole| whole.len() == 4);
        is_year(first.span(column).text) && !rest.iter().any(has_four_digits)
    };
    let is_corner = first.span(0).text.is_empty() && rest.iter().all(|row| !row.span(0).text.is_empty());
    if is_corner || first.kind(0) == Kind::Word && first.extent() > 1 && (1..first.extent()).all(is_odd_year)
    {
        let cause = format!("this may be a header or data; give --header {} or --header 0", first.line);
        return Err(Error::new(cause).on_line(first.line));
    }
    Ok(())
}

/// Rows of any lengths, without the titles above them or anything up to the line `header`.
pub(super) fn ragged(mut above: Vec<Row>, header: Option<usize>) -> Layout {
    let start = above.iter().take_while(|row| header.map_or(is_title(row), |line| row.line <= line)).count();
    let rows = above.split_off(start);
    let notes = above.iter().map(|row| skipped(row, "a heading")).collect();
    Layout { headers: Vec::new(), rows, width: 0, notes }
}
