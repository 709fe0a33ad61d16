//! What the caller needs from a pass.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Score,
    OneList,
    Lists,
    /// So many of the best lists, each with its score.
    Top(usize),
}
