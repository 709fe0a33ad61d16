//! The start of a chain: reads the inputs, and makes the generator's graph.

use super::chain::{Context, Run};
use super::refused::or_refused;
use crate::advice::Generator;
use crate::element::Element;
use crate::fault::Fallible;
use crate::graph::Graph;
use crate::graph::builder::{self, Builder, Set};
use crate::graph::chain::{Chain, Choices, Labelling, Marking, Subsequences};
use crate::graph::explored::Explorer;
use crate::graph::grid::{Grid, Scripts, Style, Warps};
use crate::graph::links::Links;
use crate::graph::multisets::Multisets;
use crate::graph::network::Network;
use crate::graph::partitions::Partitions;
use crate::graph::paths::Paths;
use crate::graph::permutations::Permutations;
use crate::graph::recipes::fuse;
use crate::graph::runs::Runs;
use crate::graph::trellis::Trellis;
use crate::input::{Direction, Input, Lengths, Probe, Source, append, collect};
use crate::limits::Limits;
use crate::meter::Meter;
use crate::optima::Optima;
use crate::stage::Base;
use crate::stage::State;

#[must_use]
pub struct Start<'l>(Context<'l>);

/// A generator that has its inputs.
#[must_use]
pub struct Fresh<'l, G>(Context<'l>, Option<G>);

or_refused!(Fresh<'l, G>);

impl<'l, G: Graph> Fresh<'l, G> {
    pub fn candidates(self) -> Run<'l, G, Base<()>> {
        Run { context: self.0, graph: self.1, stage: Base(Some(())) }
    }
}

pub fn start<'l>(direction: Direction, limits: &Limits<'l>) -> Start<'l> {
    let is_forward = (direction == Direction::LeftToRight) != limits.tuning().turns_round;
    let direction = if is_forward { Direction::LeftToRight } else { Direction::RightToLeft };
    Start(Context { meter: Meter::new(limits), direction, failure: None, table: None })
}

pub fn input<X: Element, I>(items: impl IntoIterator<Item = X, IntoIter = I>) -> Probe<I> {
    Probe::new(items.into_iter())
}

impl<'l> Start<'l> {
    fn graph<G>(mut self, make: impl FnOnce(Direction, &mut Meter<'l>) -> Fallible<G>) -> Fresh<'l, G> {
        let direction = self.0.direction;
        let graph = self.0.attempt(|meter| make(direction, meter));
        Fresh(self.0, graph)
    }

    fn advising_on(mut self, generator: Generator) -> Self {
        self.0.meter.situation.generator = generator;
        self
    }

    fn runs<I, const L: bool, const R: bool>(self, xs: impl Source<Input = I>) -> Fresh<'l, Runs<I, L, R>> {
        self.graph(|direction, meter| Ok(Runs { input: xs.read(meter)?, direction }))
    }

    fn chain<O>(self, make: impl FnOnce(&mut Meter<'l>) -> Fallible<O>) -> Fresh<'l, Chain<O>> {
        self.graph(|direction, meter| Ok(Chain { options: make(meter)?, direction }))
    }

    pub fn inits<I>(self, xs: impl Source<Input = I>) -> Fresh<'l, Runs<I, false, true>> {
        self.runs(xs)
    }

    pub fn tails<I>(self, xs: impl Source<Input = I>) -> Fresh<'l, Runs<I, true, false>> {
        self.runs(xs)
    }

    pub fn segs<I>(self, xs: impl Source<Input = I>) -> Fresh<'l, Runs<I, true, true>> {
        self.runs(xs)
    }

