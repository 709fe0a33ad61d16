//! 0/1 knapsack instances, in any of three formats.
//!
//! Pisinger's: `count capacity`, a line `value weight` for each item, and perhaps a line of 0/1 flags.
//! Jooken's: `count`, a line `id value weight` for each item, and the capacity.
//! A table: a row for each item, with the capacity given apart.

use crate::decimal::{self, Decimal};
use crate::error::Error;
use crate::table::{Options, Table};
use crate::text::{self, Span};
use std::path::Path;

const VALUE_NAMES: [&str; 5] = ["value", "values", "profit", "worth", "points"];
const WEIGHT_NAMES: [&str; 5] = ["weight", "weights", "size", "mass", "cost"];

/// Something to pack, in its instance's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// What it is worth.
    pub value: i64,
    /// How much of the capacity it takes.
    pub weight: i64,
}

/// A knapsack problem, with any decimals scaled to integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The items, in the file's order.
    pub items: Vec<Item>,
    /// The most that the chosen items may weigh.
    pub capacity: i64,
    value_places: u32,
    weight_places: u32,
}

impl Instance {
    /// A value or a sum of values, as the file would write it.
    pub fn unscaled_value(&self, value: impl Into<i128>) -> Decimal {
        Decimal { units: value.into(), places: self.value_places }
    }

    /// A weight or a sum of weights, as the file would write it.
    pub fn unscaled_weight(&self, weight: impl Into<i128>) -> Decimal {
        Decimal { units: weight.into(), places: self.weight_places }
    }
}

/// Reads a file in Pisinger's or Jooken's format.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, Error> {
    text::read_with(path, parse)
}

/// Parses Pisinger's or Jooken's format; the first line tells which.
pub fn parse(text: &str) -> Result<Instance, Error> {
    parse_counted(text, &Options::default())
}

/// Parses Pisinger's or Jooken's format, as published or as a spreadsheet saves it.
pub fn parse_counted(text: &str, options: &Options) -> Result<Instance, Error> {
    let as_published = from_lines(text::lines(text));
    if !options.has_layout() && (as_published.is_ok() || !text.contains([',', ';', '\t', '"'])) {
        return as_published;
    }
    let table = Table::parse_ragged(text, options)?;
    let lines = table.plain_lines()?;
    let instance = from_lines(lines.iter().map(|(line, text)| Span { line: *line, text }))?;
    table.print_notes();
    Ok(instance)
}

/// Takes an item from each row. Columns that are not named here are found by their usual names.
pub fn from_table(
    table: &Table,
    value: Option<&str>,
    weight: Option<&str>,
    capacity: Decimal,
) -> Result<Instance, Error> {
    let value = table.column_for(value, &VALUE_NAMES, "--column")?;
    let weight = table.column_for(weight, &WEIGHT_NAMES, "--weight")?;
    let (values, value_places) = table.scaled(value)?;
    let (weights, places) = table.scaled::<i128>(weight)?;
    let weight_places = places.max(capacity.places);
    let in_units = |number: Decimal| {
        let units = number.at_places(weight_places).and_then(|units| i64::try_from(units).ok());
        units.ok_or_else(|| {
            Error::new(format!("{number} overflows 64 bits at {weight_places} decimal places"))
        })
    };
    let items = values.into_iter().zip(weights).zip(table.lines()).map(|((value, units), line)| {
        Ok(Item { value, weight: in_units(Decimal { units, places }).map_err(|error| error.on_line(line))? })
    });
    let items = items.collect::<Result<_, Error>>()?;
    Ok(Instance { items, capacity: in_units(capacity)?, value_places, weight_places })
}

