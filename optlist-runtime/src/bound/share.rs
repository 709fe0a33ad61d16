//! The work that bounding may do before the full table takes over. It is counted, never timed.

use crate::error::{Fallible, Fault};

/// Work is in lanes of a vector row, for one edge.
pub const LANES_PER_STATE: u64 = 64;
pub const LANES_PER_LINK: u64 = 10;

pub struct Share {
    pub lanes: u64,
}

impl Share {
    pub const ENDLESS: Self = Self { lanes: u64::MAX };

    /// Lets `work` spend some of the share.
    pub fn lend<T>(&mut self, lanes: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = Self { lanes: lanes.min(self.lanes) };
        self.lanes -= part.lanes;
        let result = work(&mut part);
        self.lanes += part.lanes;
        result
    }

    /// Unsuited once the share is used up.
    pub fn spend(&mut self, lanes: u64) -> Fallible {
        self.lanes = self.lanes.checked_sub(lanes).ok_or(Fault::Unsuited)?;
        Ok(())
    }
}
