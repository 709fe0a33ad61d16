//! The best edges into nodes that have many: the position of the first, and of any that tie with it.

use crate::fault::Fallible;
use crate::meter::Meter;

/// Set beside a leader that has ties.
const TIED: u32 = 1 << 31;

#[derive(Default)]
pub struct Leaders {
    leaders: Vec<u32>,
    /// Each is the number of a node, and a position.
    ties: Vec<(usize, u32)>,
    /// Where those of the node being filled start.
    first_tie: usize,
}

impl Leaders {
    /// The edge ties the best so far of the node being filled.
    pub fn add_tie(&mut self, position: u32, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.ties, (self.leaders.len(), position))
    }

    #[inline(always)]
    pub fn end_node(&mut self, leader: u32, meter: &mut Meter<'_>) -> Fallible {
        let has_ties = self.ties.len() > self.first_tie && self.keep_ties_after(leader);
        meter.push(&mut self.leaders, leader | if has_ties { TIED } else { 0 })
    }

    /// The others tied a worse score. Says whether any is left.
    fn keep_ties_after(&mut self, leader: u32) -> bool {
        let first = self.first_tie;
        let beaten = self.ties[first..].partition_point(|&(_, position)| position < leader);
        self.ties.drain(first..first + beaten);
        self.first_tie = self.ties.len();
        self.first_tie > first
    }

    #[inline]
    pub fn of(&self, node: usize) -> (u32, &[(usize, u32)]) {
        let (leader, ties) = (self.leaders[node], &self.ties[..]);
        if leader & TIED == 0 {
            return (leader, &[]);
        }
        (
            leader & !TIED,
            &ties[ties.partition_point(|tie| tie.0 < node)..ties.partition_point(|tie| tie.0 <= node)],
        )
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.leaders[..]) + size_of_val(&self.ties[..])
    }

    pub fn clear(&mut self) {
        self.leaders.clear();
        self.ties.clear();
        self.first_tie = 0;
    }
}