fn from_lines<'a>(lines: impl Iterator<Item = Span<'a>>) -> Result<Instance, Error> {
    const HEADER: &str = "`count capacity`, the count alone, or --capacity for a table of items";
    let mut lines = lines.peekable();
    let header = lines.next().ok_or_else(|| Error::new("the file is empty"))?;
    let (count, early_capacity) = match header.words().collect::<Vec<_>>()[..] {
        [count] => (count, None),
        [count, capacity] => (count, Some(capacity)),
        _ => return Err(header.expected(HEADER)),
    };
    let count: usize = count.text.parse().map_err(|_| header.expected(HEADER))?;

    let (mut values, mut weights) = (Vec::new(), Vec::new());
    for done in 0..count {
        let too_few = || header.error(format_args!("the count is {count}, but the items end after {done}"));
        let line = lines.next().ok_or_else(too_few)?;
        let shape = |fields: &str| format!("item {} of {count} as `{fields}`", done + 1);
        let [value, weight] = match early_capacity {
            Some(_) => line.exactly(shape("value weight"))?,
            None => line.exactly(shape("id value weight")).map(|[_, value, weight]| [value, weight])?,
        };
        values.push(value);
        weights.push(weight);
    }

    let capacity = match early_capacity {
        Some(capacity) => {
            lines.next_if(|&line| is_flags(line, count));
            capacity
        }
        None => {
            let line =
                lines.next().ok_or_else(|| header.error("no capacity follows the count, or the items"))?;
            line.exactly::<1>(format_args!("the capacity, as the count is {count}"))?[0]
        }
    };
    if let Some(extra) = lines.next() {
        return Err(extra.expected(format_args!("the end of the file, as the count is {count}")));
    }

    weights.push(capacity);
    let (values, value_places) = decimal::scaled(&values)?;
    let (weights, weight_places) = decimal::scaled(&weights)?;
    let items = values.iter().zip(&weights).map(|(&value, &weight)| Item { value, weight }).collect();
    Ok(Instance { items, capacity: weights[count], value_places, weight_places })
}

fn is_flags(line: Span<'_>, count: usize) -> bool {
    line.words().count() == count && line.words().all(|flag| matches!(flag.text, "0" | "1"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    #[test]
    fn both_formats_give_the_same_instance() {
        let items = vec![Item { value: 5, weight: 4 }, Item { value: -6, weight: 0 }];
        let expected = Instance { items, capacity: 10, value_places: 0, weight_places: 0 };
        for text in ["2 10\n5 4\n-6 0", "\n2\t10\n\n5 4\n-6 0\n1 0 \n\n", "2\n0 5 4\n1 -6 0\n10\n"] {
            assert_eq!(parse(text).as_ref(), Ok(&expected));
        }
    }

    #[test]
    fn a_spreadsheet_may_save_either_format() {
        for text in [
            "2,1000\n5.5,4\n6,0",
            "Sack;\n2;1.000\n5,5;4\n6;0\n1;0\n;\n",
            "2,,\n0,5.5,4\n1,6,0\n\"1,000\",,",
            "\"2\"\t\"1000\"\n5,5\t4\n6\t0",
        ] {
            assert_eq!(parse(text), parse("2 1000\n5.5 4\n6 0"), "{text}");
        }
    }

    #[test]
    fn a_table_is_scaled_with_its_capacity() {
        let table =
            Table::parse("Item;Weight (kg);Value\nTent;2,5;90\nMap;1;7", &Options::default()).unwrap();
        let capacity: Decimal = "3.25".parse().unwrap();
        assert_eq!(from_table(&table, None, None, capacity), parse("2 3.25\n90 2.5\n7 1"));
        assert_eq!(from_table(&table, Some("2"), Some("value"), capacity), parse("2 3.25\n2.5 90\n1 7"));
    }

    #[test]
    fn values_and_weights_are_scaled_apart() {
        let instance = parse("2 0.3\n1.125 0.1\n2 0.2").unwrap();
        assert_eq!(instance.items, [Item { value: 1125, weight: 1 }, Item { value: 2000, weight: 2 }]);
        assert_eq!(instance.capacity, 3);
        assert_eq!(format!("{} {}", instance.unscaled_value(3125), instance.unscaled_weight(3)), "3.125 0.3");
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                ("\n", "the file is empty"),
                ("value weight\n1 2", "line 1: expected `count capacity`"),
                ("name,value,weight\na,1,2", "line 1: expected `count capacity`"),
                ("2,,\n0,,4\n1,6,0\n5,,", "line 2: expected a number, found \"\""),
                ("999999999999999 5\n1 2", "line 1: the count is 999999999999999, but the items end after 1"),
                ("1 5\n1 2\n\n3 4", "line 4: expected the end of the file, as the count is 1"),
                ("1 5\n1 2\n1 1", "line 3: expected the end of the file"),
                ("1 5\n1 2 3", "line 2: expected item 1 of 1 as `value weight`"),
                ("1 5\n1 two", "line 2: expected a number, found \"two\""),
                ("1 5\n9223372036854775808 1", "line 2: \"9223372036854775808\" overflows 64 bits"),
                ("2\n0 1 2\n5", "line 3: expected item 2 of 2 as `id value weight`"),
                ("1\n0 1 2\n1 1 2\n5", "line 3: expected the capacity"),
                ("1\n0 1 2", "line 1: no capacity"),
            ],
        );
    }
}
