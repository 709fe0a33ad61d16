//! Runs one pass: picks a table, sweeps the graph with it, and traces the winners back.

mod knapsack;
pub mod lexico;
mod pass;
pub mod plan;
pub mod relay;
mod stream;
mod sweep;
mod traceback;

use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::stats::TableKind;
use crate::table::Table;
use sweep::Sweep;

/// What the caller needs from a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Score,
    OneList,
    Lists,
}

pub struct Solved<X, W> {
    /// The winning scores: at most one, unless the table is ranked.
    pub scores: Vec<W>,
    /// One branch for each score. Empty if only scores were wanted.
    pub dag: Dag<X>,
    pub table: TableKind,
}

impl<X, W> Solved<X, W> {
    fn nothing(table: TableKind) -> Self {
        Self { scores: Vec::new(), dag: Dag::empty(), table }
    }
}

fn solve_with<G: Graph, T: Table<G>>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    let mut sweep = Sweep::new(graph, table, want, meter);
    sweep.fill_all(meter)?;
    let Some(root) = sweep.graph.root() else { return Ok(Solved::nothing(T::KIND)) };
    let winners = sweep.table.winners(sweep.graph.register(root), meter)?;
    let dag = match want {
        Want::Score => Dag::empty(),
        Want::OneList | Want::Lists => traceback::trace(&mut sweep, root, &winners, meter)?,
    };
    Ok(Solved { scores: winners.into_iter().map(|group| group.score).collect(), dag, table: T::KIND })
}
