//! The scores of one layer of a grid: a line of cells for each state.

use super::cell::MaybeScore;
use crate::fault::{Fallible, Fault};
use crate::meter::{Meter, bytes_of};
use std::ops::Range;

/// Places are counted in steps across the grid.
pub struct Diagonal<M> {
    pub span: Range<usize>,
    cells: Vec<M>,
    /// For each state, the places outside which its line is unreachable.
    pub live: Vec<Range<usize>>,
}

impl<M> Default for Diagonal<M> {
    fn default() -> Self {
        Self { span: 0..0, cells: Vec::new(), live: Vec::new() }
    }
}

#[inline]
pub fn hull(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

impl<M: MaybeScore> Diagonal<M> {
    #[inline]
    pub fn clear(&mut self, span: Range<usize>) {
        self.span = span;
        self.cells.clear();
        self.live.clear();
    }

    #[inline]
    pub fn add_lines(&mut self, states: usize, meter: &mut Meter<'_>) -> Fallible {
        if let Some(more) = states.checked_sub(self.live.len()) {
            meter.reserve(&mut self.cells, more.checked_mul(self.span.len()).ok_or(Fault::TooLarge)?)?;
            meter.reserve(&mut self.live, more)?;
            self.cells.resize(states * self.span.len(), M::UNREACHABLE);
            self.live.resize(states, 0..0);
        }
        Ok(())
    }

    #[inline]
    fn place_of(&self, state: usize, places: &Range<usize>) -> Range<usize> {
        let start = state * self.span.len() + places.start - self.span.start;
        start..start + places.len()
    }

    #[inline]
    pub fn line(&self, state: usize, places: &Range<usize>) -> &[M] {
        &self.cells[self.place_of(state, places)]
    }

    /// The cells count as live from now on.
    #[inline]
    pub fn line_mut(&mut self, state: usize, places: &Range<usize>) -> &mut [M] {
        self.live[state] = hull(&self.live[state], places);
        let cells = self.place_of(state, places);
        &mut self.cells[cells]
    }

    /// The place must count as live already.
    #[inline]
    pub fn cell_mut(&mut self, state: usize, place: usize) -> &mut M {
        &mut self.cells[state * self.span.len() + place - self.span.start]
    }

    #[inline]
    pub fn cell(&self, state: usize, place: usize) -> M {
        let is_live = self.live.get(state).is_some_and(|live| live.contains(&place));
        if is_live { self.line(state, &(place..place + 1))[0] } else { M::UNREACHABLE }
    }

    /// Vacates the ends of each line as far as the first cell that it `keeps`.
    #[inline]
    pub fn trim(&mut self, mut keeps: impl FnMut(M::Score) -> bool) {
        let (first, width) = (self.span.start, self.span.len());
        for (state, live) in self.live.iter_mut().enumerate() {
            let mut drops = |place: usize| {
                let cell = &mut self.cells[state * width + place - first];
                let is_kept = cell.get().is_some_and(&mut keeps);
                *cell = if is_kept { *cell } else { M::UNREACHABLE };
                !is_kept
            };
            while live.start < live.end && drops(live.start) {
                live.start += 1;
            }
            while live.start < live.end && drops(live.end - 1) {
                live.end -= 1;
            }
        }
    }

    #[inline]
    pub fn reach(&self) -> Range<usize> {
        self.live.iter().fold(0..0, |all, live| hull(&all, live))
    }

    /// Whether most of the room is wasted.
    pub fn is_sparse(&self) -> bool {
        self.cells.len() + 8 * self.live.len()
            > 8 * self.cells.iter().filter(|cell| cell.is_live()).count() + 1024
    }

    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        Ok(Self { span: self.span.clone(), cells: meter.copy(&self.cells)?, live: meter.copy(&self.live)? })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.cells) + bytes_of(&self.live)
    }
}
