//! The methods that a plan may name, each with the conditions under which it is tried.

use super::{SPARSE_TABLE, accelerate, is_refuted, logged, runs, sparse};
#[cfg(feature = "accelerators")]
use super::{promised, totals};
#[cfg(feature = "accelerators")]
use crate::accelerators::{
    beam, dominance::thinning::Thinning, frontier, k_best, numbered, one_cell, token_passing, wavefront,
};
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::Graph;
use crate::graph::chain::{Chain, Picks};
use crate::graph::grid::Lattice;
use crate::graph::permutations::Permutations;
use crate::graph::trellis::Stepped;
use crate::solve::pass::Pass;
use crate::solve::plan::{Improving, Plan};
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
#[cfg(feature = "accelerators")]
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Budget;
use crate::tuning::Accelerator;
use crate::want::Want;
use std::mem::needs_drop;

/// A grid is quicker row by row up to so many nodes: in a row, and in all.
const SMALL_GRID: (usize, usize) = (1 << 10, 1 << 16);

/// Diagonals no longer than this do not repay their set-up: against one cell, and against the sparse table.
/// With no list to trace, half the length does.
const SHORT_DIAGONAL: (usize, usize) = (12, 7);

/// A state of more bytes seldom has few values, and dozens of it would crowd the stack.
const LARGE_STATE: usize = 64;

/// Implements a plan by the body of its `solve`, and the one of its constants that is set, if any.
macro_rules! method {
    ($name:ident$(<$flag:ident>)?, $graph:ident, $($constant:ident,)? |$pass:ident| $solve:expr) => {
        impl<G: $graph $(, const $flag: bool)?> Plan<G> for $name$(<$flag>)? {
            $(const $constant: bool = true;)?

            fn solve<St: Stage<G::Element>, const TOP: bool>(&self, $pass: &mut Pass<'_, '_, G, St, TOP>) -> Outcome<G, St> {
                $solve
            }
        }
    };
}

/// For an accelerator that refuses nothing. The core's way is compiled only if the accelerator may be switched off.
macro_rules! or_by_core {
    ($accelerator:ident, $pass:ident, $work:expr) => {
        or_by_core!($accelerator, $pass, $work, by_core($pass))
    };
    ($accelerator:ident, $pass:ident, $work:expr, $core:expr) => {
        match accelerate!($accelerator, $pass.meter, $work) {
            #[cfg(any(feature = "tuning", not(feature = "accelerators")))]
            Err(Fault::Refused(Reason::SwitchedOff)) => $core,
            outcome => outcome,
        }
    };
}

/// For any pass: the core's table, or one cell where there is no state.
pub struct Hashed;

method!(Hashed, Graph, |pass| if const { St::FOLDS == 0 && !TOP } {
    or_by_core!(OneCell, pass, pass.with(one_cell::OneCell::new(pass.stage, pass.start.clone())))
} else {
    by_core(pass)
});

fn by_core<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    sparse(pass, Budget::ENDLESS, None)
}

/// The same, for `pareto`.
pub struct Ranked;

method!(Ranked, Graph, IS_PARETO, |pass| match is_refuted(pass)? {
    true => Ok(Solved::nothing(TableKind::Ranked)),
    false => logged(&SPARSE_TABLE, pass.ranked(Budget::ENDLESS, None)),
});

/// For a pass in which no node has two states. It refuses no other that wants only the best.
pub struct OneCell;

method!(OneCell, Graph, |pass| {
    accelerate!(OneCell, pass.meter, {
        if pass.ranks() {
            Err(Reason::WantsRunnersUp.into())
        } else if const { needs_drop::<St::State>() && St::FOLDS > 0 } {
            Err(Reason::SeveralStates.into())
        } else {
            pass.with(one_cell::OneCell::new(pass.stage, pass.start.clone()))
        }
    })
});

/// For a pass with states, over a graph that reads one item in each layer.
pub struct Numbered;

