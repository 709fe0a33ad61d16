//! The calls that `optimize!` expands to: one chain, from the generator outward.
//!
//! A chain is one expression, so each closure learns its argument types from the call before, and
//! temporaries in the user's arguments live long enough. A failure rides along to the chain's end.

#![allow(missing_docs)]

mod blocks;
mod every;
mod filters;
pub(crate) mod for_each;
mod generators;
mod objectives;
mod passes;
pub(crate) mod refused;

pub use crate::input::Direction::{LeftToRight, RightToLeft};
pub use crate::solve::anytime::Anytime;
pub use crate::solve::cuts::Ties;
pub use crate::solve::placed::Placed;
pub use crate::solve::tables::{
    Bounded, BoundedSums, Frontier, Hashed, Numbered, OneCell, Promised, Ranked, Tiled, VectorRow,
};
pub use blocks::{GREATEST, LEAST};
pub use generators::{input, start};
pub use passes::{MAX, MIN};

use crate::error::{Error, Fallible};
use crate::input::Direction;
use crate::meter::Meter;
use crate::stats::TableKind;

/// A pass being put together: a graph, and the stages fused so far.
#[must_use]
pub struct Run<'l, G, St> {
    context: Context<'l>,
    /// Absent after a failure, and may be when no list is left.
    graph: Option<G>,
    stage: St,
}

impl<'l, G, St> Run<'l, G, St> {
    fn wrap<Outer>(self, outer: impl FnOnce(St) -> Outer) -> Run<'l, G, Outer> {
        Run { context: self.context, graph: self.graph, stage: outer(self.stage) }
    }
}

struct Context<'l> {
    meter: Meter<'l>,
    direction: Direction,
    failure: Option<Error>,
    /// The table of the first pass.
    table: Option<TableKind>,
}

impl<'l> Context<'l> {
    /// Does `work` unless the run has failed, and remembers its failure.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Meter<'l>) -> Fallible<T>) -> Option<T> {
        if self.failure.is_some() {
            return None;
        }
        work(&mut self.meter).map_err(|fault| self.failure = Some(self.meter.explain(fault))).ok()
    }

    fn finish<T>(mut self, work: impl FnOnce(&mut Meter<'l>, TableKind) -> Fallible<T>) -> Result<T, Error> {
        let table = self.table.unwrap_or(TableKind::OneCell);
        match self.failure {
            Some(error) => Err(error),
            None => work(&mut self.meter, table).map_err(|fault| self.meter.explain(fault)),
        }
    }
}
