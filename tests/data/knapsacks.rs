//! Pisinger's and Jooken's knapsacks, through the example's spec.

#[path = "../../examples/knapsack/spec.rs"]
mod spec;

use crate::folder;
use optlist::{Error, Limits, TableKind};
use optlist_runtime::tuning::{Accelerator, Methods, Tuning};
use optlist_suite::knapsack;
use std::time::Duration;

/// Its six decimal places make the capacity 375 million, which no row holds.
const TOO_WIDE_FOR_A_ROW: &str = "pisinger/f5_l-d_kp_15_375";

/// Replays the first list against the published optimum, and tells which table found it.
fn solve((name, optimum): &(String, String), limits: &Limits<'_>) -> Result<TableKind, Error> {
    let instance = knapsack::read(folder::path(name)).unwrap();
    let best = spec::pack(&instance, limits)?;
    let indices: Vec<usize> = best.first().unwrap().into_iter().map(|(index, _)| index).collect();
    assert!(indices.is_sorted_by(|left, right| left < right), "{name} takes an item twice");
    let chosen = indices.iter().map(|&index| instance.items[index]);
    assert!(chosen.clone().map(|item| item.weight).sum::<i64>() <= instance.capacity, "{name} is overfull");
    let value: i64 = chosen.map(|item| item.value).sum();
    assert_eq!(best.score(), Some(value), "{name}");

    let published_places = optimum.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let value: f64 = instance.unscaled_value(value).to_string().parse().unwrap();
    assert_eq!(format!("{value:.published_places$}"), *optimum, "{name}");
    Ok(best.stats().table)
}

#[track_caller]
fn assert_solved(part: &str, count: usize) {
    let files = folder::optima(part);
    assert_eq!(files.len(), count);
    for file in &files {
        assert_eq!(solve(file, &Limits::new()).err(), None, "{file:?}");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn pisinger_files_reach_their_optima() {
    assert_solved("pisinger/", 31);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn pisinger_files_reach_their_optima_on_the_vector_row() {
    let limits = Tuning { methods: Methods::Forcing(Accelerator::Rows), ..Tuning::AUTOMATIC }.limits();
    let mut files = folder::optima("pisinger/");
    files.retain(|(name, _)| name != TOO_WIDE_FOR_A_ROW);
    assert_eq!(files.len(), 30);
    for file in &files {
        assert_eq!(solve(file, &limits), Ok(TableKind::VectorRow), "{file:?}");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn jooken_files_of_capacity_one_million_reach_their_optima() {
    assert_solved("_c_1000000_", 4);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn a_jooken_file_of_capacity_ten_billion_reaches_its_optimum() {
    assert_solved("n_400_c_10000000000_g_6_", 1);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_hardest_jooken_files_reach_their_optima_or_a_limit() {
    for part in ["n_400_c_100000000_g_10_", "n_400_c_10000000000_g_10_"] {
        let outcome = solve(&folder::optima(part)[0], &Limits::new().time(Duration::from_secs(2)));
        assert!(
            matches!(outcome, Ok(_) | Err(Error::TimeLimit { .. } | Error::MemoryLimit { .. })),
            "{outcome:?}"
        );
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_hardest_jooken_file_has_its_optimum_between_score_and_bound() {
    let (name, optimum) = &folder::optima("n_400_c_10000000000_g_10_")[0];
    let instance = knapsack::read(folder::path(name)).unwrap();
    let found = spec::pack_in_time(&instance, &Limits::new().memory(2 << 20)).unwrap();
    let mut chosen = found.list().unwrap();
    chosen.sort_unstable();
    assert!(chosen.is_sorted_by(|left, right| left.0 < right.0));
    assert!(chosen.iter().map(|(_, item)| item.weight).sum::<i64>() <= instance.capacity);
    let (value, bound) = (chosen.iter().map(|(_, item)| item.value).sum(), found.bound().unwrap());
    assert_eq!(found.score(), Some(value));
    assert!((value..=bound).contains(&optimum.parse().unwrap()), "{value} to {bound}");
}
