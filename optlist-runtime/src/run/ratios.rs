//! Rule 10: Dinkelbach's iteration.
//!
//! A list has a ratio above `r` just if its sum of `f(x) - r * g(x)` is above 0. So each pass maximises that sum,
//! with `r` the ratio of the last winner, until none is better. The winners at that `r` are then the optima. The
//! passes grow only as the logarithm of the numbers, and are mostly fewer than eight.

use super::chain::Run;
use super::passes::Winners;
use super::refused::or_refused;
use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::ratio::{Alike, Fraction, Sum, Term};
use crate::solve::plan::Plan;
use crate::solve::solved::Solved;
use crate::stage::Stage;
use crate::stage::any::{Any, may_keep_empty_list};
use crate::stage::objective::Objective;
use crate::stage::promises::NO_PROMISES;
use crate::stage::rule::Filtered;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::strategy;
use crate::strategy::blocks::Sense;
use crate::table::few;
use crate::want::Want;
use crate::weight::{Exact, Summand, extremes};
use std::cell::Cell;
use std::cmp::Ordering;
use std::marker::PhantomData;

/// A ratio that has its two functions, whose results are `W`.
#[must_use]
pub struct Dividing<'l, G, St, F, H, W> {
    run: Run<'l, G, St>,
    above: F,
    below: H,
    term: PhantomData<W>,
}

or_refused!(Dividing<'l, G, St, F, H, W>);

impl<'l, X, G: Graph<Element = X>, St> Run<'l, G, St> {
    pub fn ratio<A, B, W, F, H>(self, above: F, below: H) -> Dividing<'l, G, St, F, H, W>
    where
        F: Fn(X) -> A,
        H: Fn(X) -> B,
        A: Summand<W>,
        B: Alike<W>,
        W: Term,
    {
        Dividing { run: self, above, below, term: PhantomData }
    }
}

impl<'l, X, G, St, A, B, F, H, W> Dividing<'l, G, St, F, H, W>
where
    X: Copy,
    G: Graph<Element = X>,
    St: Stage<X>,
    F: Fn(X) -> A,
    H: Fn(X) -> B,
    A: Summand<W>,
    B: Alike<W>,
    W: Term,
{
    /// Compiles only if a stage may go outside the ratio.
    pub fn exact(self) -> Self
    where
        W: Exact,
    {
        self
    }

    pub fn ratio_pass<const MAX: bool>(
        self,
        (_, plan, keeps_lists): (Sense<MAX>, impl Plan<G>, bool),
    ) -> Winners<'l, X, (St::Report, f64)> {
        let Self { mut run, above, below, .. } = self;
        run.describe(Want::Score, false);
        let Run { mut context, graph, stage } = run;
        let (earlier, terms) =
            (stage.report(Score::ZERO), |x| Fraction::of_terms(above(x).weight(), below(x).weight()));
        let solve = |graph: G, meter: &mut Meter<'l>| {
            solve::<_, _, _, MAX>((graph, stage), terms, (&plan, keeps_lists), meter)
        };
        let solved = graph.and_then(|graph| context.attempt(|meter| solve(graph, meter)));
        Winners::new(context, solved.map(Ok), &|ratio| earlier.map(|earlier| (earlier, ratio)))
    }
}

fn solve<G: Graph, St: Stage<G::Element>, N: Sum, const MAX: bool>(
    (mut graph, mut stage): (G, St),
    terms: impl Fn(G::Element) -> Fallible<Fraction<N>>,
    (plan, keeps_lists): (&impl Plan<G>, bool),
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, f64>> {
    // Every walk may matter at some level, so a graph with cycles is unrolled under its filters alone.
    strategy::unroll(&mut graph, &mut stage, (Want::Lists, false), meter)?;
    let mut is_needed = may_keep_empty_list(&graph, &stage);
    let (mut least, mut greatest) = (N::ZERO, Fraction { above: N::ZERO, below: N::ZERO });
    meter.expect_slow_work();
    graph.elements(
        #[inline(always)]
        |element| {
            if stage.admits(element) {
                let Fraction { above, below } = terms(element)?;
                is_needed |= below == N::ZERO;
                least = extremes(least, above).0;
                greatest = Fraction {
                    above: extremes(greatest.above, above).1,
                    below: extremes(greatest.below, below).1,
                };
            }
            meter.spend(1)
        },
    )?;
    let goal = (if MAX { Ordering::Greater } else { Ordering::Less }, keeps_lists);
    let (held, level) = (meter.held(), Cell::new(Fraction::ZERO));
    // Mostly every list has a ratio and the numbers are small, so the pass needs no state of its own and no check.
    if !is_needed && !meter.tuning().wide_lanes {
        let largest = (greatest.above.to_f64().max(-least.to_f64()), greatest.below.to_f64());
        let excess =
            |(), element| ((), N::narrow_excess(terms(element).unwrap_or(Fraction::ZERO), level.get()));
        let mut narrow = Objective::<_, _, _, _, MAX>::new(stage, (), excess, NO_PROMISES);
        let pass = &mut |at: Option<Fraction<N>>, want: Want, meter: &mut Meter<'_>| {
            level.set(at.unwrap_or(level.get()));
            let (above, below) = (level.get().above.to_f64().abs(), level.get().below.to_f64());
            let is_narrow = largest.0 * below + above * largest.1 <= N::MOST_NARROW;
            is_narrow.then_some(()).ok_or(Fault::Overflow)?;
            strategy::run::<G, _, _, false>(plan, &mut graph, &mut narrow, want, meter)
                .map(|won| (won.dag, won.table))
        };
        match iterate(pass, &terms, goal, meter) {
            Err(Fault::Overflow) => stage = narrow.inner,
            outcome => return outcome,
        }
        level.set(Fraction::ZERO);
        graph.reset();
        meter.settle(held);
    }
    let any = Any { test: |element| terms(element).is_ok_and(|terms| terms.below > N::ZERO), is_needed };
    let has_overflowed = Cell::new(false);
    let excess = |(), element| {
        let excess = terms(element).ok().and_then(|terms| N::excess(terms, level.get()));
        has_overflowed.set(has_overflowed.get() || excess.is_none());
        ((), excess.unwrap_or(N::ZERO))
    };
    let mut stage = Objective::<_, _, _, _, MAX>::new(Filtered::new(stage, any), (), excess, NO_PROMISES);
    let pass = &mut |at: Option<Fraction<N>>, want: Want, meter: &mut Meter<'_>| {
        level.set(at.unwrap_or(level.get()));
        let Solved { dag, table, .. } =
            strategy::run::<G, _, _, false>(plan, &mut graph, &mut stage, want, meter)?;
        if has_overflowed.get() { Err(Fault::Overflow) } else { Ok((dag, table)) }
    };
    iterate(pass, &terms, goal, meter)
}

