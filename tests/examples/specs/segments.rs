#[path = "../../../examples/segments/spec.rs"]
mod spec;

fn sorted<'a>(best: &spec::Segments<'a>) -> Vec<Vec<&'a i128>> {
    let mut runs: Vec<_> = best.iter().collect();
    runs.sort();
    runs
}

#[test]
fn every_best_run_is_found() -> Result<(), optlist::Error> {
    assert_eq!(sorted(&spec::of_any_length(&[1, -1, 1])?), [vec![&1], vec![&1], vec![&1, &-1, &1]]);
    assert_eq!(sorted(&spec::of_length(2, 3, &[9, -8, 2, 2, 2, 2])?), [[&2; 3]; 2]);
    assert_eq!(sorted(&spec::of_length(1, 2, &[-10, -1])?), [[&-1]]);
    assert!(spec::of_length(3, 4, &[1, 2])?.is_empty());
    Ok(())
}

#[test]
fn the_best_mean_keeps_to_the_lengths() -> Result<(), optlist::Error> {
    let xs = [9, -8, 4, 4, 1, 7];
    let best = |least, most| spec::with_best_mean(least, most, &xs).map(|best| (best.score(), best.count()));
    assert_eq!(
        [best(0, None)?, best(2, None)?, best(3, Some(3))?],
        [(Some(9.0), Some(1)), (Some(4.0), Some(4)), (Some(4.0), Some(1))]
    );
    Ok(())
}
