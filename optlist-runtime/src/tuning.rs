//! Overrides for the solver's own choices, so that tests can force each path on small inputs.

use crate::stats::TableKind;

/// Choices that the solver otherwise makes from the data and the processor.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The one fast table to try, whatever its cost. `Hashed` turns them all off.
    pub table: Option<TableKind>,
    /// Runs the vector kernel without AVX2.
    pub portable: bool,
    /// Runs vector rows on 64-bit lanes.
    pub wide_lanes: bool,
    /// Whether a vector row or a numbered table keeps marks where it can, or its scores.
    pub marks: Option<bool>,
    /// Drops the trace for a checkpoint whenever it passes this size.
    pub trace_bytes: Option<usize>,
    /// Under `scoreOf`, streams the winners of a pass even if there is room to store them.
    pub streams: bool,
    /// Folds from the other end, so that one expansion of a spec can be tested in both directions.
    pub turns_round: bool,
    /// Fuses a tie-break into the pass before it, however few the ties.
    pub fuses: bool,
    /// Prunes by a derived bound, whatever that costs.
    pub bound: Option<Forcing>,
}

/// How to mislead a derived bound. No result may depend on any of it.
#[derive(Clone, Copy, Debug)]
pub struct Forcing {
    /// Added to the prices of the sums, in turn.
    pub price_errors: [f64; 3],
    /// How far under the bound the first cut-off lies.
    pub first_gap: Option<f64>,
    /// Whether states that are all sums may be packed.
    pub packs: bool,
}

impl Tuning {
    /// Overrides nothing.
    pub const AUTOMATIC: Self = Self {
        table: None,
        portable: false,
        wide_lanes: false,
        marks: None,
        trace_bytes: None,
        streams: false,
        turns_round: false,
        fuses: false,
        bound: None,
    };

    pub(crate) fn allows(self, table: TableKind) -> bool {
        self.table.is_none_or(|forced| forced == table)
    }

    pub(crate) fn forces(self, table: TableKind) -> bool {
        self.table == Some(table)
    }
}
