//! The work that bounding may do before the full table takes over. It is counted, never timed,
//! in lanes: what one edge costs in one cell of a vector row.

use crate::fault::{Fallible, Reason};

/// A label of the sparse table, across one edge.
pub const LANES_PER_HASHED_STATE: u64 = 24;
/// A label that is bounded, at a node of two edges.
pub const LANES_PER_STATE: u64 = 256;
pub const LANES_PER_LINK: u64 = 16;

pub struct WorkBudget {
    pub lanes: u64,
    pub per_state: u64,
}

impl WorkBudget {
    pub const ENDLESS: Self = Self::of(u64::MAX);

    pub const fn of(lanes: u64) -> Self {
        Self { lanes, per_state: LANES_PER_STATE }
    }

    /// Lets `work` spend some of the budget.
    pub fn lend<T>(&mut self, lanes: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = Self { lanes: lanes.min(self.lanes), ..*self };
        self.lanes -= part.lanes;
        let result = work(&mut part);
        self.lanes += part.lanes;
        result
    }

    /// Refuses once the budget is used up.
    pub fn spend(&mut self, lanes: u64) -> Fallible {
        self.lanes = self.lanes.checked_sub(lanes).ok_or(Reason::OverBudget)?;
        Ok(())
    }
}
