//! Ends a pass, and either starts the next on its winners or gives the result.
//!
//! Under `leftToRight` the winners are mirrored until the very end.

use super::chain::{Context, Run};
use crate::advice::{Generator, Shape, Task};
use crate::error::Error;
use crate::fault::{Fallible, Fault};
use crate::found::Found;
use crate::graph::Graph;
use crate::graph::network::Network;
use crate::input::Direction;
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::optima::{Front, Optima};
use crate::solve::lexico::{self, Preference};
use crate::solve::plan::Plan;
use crate::solve::relay::Relay;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Base;
use crate::stage::Stage;
use crate::stage::State;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::strategy;
use crate::table::Few;
use crate::want::Want;
use crate::weight::Number;
use std::cmp::Ordering;

/// Which way a lexicographic objective prefers.
pub const MAX: Ordering = Ordering::Greater;
pub const MIN: Ordering = Ordering::Less;

/// Past so many forks, storing the winners of a dense table takes longer than filling it again.
const ROOM_FOR_TIES: usize = 1 << 18;

/// The lists that the passes so far have left.
#[must_use]
pub struct Winners<'l, X, R> {
    pub(super) context: Context<'l>,
    /// One branch for each report.
    pub(super) dag: Dag<X>,
    pub(super) reports: Few<R>,
}

impl<'l, G: Graph, St: Stage<G::Element>> Run<'l, G, St> {
    pub(super) fn describe(&mut self, want: Want, is_pareto: bool) {
        let has_only_limits =
            St::FOLDS == 0 || const { St::MAY_HAVE_TOTALS } && self.stage.only_limits().is_some();
        self.context.meter.situation.begin(Task::Pass(Shape {
            has_state: St::FOLDS > 0,
            has_only_limits,
            has_sum: St::Score::SUMS > 0,
            has_one_sum: St::Score::SUMS == 1,
            want,
            is_pareto,
            never_gains: St::Score::NEVER_GAINS,
            has_always: St::HAS_ALWAYS,
            is_left_to_right: self.context.direction == Direction::LeftToRight,
            lacks_at_best: !St::HAS_BEST_CASE,
            lacks_less_is_better: St::FOLDS > 0 && !has_only_limits && !St::LESS_IS_BETTER,
            lacks_look_ahead: St::HAS_ALWAYS && !St::LOOKS_AHEAD,
        }));
    }

    fn solve<P: Plan<G>, const TOP: bool>(&mut self, plan: &P, want: Want) -> Option<Outcome<G, St>> {
        self.describe(want, P::IS_PARETO);
        match &mut self.graph {
            Some(graph) if self.context.failure.is_none() => Some(strategy::run::<G, St, _, TOP>(
                plan,
                graph,
                &mut self.stage,
                want,
                &mut self.context.meter,
            )),
            _ => None,
        }
    }

