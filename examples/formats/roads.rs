//! Road maps: a line `town town length` for each two-way road.

use crate::decimal;
use crate::error::Error;
use crate::text;
use std::collections::HashMap;
use std::path::Path;

/// One direction of a road.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Road {
    /// The index of the town it leaves.
    pub from: usize,
    /// The index of the town it reaches.
    pub to: usize,
    /// Its length, above 0, in units of the map's last decimal place.
    pub length: i64,
}

/// Towns and the roads between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    /// The towns' names, in order of first mention.
    pub towns: Vec<String>,
    /// Every road, once in each direction.
    pub roads: Vec<Road>,
    /// The decimal places of the lengths.
    pub places: u32,
}

/// Reads a map.
pub fn read(path: impl AsRef<Path>) -> Result<Map, Error> {
    text::read_with(path, parse)
}

/// Parses a map. A road that is listed twice counts once.
pub fn parse(text: &str) -> Result<Map, Error> {
    let rows = text::lines(text).map(|line| line.exactly("`town town length`, with no space in a name"));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    let (lengths, places) = decimal::scaled(&rows.iter().map(|&[_, _, length]| length).collect::<Vec<_>>())?;
    let (mut towns, mut indices, mut roads) = (Vec::new(), HashMap::new(), Vec::new());
    for ([from, to, written], length) in rows.into_iter().zip(lengths) {
        if length <= 0 {
            return Err(written.expected("a length above 0"));
        }
        let [from, to] = [from.text, to.text].map(|name| {
            *indices.entry(name).or_insert_with(|| {
                towns.push(name.into());
                towns.len() - 1
            })
        });
        roads.extend([Road { from, to, length }, Road { from: to, to: from, length }]);
    }
    roads.sort();
    roads.dedup();
    Ok(Map { towns, roads, places })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    #[test]
    fn a_road_runs_both_ways_and_counts_once() {
        let roads = vec![Road { from: 0, to: 1, length: 15 }, Road { from: 1, to: 0, length: 15 }];
        assert_eq!(
            parse("b a 1.5\n\na b 1.5"),
            Ok(Map { towns: vec!["b".into(), "a".into()], roads, places: 1 })
        );
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[("a b 1\na b", "line 2: expected `town"), ("a b 0", "line 1: expected a length")],
        );
    }
}
