//! Rule 9: a pass finds the value of a bottleneck, which then stands as a filter inside whatever follows.

use super::chain::Run;
use super::objectives::{Summing, Weigh};
use super::passes::{Searched, Winners};
use crate::fault::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::primitive::to_real;
use crate::solve::plan::Plan;
use crate::solve::solved::Solved;
use crate::stage::any::{Any, may_keep_empty_list};
use crate::stage::bottleneck::{Peak, Within};
use crate::stage::objective::Objective;
use crate::stage::promises::{NO_PROMISES, NoPromises};
use crate::stage::rule::{Filtered, Scored};
use crate::stage::score::{Score, Then};
use crate::stage::{Stage, State};
use crate::stats::TableKind;
use crate::strategy;
use crate::strategy::blocks::Sense;
use crate::strategy::bottleneck::{Beams, Best, Ceiling, Passes, Search};
use crate::strategy::methods::{Narrow, Walked};
use crate::table::few;
use crate::want::Want;
use crate::weight::Weight;

type AsPlan<B> = fn(Narrow) -> B;

/// The pass whose score is a bottleneck.
struct Exact<'e, G, St, P> {
    graph: &'e mut G,
    stage: &'e mut St,
    plan: &'e P,
    want: Want,
    table: &'e mut Option<TableKind>,
}

/// Runs a pass, and leaves the graph and the meter ready for another.
fn attempt<G: Graph, St: Stage<G::Element>>(
    (graph, stage): (&mut G, &mut St),
    (plan, want): (&impl Plan<G>, Want),
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, St::Score>> {
    let held = meter.held();
    strategy::run::<G, St, _, false>(plan, graph, stage, want, meter).inspect_err(|_| {
        graph.reset();
        meter.settle(held);
    })
}

impl<G, St, P, Inner, W> Passes<G::Element, W> for Exact<'_, G, St, P>
where
    G: Graph,
    St: Stage<G::Element, Score = Then<Inner, W, false>>,
    P: Plan<G>,
    W: Copy,
{
    fn exact(&mut self, meter: &mut Meter<'_>) -> Fallible<Best<G::Element, W>> {
        let Solved { scores, dag, table } = attempt((self.graph, self.stage), (self.plan, self.want), meter)?;
        *self.table = Some(table);
        Ok(scores.first().map(|score| (score.sum, dag)))
    }
}

/// The same pass, inside an objective that tells a beam which of the lists with one bottleneck to keep.
struct Beamed<'b, G, St, S, F, P, B> {
    graph: &'b mut G,
    stage: &'b mut Objective<St, S, F, NoPromises, false>,
    plan: &'b P,
    /// Without it the graph may have cycles, and one pass runs all the beams.
    beam: Option<B>,
}

impl<G: Graph, St, S, F, P: Plan<G>, B, Inner, W: Copy> Passes<G::Element, W>
    for Beamed<'_, G, St, S, F, P, B>
where
    St: Stage<G::Element, Score = Then<Inner, W, false>>,
{
    fn exact(&mut self, meter: &mut Meter<'_>) -> Fallible<Best<G::Element, W>> {
        let Self { graph, stage, plan, .. } = self;
        Exact { graph: *graph, stage: &mut stage.inner, plan: *plan, want: Want::OneList, table: &mut None }
            .exact(meter)
    }
}

impl<G, St, S, F, P, B, Beam, Inner, W, const MAX: bool> Beams<G::Element, Peak<W, MAX>>
    for Beamed<'_, G, St, S, F, P, B>
