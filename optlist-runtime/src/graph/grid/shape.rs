//! Where the nodes of a grid lie.
//!
//! A node has come some steps *across* one input and some *down* the other. A layer is a diagonal, on
//! which those add up to the same, so no node comes from another of its layer. The input that counts as
//! across is the one that makes `xs` rise in memory along a diagonal, and `ys` fall.

use crate::fault::{Fallible, Fault};
use crate::input::Direction;
use std::ops::Range;

/// Which inputs a step takes an item of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GridStep {
    Both,
    X,
    Y,
}

#[derive(Clone, Copy)]
pub struct Shape {
    lengths: (isize, isize),
    direction: Direction,
    /// How many steps a node has come when it stands at an input's first item.
    lead: isize,
    /// The most steps across and down.
    corner: (isize, isize),
    /// The least and the most by which the steps across may outnumber those down.
    band: (isize, isize),
    pub layers: usize,
}

impl Shape {
    /// The first node stands at the first two items, or before them if `starts_outside`.
    pub fn new(
        (xs, ys): (usize, usize),
        band: usize,
        starts_outside: bool,
        direction: Direction,
    ) -> Fallible<Self> {
        let total =
            xs.checked_add(ys).filter(|&total| total < isize::MAX as usize / 8).ok_or(Fault::TooLarge)?;
        let (xs, ys, band, lead) =
            (xs as isize, ys as isize, band.min(total) as isize, isize::from(starts_outside));
        let (corner, skew) = match direction {
            Direction::LeftToRight => ((xs + lead - 1, ys + lead - 1), 0),
            Direction::RightToLeft => ((ys + lead - 1, xs + lead - 1), xs - ys),
        };
        let shape =
            Self { lengths: (xs, ys), direction, lead, corner, band: (-band - skew, band - skew), layers: 0 };
        Ok(match corner {
            (-1, -1) => shape,
            // One layer with no node leaves no list.
            _ if corner.0 < 0 || corner.1 < 0 || (xs - ys).abs() > band => {
                Self { corner: (-1, -1), layers: 1, ..shape }
            }
            (across, down) => Self { layers: (across + down + 1) as usize, ..shape },
        })
    }

    /// The steps across of a layer's nodes. It is empty before the first layer.
    #[inline]
    pub fn span(&self, layer: usize) -> Range<usize> {
        let steps = layer as isize - 1;
        let start = (steps - self.corner.1).max((steps + self.band.0 + 1) >> 1).max(0);
        let end = self.corner.0.min(steps).min((steps + self.band.1) >> 1) + 1;
        start as usize..end.max(start) as usize
    }

    /// The nodes of a layer that have an item of each input still to come.
    #[inline]
    pub fn inside(&self, layer: usize) -> Range<usize> {
        (layer as isize - self.corner.1).max(0) as usize..self.corner.0.max(0) as usize
    }

    pub fn widest(&self) -> usize {
        (self.corner.0.min(self.corner.1).min((self.band.1 - self.band.0) / 2) + 1) as usize
    }

    /// The layers and the steps across that a move goes on by.
    #[inline]
    pub fn stride(&self, step: GridStep) -> (usize, usize) {
        match step {
            GridStep::Both => (2, 1),
            _ => (1, usize::from((step == GridStep::X) == (self.direction == Direction::LeftToRight))),
        }
    }

    /// `None` if there is no node.
    #[inline]
    pub fn by_rows(&self) -> Option<ByRows> {
        let (xs, ys, lead) = (self.lengths.0, self.lengths.1, self.lead);
        let (band, first, forward) = match self.direction {
            Direction::LeftToRight => ((self.band.1, -self.band.0), (-lead, -lead), 1),
            Direction::RightToLeft => ((-self.band.0, self.band.1), (xs - 1 + lead, ys - 1 + lead), -1),
        };
        (self.corner.0 >= 0).then_some(ByRows {
            corner: ((xs + lead - 1) as usize, (ys + lead - 1) as usize),
            band: (band.0 as usize, band.1 as usize),
            first,
            forward,
        })
    }

    /// The places in `xs` and `ys` of the items that a node stands at. Before an input, one is out of range.
    #[inline]
    pub fn items(&self, layer: usize, across: usize) -> (usize, usize) {
        let (across, down) = (across as isize - self.lead, (layer - 1 - across) as isize - self.lead);
        match self.direction {
            Direction::LeftToRight => (across as usize, down as usize),
            Direction::RightToLeft => {
                ((self.lengths.0 - 1 - down) as usize, (self.lengths.1 - 1 - across) as usize)
            }
        }
    }
}

/// A node's row and column: the steps that it has come along `xs` and along `ys`.
pub type Place = (usize, usize);

/// The same nodes, in rows and columns.
#[derive(Clone, Copy)]
pub struct ByRows {
    pub corner: Place,
    /// How far a node's column may be behind its row, and how far ahead.
    band: (usize, usize),
    /// The first node's items, and what a step adds to their places.
    first: (isize, isize),
    pub forward: isize,
}

impl ByRows {
    /// The most nodes in a row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.corner.1.min(self.band.0 + self.band.1) + 1
    }

    /// The rows times their width.
    #[inline(always)]
    pub fn area(&self) -> usize {
        self.width().saturating_mul(self.corner.0 + 1)
    }

    #[inline(always)]
    pub fn columns(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.band.0)..self.corner.1.min(row + self.band.1) + 1
    }

    /// As for [`Shape::items`].
    #[inline(always)]
    pub fn items(&self, (row, column): Place) -> (usize, usize) {
        let item = |first: isize, steps: usize| (first + self.forward * steps as isize) as usize;
        (item(self.first.0, row), item(self.first.1, column))
    }
}

#[inline]
pub fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    let start = a.start.max(b.start);
    start..a.end.min(b.end).max(start)
}
