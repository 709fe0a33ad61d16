#[path = "../../../examples/balance/spec.rs"]
mod spec;

use optlist::{Block, naive};

#[test]
fn sparing_long_runs_loses_no_optimum() -> Result<(), optlist::Error> {
    let load = |run: Block<'_, i128>| run.iter().sum::<i128>();
    for (seed, runs) in (0..60).flat_map(|seed| (1..=7).map(move |runs| (seed, runs))) {
        let loads = Vec::from_iter(
            (1..=7).map(|place: i128| (seed * place * place + place / 3) % 11 % (1 + seed % 7)),
        );
        let found = spec::balanced(&loads, runs)?;
        let expected = naive!(minByMapSum(|run| load(run).pow(2), minByMapMax(load, constraint(== runs, length, partitions(&loads)))))?;
        assert_eq!((found.score(), found.count()), (expected.score(), expected.count()), "{loads:?} {runs}");
    }
    Ok(())
}
