//! Travelling salesman problems in the TSPLIB format: `GEO`, `EUC_2D` and `LOWER_DIAG_ROW`.

use crate::decimal::float;
use crate::error::Error;
use crate::text::{self, Span};
use std::collections::HashMap;
use std::path::Path;

/// The matrix is quadratic, and no exact tour of this many is in reach.
const MOST_CITIES: usize = 2000;

/// A symmetric travelling salesman problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// `distances[from][to]`, with cities counted from 0.
    pub distances: Vec<Vec<i64>>,
}

type Point = [f64; 2];

/// Reads a `.tsp` file.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, Error> {
    text::read_with(path, parse)
}

/// Parses the text of a `.tsp` file.
pub fn parse(text: &str) -> Result<Instance, Error> {
    let parts = Parts::split(text)?;
    if let Ok(kind) = parts.value("TYPE")
        && !kind.text.starts_with("TSP")
    {
        return Err(kind.expected("the type TSP"));
    }
    if let Ok((heading, _)) = parts.section("FIXED_EDGES_SECTION") {
        return Err(heading.error("fixed edges are not supported"));
    }
    let dimension = parts.value("DIMENSION")?;
    let cities = dimension.text.parse().ok().filter(|cities| (1..=MOST_CITIES).contains(cities));
    let cities = cities.ok_or_else(|| dimension.expected(format_args!("1 to {MOST_CITIES} cities")))?;
    let metric = parts.value("EDGE_WEIGHT_TYPE")?;
    let distances = match metric.text {
        "GEO" => from_points(&parts, cities, geographic)?,
        "EUC_2D" => from_points(&parts, cities, euclidean)?,
        "EXPLICIT" => from_lower_triangle(&parts, cities)?,
        _ => return Err(metric.expected("GEO, EUC_2D or EXPLICIT")),
    };
    Ok(Instance { distances })
}

/// Each keyword's value, and the lines of numbers under it.
struct Parts<'a>(HashMap<&'a str, (Span<'a>, Vec<Span<'a>>)>);

impl<'a> Parts<'a> {
    fn split(text: &'a str) -> Result<Self, Error> {
        let mut lines = text::lines(text).take_while(|line| line.text != "EOF").peekable();
        let mut parts = HashMap::new();
        while let Some(line) = lines.next() {
            let (keyword, value) = line.text.split_once(':').unwrap_or((line.text, ""));
            let keyword = keyword.trim();
            let is_section = keyword.ends_with("_SECTION");
            if !is_section && !line.text.contains(':') {
                return Err(line.expected("`KEYWORD: value` or a section"));
            }
            let is_data = |line: &Span<'_>| is_section && !line.text.starts_with(char::is_uppercase);
            let data = std::iter::from_fn(|| lines.next_if(is_data)).collect();
            let earlier = parts.insert(keyword, (Span { text: value.trim(), ..line }, data));
            if earlier.is_some() && keyword != "COMMENT" {
                return Err(line.expected("each keyword once"));
            }
        }
        Ok(Self(parts))
    }

    fn section(&self, keyword: &str) -> Result<&(Span<'a>, Vec<Span<'a>>), Error> {
        self.0.get(keyword).ok_or_else(|| Error::new(format_args!("{keyword} is missing")))
    }

    fn value(&self, keyword: &str) -> Result<Span<'a>, Error> {
        Ok(self.section(keyword)?.0)
    }
}

fn from_points(
    parts: &Parts<'_>,
    cities: usize,
    metric: fn(Point, Point) -> f64,
) -> Result<Vec<Vec<i64>>, Error> {
    let (heading, lines) = parts.section("NODE_COORD_SECTION")?;
    let points = (1_usize..).zip(lines).map(|(city, line)| {
        let [id, x, y] = line.exactly("`city x y`")?;
        if id.text.parse() != Ok(city) {
            return Err(id.expected(format_args!("city {city}")));
        }
        Ok([coordinate(x)?, coordinate(y)?])
    });
    let points = points.collect::<Result<Vec<Point>, _>>()?;
    check_count(*heading, points.len(), cities, "cities")?;
    Ok(matrix(cities, |from, to| metric(points[from], points[to]) as i64))
}

/// Past this size a float no longer holds every whole distance.
fn coordinate(span: Span<'_>) -> Result<f64, Error> {
    Some(float(span)?).filter(|x| x.abs() < 1e15).ok_or_else(|| span.expected("a coordinate below 1e15"))
}

