//! When a trip reaches each site, as a table with a chart beside it.

use optlist_suite::windows::{Instance, Window};
use std::io::{self, Write};

const CHART_WIDTH: usize = 48;

pub struct Visit {
    pub site: usize,
    pub window: Window,
    pub arrives: i64,
    /// After any wait for the window to open.
    pub starts: i64,
}

/// From the depot, through `order`, and back.
pub fn visits(instance: &Instance, order: &[usize]) -> Vec<Visit> {
    let (mut at, mut time) = (0, instance.windows[0].opens);
    let visit = |&site: &usize| {
        let (window, arrives) = (instance.windows[site], time + instance.travel[at][site]);
        (at, time) = (site, arrives.max(window.opens));
        Visit { site, window, arrives, starts: time }
    };
    [0].iter().chain(order).chain(&[0]).map(visit).collect()
}

/// The times that a chart covers. A window that is open long after the trip must not squeeze it.
pub fn horizon(visits: &[Visit]) -> (i64, i64) {
    let (first, last) = (visits[0].starts, visits[visits.len() - 1].starts);
    (first, (last + (last - first) / 20).max(first + 1))
}

pub fn print(instance: &Instance, visits: &[Visit], out: &mut dyn Write) -> io::Result<()> {
    let latest = visits.iter().map(|visit| visit.window.closes).max().unwrap_or(0);
    let width = instance.unscaled(latest).to_string().len().max(7);
    let headings = ["opens", "arrives", "waits", "closes"].map(|heading| format!("{heading:>width$}"));
    writeln!(out, "site {}  . waiting  - open  * visit", headings.join(" "))?;
    for visit in visits {
        let times = [visit.window.opens, visit.arrives, visit.starts - visit.arrives, visit.window.closes];
        let times = times.map(|time| format!("{:width$}", instance.unscaled(time)));
        writeln!(out, "{:4} {}  |{}|", visit.site, times.join(" "), chart_row(visit, horizon(visits)))?;
    }
    Ok(())
}

fn chart_row(visit: &Visit, (first, last): (i64, i64)) -> String {
    let column =
        |time: i64| ((time - first) as f64 / (last - first) as f64 * (CHART_WIDTH - 1) as f64).round();
    let [arrives, starts, opens, closes] =
        [visit.arrives, visit.starts, visit.window.opens, visit.window.closes].map(column);
    let mark = |here: f64| match here {
        _ if here == starts => '*',
        _ if (opens..=closes).contains(&here) => '-',
        _ if (arrives..starts).contains(&here) => '.',
        _ => ' ',
    };
    (0..CHART_WIDTH).map(|here| mark(here as f64)).collect()
}
