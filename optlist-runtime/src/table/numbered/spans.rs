//! The moves into one node. A target that only one move reaches owes its score to that move.

use crate::error::Fallible;
use crate::meter::Meter;
use std::ops::Range;

/// With more spans than this in a node, it is quicker to doubt them all than to compare them.
const MOST_SPANS: usize = 8;

/// The moves of `len` neighbouring states across one edge: all to `to` if it `gathers`, or else to `to`
/// and the states after it. Some may be vacant, or fail.
#[derive(Clone, Copy)]
pub struct Span {
    pub edge: usize,
    pub from: usize,
    pub to: usize,
    pub len: usize,
    pub gathers: bool,
}

impl Span {
    /// Where the state in this place of the span goes.
    #[inline]
    pub fn target(&self, place: usize) -> usize {
        self.to + if self.gathers { 0 } else { place }
    }

    #[inline]
    fn targets(&self) -> Range<usize> {
        self.to..self.target(self.len - 1) + 1
    }

    /// The moves that end in `targets`.
    #[inline]
    fn part(self, targets: &Range<usize>) -> Self {
        let len = if self.gathers { self.len } else { targets.len() };
        Self { from: self.from + targets.start - self.to, to: targets.start, len, ..self }
    }
}

/// Some targets of one span, which other spans reach either all or not at all.
struct Piece {
    span: usize,
    targets: Range<usize>,
    has_rival: bool,
}

#[derive(Default)]
pub struct Spans {
    /// In order of edge.
    pub all: Vec<Span>,
    /// The targets that were last cut into pieces. The next node mostly has the same.
    cut_from: Vec<Range<usize>>,
    pieces: Vec<Piece>,
}

impl Spans {
    /// Must come before any [`part`](Self::part) is read.
    pub fn cut(&mut self, meter: &mut Meter<'_>) -> Fallible {
        if self.all.iter().map(Span::targets).eq(self.cut_from.iter().cloned()) {
            return Ok(());
        }
        self.cut_from.clear();
        self.pieces.clear();
        self.all.iter().try_for_each(|span| meter.push(&mut self.cut_from, span.targets()))?;
        (0..self.all.len()).try_for_each(|span| self.cut_span(span, meter))
    }

    /// Some moves, and whether another may beat them. Parts are numbered in order of edge.
    #[inline]
    pub fn part(&self, number: usize) -> Option<(Span, bool)> {
        let piece = self.pieces.get(number)?;
        let span = self.all[piece.span].part(&piece.targets);
        Some((span, piece.has_rival || span.gathers && span.len > 1))
    }

    fn cut_span(&mut self, span: usize, meter: &mut Meter<'_>) -> Fallible {
        let Range { start: mut next, end } = self.cut_from[span];
        let rivals = self.cut_from[..span].iter().chain(&self.cut_from[span + 1..]);
        while next < end {
            let rival = if self.cut_from.len() > MOST_SPANS {
                Some(&self.cut_from[span])
            } else {
                rivals.clone().filter(|rival| rival.end > next).min_by_key(|rival| rival.start)
            };
            let (has_rival, until) = match rival {
                Some(rival) if rival.start <= next => (true, rival.end.min(end)),
                Some(rival) => (false, rival.start.min(end)),
                None => (false, end),
            };
            meter.push(&mut self.pieces, Piece { span, targets: next..until, has_rival })?;
            next = until;
        }
        Ok(())
    }
}
