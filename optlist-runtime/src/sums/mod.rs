//! Sums over all lists: the forward algorithm, in any semiring.
//!
//! It is the usual sweep, with a table whose cells add up the lists that reach them. Nothing is dropped but what a
//! filter fails. For marginals and samples the table also keeps a `trace` of what each arc brought, which `flow`
//! and `draw` read from the root back.

pub mod draw;
pub mod flow;
pub mod sparse;
pub mod trace;
pub mod weighting;

use crate::fault::{Fallible, Fault};
use crate::graph::{Graph, Node};
use crate::input::Direction;
use crate::meter::Meter;
use crate::semiring::Semiring;
use crate::solve::sweep::{Fill, Filling, Sweep};
use crate::stats::TableKind;
use crate::table::{Table, Winners};
use crate::want::Want;
use crate::wide::Wide;
use flow::Visit;
use weighting::Weighting;

/// A trace that outgrows the cache is slower to write than to make again from a checkpoint.
pub const SMALL_TRACE: usize = 4 << 20;

/// A table of sums. Its "winners" are all the cells that pass, each with its own sum.
pub trait Summing<G: Graph, R>: Table<G> {
    fn record(&self) -> &R;
}

/// A filled table, whatever its type and its graph's.
pub trait Filled<R>: Fill {
    fn record(&self) -> &R;
}

impl<G: Graph, R, T: Summing<G, R>> Filled<R> for Filling<'_, G, T> {
    fn record(&self) -> &R {
        self.table.record()
    }
}

/// What a sweep leaves, where `T` is the type of its sums and `R` that of its record.
pub struct Swept<'t, T, R> {
    sweep: Sweep,
    table: &'t mut dyn Filled<R>,
    root: Node,
    root_register: usize,
    registers: usize,
    ends: Winners<T>,
}

/// Makes the result from a sweep. It may be called again, if the first table runs short of memory.
pub type Answer<'a, T, R, A> = &'a mut dyn FnMut(Swept<'_, T, R>, &mut Meter<'_>) -> Fallible<A>;

/// Visits the flow along each edge, and gives the total.
pub type Flow<'f, X, S> =
    &'f mut dyn FnMut((Direction, bool), Visit<'_, X, S>, &mut Meter<'_>) -> Fallible<Wide>;

pub type ByFlow<'a, X, S, A> = &'a dyn Fn(Flow<'_, X, S>, &mut Meter<'_>) -> Fallible<A>;

/// What is asked of a sum.
pub struct Query<'q, X, W: Weighting<X>, R, A> {
    pub weighting: &'q W,
    /// Makes an empty record.
    pub record: &'q dyn Fn() -> R,
    pub answer: Answer<'q, W::Sum, R, A>,
    /// The same, unless it takes more than the total and the flows.
    pub by_flow: Option<ByFlow<'q, X, W::State, A>>,
}

/// The answer, unless there is no candidate, and the table that gave it.
pub type Outcome<A> = Fallible<(Option<A>, TableKind)>;

impl<T: Semiring, R> Swept<'_, T, R> {
    pub fn total(&self) -> Fallible<T> {
        self.ends.scores.iter().try_fold(T::zero(), |total, sum| total.plus(sum)).ok_or(Fault::Overflow)
    }

    /// The slots of the root that pass, with their sums.
    fn ends(&self) -> impl Iterator<Item = (u32, &T)> {
        self.ends.slots.iter().map(|&(_, slot)| slot).zip(&self.ends.scores)
    }

    /// The record of the stretch that holds `layer`. No later layer can be asked for afterwards.
    fn record_of(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible<&R> {
        if layer < self.table.traced().first_layer {
            self.sweep.rewind(self.table, layer, meter)?;
        }
        Ok(self.table.record())
    }
}

/// Sweeps the graph with the table. There is no answer if the graph has no root.
pub fn sweep<G: Graph, R, T: Summing<G, R>, A>(
    graph: &mut G,
    (table, want): (T, Want),
    answer: Answer<'_, T::Score, R, A>,
    meter: &mut Meter<'_>,
) -> Outcome<A> {
    let (kind, table) = (table.kind(), &mut Filling::new(graph, table));
    let sweep = Sweep::over(table, want, meter)?;
    let Some(root) = table.graph.root() else { return Ok((None, kind)) };
    let (root_register, registers) = (table.graph.register(root), table.graph.registers());
    let ends = table.table.winners(root_register, meter)?;
    Ok((Some(answer(Swept { sweep, table, root, root_register, registers, ends }, meter)?), kind))
}
