//! The open-stacks instances of the MiniZinc benchmarks, whose model is Peter Stuckey's.

mod spec;

use crate::folder;
use optlist::{CancelToken, Limits, Progress};
use spec::Orders;
use std::time::Duration;

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn small_instances_are_proved_and_large_ones_reached() {
    let table = folder::text("mosp/optima.tsv");
    assert_eq!(table.lines().count(), 12);
    for (name, optimum) in table.lines().map(|row| row.split_once('\t').unwrap()) {
        let (orders, optimum) = (Orders::parse(&folder::text(name)), optimum.parse::<u32>().unwrap());
        if orders.products <= 20 {
            assert_eq!(orders.fewest(), Ok(Some(optimum)), "{name}");
        }
        let token = CancelToken::new();
        let stop = |progress: Progress| {
            if progress.best_score() == Some(optimum.into()) {
                token.cancel();
            }
        };
        let found = orders
            .search(&Limits::new().time(Duration::from_secs(600)).cancel(&token).progress(stop))
            .unwrap();
        assert_eq!(found.score(), Some(optimum), "{name}");
        assert!(found.bound().is_none_or(|bound| bound <= optimum), "{name}");
    }
}
