//! Road maps: a row of a table, or a line `town town length`, for each two-way road.

use crate::decimal::{self, Decimal};
use crate::error::{Error, note};
use crate::table::{Options, Table};
use crate::text;
use std::collections::HashMap;

const FROM_NAMES: [&str; 6] = ["from", "source", "origin", "start", "von", "de"];
const TO_NAMES: [&str; 6] = ["to", "target", "destination", "end", "nach", "à"];

/// One direction of a road.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Road {
    /// The index of the town it leaves.
    pub from: usize,
    /// The index of the town it reaches.
    pub to: usize,
    /// Its length, in units of the map's last decimal place.
    pub length: u64,
}

/// Towns and the roads between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    /// The towns' names, in order of first mention.
    pub towns: Vec<String>,
    /// Every road, once in each direction, in order of the town it leaves.
    pub roads: Vec<Road>,
    /// The decimal places of the lengths.
    pub places: u32,
}

impl Map {
    /// The roads that leave a town.
    pub fn roads_from(&self, town: usize) -> &[Road] {
        let onward = &self.roads[self.roads.partition_point(|road| road.from < town)..];
        &onward[..onward.iter().take_while(|road| road.from == town).count()]
    }
}

/// The columns that the user has named. Those left out are found from the table.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// One end of each road.
    pub from: Option<String>,
    /// The other end.
    pub to: Option<String>,
    /// Its length.
    pub length: Option<String>,
}

/// Parses a map with no flags. A road that is listed twice counts once.
pub fn parse(text: &str) -> Result<Map, Error> {
    parse_with(text, &Options::default(), &Columns::default(), &[])
}

/// Parses a map. `a, b, 1` is both three words and three cells, so the `wanted` towns decide.
pub fn parse_with(text: &str, options: &Options, columns: &Columns, wanted: &[String]) -> Result<Map, Error> {
    let has_flags =
        options.has_layout() || columns.from.is_some() || columns.to.is_some() || columns.length.is_some();
    let words = (!has_flags).then(|| from_words(text)).and_then(Result::ok);
    match words {
        Some(map) if wanted.iter().all(|town| map.towns.contains(town)) => Ok(map),
        Some(map) => Ok(from_table(text, options, columns).unwrap_or(map)),
        None => from_table(text, options, columns),
    }
}

fn from_words(text: &str) -> Result<Map, Error> {
    let rows = text::lines(text).map(|line| line.exactly("`town town length`"));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    let (lengths, places) = decimal::scaled(&rows.iter().map(|&[_, _, length]| length).collect::<Vec<_>>())?;
    let roads = rows
        .into_iter()
        .zip(lengths)
        .map(|([from, to, _], length)| (from.line, [from.text, to.text], length));
    build(roads, places)
}

fn from_table(text: &str, options: &Options, columns: &Columns) -> Result<Map, Error> {
    // With no delimiter in the last line, any comma above it is in a title or a number.
    let is_spaced = |line: text::Span<'_>| {
        let names = line.text.trim_end_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        names.ends_with(' ') && !names.contains([',', ';', '\t', '|'])
    };
    let is_spaced = !text.contains([',', ';', '\t', '|']) || text::lines(text).last().is_some_and(is_spaced);
    let options = Options { delimiter: options.delimiter.or(is_spaced.then_some(b' ')), ..options.clone() };
    let table = Table::parse(text, &options)?;
    if table.width() < 3 {
        return Err(table.header_error("expected `town town length`, or a table with those three columns"));
    }
    let length = columns.length.as_deref().map(|name| table.column(name)).transpose()?;
    let [from, to] = ends(&table, columns, length)?;
    let length = length.map_or_else(|| table.value_column(&[from, to]), Ok)?;
    if from == to || [from, to].contains(&length) {
        return Err(table.header_error("the two towns and the length need a column each"));
    }
    let (towns, (lengths, places)) =
        (table.texts(from)?.into_iter().zip(table.texts(to)?), table.scaled(length)?);
    let roads =
        table.lines().zip(towns).zip(lengths).map(|((line, towns), length)| (line, towns.into(), length));
    build(roads, places).inspect(|_| table.print_notes())
}

