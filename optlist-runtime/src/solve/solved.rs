//! What a pass gives.

use crate::error::Fallible;
use crate::graph::Graph;
use crate::optima::dag::Dag;
use crate::stage::Stage;
use crate::stats::TableKind;

pub struct Solved<X, W> {
    /// The winning scores: at most one, unless the pass is `top`'s or `pareto`'s.
    pub scores: Vec<W>,
    /// One branch for each score. Empty if only scores were wanted.
    pub dag: Dag<X>,
    pub table: TableKind,
}

pub type Outcome<G, St> =
    Fallible<Solved<<G as Graph>::Element, <St as Stage<<G as Graph>::Element>>::Score>>;

impl<X, W> Solved<X, W> {
    pub fn nothing(table: TableKind) -> Self {
        Self { scores: Vec::new(), dag: Dag::empty(), table }
    }
}
