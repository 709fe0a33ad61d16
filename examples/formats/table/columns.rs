//! Finds a column by its name, or by what it holds.

use super::Table;
use super::cell::{Kind, is_year};
use super::header::kind_of;
use crate::error::{Error, quoted};

/// The names of columns that say which row it is, and are no measurement.
const LABELS: &str = "year yr month day hour minute week quarter period date time timestamp datetime index \
    unix epoch idx id no nr n t row # jahr monat tag stunde datum zeit année mois \
    jour año mes día fecha anno год дата";
const LISTED: usize = 20;

/// Case, spacing and underscores do not tell names apart.
fn folded(name: &str) -> String {
    name.to_lowercase().replace('_', " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Without a unit in brackets.
fn stem(name: &str) -> String {
    folded(name.split(['(', '[']).next().unwrap_or_default().trim_end_matches('.'))
}

impl Table {
    /// The column with this name, in any case and with or without its unit; or this position, from 1.
    pub fn column(&self, name: &str) -> Result<usize, Error> {
        let position = name.parse().ok().filter(|position| (1..=self.layout.width).contains(position));
        let tests: [&dyn Fn(&str) -> bool; 3] =
            [&|found| found == name, &|found| folded(found) == folded(name), &|found| {
                stem(found) == folded(name)
            }];
        let matches = tests.into_iter().map(|test| self.columns_named(test)).find(|found| !found.is_empty());
        match (matches.as_deref(), position) {
            (Some(&[column]), _) => Ok(column),
            (Some(several), _) => {
                let positions: Vec<_> = several.iter().map(|column| (column + 1).to_string()).collect();
                let (name, positions) = (quoted(name), positions.join(", "));
                Err(self
                    .header_error(format_args!("{name} names the columns {positions}; give one by position")))
            }
            (None, Some(position)) => Ok(position - 1),
            (None, None) => Err(self.header_error(format_args!(
                "there is no column {}, only {}",
                quoted(name),
                self.all()
            ))),
        }
    }

    /// The column that the user named with `flag`, or else the only one with a `usual` name.
    pub fn column_for(&self, given: Option<&str>, usual: &[&str], flag: &str) -> Result<usize, Error> {
        match (given, self.usual_column(usual)) {
            (Some(name), _) => self.column(name),
            (None, Some(column)) => Ok(column),
            (None, None) => {
                let cause =
                    format!("choose the column for `{}` with {flag} NAME, from {}", usual[0], self.all());
                Err(self.header_error(cause))
            }
        }
    }

    /// The only column with one of these names, which are in lower case.
    pub fn usual_column(&self, names: &[&str]) -> Option<usize> {
        let found = self.columns_named(&|name| names.contains(&stem(name).as_str()));
        (found.len() == 1).then(|| found[0])
    }

    /// The columns that hold names, and no numbers or dates.
    pub fn text_columns(&self) -> Vec<usize> {
        (0..self.width()).filter(|&column| kind_of(&self.layout.rows, column) == Kind::Word).collect()
    }

    /// The only column of values that is not `taken`. Dates, years and indices are not values.
    pub fn value_column(&self, taken: &[usize]) -> Result<usize, Error> {
        if self.layout.width == 1 {
            return Ok(0);
        }
        let is_numeric = |column: &usize| !taken.contains(column) && self.is_numeric(*column);
        let (labels, values): (Vec<usize>, Vec<usize>) =
            (0..self.width()).filter(is_numeric).partition(|&column| self.is_label(column));
        match values[..] {
            [column] => {
                if self.width() > taken.len() + 2 || labels.iter().any(|&label| !self.has_label_name(label)) {
                    self.note(format!(
                        "took column {} as the values; --column picks another",
                        self.listed(&values)
                    ));
                }
                Ok(column)
            }
            [] if self.width() == 1 && !labels.is_empty() => Ok(0),
            [] => Err(self.header_error(format_args!(
                "no column holds values; choose with --column NAME from {}",
                self.all()
            ))),
            _ => {
                let cause = format!(
                    "several columns hold values; choose with --column NAME from {}",
                    self.listed(&values)
                );
                Err(self.header_error(cause))
            }
        }
    }

    /// The first column, if it dates or numbers the rows.
    pub(super) fn label_column(&self) -> Option<usize> {
        let is_label = match kind_of(&self.layout.rows, 0) {
            Kind::Date => true,
            Kind::Number => self.is_label(0),
            _ => false,
        };
        (self.width() > 1 && is_label).then_some(0)
    }

    fn is_numeric(&self, column: usize) -> bool {
        // However few its numbers, a column that mixes them with words may be the one meant.
        let has_number = self.layout.rows.iter().any(|row| row.kind(column) == Kind::Number);
        match kind_of(&self.layout.rows, column) {
            Kind::Number => true,
            kind => kind == Kind::Word && column > 0 && has_number,
        }
    }

    fn has_label_name(&self, column: usize) -> bool {
        let name = stem(self.name(column));
        LABELS.split(' ').any(|label| label == name) || name.ends_with(" id") || name.ends_with(" year")
    }

    fn is_label(&self, column: usize) -> bool {
        let cells: Vec<&str> = self.layout.rows.iter().map(|row| row.span(column).text).collect();
        let is_whole = |text: &&str| !text.contains(['.', ',']) || text.ends_with(".0");
        if column > 0 {
            return self.has_label_name(column) && cells.iter().all(is_whole);
        }
        self.has_label_name(0) || counts_or_dates_rows(&cells)
    }

    fn columns_named(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<usize> {
        let found = self.layout.headers.iter().map(|header| {
            (0..header.extent()).filter(|&column| is_wanted(header.span(column).text)).collect::<Vec<_>>()
        });
        found.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    fn all(&self) -> String {
        self.listed(&Vec::from_iter(0..self.width()))
    }

    pub(super) fn listed(&self, columns: &[usize]) -> String {
        let shown = |&column: &usize| match self.name(column) {
            "" => (column + 1).to_string(),
            name => quoted(name),
        };
        let names: Vec<String> = columns.iter().take(LISTED).map(shown).collect();
        names.join(", ") + if columns.len() > LISTED { ", ..." } else { "" }
    }
}

/// Whole numbers that go up by one, or dates without marks that run one way.
fn counts_or_dates_rows(cells: &[&str]) -> bool {
    let number = |text: &&str| text.trim_end_matches(".0").parse::<u32>().ok().map(i64::from);
    let Some(numbers) = cells.iter().map(number).collect::<Option<Vec<_>>>() else { return false };
    let steps: Vec<i64> = numbers.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let Some(first) = steps.first() else { return false };
    let longest = if is_year(cells[0]) { 10 } else { i64::MAX };
    let is_count = steps.iter().all(|&step| step == 1) && (numbers[0] <= 1 || steps.len() > 1);
    is_count
        || cells.iter().all(|text| is_packed_date(text))
            && steps.iter().all(|step| (1..=longest).contains(&(step * first.signum())))
}

/// `2024`, `202401` or `20240131`.
fn is_packed_date(text: &str) -> bool {
    let is_within = |at: usize, most: u8| {
        text.len() <= at
            || text.get(at..at + 2).is_some_and(|two| two.parse().is_ok_and(|n: u8| (1..=most).contains(&n)))
    };
    text.len() <= 8 && text.get(..4).is_some_and(is_year) && is_within(4, 12) && is_within(6, 31)
}
