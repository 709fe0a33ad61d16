//! What each accelerator earns: some rows that it serves, with it and without it.

use crate::contests::GROUPS;
use crate::contests::contest::{Contest, with_limits};
use crate::timing::{milliseconds, timed};
use optlist_runtime::tuning::{Accelerator, Methods, Tuning};
use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(10);

fn rows_served(accelerator: Accelerator) -> &'static [&'static str] {
    match accelerator {
        Accelerator::OneCell => &["maximum segments", "changepoints", "joins", "spelling", "near copies"],
        Accelerator::Numbered => &["qr", "third reboot problem", "nonogram"],
        Accelerator::Wavefront => &["affine gaps", "time warping"],
        Accelerator::Frontier => &["knapsack, recognised sum", "knapsack of floats"],
        Accelerator::Lagrangian => {
            &["two limits under forEach", "squad", "bins filled exactly", "grid, within a time"]
        }
        Accelerator::Dominance => &["elevator, promised", "policer, one list", "offers, top 1"],
        Accelerator::Rows => &["battery", "rota", "stocks", "stretch", "capped gaps"],
        Accelerator::Runs => {
            &["bitrate", "knapsack, named function", "battery, tuple state", "LCS", "Viterbi"]
        }
        Accelerator::TokenPassing => &["ctc, by trellis", "seam, by trellis"],
        Accelerator::Scaled => &["posteriors"],
        Accelerator::KBest => &["Viterbi, top 5"],
        Accelerator::Blocks => &["changepoints, cutCostsAtMost", "k-means, monge"],
        Accelerator::Beam => &["bins with room to spare"],
    }
}

pub fn report() {
    let contests: Vec<Contest> = GROUPS.iter().flat_map(|group| (group.contests)()).collect();
    println!("| Accelerator | Problem | With it, ms | Without, ms | With it, KiB | Without, KiB |");
    println!("|---|---|--:|--:|--:|--:|");
    let row = |method: &dyn Display, name: &str, without: Tuning| {
        let contest = contests.iter().find(|contest| contest.name == name).expect("a row of that name");
        let [with, without] = [Tuning::AUTOMATIC, without].map(|tuning| measure(contest, tuning));
        println!("| {method} | {name} | {} | {} | {} | {} |", with[0], without[0], with[1], without[1]);
    };
    for &accelerator in Accelerator::ALL {
        for name in rows_served(accelerator) {
            row(&accelerator, name, Tuning { methods: Methods::Without(accelerator), ..Tuning::AUTOMATIC });
        }
    }
    for name in ["rota", "capped switches", "stocks", "best mean"] {
        row(&"narrow integers", name, Tuning { wide_lanes: true, ..Tuning::AUTOMATIC });
    }
    for name in ["baskets", "long copies"] {
        row(&"no set-up", name, Tuning { always_sets_up: true, ..Tuning::AUTOMATIC });
    }
}

/// The least time of a few runs, and the peak memory.
fn measure(contest: &Contest, tuning: Tuning) -> [String; 2] {
    static PEAK: AtomicUsize = AtomicUsize::new(0);
    PEAK.store(0, Relaxed);
    let limits = tuning.limits().time(PATIENCE);
    let limits = limits.report(|stats| _ = PEAK.fetch_max(stats.peak_bytes, Relaxed));
    let run = || with_limits(limits.clone(), || timed(&contest.ours));
    let ((score, _), first) = run();
    if score.is_nan() {
        return ["meets a limit".to_owned(), String::new()];
    }
    assert!(PEAK.load(Relaxed) > 0, "{} ignores the limits that switch methods off", contest.name);
    let repeats = if first < Duration::from_millis(500) { 4 } else { 0 };
    let least = (0..repeats).map(|_| run().1).fold(first, Duration::min);
    [milliseconds(least), (PEAK.load(Relaxed) / 1024).to_string()]
}
