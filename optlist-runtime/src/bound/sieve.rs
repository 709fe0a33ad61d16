//! What a sparse table asks before it keeps anything.

use crate::graph::Node;

/// A stretch of layers may be swept again from a checkpoint, and must then get the same answers.
pub trait Sieve<S, W> {
    /// Begins a node. If false, [`keeps`](Self::keeps) would hold of all that its edges bring.
    fn enter(&mut self, node: Node) -> bool;

    /// Whether any list may take the node's edge of this number. The numbers come in ascending order.
    fn takes(&mut self, edge: usize) -> bool;

    /// Whether a list that reaches the node so may still matter. If not, nor may one with a worse score.
    fn keeps(&mut self, state: &S, score: W) -> bool;
}

/// A table's sieve, if it has one. Being `dyn`, it adds no copy of the table to a spec's code.
pub type AnySieve<'s, S, W> = Option<&'s mut (dyn Sieve<S, W> + 's)>;