    pub fn subsequences<I>(self, xs: impl Source<Input = I>) -> Fresh<'l, Chain<Subsequences<I>>> {
        self.chain(|meter| xs.read(meter).map(Subsequences))
    }

    pub fn marking<I>(self, xs: impl Source<Input = I>) -> Fresh<'l, Chain<Marking<I>>> {
        self.chain(|meter| xs.read(meter).map(Marking))
    }

    pub fn labelling<I, L>(
        self,
        xs: impl Source<Input = I>,
        labels: impl Iterator<Item = L>,
    ) -> Fresh<'l, Chain<Labelling<I, L>>> {
        self.chain(|meter| Ok(Labelling { items: xs.read(meter)?, labels: collect(labels, meter)? }))
    }

    pub fn choices<X, Groups>(self, groups: Groups) -> Fresh<'l, Chain<Choices<X>>>
    where
        Groups: IntoIterator<Item: IntoIterator<Item = X>>,
        <Groups::Item as IntoIterator>::Item: Element,
    {
        self.chain(|meter| {
            let (mut items, mut bounds) = (Vec::new(), vec![0]);
            for group in groups {
                append(&mut items, group, meter)?;
                append(&mut bounds, [items.len()], meter)?;
            }
            Ok(Choices::new(items, bounds))
        })
    }

    pub fn permutations<X: Copy>(self, xs: impl Iterator<Item = X>) -> Fresh<'l, Permutations<X>> {
        self.advising_on(Generator::Permutations).graph(|_, meter| collect(xs, meter).map(Permutations::new))
    }

    pub fn partitions<'a, T>(self, items: &'a [T], lengths: impl Lengths) -> Fresh<'l, Partitions<'a, T>> {
        self.advising_on(Generator::Partitions)
            .graph(|direction, _| Ok(Partitions::new(items, &lengths, direction)))
    }

    pub fn multisets<X: Copy>(
        self,
        xs: impl Iterator<Item = X>,
        most: impl Fn(X) -> usize,
    ) -> Fresh<'l, Multisets<X>> {
        self.graph(|direction, meter| {
            Ok(Multisets::new(collect(xs.map(|x| (x, most(x))), meter)?, direction))
        })
    }

    fn grid<I: Input, J: Input, S: Style<I::Item, J::Item>>(
        self,
        (xs, ys): (impl Source<Input = I>, impl Source<Input = J>),
        band: usize,
    ) -> Fresh<'l, Grid<I, J, S>> {
        self.advising_on(Generator::Alignments)
            .graph(|direction, meter| Grid::new(xs.read(meter)?, ys.read(meter)?, band, direction))
    }

    pub fn alignments<I: Input<Item: Copy>, J: Input<Item: Copy>>(
        self,
        xs: impl Source<Input = I>,
        ys: impl Source<Input = J>,
        band: usize,
    ) -> Fresh<'l, Grid<I, J, Scripts<false>>> {
        self.grid((xs, ys), band)
    }

    pub fn local_alignments<I: Input<Item: Copy>, J: Input<Item: Copy>>(
        self,
        xs: impl Source<Input = I>,
        ys: impl Source<Input = J>,
    ) -> Fresh<'l, Grid<I, J, Scripts<true>>> {
        self.grid((xs, ys), usize::MAX)
    }

    pub fn warpings<I: Input<Item: Copy>, J: Input<Item: Copy>>(
        self,
        xs: impl Source<Input = I>,
        ys: impl Source<Input = J>,
        band: usize,
    ) -> Fresh<'l, Grid<I, J, Warps>> {
        self.grid((xs, ys), band)
    }

    pub fn paths<X, N, Moves, Next, IsEnd>(
        self,
        start: N,
        next: Next,
        is_end: IsEnd,
    ) -> Fresh<'l, Paths<X, Explorer<N, Next, IsEnd>>>
    where
        X: Element,
        N: State,
        Next: Fn(&N) -> Moves,
        Moves: IntoIterator<Item = (X, N)>,
        IsEnd: Fn(&N) -> bool,
    {
        self.advising_on(Generator::Paths).graph(|direction, meter| {
            Paths::new(Explorer::new(start, next, is_end, meter)?, direction, meter)
        })
    }

    pub fn trellis<X, I, N, Moves, Next, IsEnd>(
        mut self,
        xs: impl Source<Input = I>,
        start: N,
        next: Next,
        is_end: IsEnd,
    ) -> Fresh<'l, Trellis<X, I, N, Next, IsEnd>>
    where
        X: Element,
        I: Input<Item: Copy>,
        N: State,
        Next: Fn(&N, I::Item) -> Moves,
        Moves: IntoIterator<Item = (X, N)>,
        IsEnd: Fn(&N) -> bool,
    {
        // Its nodes can be found only from the start, however the run is tuned.
        self.0.direction = Direction::LeftToRight;
        self.advising_on(Generator::Trellis)
            .graph(|_, meter| Ok(Trellis::new(xs.read(meter)?, start, next, is_end)))
    }

    fn stored<X: Copy>(
        self,
        make: impl FnOnce(&mut Meter<'l>) -> Fallible<(Links, Vec<X>)>,
    ) -> Fresh<'l, Network<X>> {
        self.graph(|direction, meter| {
            let (links, elements) = make(meter)?;
            Network::new(links.mirrored_if(direction == Direction::LeftToRight, meter)?, elements, meter)
        })
    }

    pub fn generate<X: Element>(self, build: impl FnOnce(&Builder<X>) -> Set) -> Fresh<'l, Network<X>> {
        self.advising_on(Generator::Generate).stored(|meter| {
            let (recipes, elements, root) = builder::record(build, meter)?;
            let links = fuse(&recipes, root, meter)?;
            meter.free(recipes);
            Ok((links, elements))
        })
    }

    pub fn among<X: Element, S>(self, optima: &Optima<X, S>) -> Fresh<'l, Network<X>> {
        self.advising_on(Generator::Among).stored(|meter| {
            let (outline, elements) = optima.dag(meter)?.into_owned().into_parts();
            meter.charge(size_of_val(&elements[..]))?;
            Ok((Links::of_dag(&outline, meter)?, elements))
        })
    }
}
