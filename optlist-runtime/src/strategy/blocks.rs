//! Narrows `partitions` by a promise on the stage that is being added.

use super::accelerate;
#[cfg(feature = "accelerators")]
use crate::accelerators::blocks;
use crate::advice::Task;
use crate::element::Block;
use crate::fault::{Fallible, Fault};
use crate::graph::partitions::Partitions;
use crate::meter::Meter;
use crate::run::chain::Run;
use crate::run::every::Admitting;
use crate::run::objectives::{Summing, Weigh};
use crate::stage::Stage;
use crate::stage::score::Then;
use crate::want::Ties;
use crate::weight::Weight;

/// Whether the objective that is promised of maximises.
pub struct Sense<const MAX: bool>;

/// For an objective that maximises.
pub const GREATEST: Sense<true> = Sense;
/// For one that minimises.
pub const LEAST: Sense<false> = Sense;

impl<'a, T, St> Run<'_, Partitions<'a, T>, St> {
    fn narrow(&mut self, narrow: impl FnOnce(&mut Partitions<'a, T>, &St, &mut Meter<'_>) -> Fallible) {
        let Self { context, graph, stage } = self;
        context.meter.situation.begin(Task::Narrowing);
        context.meter.situation.is_narrowed = true;
        *graph = graph.take().and_then(|mut graph| {
            context.attempt(|meter| match narrow(&mut graph, stage, meter) {
                Ok(()) | Err(Fault::Refused(_)) => Ok(graph),
                Err(fault) => Err(fault),
            })
        });
    }
}

impl<'a, T, St: Stage<Block<'a, T>>, P: Fn(Block<'a, T>) -> bool> Admitting<'_, Partitions<'a, T>, St, P> {
    pub fn longer_fails_too(self) -> Self {
        let Self(mut run, test) = self;
        run.narrow(|graph, inner, meter| {
            accelerate!(
                Blocks,
                meter,
                blocks::drop_longer(graph, |block| inner.admits(block) && !test(block), meter)
            )
        });
        Self(run, test)
    }
}

impl<'a, T, St, F, W, V> Summing<'_, Partitions<'a, T>, St, (), F, W, V>
where
    St: Stage<Block<'a, T>>,
    F: Weigh<(), Block<'a, T>, W>,
    W: Weight,
{
    pub fn by_cut_cost<const MAX: bool>(mut self, (_, ties, &sum): (Sense<MAX>, Ties, &W)) -> Self {
        self.run.narrow(|graph, inner, meter| {
            let weigh = weigher::<_, _, MAX>(inner, &self.weights);
            accelerate!(
                Blocks,
                meter,
                blocks::by_cut_cost(graph, weigh, (Then { inner: (), sum }, ties), meter)
            )
        });
        self
    }

    /// The only folds inside the objective must be lengths.
    pub fn by_monge<const MAX: bool>(mut self, (_, ties): (Sense<MAX>, Ties)) -> Self {
        self.run.narrow(|graph, inner, meter| {
            let Some(limits) = inner.only_limits() else { return Ok(()) };
            let weigh = weigher::<_, _, MAX>(inner, &self.weights);
            accelerate!(
                Blocks,
                meter,
                blocks::by_monge(graph, weigh, (blocks::Counts::within(&limits), ties), meter)
            )
        });
        self
    }
}

/// Gives `None` for a block that is not admitted.
fn weigher<X: Copy, W, const MAX: bool>(
    inner: &impl Stage<X>,
    weights: &impl Weigh<(), X, W>,
) -> impl Copy + Fn(X) -> Option<Then<(), W, MAX>> {
    #[inline(always)]
    move |block| {
        if inner.admits(block) { Some(Then { inner: (), sum: weights.weigh((), block).1 }) } else { None }
    }
}
