//! The table for a small automaton: a pass that meets only a few states in all.
//!
//! Each state is numbered once, so a node is an array of scores and one word that says which are live. With so few
//! labels, the sparse table would spend longer on setting up a node than on its steps.

use crate::fault::{Fallible, Reason, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::slots::{cold, fingerprint, scatter};
use crate::stage::relaxation::Relaxation;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of, keep_better};
use crate::want::Want;
use std::hash::Hash;

const STATES: usize = u64::BITS as usize;
const HASH_BITS: u32 = 9;
/// With more states than this, and more steps at a node than that, runs of labels are quicker.
const BUSY_NODE: (usize, usize) = (12, 256);

/// An edge's position times [`STATES`], plus the number of a state at its source. Pointers are ordered as they are tried.
type Pointer = u16;
const MOST_EDGES: usize = (1 << Pointer::BITS) / STATES;

#[derive(Clone, Copy)]
pub struct Row<W> {
    live: u64,
    count: usize,
    scores: [W; STATES],
}

impl<W: Score> Row<W> {
    const ORIGIN: Self = Self { live: 1, count: 1, scores: [W::ZERO; STATES] };
}

struct States<S> {
    /// Those from `len` on are fillers.
    list: [S; STATES],
    len: usize,
    /// By hash, [`STATES`] plus the state that was last looked up, or 0 if none but the start can have that hash.
    hints: [u8; 1 << HASH_BITS],
}

impl<S: Eq + Hash> States<S> {
    #[inline(always)]
    fn number(&mut self, state: S) -> Fallible<usize> {
        let hint = &mut self.hints[scatter(fingerprint(&state), HASH_BITS)];
        if self.list[usize::from(*hint) % STATES] != state {
            cold();
            let candidates = if *hint == 0 { 0 } else { self.len };
            let number =
                self.list.iter().take(candidates).position(|known| *known == state).unwrap_or(self.len);
            *self.list.get_mut(number).ok_or(Reason::ManyStates)? = state;
            (*hint, self.len) = ((STATES + number) as u8, self.len.max(number + 1));
        }
        Ok(usize::from(*hint) % STATES)
    }
}

#[derive(Default)]
struct Trace {
    /// For each node and each state met so far, the first pointer that gives its score. It is kept longer.
    firsts: Vec<Pointer>,
    /// The pointers that tied a state's score when they were tried.
    ties: Vec<(u8, Pointer)>,
    /// Where each node's part of those two starts, and last where the next one's will.
    starts: Vec<(u32, u32)>,
}

pub struct Numbered<'s, X, St: Stage<X>> {
    stage: &'s St,
    want: Want,
    states: States<St::State>,
    registers: Vec<Box<Row<St::Score>>>,
    spare: Box<Row<St::Score>>,
    trace: Trace,
}

impl<'s, X, St: Stage<X>> Numbered<'s, X, St> {
    pub fn new(stage: &'s St, start: &St::State, want: Want) -> Self {
        let states =
            States { list: std::array::from_fn(|_| start.clone()), len: 1, hints: [0; 1 << HASH_BITS] };
        Self {
            stage,
            want,
            states,
            registers: Vec::new(),
            spare: Box::new(Row::ORIGIN),
            trace: Trace::default(),
        }
    }
}

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize % STATES);
        set &= set.wrapping_sub(1);
        member
    })
}

/// The node being built. Its scores and pointers mean nothing where it is not live.
struct Target<'t, W> {
    live: u64,
    count: usize,
    scores: &'t mut [W; STATES],
    firsts: &'t mut [Pointer; STATES],
}

