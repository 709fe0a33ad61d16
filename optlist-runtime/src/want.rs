//! What the caller needs from a pass.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Score,
    OneList,
    Lists,
    /// So many of the best lists, each with its score.
    Top(usize),
}

/// Which of the best lists a pass needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ties {
    /// Each that ties the best.
    All,
    /// Any one.
    One,
}
