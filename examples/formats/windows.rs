//! Round trips with time windows: the count of sites, a row of travel times from each site, then a line
//! `earliest latest` for each. Site 0 is the depot. A line that starts with `#` is a comment.

use crate::decimal::{self, Decimal};
use crate::error::Error;
use crate::table::{Options, Table};
use crate::text::{self, Span};
use std::path::Path;

/// Finding the shortest ways between them is cubic.
const MOST_SITES: usize = 1000;
/// No trip made of such times overflows.
const LARGEST: i64 = i64::MAX / (4 * MOST_SITES as i64);

/// When a site may be visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    /// Whoever comes sooner waits until then.
    pub opens: i64,
    /// The latest arrival, which is not before it opens.
    pub closes: i64,
}

/// A round trip with time windows, with any decimals scaled to integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// `travel[from][to]`. It is never negative, and 0 from a site to itself.
    pub travel: Vec<Vec<i64>>,
    /// One for each site, the depot's first.
    pub windows: Vec<Window>,
    places: u32,
}

impl Instance {
    /// A time or a sum of times, as the file would write it.
    pub fn unscaled(&self, time: i64) -> Decimal {
        Decimal { units: time.into(), places: self.places }
    }
}

/// Reads a file of travel times and windows.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, Error> {
    text::read_with(path, |text| parse(text, &Options::default()))
}

/// Parses such a file, as published or as a spreadsheet saves it.
pub fn parse(text: &str, options: &Options) -> Result<Instance, Error> {
    let uncommented = text.lines().map(|line| if line.trim_start().starts_with('#') { "" } else { line });
    let text = &uncommented.collect::<Vec<_>>().join("\n");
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

fn from_lines<'a>(mut lines: impl Iterator<Item = Span<'a>>) -> Result<Instance, Error> {
    let header = lines.next().ok_or_else(|| Error::new("the file is empty"))?;
    let sites = header.text.parse().ok().filter(|sites| (1..=MOST_SITES).contains(sites));
    let sites =
        sites.ok_or_else(|| header.expected(format_args!("the count of sites, from 1 to {MOST_SITES}")))?;

    let mut spans = Vec::new();
    for (count, what) in [(sites, "travel times from"), (2, "times, `earliest latest`, for")] {
        for site in 0..sites {
            let wanted = format!("{count} {what} site {site}");
            let line = lines.next().ok_or_else(|| {
                header.error(format_args!("the count is {sites}, but the file ends before the {wanted}"))
            })?;
            let found = line.words().count();
            if found != count {
                return Err(line.error(format_args!("expected {wanted}, found {found}")));
            }
            spans.extend(line.words());
        }
    }
    if let Some(extra) = lines.next() {
        return Err(extra.expected(format_args!("the end of the file, as the count is {sites}")));
    }

    let (mut times, places) = decimal::scaled::<i64>(&spans)?;
    // Files fill the diagonal with a service time, or a mark for no road. No trip uses it.
    (0..sites).for_each(|site| times[site * (sites + 1)] = 0);
    if let Some(place) = times.iter().position(|time| !(0..=LARGEST).contains(time)) {
        let largest = Decimal { units: LARGEST.into(), places };
        return Err(spans[place].expected(format_args!("a time from 0 to {largest}")));
    }
    let (travel, ends) = times.split_at(sites * sites);
    let windows: Vec<_> = ends.chunks(2).map(|ends| Window { opens: ends[0], closes: ends[1] }).collect();
    if let Some(site) = windows.iter().position(|window| window.closes < window.opens) {
        let cause = format!("the window of site {site} closes before it opens");
        return Err(spans[travel.len() + 2 * site].error(cause));
    }
    Ok(Instance { travel: travel.chunks(sites).map(Vec::from).collect(), windows, places })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;

    fn parse(text: &str) -> Result<Instance, Error> {
        super::parse(text, &Options::default())
    }

    #[test]
    fn times_and_windows_share_one_scale() {
        let windows = vec![Window { opens: 0, closes: 900 }, Window { opens: 125, closes: 400 }];
        let expected = Instance { travel: vec![vec![0, 150], vec![200, 0]], windows, places: 2 };
        for text in [
            "2\n0 1.5\n2 10\n0 9\n1.25 4",
            "# Two sites, one van\n2\n-1\t1.5\n2 -1\n\n0   9  \n1.25 4\n# Sum of service times: 0\n",
            "2;\n0;1,5\n2;0\n0;9\n1,25;4\n",
        ] {
            assert_eq!(parse(text).as_ref(), Ok(&expected), "{text}");
        }
        assert_eq!(expected.unscaled(350).to_string(), "3.50");
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                ("# nothing", "the file is empty"),
                ("0", "line 1: expected the count of sites, from 1 to 1000"),
                ("2\n0 1\n1", "line 3: expected 2 travel times from site 1, found 1"),
                ("2\n0 1\n1 0\n0 9", "line 1: the count is 2, but the file ends before the 2 times"),
                ("1\n0\n0 9 9", "line 3: expected 2 times, `earliest latest`, for site 0, found 3"),
                ("1\n0\n0 9\n0 9", "line 4: expected the end of the file"),
                ("1\n0\n0 noon", "line 3: expected a number, found \"noon\""),
                ("2\n0 1\n-1 0\n0 9\n0 9", "line 3: expected a time from 0 to"),
                ("1\n0\n0 9e18", "line 3: expected a time from 0 to"),
                ("2\n0 1\n1 0\n0 9\n5 4", "line 5: the window of site 1 closes before it opens"),
            ],
        );
    }
}
