//! The tokens of one step, as a table.

use crate::fault::{Fallible, index};
use crate::graph::trellis::Stepped;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::back_pointers::Pointer;
use crate::table::building::Building;
use crate::table::labels::{Label, Labels};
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

/// The node comes last, as it is most often a counter.
type Token<G, St> = (<St as Stage<<G as Graph>::Element>>::State, <G as Stepped>::Node);

type Scored<G, St> = Label<Token<G, St>, <St as Stage<<G as Graph>::Element>>::Score>;

/// Moves are tried token by token, so a pointer has the token's slot as its edge, and the move's number as its slot.
pub struct Tokens<'t, G: Stepped, St: Stage<G::Element>> {
    trellis: &'t G,
    stage: &'t St,
    start: Token<G, St>,
    /// The only register.
    tokens: Vec<Labels<Token<G, St>, St::Score>>,
    next: Building<'t, Token<G, St>, St::Score>,
}

impl<'t, G: Stepped, St: Stage<G::Element>> Tokens<'t, G, St> {
    pub fn new(trellis: &'t G, (stage, start): (&'t St, St::State), want: Want) -> Self {
        let start = (start, trellis.start().clone());
        Self { trellis, stage, start, tokens: Vec::new(), next: Building::new(want, None) }
    }
}

/// Gives the most moves that a token had. A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn pass<G: Stepped, St: Stage<G::Element>>(
    trellis: &G,
    stage: &St,
    (step, tokens): (usize, &[Scored<G, St>]),
    next: &mut Building<'_, Token<G, St>, St::Score>,
    meter: &mut Meter<'_>,
) -> Fallible<u32> {
    // A token's first move mostly lands just after the first of the token before.
    let (mut first_slot, mut most_moves) = (0, 0);
    for (from, Label { state: (state, node), score }) in (0..).zip(tokens) {
        let (mut slot, mut number) = (first_slot, 0);
        for (element, node) in trellis.moves(step, node) {
            if stage.admits(element)
                && let Some((state, weight)) = stage.step::<WHOLE>(state, element, None)?
            {
                next.offer(
                    ((state, node), score.plus(weight)?),
                    Pointer::new(from, number),
                    &mut slot,
                    meter,
                )?;
            }
            first_slot = if number == 0 { slot } else { first_slot };
            number += 1;
            if number % 64 == 0 {
                index(number as usize).and_then(|_| meter.spend(64))?;
            }
        }
        most_moves = number.max(most_moves);
        meter.spend(1 + number as usize % 64)?;
    }
    Ok(most_moves)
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
        let Self { trellis, stage, tokens, next, .. } = self;
        let sources = index(tokens[0].list.len())?;
        next.begin(meter);
        let most_moves = pass(*trellis, *stage, (patch.layers.start - 1, &tokens[0].list), next, meter)?;
        let labels = next.labels.list.len();
        if next.want != Want::Score {
            next.pointers.end_node(labels, (Pointer::new(sources, most_moves), false), meter)?;
        }
        next.labels.move_to(&mut tokens[0], false, meter).map(|()| labels)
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
