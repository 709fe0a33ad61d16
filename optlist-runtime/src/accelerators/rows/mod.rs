//! Dense rows of totals, one for each key.
//!
//! The user's closures only list arcs: for each edge its addends, and for each key where the edge takes it and
//! at what weight. All else sees numbers, and for built-in scores is compiled once, here. A node costs one step
//! for each key and edge, and one vector operation for each group of totals that are live and can still pass.

mod fill;
mod kernel;
mod lane;
mod layout;
mod line;
mod listing;
mod model;
mod row;
mod short;
pub mod sums;
mod table;
mod trace;

pub use layout::{Layout, MOST_CELLS, SHORT_ROW};

use super::copies::open_all;
use super::k_best::top_or_best;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::solve::speller::best_lists;
use crate::stage::Stage;
use crate::stage::bottleneck::Peak;
use crate::stage::limit::SumLimit;
use crate::stage::score::{Score, Then};
use crate::table::Few;
use crate::want::Want;
use crate::weight::Number;
use lane::{Checked, Lane, Least, Narrowest, Plain};
use model::{Conversion, EdgeId, Erased, Lister, Model, edge_at};
use short::ShortRows;
use table::Rows;

/// Names the conversion for the scores `$score`, in `$work`.
macro_rules! with_conversion {
    ($score:ty, $conversion:ident => $work:expr) => {
        if const { <$score>::IS_BOTTLENECK } {
            type $conversion = Bottlenecks;
            $work
        } else if const { <$score>::SUMS > 1 || <$score>::SUMS == 1 && <$score>::NUMBER.is_none() } {
            type $conversion = AnyScore;
            $work
        } else if const { !matches!(<$score>::NUMBER, Some(Number::Float)) } {
            type $conversion = Integers;
            $work
        } else if const { size_of::<$score>() == size_of::<f32>() } {
            type $conversion = Singles;
            $work
        } else {
            type $conversion = Doubles;
            $work
        }
    };
}

/// `KEYED` is set unless the totals are the whole state.
pub fn plan<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    limits: &[SumLimit],
) -> Fallible<Layout> {
    open_all(pass, limits, !KEYED)?;
    let Pass { graph, stage, start, meter, .. } = pass;
    let layout = with_conversion!(St::Score, C => {
        let mut model = Lister::<G, St, C, KEYED>::new(graph, (stage, start), meter)?;
        Layout::new(&Erased(&&**graph), &mut model, limits, meter)
    });
    graph.reset();
    layout
}

pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    (layout, limits): (&Layout, &[SumLimit]),
) -> Outcome<G, St> {
    open_all(pass, limits, !KEYED)?;
    with_conversion!(St::Score, C => solve_as::<G, St, C, TOP, KEYED>(pass, layout))
}

fn solve_as<G: Graph, St: Stage<G::Element>, C: Lanes<St::Score>, const TOP: bool, const KEYED: bool>(
    Pass { graph, stage, start, want, meter, .. }: &mut Pass<'_, '_, G, St, TOP>,
    layout: &Layout,
) -> Outcome<G, St> {
    let graph = &**graph;
    let model = &mut Lister::<G, St, C, KEYED>::new(graph, (stage, start), meter)?;
    let Solved { scores: found, dag, table } =
        C::sweep(Job { graph: Erased(&graph), layout, want: *want }, model, meter)?;
    let mut scores = Few::new();
    for &score in &found {
        meter.push_few(&mut scores, C::from_rows(score).ok_or(Fault::Overflow)?)?;
    }
    Ok(Solved { scores, dag: dag.filter_map(|id| edge_at(graph, id)?.element, meter)?, table })
}

#[derive(Clone, Copy)]
struct Job<'j> {
    graph: Erased<'j>,
    layout: &'j Layout,
    want: Want,
}

type Swept<S> = Fallible<Solved<EdgeId, S>>;

impl Job<'_> {
    fn sweep<L: Lane, const TOP: bool>(
        mut self,
        model: &mut dyn Model<L::Score>,
        meter: &mut Meter<'_>,
    ) -> Swept<L::Score> {
        let Self { graph, layout, want } = &mut self;
        if const { L::IS_VECTOR }
            && layout.is_one_short_line()
            && model.weights().is_some()
            && !matches!(want, Want::Top(_))
        {
            return best_lists(graph, ShortRows::<L>::new(layout, model, *want, meter), *want, meter);
        }
        top_or_best::<_, _, TOP>(graph, Rows::<L>::new(layout, model, *want, meter), *want, meter)
    }
}

