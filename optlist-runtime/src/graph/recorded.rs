//! Remembers the moves of `paths`, so that a later pass may unroll it again without asking the user twice.

use super::explored::{Admits, Explore, Move, Moves};
use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};

/// Invariant: no pass admits an element that the one before it did not.
pub struct Recorded<X, E> {
    explorer: E,
    pub is_recording: bool,
    moves: Vec<Move<X>>,
    /// Where each node's moves lie, once they are known.
    spans: Vec<Option<(u32, u32)>>,
}

impl<X: Copy, E> Recorded<X, E> {
    pub fn new(explorer: E) -> Self {
        Self { explorer, is_recording: false, moves: Vec::new(), spans: Vec::new() }
    }

    pub fn elements(&self) -> impl Iterator<Item = X> {
        self.moves.iter().filter_map(|known| known.element)
    }
}

impl<X: Copy, E: Explore<X>> Explore<X> for Recorded<X, E> {
    fn add_moves(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        moves: &mut Moves<X>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if let Some(&Some((first, end))) = self.spans.get(node as usize) {
            let mut known = self.moves[first as usize..end as usize].iter();
            meter.spend(1 + known.len())?;
            return known.try_for_each(|&Move { to, element }| match element {
                None => moves.add_end(meter),
                Some(element) if admits(element) => moves.add(element, to, meter),
                Some(_) => Ok(()),
            });
        }
        let (first, before) = (self.moves.len() as u32, moves.len());
        self.explorer.add_moves(node, admits, moves, meter)?;
        if self.is_recording {
            (before..moves.len()).try_for_each(|number| meter.push(&mut self.moves, moves.get(number)))?;
            *meter.entry(&mut self.spans, node as usize, None)? = Some((first, index(self.moves.len())?));
        }
        Ok(())
    }

    fn nodes_met(&self) -> usize {
        self.explorer.nodes_met()
    }

    fn bytes(&self) -> usize {
        self.explorer.bytes() + bytes_of(&self.moves) + bytes_of(&self.spans)
    }
}
