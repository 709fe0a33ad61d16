#[path = "../../../examples/route/spec.rs"]
mod spec;

use optlist_suite::roads::{Map, Road};

#[test]
fn the_shortest_route_has_the_fewest_roads() -> Result<(), Box<dyn std::error::Error>> {
    let map = optlist_suite::roads::parse("a b 1\nb c 1\na c 2\nc d 5\na d 9\nx y 1")?;
    let best = spec::best_routes(&map, 0, 3)?;
    assert_eq!((best.score(), best.count()), (Some((7, 2)), Some(1)));
    assert_eq!(best.first().unwrap().iter().map(|road| road.to).collect::<Vec<_>>(), [2, 3]);
    assert_eq!(spec::best_routes(&map, 1, 1)?.first(), Some(vec![]));
    assert!(spec::best_routes(&map, 0, 5)?.is_empty());
    Ok(())
}

#[test]
fn roads_of_no_length_add_no_detours() -> Result<(), Box<dyn std::error::Error>> {
    let map = optlist_suite::roads::parse("a b 0\nb c 0\nc a 0\nc c 0\nc d 4")?;
    let best = spec::best_routes(&map, 0, 3)?;
    assert_eq!((best.score(), best.count()), (Some((4, 2)), Some(1)));
    assert_eq!(spec::best_routes(&map, 2, 2)?.score(), Some((0, 0)));
    Ok(())
}

#[test]
fn a_map_of_many_towns_is_no_trouble() -> Result<(), optlist::Error> {
    const TOWNS: usize = 100_000;
    let hops = (0..TOWNS).flat_map(|town| [(town, town + 1, town as u64 % 2), (town, town + 2, 2)]);
    let both_ways = |(from, to, length)| [Road { from, to, length }, Road { from: to, to: from, length }];
    let mut roads: Vec<Road> = hops.flat_map(both_ways).collect();
    roads.sort();
    let best = spec::best_routes(&Map { towns: Vec::new(), roads, places: 0 }, 0, TOWNS)?;
    assert_eq!((best.score(), best.count()), (Some((TOWNS as u64 / 2, TOWNS)), Some(1)));
    Ok(())
}