method!(Numbered, Graph, |pass| {
    accelerate!(Numbered, pass.meter, {
        if const { St::FOLDS == 0 || needs_drop::<St::State>() || size_of::<St::State>() > LARGE_STATE } {
            Err(Reason::ManyStates.into())
        } else {
            pass.with(numbered::Numbered::new(pass.stage, &pass.start, pass.want))
        }
    })
});

/// For a pass over a grid.
pub struct Wavefront;

method!(Wavefront, Lattice, |pass| {
    if const { St::FOLDS == 0 && !G::IS_LOCAL }
        && !pass.ranks()
        && let Some(shape) = pass.graph.shape().by_rows()
        && shape.width() <= SMALL_GRID.0
        && shape.area() <= SMALL_GRID.1
    {
        let small = pass.attempt(|pass| {
            accelerate!(OneCell, pass.meter, {
                let outcome = one_cell::grid::solve((pass.graph, shape), pass.stage, pass.want, pass.meter);
                pass.unless_short_of_memory(outcome)
            })
        });
        if let Some(solved) = small? {
            return Ok(solved);
        }
    }
    accelerate!(Wavefront, pass.meter, {
        Reason::SmallInput
            .unless(repays_diagonals(pass))
            .and_then(|()| wavefront::solve(pass, totals::wavefront_budget(pass)))
    })
});

fn repays_diagonals<G: Lattice, St: Stage<G::Element>, const TOP: bool>(
    pass: &Pass<'_, '_, G, St, TOP>,
) -> bool {
    let short = if St::FOLDS == 0 && !pass.ranks() { SHORT_DIAGONAL.0 } else { SHORT_DIAGONAL.1 };
    let short = if pass.want == Want::Score { short / 2 } else { short };
    // Node by node, a local grid also pays for a start and an end at each, so a long one repays however narrow.
    let side = if G::IS_LOCAL { pass.graph.layers() / 2 } else { pass.graph.shape().widest() };
    side > short || pass.meter.tuning().sets_up(Accelerator::Wavefront)
}

/// For one sum under a limit on another, where each layer is a choice of two.
pub struct Frontier;

method!(Frontier, Graph, |pass| {
    accelerate!(
        Frontier,
        pass.meter,
        match pass.ranks() {
            true => Err(Reason::WantsRunnersUp.into()),
            false => match frontier::solve(pass.graph, pass.stage, pass.want, pass.meter) {
                outcome if const { St::Score::IS_ONE_FLOAT } => pass.unless_short_of_memory(outcome),
                outcome => outcome,
            },
        }
    )
});

/// For a pass with a limit on a sum, over a graph that can be read before it is swept. `KEYED` is set unless
/// the totals may be the whole state.
pub struct Lagrangian<const KEYED: bool>;

method!(Lagrangian<KEYED>, Graph, |pass| match pass.meter.tuning().allows(Accelerator::Lagrangian) {
    #[cfg(feature = "accelerators")]
    true => totals::by_bound::<G, St, TOP, KEYED>(pass),
    _ => Err(Reason::SwitchedOff.into()),
});

/// For the same passes, where the score gives no bound.
pub struct Refuting;

method!(Refuting, Graph, |pass| Reason::UnknownScore
    .unless(is_refuted(pass)?)
    .map(|()| Solved::nothing(TableKind::Hashed)));

/// For the same passes.
pub struct Rows<const KEYED: bool>;

method!(Rows<KEYED>, Graph, |pass| match cfg!(feature = "accelerators") {
    #[cfg(feature = "accelerators")]
    true => totals::by_rows::<G, St, TOP, KEYED>(pass),
    _ => Err(Reason::SwitchedOff.into()),
});

/// For `top`.
pub struct KBest;

method!(KBest, Graph, |pass| match pass.want {
    Want::Top(k) => accelerate!(KBest, pass.meter, k_best::solve(pass, k, runs(pass.meter))),
    _ => Err(Reason::SmallInput.into()),
});

/// For a pass over a `trellis` that wants only the best.
pub struct TokenPassing;

