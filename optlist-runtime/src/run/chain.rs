//! What one call of a chain hands to the next.

use crate::error::Error;
use crate::fault::{Fallible, Fault};
use crate::input::Direction;
use crate::meter::Meter;
use crate::stats::TableKind;

/// A pass being put together: a graph, and the stages fused so far.
#[must_use]
pub struct Run<'l, G, St> {
    pub(crate) context: Context<'l>,
    /// Absent after a failure, and may be when no list is left.
    pub(crate) graph: Option<G>,
    pub(crate) stage: St,
}

impl<'l, G, St> Run<'l, G, St> {
    pub(crate) fn wrap<Outer>(self, outer: impl FnOnce(St) -> Outer) -> Run<'l, G, Outer> {
        Run { context: self.context, graph: self.graph, stage: outer(self.stage) }
    }
}

pub(crate) struct Context<'l> {
    pub(crate) meter: Meter<'l>,
    pub(crate) direction: Direction,
    pub(crate) failure: Option<Error>,
    /// The table of the first pass.
    pub(crate) table: Option<TableKind>,
}

impl<'l> Context<'l> {
    /// Does `work` unless the run has failed, and remembers its failure.
    pub(crate) fn attempt<T>(&mut self, work: impl FnOnce(&mut Meter<'l>) -> Fallible<T>) -> Option<T> {
        if self.failure.is_some() {
            return None;
        }
        match work(&mut self.meter) {
            Ok(result) => return Some(result),
            Err(fault) => self.fail(fault),
        }
        None
    }

    #[cold]
    pub(crate) fn fail(&mut self, fault: Fault) {
        self.failure = Some(self.meter.explain(fault));
    }

    pub(crate) fn finish<T>(
        mut self,
        work: impl FnOnce(&mut Meter<'l>, TableKind) -> Fallible<T>,
    ) -> Result<T, Error> {
        let table = self.table.unwrap_or(TableKind::OneCell);
        match self.failure {
            Some(error) => Err(error),
            None => work(&mut self.meter, table)
                .inspect(|_| self.meter.finish(table))
                .map_err(|fault| self.meter.explain(fault)),
        }
    }
}
