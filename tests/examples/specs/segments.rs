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