/// Runs the pass at a level, or else at the last one, which is 0 at first.
type AtLevel<'a, X, N> =
    &'a mut dyn FnMut(Option<Fraction<N>>, Want, &mut Meter<'_>) -> Fallible<(Dag<X>, TableKind)>;

fn iterate<X: Copy, N: Sum>(
    pass: AtLevel<'_, X, N>,
    terms: &dyn Fn(X) -> Fallible<Fraction<N>>,
    (better, keeps_lists): (Ordering, bool),
    meter: &mut Meter<'_>,
) -> Fallible<Solved<X, f64>> {
    let (mut lists, table) = pass(None, Want::OneList, meter)?;
    let Some((mut best, mut rounding)) = measure(&lists, terms, meter)? else {
        return Ok(Solved::nothing(table));
    };
    // An infinite sum was the best at level 0, and is the best at any other.
    let is_finite = |ratio: Fraction<N>| ratio.to_f64().is_finite();
    while is_finite(best) {
        // Rounding must not make the last winner seem to gain, as that would hide a better list with a tiny `g`.
        let level = moved(N::reduced(best), rounding * f64::from(better as i8));
        let (rival, _) = pass(Some(level), Want::OneList, meter)?;
        let (ratio, own_rounding) = measure(&rival, terms, meter)?.ok_or(Fault::Impure)?;
        if N::compare(ratio, best)? != better {
            meter.release(rival.bytes());
            break;
        }
        meter.release(std::mem::replace(&mut lists, rival).bytes());
        (best, rounding) = (ratio, own_rounding);
    }
    if keeps_lists && (is_finite(best) || best.above.to_f64().is_infinite()) {
        let (all, _) = pass(is_finite(best).then(|| N::reduced(best)), Want::Lists, meter)?;
        let (ratio, own_rounding) = measure(&all, terms, meter)?.ok_or(Fault::Impure)?;
        // For the same reason, a worse list with a tiny `g` may have won.
        if N::IS_EXACT
            || !is_finite(best)
            || (ratio.to_f64() - best.to_f64()).abs() <= rounding + own_rounding
        {
            lists = all;
        }
    }
    Ok(Solved { scores: few(Some(best.to_f64())), dag: lists, table })
}

/// The ratio of the first list, and about how far rounding may have moved it.
fn measure<X: Copy, N: Sum>(
    lists: &Dag<X>,
    terms: &dyn Fn(X) -> Fallible<Fraction<N>>,
    meter: &mut Meter<'_>,
) -> Fallible<Option<(Fraction<N>, f64)>> {
    if lists.is_empty() {
        return Ok(None);
    }
    let (list, mut size) = (lists.first_of_branch(0, meter)?, 0.0);
    // The folds meet the last element first.
    let ratio = Fraction::of_list(list.iter().rev().map(|&element| {
        meter.spend(1)?;
        terms(element).inspect(|terms| size += terms.above.to_f64().abs())
    }))?;
    let rounding = 4.0 * f64::EPSILON * (list.len() as f64).sqrt() * size / ratio.below.to_f64();
    meter.free(list);
    Ok(Some((ratio, if N::IS_EXACT || !rounding.is_finite() { 0.0 } else { rounding })))
}

/// Only a ratio of floats moves.
fn moved<N: Sum>(mut ratio: Fraction<N>, by: f64) -> Fraction<N> {
    let below = ratio.below.to_f64();
    crate::primitive::change_float(&mut ratio.above, |above| above + by * below);
    ratio
}
