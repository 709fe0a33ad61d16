//! The numbers of a column, all read with one decimal mark.

use super::Table;
use super::cell::Kind;
use super::spelling::{self, Mark};
use crate::decimal;
use crate::error::{Error, quoted};
use crate::text::Span;

impl Table {
    /// A finite float from each row.
    pub fn floats(&self, column: usize) -> Result<Vec<f64>, Error> {
        self.convert(column, |cells| cells.iter().copied().map(decimal::float).collect())
    }

    /// An exact number from each row, as integers in one unit, and the decimal places of that unit.
    pub fn scaled<T: TryFrom<i128>>(&self, column: usize) -> Result<(Vec<T>, u32), Error> {
        self.convert(column, decimal::scaled)
    }

    /// A whole number that is not negative from each row.
    pub fn counts(&self, column: usize) -> Result<Vec<i64>, Error> {
        let count = |&cell: &Span<'_>| match decimal::scaled(&[cell])? {
            (whole, 0) if whole[0] >= 0 => Ok(whole[0]),
            _ => Err(cell.expected("a whole number, 0 or more")),
        };
        self.convert(column, |cells| cells.iter().map(count).collect())
    }

    /// Each row's line, and its numbers with spaces between. A row of words is left as it is.
    pub(crate) fn plain_lines(&self) -> Result<Vec<(usize, String)>, Error> {
        let mark = self.mark(&self.all_numbers().collect::<Vec<_>>())?;
        let lines = self.layout.rows.iter().map(|row| {
            if !row.has(Kind::Number) {
                return Ok((row.line, row.joined()));
            }
            let numbers: Result<Vec<_>, _> =
                (0..row.extent()).map(|column| plain(row.span(column), mark)).collect();
            Ok((row.line, numbers?.join(" ")))
        });
        // A table of items fails at its header, with a better message than its first name would give.
        let is_headed = self.layout.rows.first().is_some_and(|row| !row.has(Kind::Number));
        lines.take(if is_headed { 1 } else { usize::MAX }).collect()
    }

    fn convert<T>(&self, column: usize, parse: impl Fn(&[Span<'_>]) -> Result<T, Error>) -> Result<T, Error> {
        if let Some(row) = self.layout.rows.iter().find(|row| row.kind(column) == Kind::Missing) {
            return Err(self.gap(row, column, ""));
        }
        let cells: Vec<Span<'_>> = self.layout.rows.iter().map(|row| row.span(column)).collect();
        let mark = self.mark(&cells)?;
        if mark == Mark::Point && cells.iter().all(|cell| spelling::is_plain(cell.text)) {
            return parse(&cells);
        }
        let texts: Vec<String> = cells.iter().map(|&cell| plain(cell, mark)).collect::<Result<_, _>>()?;
        check_units(&cells)?;
        parse(&cells.iter().zip(&texts).map(|(&cell, text)| Span { text, ..cell }).collect::<Vec<_>>())
    }

    fn all_numbers(&self) -> impl Iterator<Item = Span<'_>> {
        self.layout.rows.iter().flat_map(|row| {
            (0..row.cells.len())
                .filter(|&column| row.kind(column) == Kind::Number)
                .map(|column| row.span(column))
        })
    }

    /// The user's word decides, then the cells, then the other columns, and last the delimiter.
    fn mark(&self, cells: &[Span<'_>]) -> Result<Mark, Error> {
        if let Some(mark) =
            self.decimal.map_or_else(|| proven_mark(cells.iter().copied()), |mark| Ok(Some(mark)))?
        {
            return Ok(mark);
        }
        let is_doubtful = |cell: &&Span<'_>| cell.text.contains(['.', ',']) && spelling::is_number(cell.text);
        let Some(doubt) = cells.iter().find(is_doubtful) else { return Ok(Mark::Point) };
        let (example, has_comma) = (quoted(doubt.text), cells.iter().any(|cell| cell.text.contains(',')));
        let mark = match (proven_mark(self.all_numbers()).unwrap_or_default(), self.delimiter, has_comma) {
            (None | Some(Mark::Point), None | Some(b',' | b' '), false) => return Ok(Mark::Point),
            (Some(mark), ..) => mark,
            (None, Some(b','), true) | (None, Some(b'\t' | b'|'), false) => Mark::Point,
            (None, Some(b';'), true) if !cells.iter().any(|cell| cell.text.contains('.')) => Mark::Comma,
            _ => {
                return Err(doubt.error(format_args!(
                    "{example} may have decimals or thousands; give --decimal point or --decimal comma"
                )));
            }
        };
        let value = plain(*doubt, mark)?;
        self.note(format!("line {}: took {example} as {value}; --decimal names the other mark", doubt.line));
        Ok(mark)
    }
}

fn plain(cell: Span<'_>, mark: Mark) -> Result<String, Error> {
    mark.plain(cell.text).ok_or_else(|| match spelling::is_number(cell.text) {
        true => cell.expected(format_args!("a number with a decimal {}", mark.name())),
        false => cell.expected("a number"),
    })
}

/// The mark of the cells that can be read in only one way.
fn proven_mark<'a>(cells: impl Iterator<Item = Span<'a>>) -> Result<Option<Mark>, Error> {
    let mut proof: Option<(Mark, Span<'_>)> = None;
    for cell in cells.filter(|cell| cell.text.contains(['.', ','])) {
        if proof.is_some_and(|(mark, _)| mark == Mark::Point) && spelling::is_plain(cell.text) {
            continue;
        }
        let mark = match [Mark::Point, Mark::Comma].map(|mark| mark.plain(cell.text)) {
            [Some(_), None] => Mark::Point,
            [None, Some(_)] => Mark::Comma,
            _ => continue,
        };
        let (first, Span { line, text }) = *proof.get_or_insert((mark, cell));
        if mark != first {
            return Err(cell.expected(format_args!(
                "a decimal {}, as in {} on line {line}",
                first.name(),
                quoted(text)
            )));
        }
    }
    Ok(proof.map(|(mark, _)| mark))
}

/// Dollars cannot be added to euros, and `5%` beside `0.05` may be the same or not.
fn check_units(cells: &[Span<'_>]) -> Result<(), Error> {
    match cells.windows(2).find(|pair| spelling::unit(pair[0].text) != spelling::unit(pair[1].text)) {
        Some(&[above, cell]) => {
            Err(cell.expected(format_args!("the same unit as {} on line {}", quoted(above.text), above.line)))
        }
        _ => Ok(()),
    }
}
