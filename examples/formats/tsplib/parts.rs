//! The keywords of a TSPLIB file, and whether they describe a plain tour.

use crate::error::{Error, note};
use crate::text::{self, Span};

/// The keywords that leave a tour as it is, or that change it only together with a section.
const PLAIN: &str = "NAME TYPE COMMENT DIMENSION CAPACITY EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT EDGE_DATA_FORMAT \
    NODE_COORD_TYPE DISPLAY_DATA_TYPE NODE_COORD_SECTION EDGE_WEIGHT_SECTION DISPLAY_DATA_SECTION TOUR_SECTION";
/// The keywords of other solvers' dialects that add a rule.
const RULES: &str = "SALESMEN VEHICLES DISTANCE SERVICE_TIME SCALE GTSP_SETS COST_LIMIT TMAX";

/// A keyword, its value, and the lines of numbers under it.
pub(super) struct Part<'a> {
    keyword: String,
    pub value: Span<'a>,
    pub lines: Vec<Span<'a>>,
}

pub(super) struct Parts<'a>(Vec<Part<'a>>);

impl<'a> Parts<'a> {
    pub fn split(text: &'a str) -> Result<Self, Error> {
        let mut lines =
            text::lines(text).take_while(|line| !line.text.eq_ignore_ascii_case("EOF")).peekable();
        let mut parts = Self(Vec::new());
        while let Some(line) = lines.next() {
            let (keyword, value) = line.text.split_once(':').unwrap_or((line.text, ""));
            let keyword = keyword.trim().to_ascii_uppercase();
            let is_section = keyword.ends_with("_SECTION") || keyword == "FIXED_EDGES";
            if !is_section && !line.text.contains(':') {
                return Err(line.expected("`KEYWORD: value` or a section"));
            }
            if keyword != "COMMENT" && parts.get(&keyword).is_ok() {
                return Err(line.expected("each keyword once"));
            }
            let is_data = |line: &Span<'_>| is_section && !is_keyword(line.text);
            let data = std::iter::from_fn(|| lines.next_if(is_data)).collect();
            parts.0.push(Part { keyword, value: Span { text: value.trim(), ..line }, lines: data });
        }
        Ok(parts)
    }

    pub fn get(&self, keyword: &str) -> Result<&Part<'a>, Error> {
        let part = self.0.iter().find(|part| part.keyword == keyword);
        part.ok_or_else(|| Error::new(format_args!("{keyword} is missing")))
    }

    /// Refuses whatever would make the shortest round trip the answer to another problem.
    pub fn check_plain_tour(&self) -> Result<(), Error> {
        if let Ok(Part { value, .. }) = self.get("TYPE")
            && !matches!(value.text.split([' ', '\t', '(']).next(), Some("TSP" | "ATSP"))
        {
            return Err(value.expected("the type TSP or ATSP"));
        }
        for part in &self.0 {
            let is_in = |list: &str| list.split(' ').any(|keyword| keyword == part.keyword);
            let entries =
                part.lines.iter().flat_map(|line| line.words()).filter(|word| word.text != "-1").count();
            let is_rule = match part.keyword.as_str() {
                _ if is_in(PLAIN) => false,
                // A round trip is the same from any one city, and a load matters only under a capacity.
                "DEPOT_SECTION" => entries > 1,
                "DEMAND_SECTION" => self.get("CAPACITY").is_ok(),
                "FIXED_EDGES_SECTION" | "FIXED_EDGES" => entries > 0 || !part.value.text.is_empty(),
                "SALESMEN" | "VEHICLES" | "SCALE" if part.value.text == "1" => false,
                keyword if keyword.ends_with("_SECTION") || is_in(RULES) => true,
                keyword => {
                    note(part.value.error(format_args!("ignored {keyword:?}, which TSPLIB does not define")));
                    false
                }
            };
            if is_rule {
                return Err(part
                    .value
                    .error(format_args!("{} changes the problem, and is not supported", part.keyword)));
            }
        }
        Ok(())
    }
}

fn is_keyword(line: &str) -> bool {
    line.starts_with(char::is_uppercase)
        || line.contains(':')
        || line.to_ascii_uppercase().contains("_SECTION")
}
