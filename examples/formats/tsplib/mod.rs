//! Travelling salesman problems in the TSPLIB format, symmetric or not.

mod metrics;
mod parts;

use crate::decimal::float;
use crate::error::Error;
use crate::text::{self, Span};
use metrics::{METRICS, Metric, Point};
use parts::{Part, Parts};
use std::path::Path;

/// The matrix is quadratic, and no exact tour of this many is in reach.
const MOST_CITIES: usize = 2000;

/// Past this size a float no longer holds every whole distance.
const LARGEST: f64 = 1e15;

/// Whether a format lists the entry at a row and a column.
type IsListed = fn(&usize, &usize) -> bool;

/// The names of each `EDGE_WEIGHT_FORMAT`. One triangle by columns is the other by rows.
const FORMATS: [(&[&str], IsListed); 5] = [
    (&["FULL_MATRIX"], |_, _| true),
    (&["UPPER_ROW", "LOWER_COL"], usize::lt),
    (&["LOWER_ROW", "UPPER_COL"], usize::gt),
    (&["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], usize::le),
    (&["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], usize::ge),
];

/// A travelling salesman problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// `distances[from][to]`, with cities counted from 0.
    pub distances: Vec<Vec<i64>>,
}

impl Instance {
    /// Whether every distance is the same both ways.
    pub fn is_symmetric(&self) -> bool {
        let distances = &self.distances;
        (0..distances.len()).all(|from| (0..from).all(|to| distances[from][to] == distances[to][from]))
    }
}

/// Reads a `.tsp` or `.atsp` file.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, Error> {
    text::read_with(path, parse)
}

/// Parses the text of a `.tsp` or `.atsp` file.
pub fn parse(text: &str) -> Result<Instance, Error> {
    let parts = Parts::split(text)?;
    parts.check_plain_tour()?;
    let dimension = parts.get("DIMENSION")?.value;
    let cities = dimension.text.parse().ok().filter(|cities| (1..=MOST_CITIES).contains(cities));
    let cities = cities.ok_or_else(|| dimension.expected(format_args!("1 to {MOST_CITIES} cities")))?;
    let kind = parts.get("EDGE_WEIGHT_TYPE")?.value;
    let distances = match METRICS.into_iter().find(|&(name, ..)| name == kind.text) {
        Some(_) if parts.get("EDGE_WEIGHT_SECTION").is_ok_and(|weights| !weights.lines.is_empty()) => {
            return Err(kind.expected("EXPLICIT, as there is an EDGE_WEIGHT_SECTION"));
        }
        Some((_, axes, metric)) => from_points(parts.get("NODE_COORD_SECTION")?, cities, axes, metric)?,
        None if kind.text == "EXPLICIT" => from_weights(&parts, cities)?,
        None => {
            return Err(
                kind.expected(format_args!("EXPLICIT, {}", METRICS.map(|(name, ..)| name).join(", ")))
            );
        }
    };
    Ok(Instance { distances })
}

fn from_points(
    section: &Part<'_>,
    cities: usize,
    axes: usize,
    metric: Metric,
) -> Result<Vec<Vec<i64>>, Error> {
    let points = (1_usize..).zip(&section.lines).map(|(city, line)| {
        let words: Vec<Span<'_>> = line.words().collect();
        if words.len() != axes + 1 {
            return Err(line.expected(format_args!("a city's number and {axes} coordinates")));
        }
        if words[0].text.parse() != Ok(city) {
            return Err(words[0].expected(format_args!("city {city}")));
        }
        let coordinate = |axis: usize| words.get(axis).map_or(Ok(0.0), |&word| bounded(word));
        Ok([coordinate(1)?, coordinate(2)?, coordinate(3)?])
    });
    let points = points.collect::<Result<Vec<Point>, _>>()?;
    check_count(section, points.len(), cities, "cities")?;
    Ok(matrix(cities, |from, to| metric(points[from], points[to]) as i64))
}

fn bounded(word: Span<'_>) -> Result<f64, Error> {
    Some(float(word)?).filter(|x| x.abs() < LARGEST).ok_or_else(|| word.expected("a number below 1e15"))
}

fn from_weights(parts: &Parts<'_>, cities: usize) -> Result<Vec<Vec<i64>>, Error> {
    let format = parts.get("EDGE_WEIGHT_FORMAT")?.value;
    let (_, is_listed) = FORMATS
        .into_iter()
        .find(|(names, _)| names.contains(&format.text))
        .ok_or_else(|| format.expected(FORMATS.map(|(names, _)| names).concat().join(", ")))?;
    let section = parts.get("EDGE_WEIGHT_SECTION")?;
    let words: Vec<Span<'_>> = section.lines.iter().flat_map(|line| line.words()).collect();
    let places = (0..cities).flat_map(|row| (0..cities).map(move |column| (row, column)));
    let places = places.filter(|(row, column)| is_listed(row, column));
    check_count(section, words.len(), places.clone().count(), "distances")?;

    let mut entries = vec![vec![0; cities]; cities];
    for ((row, column), word) in places.zip(words) {
        // The diagonal is never travelled, and often holds a huge number to say so.
        let distance = if row == column { float(word).map(|_| 0.0)? } else { bounded(word)? };
        if distance.fract() != 0.0 {
            return Err(word.expected("a whole distance"));
        }
        entries[row][column] = distance as i64;
    }
    Ok(matrix(cities, |from, to| if is_listed(&from, &to) { entries[from][to] } else { entries[to][from] }))
}

fn check_count(section: &Part<'_>, found: usize, needed: usize, what: &str) -> Result<(), Error> {
    let cause = format!("DIMENSION calls for {needed} {what}, but this section has {found}");
    if found == needed { Ok(()) } else { Err(section.value.error(cause)) }
}

fn matrix(cities: usize, distance: impl Fn(usize, usize) -> i64) -> Vec<Vec<i64>> {
    let row = |from: usize| (0..cities).map(|to| if from == to { 0 } else { distance(from, to) }).collect();
    (0..cities).map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    fn weights(cities: usize, format: &str, entries: &str) -> String {
        format!(
            "DIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format} \n\
             EDGE_WEIGHT_SECTION\n{entries}"
        )
    }

    fn points(metric: &str, lines: &str) -> String {
        format!("DIMENSION : 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n{lines}\n EOF\n")
    }

    #[test]
    fn every_format_gives_the_same_matrix() {
        for (format, entries) in [
            ("FULL_MATRIX", "9 1 2 3 1 9\n4 5 2 4 9 6 3 5 6 1e99"),
            ("UPPER_ROW", "1 2 3 4 5 6"),
            ("LOWER_COL", "1 2 3 4 5 6"),
            ("LOWER_ROW", "1 2 4 3 5 6"),
            ("UPPER_COL", "1 2 4 3 5 6"),
            ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
            ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
            ("LOWER_DIAG_ROW", "0 1\n0 2 4 0 3\n5 6 0"),
            ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ] {
            let distances = parse(&weights(4, format, entries)).unwrap().distances;
            assert_eq!(distances, [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]], "{format}");
        }
    }

    #[test]
    fn a_full_matrix_keeps_its_directions() {
        let instance = parse(&format!("TYPE: ATSP\n{}", weights(2, "FULL_MATRIX", "9 1 2 9"))).unwrap();
        assert_eq!(instance.distances, [[0, 1], [2, 0]]);
        assert!(!instance.is_symmetric());
    }

    #[test]
    fn distances_are_rounded_as_the_format_says() {
        for (metric, from, to, distance) in [
            // Half a degree each side of the equator is one degree: 111.3 km, rounded up.
            ("GEO", "-0.30 8", "0.30 8", 112),
            ("EUC_2D", "0 0", "2 3", 4),
            ("EUC_2D", "0 0", "18.9 25.2", 31),
            ("EUC_3D", "0 0 0", "2 3 6", 7),
            ("CEIL_2D", "0 0", "1 1", 2),
            ("CEIL_2D", "0 0", "3 4", 5),
            ("ATT", "0 0", "10 0", 4),
            ("ATT", "0 0", "30 10", 10),
            ("MAN_2D", "0 0", "1.3 -1.3", 3),
            ("MAN_3D", "0 0 0", "1 2 3", 6),
            ("MAX_2D", "0 0", "1 -2.6", 3),
            ("MAX_3D", "0 0 0", "1 2 5", 5),
            ("XRAY1", "1 0 0", "358 2 1", 300),
            ("XRAY2", "1 0 0", "358 2 1", 240),
        ] {
            let distances = parse(&points(metric, &format!("1 {from}\n2 {to}"))).unwrap().distances;
            assert_eq!(distances, [[0, distance], [distance, 0]], "{metric}");
        }
    }

    #[test]
    fn only_what_changes_the_problem_is_refused() {
        let with = |extra: &str| parse(&points("EUC_2D", &format!("1 0 0\n2 3 4\n{extra}")));
        for harmless in ["TYPE: TSP (by X)", "DEPOT_SECTION\n1\n-1", "TOUR_SECTION\n1 2 -1", "AUTHOR: X"] {
            assert_eq!(with(harmless).unwrap().distances, [[0, 5], [5, 0]]);
        }
        assert_refuses(
            with,
            &[
                ("TYPE: TSPTW", "line 6: expected the type TSP or ATSP"),
                ("EDGE_DATA_SECTION\n1 2\n-1", "line 6: EDGE_DATA_SECTION changes the problem"),
                ("fixed_edges_section\n1 2\n-1", "line 6: FIXED_EDGES_SECTION changes"),
                ("FIXED_EDGES :\n1 2\n-1", "line 6: FIXED_EDGES changes"),
                ("TIME_WINDOW_SECTION\n1 0 9", "line 6: TIME_WINDOW_SECTION changes"),
                ("DEMAND_SECTION\n1 5\nCAPACITY: 3", "line 6: DEMAND_SECTION changes"),
                ("SALESMEN: 2", "line 6: SALESMEN changes"),
                ("EDGE_WEIGHT_SECTION\n7", "line 2: expected EXPLICIT, as there is"),
            ],
        );
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                ("", "DIMENSION is missing"),
                ("3 4", "line 1: expected `KEYWORD: value`"),
                ("TYPE: CVRP", "line 1: expected the type TSP"),
                ("DIMENSION: 0", "line 1: expected 1 to 2000 cities"),
                ("DIMENSION: 1\nDIMENSION: 2", "line 2: expected each keyword once"),
                (&points("SPECIAL", ""), "line 2: expected EXPLICIT, EUC_2D"),
                (&points("GEO", "1 0 0"), "line 3: DIMENSION calls for 2 cities, but this section has 1"),
                (&points("GEO", "1 0 0\n1 0 0"), "line 5: expected city 2"),
                (&points("GEO", "1 0 0\n2 0 x"), "line 5: expected a number"),
                (&weights(2, "LOWER_DIAG_ROW", "0 1"), "line 4: DIMENSION calls for 3 distances"),
                (&weights(2, "UPPER_ROW", "1.5"), "line 5: expected a whole distance"),
                (&weights(2, "FUNCTION", "1"), "line 3: expected FULL_MATRIX, UPPER_ROW"),
            ],
        );
    }
}
