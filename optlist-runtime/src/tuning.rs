//! Overrides for the solver's own choices, so that tests can force each path on small inputs, and a
//! benchmark can show what each earns. They take the `tuning` feature.

use crate::worded::worded;

worded! {
    /// A method that only saves time or memory. Each has the module of its name under `accelerators`.
    pub enum Accelerator {
        OneCell: "one cell",
        Numbered: "numbered table",
        Wavefront: "wavefront",
        Frontier: "frontier",
        Lagrangian: "Lagrangian bound",
        Dominance: "dominance",
        Rows: "rows",
        Runs: "runs",
        Scaled: "scaled floats",
        TokenPassing: "token passing",
        KBest: "k-best search",
        Blocks: "block pruning",
        Beam: "beam",
    }
}

/// Which accelerators may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Methods {
    /// Each, where it pays.
    All,
    /// None.
    Core,
    /// This one whatever it costs, and of the others only those that a promise or `anytime` asks for.
    Forcing(Accelerator),
    /// All but this one.
    Without(Accelerator),
}

/// Choices that the solver otherwise makes from the data and the processor.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Which accelerators may run.
    pub methods: Methods,
    /// Runs the vector kernel without AVX2.
    pub portable: bool,
    /// Runs rows of integers on 64-bit lanes, and ratios of them on 128 bits.
    pub wide_lanes: bool,
    /// Sets each method up even for few lists, few cells, short lines or short diagonals.
    pub always_sets_up: bool,
    /// Whether rows keep back-pointers where they can, or their scores.
    pub back_pointers: Option<bool>,
    /// Drops the trace for a checkpoint whenever it passes this size.
    pub trace_bytes: Option<usize>,
    /// Under `scoreOf`, streams the winners of a pass even if there is room to store them.
    pub streams: bool,
    /// Folds from the other end, so that one expansion of a spec can be tested in both directions.
    pub turns_round: bool,
    /// Fuses a tie-break into the pass before it, however few the ties.
    pub fuses: bool,
    /// Has each method that may run prune by its bound, whatever that costs.
    pub bound: Option<Forcing>,
}

/// How to mislead a derived bound. No result may depend on any of it.
#[derive(Clone, Copy, Debug)]
pub struct Forcing {
    /// Added to the Lagrange multipliers, in turn.
    pub multiplier_errors: [f64; 3],
    /// How far under the bound the first cut-off lies.
    pub first_gap: Option<f64>,
    /// Whether states that are all sums may be packed.
    pub packs: bool,
}

impl Tuning {
    /// Overrides nothing.
    pub const AUTOMATIC: Self = Self {
        methods: Methods::All,
        portable: false,
        wide_lanes: false,
        always_sets_up: false,
        back_pointers: None,
        trace_bytes: None,
        streams: false,
        turns_round: false,
        fuses: false,
        bound: None,
    };

    #[inline]
    pub(crate) fn allows(&self, accelerator: Accelerator) -> bool {
        match self.methods {
            Methods::All => true,
            Methods::Core => false,
            Methods::Forcing(forced) => {
                forced == accelerator || matches!(accelerator, Accelerator::Blocks | Accelerator::Beam)
            }
            Methods::Without(missing) => missing != accelerator,
        }
    }

    #[inline]
    pub(crate) fn forces(&self, accelerator: Accelerator) -> bool {
        self.methods == Methods::Forcing(accelerator)
    }

    /// Whether the accelerator is tried even where the input is too small to repay its set-up.
    #[inline]
    pub(crate) fn sets_up(&self, accelerator: Accelerator) -> bool {
        self.always_sets_up || self.forces(accelerator)
    }
}
