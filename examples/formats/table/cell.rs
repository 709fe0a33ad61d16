//! Cells and rows, and what each cell looks like.

use super::spelling;
use crate::text::Span;

/// How statistics programs write a value that is not there.
const MISSING: [&str; 9] = ["", "na", "n/a", "n.a", "nan", "null", "nil", "none", "missing"];
const INFINITE: [&str; 2] = ["inf", "infinity"];
const CALENDAR: &str = "january february march april may june july august september october november \
    december monday tuesday wednesday thursday friday saturday sunday";
const TIME_WORDS: [&str; 17] =
    ["t", "z", "am", "pm", "utc", "gmt", "cet", "cest", "q", "w", "st", "nd", "rd", "th", "年", "月", "日"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Missing,
    Number,
    Date,
    Word,
    /// Such as `12 kg`: more likely a spoilt number than a name.
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub text: String,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<Cell>,
}

impl Cell {
    pub fn new(text: &str) -> Self {
        let kind = if is_iso_date(text) {
            Kind::Date
        } else if spelling::is_number(text) {
            Kind::Number
        } else if is_date(text) {
            Kind::Date
        } else if is_missing(text) {
            Kind::Missing
        } else if is_heading(text) {
            Kind::Word
        } else {
            Kind::Other
        };
        Self { text: text.into(), kind }
    }
}

impl Row {
    /// A row that ends early has empty cells from there on.
    pub fn span(&self, column: usize) -> Span<'_> {
        Span { line: self.line, text: self.cells.get(column).map_or("", |cell| &cell.text) }
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.cells.get(column).map_or(Kind::Missing, |cell| cell.kind)
    }

    /// The cells up to the last that is not empty.
    pub fn extent(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.cells.iter().any(|cell| cell.kind == kind)
    }

    /// The row as a message shows it.
    pub fn joined(&self) -> String {
        self.cells[..self.extent()].iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(", ")
    }
}

fn core(text: &str) -> String {
    text.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase()
}

fn is_missing(text: &str) -> bool {
    let is_spreadsheet_error = text.starts_with('#') && text.ends_with(['!', '?']);
    is_spreadsheet_error || MISSING.contains(&core(text).as_str())
}

/// Whether `text` could not be meant as a value.
pub(super) fn is_heading(text: &str) -> bool {
    let core = core(text);
    let is_unit = text.chars().count() == 1 && spelling::unit(text).is_some();
    is_unit
        || core.starts_with(char::is_alphabetic) && !is_missing(text) && !INFINITE.contains(&core.as_str())
}

pub(super) fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u16| (1500..2200).contains(&year))
}

/// The commonest kind, and much the quickest to tell.
fn is_iso_date(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'1' | b'2', _, _, b'0'..=b'9', b'-', b'0' | b'1', _, b'-', b'0'..=b'3', b'0'..=b'9', ..]
    )
}

/// Dates and times only label rows, so it does not matter which part is the month.
fn is_date(text: &str) -> bool {
    let text = text.to_lowercase();
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).count();
    let is_named = |word: &&str| word.len() >= 3 && CALENDAR.split(' ').any(|name| name.starts_with(word));
    let has_parts = text.contains(['-', '/', ':', 'q', '年']) || text.matches('.').count() == 2;
    let is_month =
        text.split_once('m').is_some_and(|(year, month)| is_year(year) && month.parse::<u8>().is_ok());
    is_month
        || words.iter().all(|word| TIME_WORDS.contains(word) || is_named(word))
            && (numbers >= 2 && has_parts || words.iter().any(is_named))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_told_apart() {
        for (kind, texts) in [
            (
                Kind::Date,
                "2024-01-31|31.01.2024|1/31/24 9:00 PM|Jan 5, 2024|2024-01-31T09:00Z|2024 Q1|2024M01",
            ),
            (Kind::Missing, "|.|-|NA|#N/A|#DIV/0!|NaN|$ -"),
            (Kind::Word, "Price|(USD)|about 3|Marseille"),
            (Kind::Other, "12 kg|<0.5|-inf"),
        ] {
            for text in texts.split('|') {
                assert_eq!(Cell::new(text).kind, kind, "{text}");
            }
        }
    }
}
