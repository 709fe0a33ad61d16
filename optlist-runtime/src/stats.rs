//! What a run did.

use std::fmt;

/// How a result was found, and at what cost; see [`Optima::stats`](crate::Optima::stats) and
/// [`Limits::report`](crate::Limits::report).
///
/// ```
/// let stats = optlist::optimize!(maxBySum(segs([2, -1, 3])))?.stats();
/// assert_eq!(stats.table, optlist::TableKind::OneCell);
/// assert!(stats.cells > 0 && stats.peak_bytes > 0);
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The table that ran over the generator. Later passes run over its winners alone.
    pub table: TableKind,
    /// The cells filled, in all passes.
    pub cells: u64,
    /// The most bytes that the tables, the trace and the result held at once.
    pub peak_bytes: usize,
    /// The generator's choices that a derived bound ruled out for every list, so that none was tried.
    pub pruned_edges: u64,
    /// The states that a derived bound dropped under its last cut-off.
    pub pruned_states: u64,
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} cells, {} bytes at the peak", self.table, self.cells, self.peak_bytes)?;
        if self.pruned_edges > 0 || self.pruned_states > 0 {
            write!(f, "; a bound pruned {} edges and {} states", self.pruned_edges, self.pruned_states)?;
        }
        Ok(())
    }
}

/// A way of keeping the best score for each state.
///
/// ```
/// use optlist::{TableKind, optimize};
///
/// let best = optimize!(maxBySum(segs([3, -5, 6])))?;
/// assert_eq!(best.stats().table, TableKind::OneCell);
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableKind {
    /// One score for each node, where none has two states.
    OneCell,
    /// Lines of scores along the diagonals of a grid such as `alignments`, traced in tiles.
    Tiled,
    /// An array of scores for each node, where a pass meets at most 64 states.
    Small,
    /// A hash table, for any state.
    Hashed,
    /// No run reports this, which remains for the programs that name it.
    Indexed,
    /// For each key, a row of the totals of the limited sums, updated with vector instructions.
    VectorRow,
    /// The undominated totals that a bound cannot rule out, for one sum under a limit on another.
    Frontier,
    /// A hash table with several scores for each state, for `top` and `pareto`.
    Ranked,
    /// A value for each node of the forest that `bracketings`, `treeLabelling` or `derivations` makes.
    Forest,
    /// No table: `naive!` listed every candidate.
    BruteForce,
}

impl fmt::Display for TableKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OneCell => "one cell",
            Self::Tiled => "tiled table",
            Self::Small => "numbered table",
            Self::Hashed => "hashed table",
            Self::Indexed => "indexed table",
            Self::VectorRow => "vector row",
            Self::Frontier => "frontier",
            Self::Ranked => "ranked table",
            Self::Forest => "forest",
            Self::BruteForce => "brute force",
        })
    }
}