    fn end_pass<const TOP: bool, P: Plan<G>>(
        mut self,
        plan: &P,
        want: Want,
    ) -> Winners<'l, G::Element, St::Report> {
        let outcome = self.solve::<_, TOP>(plan, want);
        let report = &|score| self.stage.report(score);
        match const { TOP || P::IS_PARETO } {
            true => Winners::of::<true, _>(self.context, outcome, report),
            false => Winners::new(self.context, outcome, report),
        }
    }

    /// Gives the pass back if its winners are too many to store.
    #[expect(clippy::result_large_err, reason = "it is called once")]
    pub(super) fn pass_unless_crowded(
        mut self,
        plan: &impl Plan<G>,
    ) -> Result<Winners<'l, G::Element, St::Report>, Self> {
        let (held, meter) = (self.context.meter.held(), &mut self.context.meter);
        if meter.tuning().fuses {
            return Err(self);
        }
        meter.room_for_ties = Some(ROOM_FOR_TIES);
        let outcome = self.solve::<_, false>(plan, Want::Lists);
        self.context.meter.room_for_ties = None;
        if let (Some(Err(Fault::Crowded | Fault::Memory)), Some(graph)) = (&outcome, &mut self.graph) {
            graph.reset();
            self.context.meter.settle(held);
            return Err(self);
        }
        Ok(Winners::new(self.context, outcome, &|score| self.stage.report(score)))
    }

    pub fn pass(self, plan: impl Plan<G>) -> Winners<'l, G::Element, St::Report> {
        self.end_pass::<false, _>(&plan, Want::Lists)
    }

    /// A pass and then `again`, where no list will be needed.
    pub fn relay(
        mut self,
        plan: impl Plan<G>,
    ) -> Run<'l, impl Graph<Element = G::Element>, Base<St::Report>> {
        self.describe(Want::Score, false);
        let Self { mut context, graph, mut stage } = self;
        let relay = |mut graph: G, meter: &mut Meter<'l>| {
            // The next pass needs every winner, even where this one is asked only for its score.
            strategy::unroll(&mut graph, &mut stage, (Want::Lists, false), meter)?;
            Relay::new(
                (graph, stage),
                |graph, stage, want, meter| {
                    strategy::run::<G, St, _, false>(&plan, graph, stage, want, meter)
                },
                meter,
            )
        };
        let relayed = graph.and_then(|graph| context.attempt(|meter| relay(graph, meter))?);
        let (graph, report) = relayed.unzip();
        if let Some(Relay::Stored(_)) = graph {
            context.meter.situation.generator = Generator::Other;
        }
        Run { context, graph, stage: Base(report) }
    }

    pub fn score_pass(self, plan: impl Plan<G>) -> Winners<'l, G::Element, St::Report> {
        self.end_pass::<false, _>(&plan, Want::Score)
    }

    pub fn anytime_pass(mut self, plan: impl Plan<G>) -> Searched<'l, G::Element, St::Report> {
        let (outcome, stage) = (self.solve::<_, false>(&plan, Want::OneList), self.stage);
        let winners = Winners::new(self.context, outcome, &|score| stage.report(score));
        let bound = winners.context.meter.bound().and_then(score_near).and_then(|bound| stage.report(bound));
        Searched { winners, bound }
    }

    /// For `top(1, …)`, with the 1 written out.
    pub fn best_pass(self, plan: impl Plan<G>) -> Winners<'l, G::Element, St::Report> {
        self.end_pass::<false, _>(&plan, Want::OneList)
    }

    pub fn top_pass(self, k: usize, plan: impl Plan<G>) -> Winners<'l, G::Element, St::Report> {
        self.end_pass::<true, _>(&plan, if k == 1 { Want::OneList } else { Want::Top(k) })
    }
}

impl<'l, X: Copy, R: Copy> Winners<'l, X, R> {
    /// There is no outcome after a failure, or with no graph.
    pub(super) fn new<W: Copy>(
        context: Context<'l>,
        outcome: Option<Fallible<Solved<X, W>>>,
        report: &dyn Fn(W) -> Option<R>,
    ) -> Self {
        Self::of::<false, W>(context, outcome, report)
    }

    /// The same, where there may be `MANY` scores.
    fn of<const MANY: bool, W: Copy>(
        mut context: Context<'l>,
        outcome: Option<Fallible<Solved<X, W>>>,
        report: &dyn Fn(W) -> Option<R>,
    ) -> Self {
        match outcome {
            Some(Ok(Solved { scores, dag, table })) if context.failure.is_none() => {
                context.table = context.table.or(Some(table));
                context.meter.settle(dag.bytes());
                let reports =
                    context.meter.map_few::<MANY, _, _>(&scores, |score| report(score).ok_or(Fault::Impure));
                match reports {
                    Ok(reports) => return Self { context, dag, reports },
                    Err(fault) => context.fail(fault),
                }
            }
            Some(Err(fault)) if context.failure.is_none() => context.fail(fault),
            _ => {}
        }
        Self { context, dag: Dag::empty(), reports: Few::new() }
    }