method!(TokenPassing, Stepped, EXPLORES, |pass| {
    or_by_core!(TokenPassing, pass, token_passing::solve(pass), {
        pass.graph.explore(pass.meter).and_then(|()| by_core(pass))
    })
});

/// For a pass whose only promises are `lessIsBetter`, stated or derived.
pub struct Thinned;

method!(Thinned, Graph, |pass| or_by_core!(Dominance, pass, {
    sparse(pass, Budget::ENDLESS, Some(&mut Thinning::new(pass.stage, pass.want == Want::Lists)))
}));

/// For one list or the score, under limits on sums. `P` has the exact methods. Where no row could hold the totals,
/// beams take turns with them, as a good list may be all that their bound lacks.
pub struct Proving<P>(pub P);

impl<G: Graph, P: Plan<G>> Plan<G> for Proving<P> {
    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        let proved = pass.attempt(|pass| accelerate!(Beam, pass.meter, totals::by_beams(&self.0, pass)))?;
        proved.map_or_else(|| self.0.solve(pass), Ok)
    }
}

/// For any other pass with a promise on a state.
pub struct Promised;

method!(Promised, Graph, GIVES_WAY, |pass| or_by_core!(Beam, pass, promised::by_cut_off(pass)));

/// One beam of this width. If it drops a list, it says that the run is cut short.
pub struct Narrow(pub(crate) usize);

impl<G: Graph> Plan<G> for Narrow {
    const PRUNES: bool = true;

    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        or_by_core!(Beam, pass, beam::once(pass, self.0))
    }
}

/// For `anytime`. `P` has the exact methods.
pub struct Anytime<P>(pub P);

impl<G: Graph, P: Plan<G>> Plan<G> for Anytime<P> {
    const PRUNES: bool = true;
    const STOPS_SHORT: bool = true;

    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        self.solve_from(Solved::nothing(TableKind::Hashed), pass)
    }

    fn solve_from<St: Stage<G::Element>, const TOP: bool>(
        &self,
        known: Solved<G::Element, St::Score>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        match accelerate!(Beam, pass.meter, beam::anytime::solve(&self.0, known, pass)) {
            Err(Fault::Refused(_)) => self.0.solve(pass),
            outcome => outcome,
        }
    }
}

/// For `anytime` on a bottleneck over `paths`: beams take turns with unrolling it, and then come the exact methods `P`.
pub struct Walked<'p, P>(pub &'p P);

impl<G: Graph, P: Plan<G>> Plan<G> for Walked<'_, P> {
    const STOPS_SHORT: bool = true;

    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        self.0.solve(pass)
    }
}

/// Runs the plan `P` over `permutations` with one node for each layer, as promises and beams need.
pub struct Placed<P>(pub P);

impl<X: Copy, P: Plan<Chain<Picks>>> Plan<Permutations<X>> for Placed<P> {
    const PRUNES: bool = true;
    const STOPS_SHORT: bool = P::STOPS_SHORT;
    const IS_PARETO: bool = P::IS_PARETO;

    fn solve<St: Stage<X>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
    ) -> Outcome<Permutations<X>, St> {
        or_by_core!(Beam, pass, promised::by_placing(&self.0, pass))
    }
}

/// Stands where `anytime`'s exact methods would, as over orders the widest beam is the exact table.
pub struct LocalSearch;

impl Plan<Chain<Picks>> for LocalSearch {
    fn solve<St: Stage<u32>, const TOP: bool>(
        &self,
        _: &mut Pass<'_, '_, Chain<Picks>, St, TOP>,
    ) -> Outcome<Chain<Picks>, St> {
        Err(Reason::SwitchedOff.into())
    }

    #[cfg(feature = "accelerators")]
    fn improve<St: Stage<u32>, const TOP: bool>(
        &self,
        lists: Improving<'_, u32, St::Score>,
        steps: u64,
        pass: &mut Pass<'_, '_, Chain<Picks>, St, TOP>,
    ) -> Fallible {
        beam::local_search::improve(lists, steps, pass)
    }
}