where
    G: Graph,
    St: Stage<G::Element, Score = Then<Inner, Peak<W, MAX>, false>>,
    S: State,
    F: Fn(S, G::Element) -> (S, f64),
    P: Plan<G>,
    B: Fn(Narrow) -> Beam,
    Beam: Plan<G>,
    Inner: Score,
    W: Weight,
{
    fn beam(
        &mut self,
        width: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<(Best<G::Element, Peak<W, MAX>>, bool)> {
        let Some(beam) = &self.beam else {
            let solved =
                attempt((self.graph, &mut self.stage.inner), (&Walked(self.plan), Want::OneList), meter)?;
            return Ok((solved.scores.first().map(|score| score.sum).zip(Some(solved.dag)), false));
        };
        let solved = attempt((self.graph, self.stage), (&beam(Narrow(width)), Want::OneList), meter);
        let (has_dropped, Solved { scores, dag, .. }) = (std::mem::take(&mut meter.is_cut_short), solved?);
        Ok((scores.first().map(|score| (score.inner.sum, dag)), has_dropped))
    }

    fn as_number(&self, weight: Peak<W, MAX>) -> Option<f64> {
        to_real(weight.weight())
    }
}

impl<'l, X, G, St, S, F, W> Summing<'l, G, St, S, F, W>
where
    X: Copy,
    G: Graph<Element = X>,
    St: Stage<X>,
    S: State,
    F: Weigh<S, X, W>,
    W: Weight,
{
    pub fn bottleneck<const MAX: bool>(
        self,
        (_, plan, deepens): (Sense<MAX>, impl Plan<G>, bool),
    ) -> Run<'l, G, impl Stage<X, Report = (St::Report, W)>> {
        let Self { run, start, weights, .. } = self;
        let (Run { context, graph, stage: inner }, value) =
            run.not_empty().value::<_, _, MAX>((&start, &weights), (&plan, deepens));
        let score = value.unwrap_or(W::ZERO);
        let step = move |state, element| {
            let (state, weight) = weights.weigh(state, element);
            (Peak::<W, MAX>::at(weight) <= Peak::at(score)).then_some(state)
        };
        let stage = Filtered { inner, rule: Within { start, step }, note: Scored(score) };
        Run { context, graph: graph.filter(|_| value.is_some()), stage }
    }

    /// `beam` makes a beam into a plan for this graph, unless the graph may have cycles.
    pub fn anytime_bottleneck<B: Plan<G>, const MAX: bool>(
        self,
        (_, plan, beam): (Sense<MAX>, impl Plan<G>, Option<AsPlan<B>>),
    ) -> Searched<'l, X, (St::Report, W)> {
        let Self { run, start, weights, .. } = self;
        let ceiling = Ceiling::<Peak<W, MAX>>::open();
        let Run { mut context, graph, stage } = peaked(run.not_empty(), (&start, &weights), &ceiling);
        let earlier = stage.inner.inner.report(Score::ZERO);
        // Of two lists with one bottleneck, that whose weights are better on the whole has more room to go on.
        let slack = |state, element| {
            let (state, weight) = weights.weigh(state, element);
            let weight = to_real(weight).filter(|weight| weight.abs() < 1e150).unwrap_or(0.0);
            (state, if MAX { -weight } else { weight })
        };
        let mut stage = Objective::<_, _, _, _, false>::new(stage, start.clone(), slack, NO_PROMISES);
        let (mut best, mut bound) = (None, None);
        if let Some(mut graph) = graph {
            let mut search = Search::new(&ceiling, beam.is_some());
            let passes = &mut Beamed { graph: &mut graph, stage: &mut stage, plan: &plan, beam };
            context.attempt(|meter| search.anytime(passes, meter));
            (best, bound) = (search.best, search.bound);
        }
        let report = |peak: Peak<W, MAX>| earlier.map(|earlier| (earlier, peak.weight()));
        context.table.get_or_insert(TableKind::Hashed);
        let (reports, dag) = best.map_or_else(|| (None, Dag::empty()), |(peak, dag)| (report(peak), dag));
        Searched { winners: Winners { context, dag, reports: few(reports) }, bound: bound.and_then(report) }
    }
}

type Peaked<St, S, Test, Step> = Objective<Filtered<St, Within<S, Test>>, S, Step, NoPromises, false>;

/// The lists under the ceiling, by their worst weight.
#[expect(clippy::type_complexity, reason = "the closures cannot be named")]
fn peaked<'l, X: Copy, G: Graph<Element = X>, St: Stage<X>, S: State, W: Weight, const MAX: bool>(
    run: Run<'l, G, St>,
    (start, weights): (&S, &impl Weigh<S, X, W>),
    ceiling: &Ceiling<Peak<W, MAX>>,
) -> Run<'l, G, Peaked<St, S, impl Fn(S, X) -> Option<S>, impl Fn(S, X) -> (S, Peak<W, MAX>)>> {
    let weigh = move |state, element| {
        let (state, weight) = weights.weigh(state, element);
        (state, Peak::at(weight))
    };
    let step = move |state, element| {
        if ceiling.is_open() {
            return Some(state);
        }
        let (state, weight) = weigh(state, element);
        ceiling.admits(weight).then_some(state)
    };
    let mut run = run.wrap(|inner| Filtered::new(inner, Within { start: start.clone(), step }));
    // Before the objective is added, so that no advice offers a promise about sums.
    run.describe(Want::Score, false);
    run.wrap(|inner| Objective::new(inner, start.clone(), weigh, NO_PROMISES))
}

impl<'l, G: Graph, St: Stage<G::Element>> Run<'l, G, St> {
    fn not_empty(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        let is_needed = self.graph.as_ref().is_some_and(|graph| may_keep_empty_list(graph, &self.stage));
        self.wrap(|inner| Filtered::new(inner, Any { test: |_| true, is_needed }))
    }

    /// Finds the best bottleneck, and gives the pass back as it was.
    fn value<S: State, W: Weight, const MAX: bool>(
        self,
        weights: (&S, &impl Weigh<S, G::Element, W>),
        (plan, deepens): (&impl Plan<G>, bool),
    ) -> (Self, Option<W>) {
        let ceiling = Ceiling::<Peak<W, MAX>>::open();
        let mut run = peaked(self, weights, &ceiling);
        let (Run { context, graph, stage }, mut table) = (&mut run, None);
        let value = graph.as_mut().and_then(|graph| {
            graph.unroll_twice();
            let mut search = Search::new(&ceiling, deepens);
            let passes = &mut Exact { graph, stage, plan, want: Want::Score, table: &mut table };
            context.attempt(|meter| search.deepen(passes, meter))?;
            search.best.map(|(peak, _)| peak.weight())
        });
        context.table = context.table.or(table);
        (run.wrap(|stage| stage.inner.inner), value)
    }

    /// For `scoreOf` straight round a bottleneck, whose value is known already.
    pub fn without_lists(self) -> Winners<'l, G::Element, St::Report> {
        let report = self.graph.and_then(|_| self.stage.report(Score::ZERO));
        Winners { context: self.context, dag: Dag::empty(), reports: few(report) }
    }
}
