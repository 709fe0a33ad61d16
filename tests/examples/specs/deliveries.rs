#[path = "../../../examples/deliveries/spec.rs"]
mod spec;

use optlist::{Error, Limits, naive};
use optlist_suite::table::Options;
use optlist_suite::windows::{self, Instance, Window};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

/// The travel of a trip that keeps every window.
fn travel(instance: &Instance, order: &[usize]) -> Option<i64> {
    let (mut at, mut time, mut total) = (0, instance.windows[0].opens, 0);
    for &site in order.iter().chain(&[0]) {
        let (leg, Window { opens, closes }) = (instance.travel[at][site], instance.windows[site]);
        (at, time, total) = (site, Some(opens.max(time + leg)).filter(|&time| time <= closes)?, total + leg);
    }
    Some(total)
}

/// The roads are one-way, some are free, and many are slower than a detour.
#[test]
fn the_promises_hold_of_any_roads_and_windows() -> Result<(), Error> {
    let (mut rng, mut feasible) = (StdRng::seed_from_u64(1), 0);
    for _ in 0..300 {
        let sites = rng.random_range(1..=6);
        let mut text = format!("{sites}\n");
        for _ in 0..sites {
            text.extend((0..sites).map(|_| format!("{} ", [0, 1, 2, 3, 15][rng.random_range(0..5)])));
            text.push('\n');
        }
        for opens in Vec::from_iter((0..sites).map(|_| rng.random_range(0..8))) {
            text += &format!("{opens} {}\n", opens + rng.random_range(0..20));
        }
        let instance = windows::parse(&text, &Options::default()).unwrap();
        let least =
            naive!(permutations(1..sites))?.iter().filter_map(|order| travel(&instance, &order)).min();
        let found = spec::shortest_trip(&instance, &Limits::new())?;
        assert_eq!((found.score(), found.is_proven()), (least, true), "{text}");
        assert_eq!(found.list().and_then(|order| travel(&instance, &order)), least, "{text}");
        feasible += usize::from(least.is_some());
    }
    assert!((50..250).contains(&feasible), "{feasible}");
    Ok(())
}
