//! What a sparse table asks before it keeps anything.

use crate::error::Fallible;
use crate::graph::Node;
use crate::meter::Meter;
use crate::store::keyed::Entry;

/// A stretch of layers may be swept again from a checkpoint, and must then get the same answers.
pub trait Sieve<S, W> {
    /// Begins a node. If false, [`keeps`](Self::keeps) would hold of all that its edges bring.
    fn enter(&mut self, node: Node) -> bool;

    /// Whether any list may take the node's edge of this number. The numbers come in ascending order.
    fn takes(&mut self, edge: usize) -> bool;

    /// Whether a list that reaches the node so may still matter. If not, nor may one with a worse score.
    fn keeps(&mut self, state: &S, score: W) -> bool;

    /// Sees all that a node has kept. If some may go, lists the slots of the others and gives true.
    fn thin(
        &mut self,
        _entries: &[Entry<S, W>],
        _kept: &mut Vec<u32>,
        _meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        Ok(false)
    }
}

/// A sieve that can say how hopeful a state is.
pub trait Guide<S, W>: Sieve<S, W> {
    /// No list that reaches the node so is worth more. It is infinite if nothing is known.
    fn hope(&mut self, state: &S, score: W) -> f64;
}

/// A table's sieve, if it has one. Being `dyn`, it adds no copy of the table to a spec's code.
pub type AnySieve<'s, S, W> = Option<&'s mut (dyn Sieve<S, W> + 's)>;
