//! Round trips with time windows, through the example's spec.

#[path = "../../examples/deliveries/spec.rs"]
mod spec;

use crate::folder;
use optlist::{Found, Limits};
use optlist_suite::windows::{self, Instance};

/// Searches a file and replays the trip. Gives the published optimum too.
fn search(part: &str, limits: &Limits<'_>) -> (Instance, Found<usize, i64>, String) {
    let (name, optimum) = folder::optima(&format!("tsptw/{part}.")).remove(0);
    let instance = windows::read(folder::path(&name)).unwrap();
    let found = spec::shortest_trip(&instance, limits).unwrap();
    let mut order = found.list().unwrap();
    let (mut at, mut time, mut travel) = (0, 0, 0);
    for &site in order.iter().chain(&[0]) {
        let (leg, window) = (instance.travel[at][site], instance.windows[site]);
        (at, time, travel) = (site, window.opens.max(time + leg), travel + leg);
        assert!(time <= window.closes, "{name} is late at site {site}");
    }
    assert_eq!(found.score(), Some(travel), "{name}");
    order.sort_unstable();
    assert!(order.into_iter().eq(1..instance.windows.len()), "{name} misses or repeats a site");
    (instance, found, optimum)
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn trips_reach_their_optima() {
    for part in ["n20w20", "n20w100", "n40w60", "n100w20", "rc_201.1"] {
        let (instance, found, optimum) = search(part, &Limits::new());
        let places = optimum.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let travel: f64 = instance.unscaled(found.score().unwrap()).to_string().parse().unwrap();
        assert_eq!((format!("{travel:.places$}"), found.is_proven()), (optimum, true), "{part}");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn wide_windows_have_their_optima_between_bound_and_score() {
    for part in ["n40w200", "n60w140"] {
        let (_, found, optimum) = search(part, &Limits::new().memory(2 << 20));
        let gap = found.bound().unwrap()..=found.score().unwrap();
        assert!(gap.contains(&optimum.parse().unwrap()), "{part}: {gap:?}");
    }
}
