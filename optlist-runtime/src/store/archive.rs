//! A row of cells for each node, end to end. It is both the registers and the trace of a table that
//! finds its ties again from the scores.

use super::kernel::Backend;
use super::maybe::{MaybeScore, any_of};
use super::traced::Traced;
use crate::error::{Fallible, index};
use crate::graph::{Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;
use std::ops::Range;

/// Slots outside a row are vacant.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Row {
    start: u32,
    first_slot: u32,
    len: u32,
}

impl Row {
    #[inline]
    pub fn whole(start: usize, len: usize) -> Self {
        Self { start: start as u32, first_slot: 0, len: len as u32 }
    }

    #[inline]
    pub fn slots(self) -> Range<usize> {
        self.first_slot as usize..(self.first_slot + self.len) as usize
    }

    /// The row's first slot, and its cells among `all`.
    #[inline]
    pub fn of<M>(self, all: &[M]) -> (usize, &[M]) {
        (self.first_slot as usize, &all[self.start as usize..][..self.len as usize])
    }
}

pub struct Archive<M> {
    pub cells: Vec<M>,
    pub registers: Vec<Row>,
    /// The registers as the trace began, and how many cells they had.
    before: Vec<Row>,
    cells_before: usize,
    nodes: Vec<Row>,
}

impl<M: MaybeScore> Archive<M> {
    pub const EMPTY: Self = Self {
        cells: Vec::new(),
        registers: Vec::new(),
        before: Vec::new(),
        cells_before: 0,
        nodes: Vec::new(),
    };

    /// The first call also puts the empty list in slot `origin` of register 0.
    pub fn widen(&mut self, registers: usize, origin: usize, meter: &mut Meter<'_>) -> Fallible {
        if self.registers.is_empty() {
            meter.push(&mut self.cells, M::of(Score::ZERO))?;
            meter.push(&mut self.registers, Row { start: 0, first_slot: index(origin)?, len: 1 })?;
        }
        meter.pad(&mut self.registers, registers, Row::default())
    }

    #[inline]
    pub fn register(&self, register: usize) -> (usize, &[M]) {
        self.registers[register].of(&self.cells)
    }

    pub fn live(&self, register: usize) -> impl Iterator<Item = (usize, M::Score)> {
        let (first, cells) = self.register(register);
        (first..).zip(cells).filter_map(|(slot, cell)| Some((slot, cell.get()?)))
    }

    /// The row of a node that is in the trace, or that an edge into the trace comes from.
    #[inline]
    pub fn row<G: Graph>(&self, graph: &G, node: Node, traced: &Traced) -> (usize, &[M]) {
        let is_traced = node.layer >= traced.first_layer;
        if is_traced { self.nodes[traced.number::<G>(node)] } else { self.before[graph.register(node)] }
            .of(&self.cells)
    }

    #[inline]
    pub fn score<G: Graph>(&self, graph: &G, node: Node, slot: usize, traced: &Traced) -> Option<M::Score> {
        let (first, cells) = self.row(graph, node, traced);
        cells.get(slot.wrapping_sub(first))?.get()
    }

    /// Adds `width` vacant cells, and gives where they start.
    #[inline]
    pub fn begin_row(&mut self, width: usize, meter: &mut Meter<'_>) -> Fallible<usize> {
        let start = self.cells.len();
        meter.reserve(&mut self.cells, width)?;
        self.cells.resize(start + width, M::VACANT);
        Ok(start)
    }

    /// The same, with the cells of `row` in their slots.
    #[inline]
    pub fn begin_copy(&mut self, row: Row, width: usize, meter: &mut Meter<'_>) -> Fallible {
        let start = self.cells.len();
        meter.reserve(&mut self.cells, width)?;
        self.cells.resize(start + row.first_slot as usize, M::VACANT);
        self.cells.extend_from_within(row.start as usize..(row.start + row.len) as usize);
        self.cells.resize(start + width, M::VACANT);
        Ok(())
    }

    /// If the last row is the same as `earlier`, lets that stand for it, and says so.
    pub fn share_last_row(&mut self, earlier: Row, register: usize, backend: Backend) -> bool {
        let Some(last) = self
            .nodes
            .last_mut()
            .filter(|last| (last.first_slot, last.len) == (earlier.first_slot, earlier.len))
        else {
            return false;
        };
        let (cells, others) = (last.of(&self.cells).1, earlier.of(&self.cells).1);
        let is_same = backend.read(
            #[inline(always)]
            || !any_of(cells.iter().zip(others).map(|(&cell, &other)| !cell.is_same(other)), size_of::<M>()),
        );
        if is_same {
            self.cells.truncate(last.start as usize);
            (*last, self.registers[register]) = (earlier, earlier);
        }
        is_same
    }

