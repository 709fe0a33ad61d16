//! TSPLIB's problems, through the example's specs.

#[path = "../../examples/tour/spec.rs"]
mod spec;

use crate::folder;
use optlist::Limits;
use optlist_suite::tsplib;

/// The length of a tour, which must visit each city once.
fn replay(distances: &[Vec<i64>], mut order: Vec<usize>) -> i64 {
    let stops = [&[0], &order[..], &[0]].concat();
    order.sort_unstable();
    assert!(order.into_iter().eq(1..distances.len()), "a city is missed or repeated");
    stops.windows(2).map(|leg| distances[leg[0]][leg[1]]).sum()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn tours_reach_their_optima() {
    for part in ["burma14", "ulysses16", "gr17", "br17"] {
        let (name, optimum) = &folder::optima(part)[0];
        let distances = tsplib::read(folder::path(name)).unwrap().distances;
        let best = spec::shortest_tours(&distances).unwrap();
        let length = replay(&distances, best.first().unwrap());
        assert_eq!((best.score(), &length.to_string()), (Some(length), optimum), "{name}");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn files_too_large_to_solve_give_their_optima_on_known_tours() {
    for (part, tour) in [
        (
            "att48",
            "1 8 38 31 44 18 7 28 6 37 19 27 17 43 30 36 46 33 20 47 21 32 39 48 5 42 24 10 45 35 4 26 2 29 \
            34 41 16 22 3 23 14 25 13 11 12 15 40 9 1",
        ),
        ("bayg29", "1 28 6 12 9 26 3 29 5 21 2 20 10 4 15 18 14 17 22 11 19 25 7 23 8 27 16 13 24 1"),
        ("bays29", "1 28 6 12 9 5 26 29 3 2 20 10 4 15 18 17 14 22 11 19 25 7 23 27 8 24 16 13 21 1"),
    ] {
        let (name, optimum) = &folder::optima(part)[0];
        let distances = tsplib::read(folder::path(name)).unwrap().distances;
        let stops: Vec<usize> = tour.split(' ').map(|city| city.parse().unwrap()).collect();
        let length: i64 = stops.windows(2).map(|leg| distances[leg[0] - 1][leg[1] - 1]).sum();
        assert_eq!((stops.len(), &length.to_string()), (distances.len() + 1, optimum), "{name}");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn large_tours_have_their_optima_between_bound_and_score() {
    for part in ["att48", "si175"] {
        let (name, optimum) = &folder::optima(part)[0];
        let distances = tsplib::read(folder::path(name)).unwrap().distances;
        let found = spec::short_tour(&distances, &Limits::new().memory(1 << 20)).unwrap();
        let (length, bound) = (replay(&distances, found.list().unwrap()), found.bound().unwrap());
        assert_eq!(found.score(), Some(length), "{name}");
        assert!((bound..=length).contains(&optimum.parse().unwrap()), "{name}: {bound} to {length}");
        assert!(2 * length < 3 * bound, "{name}: {bound} to {length}");
    }
}
