//! Decides, from the work so far, when to put the states in order and when to give up numbering.
//!
//! It counts only the first filling of each node, so the outcome does not depend on the limits.

/// With more states than this, they must be met again and again to be worth a number.
const MANY: usize = 1 << 12;
/// Integers may yet fill their range.
const MANY_INTEGERS: usize = 1 << 17;
const SPARSEST_RANGE: u64 = 8;

#[derive(Default)]
pub struct Audit {
    /// The cells of every row so far, the live ones among them, and the nodes.
    cells: u64,
    live: u64,
    nodes: u64,
    /// The states and the cells when a state was last met, and the cells when they were last put in order.
    grown: (usize, u64),
    ordered_at: u64,
    /// The states and the live cells when the states last doubled.
    doubled: (usize, u64),
}

pub enum Verdict {
    GoOn,
    Sort,
    /// Number every integer from the first of these to the second.
    FillRange(i64, i64),
    GiveUp,
}

impl Audit {
    /// `kept` is the length of the row between its vacant ends.
    #[inline]
    pub fn count(&mut self, states: usize, kept: usize, live: usize) {
        self.cells += (states / 8 + kept) as u64;
        self.live += live as u64;
        self.nodes += 1;
        if states > self.grown.0 {
            self.grown = (states, self.cells);
        }
    }

    /// `ends` gives the least and the greatest state, if all are integers.
    pub fn verdict(
        &mut self,
        states: usize,
        ordered: usize,
        ends: &dyn Fn() -> Option<(i64, i64)>,
    ) -> Verdict {
        if self.cells > 6 * self.live + 16 * self.nodes + 16 * states as u64 {
            return Verdict::GiveUp;
        }
        let has_doubled = states >= 2 * self.doubled.0;
        let has_settled = self.cells - self.grown.1 >= 4 * states as u64
            && self.cells >= self.ordered_at + self.ordered_at / 2;
        if states == ordered || !has_doubled && !has_settled {
            return Verdict::GoOn;
        }
        let ends = ends().filter(|(least, most)| most.abs_diff(*least) < 1 << 26);
        let is_dense = |(least, most): &(i64, i64)| most.abs_diff(*least) < SPARSEST_RANGE * states as u64;
        let mut is_exploding = false;
        if has_doubled {
            is_exploding = self.live - self.doubled.1 < 3 * (states - self.doubled.0) as u64;
            self.doubled = (states, self.live);
        }
        let verdict = match ends.filter(is_dense) {
            Some((least, most)) => Verdict::FillRange(least, most),
            None if is_exploding && states > if ends.is_some() { MANY_INTEGERS } else { MANY } => {
                Verdict::GiveUp
            }
            None if is_exploding => return Verdict::GoOn,
            None => Verdict::Sort,
        };
        self.ordered_at = self.cells;
        verdict
    }
}
