#[path = "../../../examples/tour/spec.rs"]
mod spec;

#[test]
fn both_directions_of_the_best_tour_are_found() -> Result<(), optlist::Error> {
    let distances = [[0, 10, 15, 20], [10, 0, 35, 25], [15, 35, 0, 30], [20, 25, 30, 0]].map(Vec::from);
    let best = spec::shortest_tours(&distances)?;
    let mut tours: Vec<_> = best.iter().collect();
    tours.sort();
    assert_eq!((best.score(), tours), (Some(80), vec![vec![1, 3, 2], vec![2, 3, 1]]));
    assert_eq!(spec::shortest_tours(&[vec![0]])?.score(), Some(0));
    Ok(())
}
