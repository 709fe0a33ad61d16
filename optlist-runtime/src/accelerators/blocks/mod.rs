//! Narrows `partitions` by the promises about blocks, before any table sees it.
//!
//! A search finds the best score at each cut. Going back from the end then leaves the graph only the
//! cuts of lists that tie the best, or nearly. The table has the last word on ties and filters, so a
//! false promise can lose lists, but never make one.

mod best;
mod candidate_queue;
mod divide_and_conquer;
mod pelt;

use crate::want::Ties;
pub use best::Counts;

use crate::element::Block;
use crate::fault::{Fallible, Fault, Reason, index};
use crate::graph::Graph;
use crate::graph::partitions::Partitions;
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;
use best::{Bests, Blocks};

/// `longerFailsToo`: where a block fails, no later block starts as early.
pub fn drop_longer<'a, T>(
    graph: &mut Partitions<'a, T>,
    fails: impl Fn(Block<'a, T>) -> bool,
    meter: &mut Meter<'_>,
) -> Fallible {
    let reaches = within_memory(meter, |meter| {
        let (mut reaches, mut from, mut to) = (meter.filled(index(graph.layers())? as usize + 1, 0)?, 0, 0);
        meter.expect_slow_work();
        // One loop moves either end, as which will move cannot be predicted.
        while let Some(reach) = reaches.get_mut(to) {
            from = from.max(graph.earliest(to));
            *reach = (to - from) as u32;
            let is_block = to - from >= graph.shortest() && graph.is_cut(to);
            let is_dropped =
                is_block && (!graph.is_cut(from) || fails(graph.block(graph.direction(), from, to)));
            (from, to) = (from + usize::from(is_dropped), to + usize::from(!is_dropped));
            meter.spend(1)?;
        }
        Ok(reaches)
    })?;
    graph.shorten(reaches);
    Ok(())
}

/// `cutCostsAtMost`. `weigh` gives `None` for a block that is not admitted.
pub fn by_cut_cost<'a, T, S: Score>(
    graph: &mut Partitions<'a, T>,
    weigh: impl Fn(Block<'a, T>) -> Option<S>,
    (cut_cost, ties): (S, Ties),
    meter: &mut Meter<'_>,
) -> Fallible {
    keep_best(graph, weigh, (Counts::ANY, ties), meter, |blocks, bests, meter| {
        pelt::search(blocks, bests, cut_cost, meter)
    })
}

/// `monge`, for the lists whose length is among `counts`.
pub fn by_monge<'a, T, S: Score>(
    graph: &mut Partitions<'a, T>,
    weigh: impl Fn(Block<'a, T>) -> Option<S>,
    (counts, ties): (Counts, Ties),
    meter: &mut Meter<'_>,
) -> Fallible {
    keep_best(graph, weigh, (counts, ties), meter, |blocks, bests, meter| {
        bests.rows().try_for_each(|row| match bests.feeds_itself(row) {
            true => candidate_queue::search(blocks, (bests, row), meter),
            false => divide_and_conquer::search(blocks, (bests, row), meter),
        })
    })
}

fn keep_best<'a, T, S: Score, F: Fn(Block<'a, T>) -> Option<S>>(
    graph: &mut Partitions<'a, T>,
    weigh: F,
    (counts, ties): (Counts, Ties),
    meter: &mut Meter<'_>,
    search: impl FnOnce(&Blocks<'_, 'a, T, F>, &mut Bests<S>, &mut Meter<'_>) -> Fallible,
) -> Fallible {
    let reaches = within_memory(meter, |meter| {
        let blocks = Blocks::new(graph, weigh, meter)?;
        let mut bests = Bests::new(graph, counts, meter)?;
        search(&blocks, &mut bests, meter)?;
        bests.reaches(&blocks, ties == Ties::All, meter)
    })?;
    graph.keep_only(reaches);
    Ok(())
}

/// A promise only saves time. Where memory is short or a sum goes wrong, the table gets the whole graph.
fn within_memory(
    meter: &mut Meter<'_>,
    find_reaches: impl FnOnce(&mut Meter<'_>) -> Fallible<Vec<u32>>,
) -> Fallible<Vec<u32>> {
    let held = meter.held();
    let reaches = match find_reaches(meter) {
        Err(Fault::Overflow | Fault::NotANumber | Fault::Impure) => Err(Reason::NotFinite.into()),
        Err(Fault::Memory | Fault::TooLarge) => Err(Reason::ShortOfMemory.into()),
        // The table needs room too.
        Ok(reaches) if bytes_of(&reaches) > meter.memory_limit() / 4 => Err(Reason::ShortOfMemory.into()),
        outcome => outcome,
    };
    meter.settle(held + reaches.as_ref().map_or(0, bytes_of));
    reaches
}