    /// Makes room for `count` rows of `width` vacant cells, and keeps as many as `fill` says that it
    /// filled. That gets all the cells, the registers and the new rows.
    #[inline]
    pub fn add_rows(
        &mut self,
        (count, width): (usize, usize),
        meter: &mut Meter<'_>,
        fill: impl FnOnce(&mut [M], &mut [Row], &mut [Row]) -> Fallible<usize>,
    ) -> Fallible<(usize, &[M])> {
        let (start, first) = (self.begin_row(count * width, meter)?, self.nodes.len());
        index(self.cells.len())?;
        meter.pad(&mut self.nodes, first + count, Row::default())?;
        let filled = fill(&mut self.cells, &mut self.registers, &mut self.nodes[first..])?;
        self.cells.truncate(start + filled * width);
        self.nodes.truncate(first + filled);
        Ok((filled, &self.cells[start..]))
    }

    /// Makes the cells from `start` on the next node's row.
    #[inline]
    pub fn end_row(&mut self, start: usize, register: usize, meter: &mut Meter<'_>) -> Fallible {
        self.keep(
            Row { start: start as u32, first_slot: 0, len: index(self.cells.len())? - start as u32 },
            register,
            meter,
        )
    }

    /// The same without the vacancies at either end. Gives the cells kept.
    pub fn end_trimmed_row(
        &mut self,
        start: usize,
        register: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<&[M]> {
        let (first_slot, len) = self.trim(start)?;
        self.keep(Row { start: start as u32, first_slot, len }, register, meter)?;
        Ok(&self.cells[start..])
    }

    fn trim(&mut self, start: usize) -> Fallible<(u32, u32)> {
        let row = &mut self.cells[start..];
        let end = row.iter().rposition(|cell| cell.is_live()).map_or(0, |last| last + 1);
        let first = row[..end].iter().position(|cell| cell.is_live()).unwrap_or(0);
        if first > 0 {
            row.copy_within(first..end, 0);
        }
        self.cells.truncate(start + end - first);
        index(self.cells.len()).map(|_| (first as u32, (end - first) as u32))
    }

    #[inline]
    fn keep(&mut self, row: Row, register: usize, meter: &mut Meter<'_>) -> Fallible {
        self.registers[register] = row;
        meter.push(&mut self.nodes, row)
    }

    /// Moves every cell to the slot that `moves` gives for its own.
    pub fn renumber(&mut self, moves: &[u32], meter: &mut Meter<'_>) -> Fallible {
        let old = std::mem::take(&mut self.cells);
        // A row may be named twice, and is then copied twice.
        for row in self.before.iter_mut().chain(&mut self.nodes).chain(&mut self.registers) {
            let (first, cells) = row.of(&old);
            let live = moves[first..].iter().zip(cells).filter(|(_, cell)| cell.is_live());
            let slots = live.clone().map(|(&slot, _)| slot);
            let (first_slot, end) =
                slots.clone().min().zip(slots.max()).map_or((0, 0), |(low, high)| (low, high + 1));
            let start = self.cells.len();
            meter.pad(&mut self.cells, start + (end - first_slot) as usize, M::VACANT)?;
            live.for_each(|(&slot, &cell)| self.cells[start + (slot - first_slot) as usize] = cell);
            *row = Row { start: index(start)?, first_slot, len: end - first_slot };
            meter.spend(1 + cells.len() / 16)?;
        }
        meter.free(old);
        Ok(())
    }

    /// The registers alone.
    pub fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut saved = Self { registers: meter.copy(&self.registers)?, ..Self::EMPTY };
        meter.reserve(&mut saved.cells, self.registers.iter().map(|row| row.len as usize).sum())?;
        for row in &mut saved.registers {
            let cells = row.of(&self.cells).1;
            row.start = index(saved.cells.len())?;
            meter.extend(&mut saved.cells, cells)?;
        }
        Ok(saved)
    }

    /// Keeps its own room, which is warm.
    pub fn restore(&mut self, saved: Self, meter: &mut Meter<'_>) -> Fallible {
        self.cells.clear();
        self.registers.clear();
        self.before.clear();
        self.nodes.clear();
        meter.extend(&mut self.cells, &saved.cells)?;
        meter.extend(&mut self.registers, &saved.registers)?;
        meter.release(bytes_of(&saved.cells) + bytes_of(&saved.registers));
        Ok(())
    }

    pub fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let saved = self.save(meter)?;
        self.restore(saved, meter)?;
        self.cells_before = self.cells.len();
        meter.extend(&mut self.before, &self.registers)
    }

    pub fn register_bytes(&self) -> usize {
        self.registers.iter().map(|row| size_of::<Row>() + row.len as usize * size_of::<M>()).sum()
    }

    /// Forgetting copies the registers, so the trace counts only once it has outgrown them.
    #[inline]
    pub fn trace_bytes(&self) -> usize {
        let cells = self.cells.len().saturating_sub(2 * self.cells_before);
        (cells * size_of::<M>() + size_of_val(&self.nodes[..]))
            .saturating_sub(size_of_val(&self.registers[..]))
    }
}
