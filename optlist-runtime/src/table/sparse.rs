//! The core's table. Each node has a list of labels, found by the hash of their states, so it takes any
//! state, score and graph. It costs one step and one search for each edge and label.

use super::back_pointers::Pointer;
use super::building::{Building, Left};
use super::labels::{LabelOf, Labels, LabelsOf};
use super::pruner::AnyPruner;
use super::traced::Traced;
use super::{Budget, Cell, Patch, Table, Winners};
use crate::fault::{Fallible, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::relaxation::extends;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::want::Want;
use std::mem::needs_drop;

/// Sorting is not repaid in so few layers.
const LAST_UNSORTED: usize = 64;

/// Which of the lists that reach a node in one state are kept.
pub trait Merge<X, St: Stage<X>> {
    const KIND: TableKind;
    /// Whether a state has one label, which the node's index finds.
    const HAS_ONE_LABEL: bool;

    /// Takes a node's labels across an edge, whose element is admitted. The pointer is that of the first.
    fn relax(
        &mut self,
        stage: &St,
        element: Option<X>,
        sources: (Pointer, &[LabelOf<St, X>]),
        node: &mut Building<'_, St::State, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible;

    /// Comes after the node's last edge.
    #[inline(always)]
    fn finish(&mut self, _node: &mut Building<'_, St::State, St::Score>, _meter: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    /// Groups the best of the root's slots that pass.
    fn winners(
        &self,
        passing: impl Iterator<Item = (u32, St::Score)>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Winners<St::Score>>;
}

/// What is known of a node once all its edges are in.
#[derive(Default)]
struct Merged {
    /// No pointer is greater in either part.
    greatest: Pointer,
    candidates: usize,
    /// The register of the first source, if the node began as a copy of that.
    copy_of: Option<usize>,
}

pub struct Sparse<'s, X, St: Stage<X>, M> {
    stage: &'s St,
    start: St::State,
    merge: M,
    registers: Vec<LabelsOf<St, X>>,
    node: Building<'s, St::State, St::Score>,
    /// The register of the last node built, and what that has left.
    last: (usize, Left),
    budget: Budget,
    /// Whether labels were thinned, which upsets their order, and none have been sorted since.
    owes_sort: bool,
    /// Scratch for thinning a node.
    kept: Vec<u32>,
    spare: LabelsOf<St, X>,
}

impl<'s, X: Copy, St: Stage<X>, M: Merge<X, St>> Sparse<'s, X, St, M> {
    pub fn new(
        (stage, start): (&'s St, St::State),
        (merge, want): (M, Want),
        budget: Budget,
        pruner: AnyPruner<'s, St::State, St::Score>,
    ) -> Self {
        let (registers, kept, node) = (Vec::new(), Vec::new(), Building::new(want, pruner));
        Self {
            stage,
            start,
            merge,
            registers,
            node,
            last: (0, Left::Nothing),
            budget,
            owes_sort: false,
            kept,
            spare: Labels::EMPTY,
        }
    }

    pub fn labels(&self, register: usize) -> &LabelsOf<St, X> {
        &self.registers[register]
    }

    #[inline(always)]
    fn merge_edges<G: Graph<Element = X>>(
        &mut self,
        (graph, at): (&G, Node),
        may_copy: bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Merged> {
        let Self { stage, merge, registers, node, last, .. } = self;
        let judges = node.pruner.as_ref().is_some_and(|pruner| pruner.judges_each());
        let (mut merged, mut is_begun) = (Merged::default(), false);
        node.is_pruned &= judges;
        graph.numbered_edges(
            at,
            #[inline(always)]
            |position, Edge { from, element }| {
                let (register, sources) = (graph.register(from), &registers[graph.register(from)]);
                if judges && node.pruner.as_mut().is_some_and(|pruner| !pruner.takes(position)) {
                    return Ok(());
                }
                if !std::mem::replace(&mut is_begun, true) {
                    if may_copy && position == 0 && element.is_none() {
                        merged.copy_of = Some(register);
                        return node.begin_copy(
                            sources,
                            if last.0 == register { last.1 } else { Left::Nothing },
                            meter,
                        );
                    }
                    node.begin(meter);
                }
                if sources.list.is_empty() || element.is_some_and(|element| !stage.admits(element)) {
                    return meter.spend(1);
                }
                let edge = index(position)?;
                merged.greatest = Pointer::new(edge, merged.greatest.from().max(sources.list.len() as u32));
                merged.candidates += sources.list.len();
                merge.relax(stage, element, (Pointer::new(edge, 0), &sources.list), node, meter)
            },
        )?;
        if !is_begun {
            node.begin(meter);
        }
        merge.finish(node, meter).map(|()| merged)
    }

    /// Lets the pruner drop labels, or else sorts them. Says whether they changed.
    #[inline(never)]
    fn rearrange(&mut self, is_pruned: bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        self.kept.clear();
        let is_changed = match &mut self.node.pruner {
            Some(pruner) if is_pruned => pruner.thin(&self.node.labels.list, &mut self.kept, meter)?,
            _ => self.node.sorted_slots(&mut self.kept, meter)?,
        };
        if is_changed {
            let Building { labels, pointers, .. } = &mut self.node;
            meter.pruned.1 += (labels.list.len() - self.kept.len()) as u64;
            pointers.keep(&self.kept, labels.list.len(), meter)?;
            labels.keep(&self.kept, &mut self.spare, meter)?;
        }
        Ok(is_changed)
    }
}

/// Labels that are no longer multiplying are sorted now and then, as a step mostly keeps their order.
fn is_sort_due(layer: usize) -> bool {
    layer.is_multiple_of(16) && (layer.is_power_of_two() || layer.is_multiple_of(256))
}

impl<G: Graph, St: Stage<G::Element>, M: Merge<G::Element, St>> Table<G> for Sparse<'_, G::Element, St, M> {
    type Score = St::Score;
    type Registers = (Vec<LabelsOf<St, G::Element>>, bool);

    fn kind(&self) -> TableKind {
        M::KIND
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Labels::widen(&mut self.registers, &self.start, registers, meter)
    }

    #[inline]
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (at, register) = (patch.node(), graph.register(patch.node()));
        let is_pruned = self.node.pruner.as_mut().is_some_and(|pruner| pruner.enter(at));
        let may_sort = M::HAS_ONE_LABEL && G::WIDTH.is_some() && graph.layers() - at.layer >= LAST_UNSORTED;
        let is_due = may_sort && (self.owes_sort || is_sort_due(at.layer));
        self.node.is_pruned = is_pruned;
        let Merged { greatest, candidates, copy_of } =
            self.merge_edges((graph, at), M::HAS_ONE_LABEL && !is_pruned && !is_due, meter)?;
        let is_settled = is_due && self.node.labels.list.len() <= greatest.from() as usize * 3 / 2;
        let sorts = is_settled || may_sort && copy_of.is_none() && self.node.is_scrambled(candidates);
        let is_changed = (is_pruned || sorts) && self.rearrange(is_pruned, meter)?;
        self.owes_sort = if is_pruned { self.owes_sort || is_changed } else { self.owes_sort && !sorts };
        let (labels, node) = (self.node.labels.list.len(), &mut self.node);
        if copy_of.is_some() {
            node.pointers.end_copy(labels, meter)?;
        }
        if node.want != Want::Score {
            node.pointers.end_node(labels, (greatest, copy_of.is_some()), meter)?;
        }
        if !is_pruned && let Some(pruner) = &mut node.pruner {
            pruner.pass_over(labels);
        }
        self.budget.spend(labels)?;
        self.last = (
            register,
            match () {
                () if is_changed => Left::Nothing,
                () if copy_of == Some(register) && !needs_drop::<St::State>() => Left::Original,
                () => Left::Index,
            },
        );
        node.labels.move_to(&mut self.registers[register], graph.registers() > 4, meter).map(|()| labels)
    }

    fn is_dead(&self, register: usize) -> bool {
        self.registers[register].list.is_empty()
    }

    #[inline]
    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        extends(self.stage, self.registers[register].list.iter().map(|label| &label.state), copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<St::Score>> {
        let labels = (0..).zip(&self.registers[register].list);
        let passing = labels.filter(|(_, label)| self.stage.accepts::<WHOLE>(&label.state));
        self.merge.winners(passing.map(|(slot, label)| (slot, label.score)), meter)
    }

    #[inline]
    fn predecessors(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let number = traced.number::<G>(cell.node);
        let only = self.node.pointers.only(number, cell.slot);
        let mut pointers =
            if only.is_some() { only.as_slice() } else { self.node.pointers.of(number, cell.slot, meter)? };
        let positions = pointers[0].edge()..pointers[pointers.len() - 1].edge() + 1;
        graph.edges_at(cell.node, positions, |position, edge| {
            while let Some(pointer) = pointers.first().filter(|pointer| pointer.edge() == position) {
                visit(edge, pointer.from());
                pointers = &pointers[1..];
            }
            Ok(())
        })
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok((meter.copy_each(&self.registers, Labels::copy)?, self.owes_sort))
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<G>::register_bytes(self));
        (self.registers, self.owes_sort) = registers;
        (self.last.1, self.budget) = (Left::Nothing, Budget::ENDLESS);
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.registers) + self.registers.iter().map(Labels::bytes).sum::<usize>()
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.node.pointers.bytes()
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.node.pointers.clear();
        Ok(())
    }
}
