//! The tokens of one step, as a table.

use super::step::{Step, Token};
use crate::fault::Fallible;
use crate::graph::trellis::Stepped;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::labels::Labels;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use crate::want::Want;

/// One node for each step. Its elements are the numbers of moves, which only the trace can give.
pub struct Steps(pub usize);

impl Graph for Steps {
    type Element = u32;

    fn layers(&self) -> usize {
        self.0
    }

    fn register(&self, _: Node) -> usize {
        0
    }

    fn registers(&self) -> usize {
        1
    }

    fn edges(&self, _: Node, _: impl FnMut(Edge<u32>) -> Fallible) -> Fallible {
        Ok(())
    }
}

pub struct Tokens<'t, G: Stepped, St: Stage<G::Element>> {
    trellis: &'t G,
    stage: &'t St,
    start: Token<G, St>,
    /// The only register.
    tokens: Vec<Labels<Token<G, St>, St::Score>>,
    next: Step<G, St>,
    want: Want,
}

impl<'t, G: Stepped, St: Stage<G::Element>> Tokens<'t, G, St> {
    pub fn new(trellis: &'t G, (stage, start): (&'t St, St::State), want: Want) -> Self {
        let (start, next) = ((start, trellis.start().clone()), Step::new(want == Want::Lists));
        Self { trellis, stage, start, tokens: Vec::new(), next, want }
    }
}

impl<G: Stepped, St: Stage<G::Element>> Table<Steps> for Tokens<'_, G, St> {
    type Score = St::Score;
    type Registers = Labels<Token<G, St>, St::Score>;

    fn kind(&self) -> TableKind {
        TableKind::Hashed
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Labels::widen(&mut self.tokens, &self.start, registers, meter)
    }

    fn fill(&mut self, _: &Steps, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { trellis, stage, tokens, next, want, .. } = self;
        let greatest = next.take((trellis, stage), (patch.layers.start - 1, &tokens[0].list), meter)?;
        let labels = next.tokens.list.len();
        if *want != Want::Score {
            next.pointers.end_node(labels, (greatest, false), meter)?;
        }
        next.tokens.move_to(&mut tokens[0], false, meter).map(|()| labels)
    }

    fn winners(&self, _: usize, meter: &mut Meter<'_>) -> Fallible<Winners<St::Score>> {
        let passes =
            |(state, node): &Token<G, St>| self.trellis.is_end(node) && self.stage.accepts::<WHOLE>(state);
        let passing = (0..).zip(&self.tokens[0].list).filter(|(_, token)| passes(&token.state));
        best_of(passing.map(|(slot, token)| (slot, token.score)), meter)
    }

    fn predecessors(
        &mut self,
        _: &Steps,
        Cell { node, slot }: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<u32>, u32),
    ) -> Fallible {
        for pointer in self.next.pointers.of(traced.number::<Steps>(node), slot, meter)? {
            visit(Edge::extend(pointer.from(), Node::at(node.layer - 1, 0)), pointer.edge() as u32);
        }
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        self.tokens[0].copy(meter)
    }

    fn restore(&mut self, tokens: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(std::mem::replace(&mut self.tokens[0], tokens).bytes());
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        self.tokens[0].bytes()
    }

    fn trace_bytes(&self) -> usize {
        self.next.pointers.bytes()
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.next.pointers.clear();
        Ok(())
    }
}