impl<W: Score> Target<'_, W> {
    /// Says whether the score ties the one held.
    #[inline(always)]
    fn offer(&mut self, state: usize, score: W, pointer: Pointer) -> Fallible<bool> {
        let (held, first) = (&mut self.scores[state], &mut self.firsts[state]);
        if self.live >> state & 1 == 0 {
            (self.live, self.count, *held, *first) = (self.live | 1 << state, self.count + 1, score, pointer);
            return Ok(false);
        }
        keep_better((held, first), score, pointer)
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Numbered<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<Box<Row<St::Score>>>;

    const PATCH: usize = 64;

    fn kind(&self) -> TableKind {
        TableKind::Small
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.registers.resize_with(registers, || Box::new(Row::ORIGIN));
        meter.charge(Table::<G>::register_bytes(self))
    }

    #[inline(never)]
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { stage, want, states, registers, spare, trace: Trace { firsts, ties, starts } } = self;
        let (nodes, mut start, mut cells) =
            (patch.layers.len() * patch.places.len(), starts[starts.len() - 1].0 as usize, 0);
        meter.pad(firsts, index(start + nodes * STATES)? as usize, 0)?;
        for layer in patch.layers {
            for node in
                G::WIDTH.map_or(patch.places.clone(), |width| 0..width).map(|place| Node::at(layer, place))
            {
                let positions = graph.positions(node);
                Reason::ManyStates.unless(positions <= MOST_EDGES)?;
                meter.spend(positions)?;
                let (firsts, mut steps) = (firsts[start..].first_chunk_mut().ok_or(Reason::ManyStates)?, 0);
                let mut target = Target { live: 0, count: 0, scores: &mut spare.scores, firsts };
                graph.numbered_edges(
                    node,
                    #[inline(always)]
                    |position, Edge { from, element }| {
                        let Some(mut relaxation) = Relaxation::new(*stage, element) else { return Ok(()) };
                        let (source, first) =
                            (&*registers[graph.register(from)], (position * STATES) as Pointer);
                        for from in members(source.live) {
                            let Some((state, score)) =
                                relaxation.extend(&states.list[from], source.scores[from])?
                            else {
                                continue;
                            };
                            let (to, pointer) = (states.number(state)?, first + from as Pointer);
                            if target.offer(to, score, pointer)? && *want == Want::Lists {
                                cold();
                                meter.push(ties, (to as u8, pointer))?;
                            }
                        }
                        steps += source.count;
                        meter.spend(source.count)
                    },
                )?;
                Reason::ManyStates.unless(target.count <= BUSY_NODE.0 || steps <= BUSY_NODE.1)?;
                (spare.live, spare.count) = (target.live, target.count);
                (start, cells) = (start + states.len, cells + spare.count);
                meter.push(starts, (start as u32, ties.len() as u32))?;
                std::mem::swap(&mut registers[graph.register(node)], spare);
            }
        }
        index(ties.len()).map(|_| cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<St::Score>> {
        let row = &self.registers[register];
        let passing =
            members(row.live).filter(|&state| self.stage.accepts::<WHOLE>(&self.states.list[state]));
        best_of(passing.map(|state| (state as u32, row.scores[state])), meter)
    }

    #[inline(always)]
    fn predecessors(
        &mut self,
        graph: &G,
        Cell { node, slot }: Cell,
        traced: &Traced,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let (Trace { firsts, ties, starts }, number) = (&self.trace, traced.number::<G>(node));
        let first = firsts[(starts[number].0 + slot) as usize];
        let ties = ties[starts[number].1 as usize..starts[number + 1].1 as usize].iter();
        // A tie that was tried before the first pointer tied a worse score.
        let mut ties = ties.filter(|&&(state, tie)| u32::from(state) == slot && tie > first);
        let mut next = Some(usize::from(first));
        while let Some(pointer) = next {
            graph.edges_at(node, pointer / STATES..pointer / STATES + 1, |_, edge| {
                visit(edge, (pointer % STATES) as u32);
                Ok(())
            })?;
            next = ties.next().map(|&(_, tie)| tie.into());
        }
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.charge(Table::<G>::register_bytes(self)).map(|()| self.registers.clone())
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<G>::register_bytes(self));
        self.registers = registers;
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        self.registers.len() * size_of::<Row<St::Score>>()
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        let Trace { ties, starts, .. } = &self.trace;
        starts.last().map_or(0, |last| last.0 as usize) * size_of::<Pointer>()
            + size_of_val(&ties[..])
            + size_of_val(&starts[1..])
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.trace.ties.clear();
        self.trace.starts.clear();
        meter.push(&mut self.trace.starts, (0, 0))
    }
}
