//! Dense rows of totals, one for each key.
//!
//! The user's closures only list arcs: for each edge its addends, and for each key where the edge takes it and
//! at what weight. All else sees numbers, and for built-in scores is compiled once, here. A node costs one step
//! for each key and edge, and one vector operation for each group of totals that are live and can still pass.

mod conversion;
mod fill;
mod kernel;
mod lane;
mod layout;
mod listing;
mod model;
mod plan;
mod short;
pub mod sums;
mod table;
mod trace;

pub use layout::{Layout, MOST_CELLS, SHORT_ROW};

use super::copies::open_all;
use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stage::limit::SumLimit;
use crate::stage::score::Score;
use crate::weight::Number;
use conversion::{Job, Lanes, with_conversion};
use model::{Erased, Lister, edge_at};

/// `KEYED` is set unless the totals are the whole state.
pub fn plan<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    limits: &[SumLimit],
) -> Fallible<Layout> {
    open_all(pass, limits, !KEYED)?;
    let Pass { graph, stage, start, meter, .. } = pass;
    let layout = with_conversion!(St::Score, C => {
        let mut model = Lister::<G, St, C, KEYED>::new(graph, (stage, start), meter)?;
        Layout::new(&Erased(&&**graph), &mut model, limits, meter)
    });
    graph.reset();
    layout
}

pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    (layout, limits): (&Layout, &[SumLimit]),
) -> Outcome<G, St> {
    open_all(pass, limits, !KEYED)?;
    with_conversion!(St::Score, C => solve_as::<G, St, C, TOP, KEYED>(pass, layout))
}

fn solve_as<G: Graph, St: Stage<G::Element>, C: Lanes<St::Score>, const TOP: bool, const KEYED: bool>(
    Pass { graph, stage, start, want, meter, .. }: &mut Pass<'_, '_, G, St, TOP>,
    layout: &Layout,
) -> Outcome<G, St> {
    let graph = &**graph;
    let model = &mut Lister::<G, St, C, KEYED>::new(graph, (stage, start), meter)?;
    let Solved { scores: found, dag, table } =
        C::sweep::<TOP>(Job { graph: Erased(&graph), layout, want: *want }, model, meter)?;
    let scores = meter.map_few::<TOP, _, _>(&found, |score| C::from_rows(score).ok_or(Fault::Overflow))?;
    Ok(Solved { scores, dag: dag.filter_map(|id| edge_at(graph, id)?.element, meter)?, table })
}
