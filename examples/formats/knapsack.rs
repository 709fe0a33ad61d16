//! 0/1 knapsack instances, in either of two formats.
//!
//! Pisinger's: `count capacity`, a line `value weight` for each item, and perhaps a line of 0/1 flags.
//! Jooken's: `count`, a line `id value weight` for each item, and the capacity.

use crate::decimal::{self, Decimal};
use crate::error::Error;
use crate::text::{self, Span};
use std::path::Path;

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

/// Reads a file in either format.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, Error> {
    text::read_with(path, parse)
}

/// Parses either format; the first line tells which.
pub fn parse(text: &str) -> Result<Instance, Error> {
    const HEADER: &str = "`count capacity`, or the count alone";
    let mut lines = text::lines(text).peekable();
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
