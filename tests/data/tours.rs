//! TSPLIB's smallest problems, through the example's spec.

#[path = "../../examples/tour/spec.rs"]
mod spec;

use crate::folder;
use optlist_suite::tsplib;

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn tours_reach_their_optima() {
    for part in ["burma14", "ulysses16", "gr17"] {
        let (name, optimum) = &folder::optima(part)[0];
        let distances = tsplib::read(folder::path(name)).unwrap().distances;
        let best = spec::shortest_tours(&distances).unwrap();

        let mut order = best.first().unwrap();
        let stops = [&[0], &order[..], &[0]].concat();
        let length: i64 = stops.windows(2).map(|leg| distances[leg[0]][leg[1]]).sum();
        assert_eq!((best.score(), &length.to_string()), (Some(length), optimum), "{name}");
        order.sort_unstable();
        assert!(order.into_iter().eq(1..distances.len()), "{name} misses or repeats a city");
    }
}
