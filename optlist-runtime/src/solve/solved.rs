//! What a pass gives.

use crate::fault::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;
use crate::stage::Stage;
use crate::stats::TableKind;
use crate::table::{Few, few};

pub struct Solved<X, W> {
    /// The winning scores: at most one, unless the pass is `top`'s or `pareto`'s.
    pub scores: Few<W>,
    /// One branch for each score. Empty if only scores were wanted.
    pub dag: Dag<X>,
    pub table: TableKind,
}

pub type Outcome<G, St> =
    Fallible<Solved<<G as Graph>::Element, <St as Stage<<G as Graph>::Element>>::Score>>;

impl<X: Copy, W> Solved<X, W> {
    pub fn of_list(score: W, list: impl Iterator<Item = X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut list = Some(list);
        let dag = DagBuilder::build((), meter, |(), builder, meter| {
            builder.arc(list.take().into_iter().flatten(), None, meter)
        })?;
        Ok(Self { scores: few(Some(score)), dag, table: TableKind::Hashed })
    }
}

impl<X, W> Solved<X, W> {
    pub fn nothing(table: TableKind) -> Self {
        Self { scores: Few::new(), dag: Dag::empty(), table }
    }
}
