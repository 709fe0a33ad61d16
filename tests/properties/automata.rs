//! The numbered table against the core, on each side of the sizes at which it gives way.

use crate::inputs::seeds;
use crate::large_tables::assert_same;
use crate::oracle::CORE;
use optlist::{Error, TableKind, optimize};
use optlist_runtime::tuning::Tuning;
use rand::RngExt;

const CHECKPOINTED: Tuning = Tuning { trace_bytes: Some(700), ..Tuning::AUTOMATIC };

#[test]
fn it_takes_up_to_64_states_however_late_they_come() -> Result<(), Error> {
    for (mut rng, states) in seeds(5).zip([2, 13, 63, 64, 65]) {
        let xs: Vec<i64> = (0..500).map(|_| rng.random_range(-3..=3)).collect();
        let count = |count: i64, &x: &i64| ((count + 1) % states, (x * count) % 4);
        let [found, again, expected] = [Tuning::AUTOMATIC, CHECKPOINTED, CORE].map(|tuning| {
            [
                optimize!(maxByAccumSum(count, 0, subsequences(&xs)), tuning.limits()),
                optimize!(leftToRight(minByAccumSum(count, 0, segs(&xs))), tuning.limits()),
            ]
        });
        for ((found, again), expected) in found.into_iter().zip(again).zip(expected) {
            let (found, again) = (found?, again?);
            assert_eq!(found.stats().table, if states <= 64 { TableKind::Small } else { TableKind::Hashed });
            assert_same(&found, &expected?);
            assert!(found.iter().take(20).eq(again.iter().take(20)), "checkpoints changed the order");
        }
    }
    Ok(())
}

#[test]
fn it_leaves_busy_nodes_to_the_runs() -> Result<(), Error> {
    for (labels, states, table) in [
        (16, 16, TableKind::Small),
        (17, 17, TableKind::Hashed),
        (1024, 3, TableKind::Small),
        (1025, 3, TableKind::Hashed),
    ] {
        let turn = |last: u32, (x, label): (u32, u32)| (label % states, (x * label + last) % 7);
        let solve =
            |tuning: Tuning| optimize!(maxByAccumSum(turn, 0, labelling(0..6, 0..labels)), tuning.limits());
        let found = solve(Tuning::AUTOMATIC)?;
        assert_eq!(found.stats().table, table, "{labels} labels");
        assert_same(&found, &solve(CORE)?);
    }
    Ok(())
}
