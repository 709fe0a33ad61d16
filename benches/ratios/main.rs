//! Prints our time over the baseline's for each problem, then how runs grow and keep to their limits.
//!
//! `cargo bench --bench ratios -- [WORD] [--chart FILE]` runs the group named `WORD`, or the rows whose
//! names hold it. Several words are joined by `|`. The word `accelerators` switches each of those off in turn.

mod chart;
#[path = "../contests/mod.rs"]
mod contests;
mod earnings;
mod limits;
mod timing;

use contests::contest::Contest;
use contests::{GROUPS, Group};
use std::time::Duration;
use timing::{milliseconds, race, timed};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut word, mut chart_path) = (String::new(), None);
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--chart" => chart_path = Some(arguments.next().ok_or("--chart needs a file name")?),
            _ => word = argument,
        }
    }
    if contests::inputs::data_folder().is_none() {
        println!("OPTLIST_DATA is not set, so the rows on public files are left out.\n");
    }
    let ratios: Vec<(String, f64)> = GROUPS.iter().flat_map(|group| compare_group(group, &word)).collect();
    if let Some(path) = chart_path {
        chart::draw(&ratios, &path)?;
    }
    #[cfg(feature = "peers")]
    if "time windows".contains(&word) {
        contests::windows::report_lengths();
    }
    if word == "accelerators" {
        earnings::report();
    }
    if "growth".contains(&word) {
        growth();
    }
    if "limits".contains(&word) {
        limits::report();
    }
    Ok(())
}

fn compare_group(group: &Group, word: &str) -> Vec<(String, f64)> {
    let mut contests = (group.contests)();
    contests.retain(|contest| word == group.name || word.split('|').any(|word| contest.name.contains(word)));
    if contests.is_empty() {
        return Vec::new();
    }
    println!("| Problem | Table | Ours, ms | Baseline | Its time, ms | Ratio |\n|---|---|--:|---|--:|--:|");
    let ratios: Vec<(String, f64)> = contests.into_iter().map(compare).collect();
    let mean = (ratios.iter().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let (name, worst) = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a row");
    println!(
        "\n{}: the geometric mean is {mean:.2}, and the worst row is {name} at {worst:.1}.\n",
        group.name
    );
    ratios
}

fn compare(contest: Contest) -> (String, f64) {
    let (score, stats) = (contest.ours)();
    let trials = contest.rivals.iter().map(|rival| (rival, timed(&rival.1)));
    let checked = trials.inspect(|(rival, (found, _))| {
        assert!(
            found.is_none_or(|found| (found - score).abs() <= 1e-6 * score.abs()),
            "{}: {} found {found:?}, not {score}",
            contest.name,
            rival.0
        );
    });
    let ((name, rival), (found, _)) =
        checked.min_by_key(|(_, (_, time))| *time).expect("every contest has a rival");
    let [ours, theirs] = race(&contest.ours, rival);
    let ratio = ours.div_duration_f64(theirs);
    let name = if found.is_some() { name } else { "all gave up" };
    let (ours, theirs) = (milliseconds(ours), milliseconds(theirs));
    let table = stats.map_or_else(String::new, |stats| stats.table.to_string());
    println!("| {} | {table} | {ours} | {name} | {theirs} | {ratio:.3} |", contest.name);
    (contest.name, ratio)
}

fn growth() {
    println!("\n| Ten times the input | Cells | Time | Peak bytes |\n|---|--:|--:|--:|");
    for (usual, large) in contests::seeded(1).iter().zip(contests::seeded(10)) {
        let ((_, Some(before)), (_, Some(after))) = ((usual.ours)(), (large.ours)()) else { continue };
        let [short, long]: [Duration; 2] = race(&usual.ours, &large.ours);
        let (cells, time) = (after.cells as f64 / before.cells as f64, long.div_duration_f64(short));
        let bytes = after.peak_bytes as f64 / before.peak_bytes as f64;
        println!("| {} | × {cells:.1} | × {time:.1} | × {bytes:.1} |", usual.name);
    }
}
