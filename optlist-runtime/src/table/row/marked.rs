//! A vector row of plain numbers, which marks the lanes that each edge took or tied.

use super::lanes::{Lanes, Move, Register};
use super::layout::Layout;
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::store::flat::{Flat, Moves, OWN_NODE};
use crate::store::kernel::{Backend, Lane};
use crate::store::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners};
use smallvec::SmallVec;

pub struct Marked<'l, W, L> {
    moves: Moves<W>,
    addends: Vec<i64>,
    lanes: Lanes<'l, L>,
}

impl<'l, W: Score, L: Lane> Marked<'l, W, L> {
    pub fn new(layout: &'l Layout, backend: Backend) -> Self {
        Self {
            moves: Moves::new(layout.sums()),
            addends: vec![0; layout.sums()],
            lanes: Lanes::new(layout, backend),
        }
    }
}

impl<'f, X: Copy, W: Score, L: Lane> Table<Flat<'f, X, W>> for Marked<'_, W, L> {
    type Score = W;
    type Registers = Vec<Register<L>>;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.lanes.widen(registers, meter)
    }

    fn fill(&mut self, graph: &Flat<'f, X, W>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (lanes, register) = (&mut self.lanes, graph.register(patch.node()));
        graph.0.read_moves(patch.node(), &mut self.moves, meter)?;
        lanes.trace.begin_node(meter)?;
        let edges = self.moves.iter().len();
        if edges == 0 {
            lanes.blank(meter)?;
        }
        for (number, (edge, addends)) in self.moves.iter().enumerate() {
            let is_loop = edge.register == OWN_NODE;
            let edge = Move {
                register: if is_loop { register } else { edge.register as usize },
                addends,
                weight: L::of(edge.weight),
            };
            if number == 0 {
                lanes.begin(edge, meter)?;
            } else if is_loop {
                return lanes.end_with_loop(edge, meter).map(|()| lanes.layout.cells);
            } else if number + 1 == edges && lanes.can_end_in_place(register, edge) {
                return lanes.end_in_place(edge, meter).map(|()| lanes.layout.cells);
            } else {
                lanes.offer(edge, meter)?;
            }
        }
        lanes.end(register, meter).map(|()| lanes.layout.cells)
    }

    /// The best is found as a lane, so that only the best need fit the score's type.
    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<W>>> {
        let (lanes, mut best, mut slots) = (&self.lanes.registers[register].lanes, L::VACANT, Vec::new());
        for cells in self.lanes.layout.passing() {
            meter.spend(1 + cells.len() / 16)?;
            for cell in cells.filter(|&cell| lanes[cell].is_live()) {
                if lanes[cell] > best {
                    best = lanes[cell];
                    slots.clear();
                }
                if lanes[cell] == best {
                    meter.push(&mut slots, cell as u32)?;
                }
            }
        }
        if slots.is_empty() {
            Ok(Vec::new())
        } else {
            Ok(vec![Winners { score: best.score().ok_or(Fault::Overflow)?, slots }])
        }
    }

    fn ways(
        &mut self,
        graph: &Flat<'f, X, W>,
        cell: Cell,
        traced: &Traced,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<X>, u32),
    ) -> Fallible {
        let (mut best, traced) =
            (SmallVec::<[(Edge<X>, usize); 2]>::new(), traced.number::<Flat<'f, X, W>>(cell.node));
        graph.numbered_edges(cell.node, |number, edge| {
            graph.0.read_addends(edge.element, &mut self.addends)?;
            let Some(shift) = self.lanes.layout.shift(&self.addends) else { return Ok(()) };
            let (took, tied) = match number {
                // If the first edge missed this live cell, a later one took it.
                0 => (true, false),
                _ => self.lanes.trace.outcome((traced, number), self.lanes.layout.locate(cell.slot as usize)),
            };
            if took {
                best.clear();
            }
            if took || tied {
                best.push((edge, shift.source_of(cell.slot as usize)));
            }
            Ok(())
        })?;
        best.into_iter().for_each(|(edge, slot)| visit(edge, slot as u32));
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy_each(&self.lanes.registers, Register::copy)
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(self.lanes.register_bytes());
        self.lanes.registers = registers;
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        self.lanes.register_bytes()
    }

    fn trace_bytes(&self) -> usize {
        self.lanes.trace.bytes()
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.lanes.trace.clear();
        Ok(())
    }
}