fn from_lower_triangle(parts: &Parts<'_>, cities: usize) -> Result<Vec<Vec<i64>>, Error> {
    let format = parts.value("EDGE_WEIGHT_FORMAT")?;
    if format.text != "LOWER_DIAG_ROW" {
        return Err(format.expected("LOWER_DIAG_ROW"));
    }
    let (heading, lines) = parts.section("EDGE_WEIGHT_SECTION")?;
    let entries = lines.iter().flat_map(|line| line.words()).map(|word| word.parse("a distance of 32 bits"));
    let entries = entries.collect::<Result<Vec<i32>, _>>()?;
    let row_start = |row: usize| row * (row + 1) / 2;
    check_count(*heading, entries.len(), row_start(cities), "distances")?;
    Ok(matrix(cities, |from, to| entries[row_start(from.max(to)) + from.min(to)].into()))
}

fn check_count(heading: Span<'_>, found: usize, needed: usize, what: &str) -> Result<(), Error> {
    let cause = format!("DIMENSION calls for {needed} {what}, but this section has {found}");
    if found == needed { Ok(()) } else { Err(heading.error(cause)) }
}

fn matrix(cities: usize, distance: impl Fn(usize, usize) -> i64) -> Vec<Vec<i64>> {
    let row = |from: usize| (0..cities).map(|to| if from == to { 0 } else { distance(from, to) }).collect();
    (0..cities).map(row).collect()
}

fn euclidean([x1, y1]: Point, [x2, y2]: Point) -> f64 {
    (x1 - x2).hypot(y1 - y2).round()
}

fn geographic(from: Point, to: Point) -> f64 {
    const EARTH_RADIUS: f64 = 6378.388;
    #[expect(clippy::approx_constant, reason = "the published optima depend on this rounding")]
    const PI: f64 = 3.141592;
    let radians =
        |degrees_minutes: f64| PI * (degrees_minutes.trunc() + 5.0 * degrees_minutes.fract() / 3.0) / 180.0;
    let ([latitude1, longitude1], [latitude2, longitude2]) = (from.map(radians), to.map(radians));
    let across = (longitude1 - longitude2).cos();
    let cosine =
        (1.0 + across) * (latitude1 - latitude2).cos() - (1.0 - across) * (latitude1 + latitude2).cos();
    (EARTH_RADIUS * (cosine / 2.0).clamp(-1.0, 1.0).acos() + 1.0).trunc()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    const TRIANGLE: &str =
        "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW \nEDGE_WEIGHT_SECTION";

    fn points(metric: &str, lines: &str) -> String {
        format!("DIMENSION : 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n{lines}\n EOF\n")
    }

    #[test]
    fn rows_of_the_triangle_wrap_freely() {
        let instance = parse(&format!("DIMENSION: 3\n{TRIANGLE}\n0 5\n0 7 9\n0")).unwrap();
        assert_eq!(instance.distances, [[0, 5, 7], [5, 0, 9], [7, 9, 0]]);
    }

    #[test]
    fn distances_are_rounded_as_the_format_says() {
        // Half a degree each side of the equator is one degree: 111.3 km, rounded up.
        assert_eq!(parse(&points("GEO", "1 -0.30 8\n2 0.30 8")).unwrap().distances, [[0, 112], [112, 0]]);
        assert_eq!(parse(&points("EUC_2D", "1 0 0\n2 2 3")).unwrap().distances, [[0, 4], [4, 0]]);
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                ("", "DIMENSION is missing"),
                ("3 4", "line 1: expected `KEYWORD: value`"),
                ("TYPE: ATSP", "line 1: expected the type TSP"),
                ("DIMENSION: 0", "line 1: expected 1 to 2000 cities"),
                ("DIMENSION: 1\nDIMENSION: 2", "line 2: expected each keyword once"),
                (&points("ATT", ""), "line 2: expected GEO, EUC_2D or EXPLICIT"),
                (&points("GEO", "1 0 0"), "line 3: DIMENSION calls for 2 cities, but this section has 1"),
                (&points("GEO", "1 0 0\n1 0 0"), "line 5: expected city 2"),
                (&points("GEO", "1 0 0\n2 0 x"), "line 5: expected a number"),
                (&format!("DIMENSION: 2\n{TRIANGLE}\n0 1"), "line 4: DIMENSION calls for 3 distances"),
            ],
        );
    }
}
