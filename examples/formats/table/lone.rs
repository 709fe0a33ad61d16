//! Tables of one column. They have no delimiter, so a comma in them needs no quotes.

use super::Options;
use super::cell::{Cell, Row, is_heading, is_year};
use super::header::Layout;
use super::spelling::{self, Mark};
use crate::decimal;
use crate::error::{Error, quoted};
use crate::text::Span;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

#[derive(Clone, Copy)]
struct Line<'a> {
    raw: &'a str,
    /// Without its quotes and trailing delimiters.
    cell: Span<'a>,
    is_quoted: bool,
}

impl<'a> Line<'a> {
    fn new((line, raw): (usize, &'a str)) -> Option<Self> {
        let cell = raw.trim_start().trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let inside = inside.filter(|inside| !inside.contains('"'));
        let span = Span { line, text: inside.map_or(cell, str::trim) };
        (!cell.is_empty()).then_some(Self { raw, cell: span, is_quoted: inside.is_some() })
    }

    fn is_split_by(self, delimiter: char) -> bool {
        !self.is_quoted && self.cell.text.contains(delimiter)
    }

    fn row(self) -> Row {
        Row { line: self.cell.line, cells: vec![Cell::new(self.cell.text)] }
    }
}

/// The file as one column, unless it has more.
pub(super) fn layout(text: &str, options: &Options) -> Result<Option<Layout>, Error> {
    let mut lines: Vec<Line<'_>> = (1..).zip(text.lines()).filter_map(Line::new).collect();
    // An empty cell between a title and a header is no gap.
    let top = lines.iter().take_while(|line| line.cell.text.is_empty() || is_heading(line.cell.text));
    let last_heading = top.filter(|line| !line.cell.text.is_empty()).last().map_or(0, |line| line.cell.line);
    lines.retain(|line| !line.cell.text.is_empty() || line.cell.line > last_heading);
    let first = lines.iter().position(|line| match options.header {
        Some(header) => line.cell.line > header,
        None => !is_heading(line.cell.text),
    });
    let Some((headings, body)) = first.map(|first| lines.split_at(first)) else { return Ok(None) };
    let header = headings.last().copied();
    let is_split = |delimiter: char| {
        let is_under_several = header.is_some_and(|header| header.is_split_by(delimiter))
            && body.iter().all(|line| line.raw.contains(delimiter) || !spelling::is_number(line.cell.text));
        is_under_several || body.iter().any(|line| line.is_split_by(delimiter))
    };
    let mut notes = Vec::new();
    let is_lone = match options.delimiter {
        Some(delimiter) => !is_split(delimiter.into()),
        None if DELIMITERS[1..].iter().copied().any(is_split) => false,
        None if is_split(',') => has_commas_in_numbers(header, body, options.decimal, &mut notes)?,
        None => true,
    };
    if !is_lone {
        return Ok(None);
    }
    if let ([_, .., last], None) = (headings, options.header)
        && last.cell.words().any(|word| decimal::float(word).is_ok())
    {
        return Err(last
            .cell
            .expected("a number alone under the heading (if this is the header, give --header)"));
    }
    // No rule tells every heading from a mistyped number, so the user gets to check.
    notes.extend(headings.iter().map(|heading| super::header::skipped(&heading.row(), "a heading")));
    let rows = body.iter().map(|line| line.row()).collect();
    Ok(Some(Layout { headers: header.map(Line::row).into_iter().collect(), rows, width: 1, notes }))
}

/// `1,5` is one number or two, and only the lines around it can tell.
fn has_commas_in_numbers(
    header: Option<Line<'_>>,
    body: &[Line<'_>],
    decimal: Option<Mark>,
    notes: &mut Vec<String>,
) -> Result<bool, Error> {
    let split: Vec<Span<'_>> =
        body.iter().filter(|line| line.is_split_by(',')).map(|line| line.cell).collect();
    let is_number = |text: &str| decimal.map_or(spelling::is_number(text), |mark| mark.plain(text).is_some());
    let numbers = split.iter().filter(|cell| is_number(cell.text)).count();
    let names = header.filter(|header| !header.is_quoted).map_or("", |header| header.raw);
    // A comma in prose, as in "Price, EUR", has a space after it.
    if numbers * 2 <= split.len() || names.replace(", ", "").contains(',') {
        return Ok(false);
    }
    if decimal.is_some() {
        return Ok(true);
    }
    let has_one_name =
        !names.contains(',') && header.is_some_and(|header| header.cell.line + 1 == body[0].cell.line);
    if is_by_year(&split) || !has_one_name && numbers < split.len() {
        return Ok(false);
    }
    let commas = |line: &Line<'_>| line.raw.matches(',').count();
    let example = quoted(split[0].text);
    if !has_one_name && body.iter().all(|line| commas(line) == commas(&body[0])) {
        return Err(split[0].error(format_args!(
            "{example} may be one number or several; give --decimal comma or --decimal point for one, \
             or --delimiter comma for several"
        )));
    }
    notes.push(format!("line {}: took {example} as one number; --delimiter comma splits it", split[0].line));
    Ok(true)
}

fn is_by_year(lines: &[Span<'_>]) -> bool {
    let year = |line: &Span<'_>| line.text.split(',').next().filter(|first| is_year(first))?.parse().ok();
    let years: Option<Vec<u16>> = lines.iter().map(year).collect();
    years.is_some_and(|years| years.len() > 2 && years.windows(2).all(|pair| pair[0] + 1 == pair[1]))
}