    pub fn again(mut self) -> Run<'l, Network<X>, Base<R>> {
        let graph = self.context.attempt(|meter| Network::of_dag(self.dag, meter));
        self.context.meter.settle(graph.as_ref().map_or(0, Network::bytes));
        self.context.meter.situation.generator = Generator::Other;
        Run { context: self.context, graph, stage: Base(self.reports.first().copied()) }
    }

    /// Applies `change` to the lists as they read, head first.
    fn upright(mut self, change: impl FnOnce(Dag<X>, Direction, &mut Meter<'l>) -> Fallible<Dag<X>>) -> Self {
        let direction = self.context.direction;
        self.context.meter.situation.begin(Task::SliceOrder);
        let dag = self.context.attempt(|meter| {
            let dag = change(upright(self.dag, direction, meter)?, direction, meter)?;
            meter.settle(dag.bytes());
            upright(dag, direction, meter)
        });
        Self { context: self.context, dag: dag.unwrap_or_else(Dag::empty), reports: self.reports }
    }

    pub fn lexico(self, better: Ordering) -> Self
    where
        X: PartialOrd,
    {
        self.upright(|dag, _, meter| {
            lexico::best(&dag, |element| element, Preference { better, keep_one: true }, meter)
        })
    }

    pub fn map_lexico<K: PartialOrd>(self, better: Ordering, key: impl Fn(X) -> K) -> Self {
        self.upright(|dag, _, meter| lexico::best(&dag, key, Preference { better, keep_one: false }, meter))
    }

    pub fn accum_lexico<S: State, K: PartialOrd>(
        self,
        better: Ordering,
        start: S,
        step: impl Fn(S, X) -> (S, K),
    ) -> Self {
        self.upright(|dag, direction, meter| {
            let (folds_from_tail, preference) =
                (direction == Direction::RightToLeft, Preference { better, keep_one: false });
            lexico::annotate::best_accumulated(dag, (start, step), folds_from_tail, preference, meter)
        })
    }

    pub fn optima<S>(self, score: impl Fn(R) -> S) -> Result<Optima<X, S>, Error> {
        let (direction, score) = (self.context.direction, self.reports.first().copied().map(score));
        self.context.finish(|meter, table| {
            Ok(Optima::new(upright(self.dag, direction, meter)?, score, meter.stats(table)))
        })
    }

    pub fn score<S>(self, score: impl Fn(R) -> S) -> Result<Option<S>, Error> {
        self.context.finish(|_, _| Ok(self.reports.first().copied().map(score)))
    }

    pub fn top<S>(self, score: impl Fn(R) -> S) -> Result<Vec<(S, Vec<X>)>, Error> {
        let direction = self.context.direction;
        self.context.finish(|meter, _| {
            let mut ranking = Vec::new();
            for (arc, &report) in self.reports.iter().enumerate() {
                let mut list = self.dag.first_of_branch(arc, meter)?;
                if direction == Direction::LeftToRight {
                    list.reverse();
                }
                meter.push(&mut ranking, (score(report), list))?;
            }
            Ok(ranking)
        })
    }

    pub fn front<S: PartialOrd>(self, scores: impl Fn(R) -> S) -> Result<Optima<X, Front<S>>, Error> {
        let direction = self.context.direction;
        self.context.finish(|meter, table| {
            let mut points = Vec::new();
            for (arc, &report) in self.reports.iter().enumerate() {
                let lists = upright(self.dag.branch(arc, meter)?, direction, meter)?;
                meter.push(&mut points, (scores(report), lists))?;
            }
            meter.release(self.dag.bytes());
            drop(self.dag);
            points.sort_unstable_by(|a, b| ascending(&a.0, &b.0));
            Optima::from_points(points, table, meter)
        })
    }

    pub fn front_score<S: PartialOrd>(self, scores: impl Fn(R) -> S) -> Result<Option<Front<S>>, Error> {
        self.context.finish(|meter, _| {
            let mut points = meter.with_capacity(self.reports.len())?;
            points.extend(self.reports.into_iter().map(scores));
            points.sort_unstable_by(ascending);
            Ok((!points.is_empty()).then_some(Front(points)))
        })
    }
}

/// Where `anytime` stopped.
#[must_use]
pub struct Searched<'l, X, R> {
    pub(super) winners: Winners<'l, X, R>,
    pub(super) bound: Option<R>,
}

impl<X: Copy, R: Copy> Searched<'_, X, R> {
    pub fn found<S>(self, score: impl Fn(R) -> S) -> Result<Found<X, S>, Error> {
        let Winners { context: Context { meter, direction, failure, table }, dag, reports } = self.winners;
        let best = reports.first().map(|&report| {
            let mut list = Meter::unlimited(|meter| dag.first_of_branch(0, meter));
            if direction == Direction::LeftToRight {
                list.reverse();
            }
            (score(report), list)
        });
        let found = match failure {
            Some(error) if !error.is_limit() => return Err(error),
            None if !meter.is_cut_short => Found::proven(best),
            _ => Found::cut_short(best, self.bound.map(score)),
        };
        meter.finish(table.unwrap_or(TableKind::Hashed));
        Ok(found)
    }
}

/// A score of one sum, if its type can hold the number.
fn score_near<W: Score>(number: f64) -> Option<W> {
    let value = if W::MAXIMISES { number } else { -number };
    match W::NUMBER? {
        Number::Float => Some(W::from_value(value)),
        Number::Signed | Number::Unsigned => W::from_integer_value(i64::try_from(value as i128).ok()?),
    }
}

/// No score is NaN, so they all compare.
fn ascending<S: PartialOrd>(a: &S, b: &S) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

fn upright<X: Copy>(dag: Dag<X>, direction: Direction, meter: &mut Meter<'_>) -> Fallible<Dag<X>> {
    dag.reversed_if(direction == Direction::LeftToRight, meter)
}