/// By name; or else the only two columns of text; or else the first two of three.
fn ends(table: &Table, columns: &Columns, length: Option<usize>) -> Result<[usize; 2], Error> {
    let is_named = columns.from.is_some()
        || columns.to.is_some()
        || table.usual_column(&FROM_NAMES).and(table.usual_column(&TO_NAMES)).is_some();
    let others =
        |all: Vec<usize>| all.into_iter().filter(|&column| Some(column) != length).collect::<Vec<_>>();
    match (&others(table.text_columns())[..], &others((0..table.width()).collect())[..]) {
        (&[from, to], _) if !is_named => Ok([from, to]),
        (_, &[from, to, ..]) if !is_named && table.width() == 3 => Ok([from, to]),
        _ => Ok([
            table.column_for(columns.from.as_deref(), &FROM_NAMES, "--from-column")?,
            table.column_for(columns.to.as_deref(), &TO_NAMES, "--to-column")?,
        ]),
    }
}

/// Takes each road's line, ends and length.
fn build<'a>(rows: impl Iterator<Item = (usize, [&'a str; 2], i64)>, places: u32) -> Result<Map, Error> {
    let (mut towns, mut indices, mut roads) = (Vec::new(), HashMap::new(), Vec::new());
    let mut spellings = HashMap::new();
    for (line, ends, length) in rows {
        let Ok(length) = u64::try_from(length) else {
            let length = Decimal { units: length.into(), places };
            return Err(
                Error::new(format_args!("expected a length of 0 or more, found {length}")).on_line(line)
            );
        };
        let [from, to] = ends.map(|written| {
            let name = written.split_whitespace().collect::<Vec<_>>().join(" ");
            *indices.entry(name).or_insert_with_key(|name| {
                if let Some(alike) = spellings.insert(name.trim_end_matches('.').to_lowercase(), written) {
                    note(format_args!("line {line}: took {name:?} and {alike:?} as two towns"));
                }
                towns.push(name.clone());
                towns.len() - 1
            })
        });
        roads.extend([Road { from, to, length }, Road { from: to, to: from, length }]);
    }
    roads.sort();
    roads.dedup();
    if roads.is_empty() { Err(Error::new("the file is empty")) } else { Ok(Map { towns, roads, places }) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    fn one_road(from: &str, to: &str) -> Result<Map, Error> {
        let roads = vec![Road { from: 0, to: 1, length: 15 }, Road { from: 1, to: 0, length: 15 }];
        Ok(Map { towns: vec![from.into(), to.into()], roads, places: 1 })
    }

    #[test]
    fn a_road_runs_both_ways_and_counts_once() {
        assert_eq!(parse("b a 1.5\n\na b 1.5"), one_road("b", "a"));
    }

    #[test]
    fn any_table_of_roads_gives_the_same_map() {
        for text in [
            "New York,Le Mans,1.5\nLe\u{A0}Mans,New  York,1.5",
            "Roads, 2024;;\n\nVon;Nach;km\nNew York;Le Mans;1,5",
            "km\tTown A\tTown B\n1.5\tNew York\tLe Mans",
            "id,road,to,from,km\n7,A1,Le Mans,New York,\"1,5\"",
            "from to km\n\"New York\"  \"Le Mans\" 1,5",
        ] {
            assert_eq!(parse(text), one_road("New York", "Le Mans"), "{text}");
        }
        assert_eq!(parse("u,v,w\n1,2,1.5"), one_road("1", "2"));
    }

    #[test]
    fn the_wanted_towns_tell_words_from_cells() {
        let parse =
            |town: &str| parse_with("a, b, 1.5", &Options::default(), &Columns::default(), &[town.into()]);
        assert_eq!(parse("a"), one_road("a", "b"));
        assert_eq!(parse("a,"), one_road("a,", "b,"));
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                ("", "the file is empty"),
                ("a b 1\na b", "line 2: column 3 has no value"),
                ("a b 1\nb c 1\nNew York b 2", "line 3: 4 cells in a table of 3"),
                ("a b -1", "line 1: expected a length of 0 or more"),
                ("a,1\nb,2", "line 1: expected `town town length`"),
                ("from,to,km\na,,1", "line 2: column \"to\" has no value"),
                ("from,to,km\na,b,far\nb,c,1", "line 2: expected a number, found \"far\""),
                ("from,to,km,toll\na,b,1,2", "line 1: several columns hold values"),
                ("x,y,z,km\nA1,a,b,1", "line 1: choose the column for `from` with --from-column"),
            ],
        );
    }
}