trait Lanes<W>: Conversion<W> {
    fn sweep(job: Job<'_>, model: &mut dyn Model<Self::Score>, meter: &mut Meter<'_>) -> Swept<Self::Score>;
}

struct Integers;

impl<W: Score> Conversion<W> for Integers {
    type Score = Plain<i64>;

    #[inline(always)]
    fn to_rows(weight: W) -> Option<Plain<i64>> {
        Some(Then { inner: (), sum: weight.integer_value()? })
    }

    fn from_rows(score: Plain<i64>) -> Option<W> {
        W::from_integer_value(score.sum)
    }
}

impl<W: Score> Lanes<W> for Integers {
    fn sweep(job: Job<'_>, model: &mut dyn Model<Plain<i64>>, meter: &mut Meter<'_>) -> Swept<Plain<i64>> {
        sweep_integers(job, model, meter)
    }
}

/// Whatever their type, scores mostly fit in 32 bits, which halves the work.
#[inline(never)]
fn sweep_integers(
    job: Job<'_>,
    model: &mut dyn Model<Plain<i64>>,
    meter: &mut Meter<'_>,
) -> Swept<Plain<i64>> {
    if !meter.tuning().wide_lanes {
        let held = meter.held();
        match job.sweep::<i32, true>(model, meter) {
            Err(Fault::Refused(Reason::LargeNumbers)) => meter.settle(held),
            outcome => return outcome,
        }
    }
    job.sweep::<i64, true>(model, meter)
}

macro_rules! floats {
    ($($conversion:ident: $float:ty, $sweep:ident;)*) => {$(
        struct $conversion;

        impl<W: Score> Conversion<W> for $conversion {
            type Score = Plain<$float>;

            #[inline(always)]
            fn to_rows(weight: W) -> Option<Plain<$float>> {
                Some(Then { inner: (), sum: weight.value()? as $float })
            }

            fn from_rows(score: Plain<$float>) -> Option<W> {
                Some(W::from_value(score.sum.into()))
            }
        }

        impl<W: Score> Lanes<W> for $conversion {
            fn sweep(job: Job<'_>, model: &mut dyn Model<Plain<$float>>, meter: &mut Meter<'_>) -> Swept<Plain<$float>> {
                $sweep(job, model, meter)
            }
        }

        #[inline(never)]
        fn $sweep(job: Job<'_>, model: &mut dyn Model<Plain<$float>>, meter: &mut Meter<'_>) -> Swept<Plain<$float>> {
            job.sweep::<$float, true>(model, meter)
        }
    )*};
}

floats! {
    Singles: f32, sweep_singles;
    Doubles: f64, sweep_doubles;
}

/// The bottleneck of built-in numbers, while a float holds each exactly.
struct Bottlenecks;

impl<W: Score> Conversion<W> for Bottlenecks {
    type Score = Least;

    #[inline(always)]
    fn to_rows(weight: W) -> Option<Least> {
        Some(Then { inner: (), sum: Peak::at(weight.bottleneck_value()?) })
    }

    fn from_rows(score: Least) -> Option<W> {
        if score.sum.is_empty() { Some(W::ZERO) } else { W::from_bottleneck_value(score.sum.weight()) }
    }
}

impl<W: Score> Lanes<W> for Bottlenecks {
    fn sweep(job: Job<'_>, model: &mut dyn Model<Least>, meter: &mut Meter<'_>) -> Swept<Least> {
        sweep_bottlenecks(job, model, meter)
    }
}

#[inline(never)]
fn sweep_bottlenecks(job: Job<'_>, model: &mut dyn Model<Least>, meter: &mut Meter<'_>) -> Swept<Least> {
    job.sweep::<Narrowest, false>(model, meter)
}

/// A tuple of sums or a user's `Weight`, for which the rows are compiled in the user's crate.
struct AnyScore;

impl<W: Score> Conversion<W> for AnyScore {
    type Score = W;

    fn to_rows(weight: W) -> Option<W> {
        Some(weight)
    }

    fn from_rows(score: W) -> Option<W> {
        Some(score)
    }
}

impl<W: Score> Lanes<W> for AnyScore {
    fn sweep(job: Job<'_>, model: &mut dyn Model<W>, meter: &mut Meter<'_>) -> Swept<W> {
        job.sweep::<Checked<W>, true>(model, meter)
    }
}
