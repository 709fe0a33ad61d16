#[path = "../../../examples/tour/spec.rs"]
mod spec;

use crate::level::levelled;
use optlist::{Limits, naive};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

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

#[test]
fn levelling_keeps_every_length_and_attains_the_assignment_bound() -> Result<(), optlist::Error> {
    let mut rng = StdRng::seed_from_u64(1);
    for cities in (2..=6).cycle().take(100) {
        let mut row = |_| Vec::from_iter((0..cities).map(|_| rng.random_range(-5..20)));
        let distances = Vec::from_iter((0..cities).map(&mut row));
        let assignments = naive!(permutations(0..cities))?;
        let cost = |successors: Vec<usize>| -> Option<i64> {
            successors.iter().enumerate().map(|(from, &to)| (from != to).then(|| distances[from][to])).sum()
        };
        let least = assignments.iter().filter_map(cost).min();
        assert_eq!(Some(levelled(&distances).1.iter().sum()), least, "{distances:?}");

        let (best, found) =
            (spec::shortest_tours(&distances)?, spec::short_tour(&distances, &Limits::new())?);
        assert_eq!((found.score(), found.is_proven()), (best.score(), true), "{distances:?}");
        assert!(best.iter().any(|tour| Some(tour) == found.list()), "{distances:?}");
    }
    Ok(())
}
