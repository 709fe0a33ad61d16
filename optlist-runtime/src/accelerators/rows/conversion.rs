//! Chooses the lanes for a type of score. For built-in numbers, the sweep is compiled here and not for each spec.

use super::lane::{Checked, Lane, Least, Narrowest, Plain};
use super::layout::Layout;
use super::model::{Conversion, EdgeId, Erased, Model};
use super::short::ShortRows;
use super::table::Rows;
use crate::accelerators::k_best::top_or_best;
use crate::fault::{Fallible, Fault, Reason};
use crate::meter::Meter;
use crate::solve::solved::Solved;
use crate::solve::speller::best_lists;
use crate::stage::bottleneck::Peak;
use crate::stage::score::{Score, Then};
use crate::want::Want;

/// Names the conversion for the scores `$score`, in `$work`.
macro_rules! with_conversion {
    ($score:ty, $conversion:ident => $work:expr) => {
        if const { <$score>::IS_BOTTLENECK } {
            type $conversion = conversion::Bottlenecks;
            $work
        } else if const { <$score>::SUMS > 1 || <$score>::SUMS == 1 && <$score>::NUMBER.is_none() } {
            type $conversion = conversion::AnyScore;
            $work
        } else if const { !matches!(<$score>::NUMBER, Some(Number::Float)) } {
            type $conversion = conversion::Integers;
            $work
        } else if const { size_of::<$score>() == size_of::<f32>() } {
            type $conversion = conversion::Singles;
            $work
        } else {
            type $conversion = conversion::Doubles;
            $work
        }
    };
}

pub(super) use with_conversion;

#[derive(Clone, Copy)]
pub struct Job<'j> {
    pub graph: Erased<'j>,
    pub layout: &'j Layout,
    pub want: Want,
}

type Swept<S> = Fallible<Solved<EdgeId, S>>;

impl Job<'_> {
    fn sweep<L: Lane, const TOP: bool>(
        mut self,
        model: &mut dyn Model<L::Score>,
        meter: &mut Meter<'_>,
    ) -> Swept<L::Score> {
        let Self { graph, layout, want } = &mut self;
        let needs_scores = matches!(want, Want::Top(_))
            || model.weights().is_none() && meter.tuning().back_pointers == Some(false);
        if const { L::IS_VECTOR } && layout.is_one_short_line() && !needs_scores {
            let held = meter.held();
            match best_lists(graph, ShortRows::<L>::new(layout, model, *want, meter), *want, meter) {
                Err(Fault::Refused(Reason::ManyStates)) => meter.settle(held),
                outcome => return outcome,
            }
        }
        top_or_best::<_, _, TOP>(graph, Rows::<L>::new(layout, model, *want, meter), *want, meter)
    }

    /// Whatever their type, scores mostly fit in 32 bits, which halves the work.
    fn sweep_integers<const TOP: bool>(
        self,
        model: &mut dyn Model<Plain<i64>>,
        meter: &mut Meter<'_>,
    ) -> Swept<Plain<i64>> {
        if !meter.tuning().wide_lanes {
            let held = meter.held();
            match self.sweep::<i32, TOP>(model, meter) {
                Err(Fault::Refused(Reason::LargeNumbers)) => meter.settle(held),
                outcome => return outcome,
            }
        }
        self.sweep::<i64, TOP>(model, meter)
    }
}

pub trait Lanes<W>: Conversion<W> {
    fn sweep<const TOP: bool>(
        job: Job<'_>,
        model: &mut dyn Model<Self::Score>,
        meter: &mut Meter<'_>,
    ) -> Swept<Self::Score>;
}

/// Each has one function for `top` and one for the rest, so that a program links only what it asks for.
macro_rules! precompiled {
    ($($conversion:ident: $score:ty, $best:expr, $top:expr;)*) => {$(
        impl<W: Score> Lanes<W> for $conversion {
            fn sweep<const TOP: bool>(job: Job<'_>, model: &mut dyn Model<$score>, meter: &mut Meter<'_>) -> Swept<$score> {
                #[inline(never)]
                fn best(job: Job<'_>, model: &mut dyn Model<$score>, meter: &mut Meter<'_>) -> Swept<$score> {
                    $best(job, model, meter)
                }

                #[inline(never)]
                fn top(job: Job<'_>, model: &mut dyn Model<$score>, meter: &mut Meter<'_>) -> Swept<$score> {
                    $top(job, model, meter)
                }

                if TOP { top(job, model, meter) } else { best(job, model, meter) }
            }
        }
    )*};
}

precompiled! {
    Integers: Plain<i64>, Job::sweep_integers::<false>, Job::sweep_integers::<true>;
    Singles: Plain<f32>, Job::sweep::<f32, false>, Job::sweep::<f32, true>;
    Doubles: Plain<f64>, Job::sweep::<f64, false>, Job::sweep::<f64, true>;
    Bottlenecks: Least, Job::sweep::<Narrowest, false>, Job::sweep::<Narrowest, false>;
}

pub struct Integers;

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

macro_rules! floats {
    ($($conversion:ident: $float:ty),*) => {$(
        pub struct $conversion;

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
    )*};
}

floats!(Singles: f32, Doubles: f64);

/// The bottleneck of built-in numbers, while a float holds each exactly.
pub struct Bottlenecks;

impl<W: Score> Conversion<W> for Bottlenecks {
    type Score = Least;

    #[inline(always)]
    fn to_rows(weight: W) -> Option<Least> {
        Some(Then { inner: (), sum: Peak::at(weight.bottleneck_value()?) })
    }

    fn from_rows(score: Least) -> Option<W> {
        if score.ties(Least::ZERO) { Some(W::ZERO) } else { W::from_bottleneck_value(score.sum.weight()) }
    }
}

/// A tuple of sums or a user's `Weight`, for which the rows are compiled in the user's crate.
pub struct AnyScore;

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
    fn sweep<const TOP: bool>(job: Job<'_>, model: &mut dyn Model<W>, meter: &mut Meter<'_>) -> Swept<W> {
        job.sweep::<Checked<W>, TOP>(model, meter)
    }
}
