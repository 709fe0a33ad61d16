//! The hook by which an accelerator has the sparse table drop labels.

use crate::fault::Fallible;
use crate::graph::Node;
use crate::meter::Meter;
use crate::table::labels::Label;

/// A stretch of layers may be swept again from a checkpoint, and must then get the same answers.
pub trait Pruner<S, W> {
    /// Begins a node. If false, [`keeps`](Self::keeps) would hold of all that its edges bring.
    fn enter(&mut self, _node: Node) -> bool {
        true
    }

    /// False if it takes every edge and keeps every candidate, and only thins.
    fn judges_each(&self) -> bool {
        true
    }

    /// Whether any list may take the node's edge at this position. The positions come in ascending order.
    fn takes(&mut self, _edge: usize) -> bool {
        true
    }

    /// Whether a list that reaches the node so may still matter. If not, nor may one with a worse score.
    fn keeps(&mut self, state: &S, score: W) -> bool;

    /// Ends a node that it had no say in, and which has so many labels.
    fn pass_over(&mut self, _labels: usize) {}

    /// Sees all that a node has kept. If some may go, lists the slots of the others and gives true. Their
    /// order may change, but labels of one state must stay together, best first.
    fn thin(
        &mut self,
        _labels: &[Label<S, W>],
        _kept: &mut Vec<u32>,
        _meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        Ok(false)
    }
}

/// A table's pruner, if it has one. Being `dyn`, it adds no copy of the table to a spec's code.
pub type AnyPruner<'s, S, W> = Option<&'s mut (dyn Pruner<S, W> + 's)>;

/// A pruner that can say how promising a label is.
pub trait Guide<S, W>: Pruner<S, W> {
    /// No list that reaches the node so has a greater value. It is infinite if nothing is known.
    fn dual_bound(&mut self, state: &S, score: W) -> f64;
}
