//! The start of a chain: reads the inputs, and makes the generator's graph.

use super::{Context, Run};
use crate::element::{Block, Edit, Element, Mark};
use crate::error::Fallible;
use crate::graph::Graph;
use crate::graph::alignments::Alignments;
use crate::graph::builder::{self, Builder, Set};
use crate::graph::chain::{Chain, Choices, Labelling, Marking, Options, Subsequences};
use crate::graph::network::Network;
use crate::graph::partitions::Partitions;
use crate::graph::permutations::Permutations;
use crate::graph::runs::Runs;
use crate::input::{Direction, Probe, Source, append, collect};
use crate::limits::Limits;
use crate::meter::Meter;
use crate::optima::Optima;
use crate::optima::dag::Dag;
use crate::stage::Base;
use std::ops::RangeBounds;

#[must_use]
pub struct Start<'l>(Context<'l>);

type Fresh<'l, G> = Run<'l, G, Base<()>>;

pub fn start<'l>(direction: Direction, limits: &Limits<'l>) -> Start<'l> {
    Start(Context { meter: Meter::new(limits), direction, failure: None, table: None })
}

pub fn input<I: IntoIterator>(items: I) -> Probe<I::IntoIter> {
    Probe::new(items.into_iter())
}

impl<'l> Start<'l> {
    fn graph<G>(mut self, make: impl FnOnce(Direction, &mut Meter<'l>) -> Fallible<G>) -> Fresh<'l, G> {
        let direction = self.0.direction;
        let graph = self.0.attempt(|meter| make(direction, meter));
        Run { context: self.0, graph, stage: Base(Some(())) }
    }

    fn runs<S: Source>(self, xs: S, free_left: bool, free_right: bool) -> Fresh<'l, Runs<S::Input>> {
        self.graph(|direction, meter| Ok(Runs::new(xs.read(meter)?, direction, free_left, free_right)))
    }

    fn chain<O: Options>(self, make: impl FnOnce(&mut Meter<'l>) -> Fallible<O>) -> Fresh<'l, Chain<O>> {
        self.graph(|direction, meter| Ok(Chain { options: make(meter)?, direction }))
    }

    pub fn inits<X: Element>(self, xs: impl Source<Item = X>) -> Fresh<'l, impl Graph<Element = X>> {
        self.runs(xs, false, true)
    }

    pub fn tails<X: Element>(self, xs: impl Source<Item = X>) -> Fresh<'l, impl Graph<Element = X>> {
        self.runs(xs, true, false)
    }

    pub fn segs<X: Element>(self, xs: impl Source<Item = X>) -> Fresh<'l, impl Graph<Element = X>> {
        self.runs(xs, true, true)
    }

    pub fn subsequences<X: Element>(self, xs: impl Source<Item = X>) -> Fresh<'l, impl Graph<Element = X>> {
        self.chain(|meter| xs.read(meter).map(Subsequences))
    }

    pub fn marking<X: Element>(self, xs: impl Source<Item = X>) -> Fresh<'l, impl Graph<Element = Mark<X>>> {
        self.chain(|meter| xs.read(meter).map(Marking))
    }

    pub fn labelling<X: Element, L: Element>(
        self,
        xs: impl Source<Item = X>,
        labels: impl IntoIterator<Item = L>,
    ) -> Fresh<'l, impl Graph<Element = (X, L)>> {
        self.chain(|meter| Ok(Labelling { items: xs.read(meter)?, labels: collect(labels, meter)? }))
    }

    pub fn choices<X: Element>(
        self,
        groups: impl IntoIterator<Item: IntoIterator<Item = X>>,
    ) -> Fresh<'l, impl Graph<Element = X>> {
        self.chain(|meter| {
            let (mut items, mut bounds) = (Vec::new(), vec![0]);
            for group in groups {
                append(&mut items, group, meter)?;
                append(&mut bounds, [items.len()], meter)?;
            }
            Ok(Choices::new(items, bounds))
        })
    }

    pub fn permutations<X: Element>(
        self,
        xs: impl IntoIterator<Item = X>,
    ) -> Fresh<'l, impl Graph<Element = X>> {
        self.graph(|_, meter| collect(xs, meter).map(Permutations::new))
    }

    pub fn partitions<'a, T>(
        self,
        items: &'a [T],
        lengths: impl RangeBounds<usize>,
    ) -> Fresh<'l, impl Graph<Element = Block<'a, T>>> {
        self.graph(|direction, _| Ok(Partitions::new(items, &lengths, direction)))
    }

    pub fn alignments<X: Element, Y: Element>(
        self,
        xs: impl IntoIterator<Item = X>,
        ys: impl IntoIterator<Item = Y>,
    ) -> Fresh<'l, impl Graph<Element = Edit<X, Y>>> {
        self.graph(|direction, meter| {
            Ok(Alignments::new(collect(xs, meter)?, collect(ys, meter)?, direction))
        })
    }

    pub fn generate<X: Element>(
        self,
        build: impl FnOnce(&Builder<X>) -> Set,
    ) -> Fresh<'l, impl Graph<Element = X>> {
        self.graph(|direction, meter| {
            let dag = builder::generate(build, meter)?;
            let network = network(&dag, direction, meter);
            meter.release(dag.bytes());
            network
        })
    }

    pub fn among<X: Element, S>(self, optima: &Optima<X, S>) -> Fresh<'l, impl Graph<Element = X>> {
        self.graph(|direction, meter| network(&optima.dag, direction, meter))
    }
}

fn network<X: Copy>(dag: &Dag<X>, direction: Direction, meter: &mut Meter<'_>) -> Fallible<Network<X>> {
    if direction == Direction::RightToLeft {
        return Network::new(dag, meter);
    }
    let mirrored = dag.reversed(meter)?;
    let network = Network::new(&mirrored, meter);
    meter.release(mirrored.bytes());
    network
}
