//! Fills a diagonal from the two before it, with one loop along it for each move and state.
//!
//! A move mostly takes a state to the same state all along. The loop checks that guess as
//! it goes and has no branch, so a simple step is vectorised.

use super::cell::{MaybeScore, any_of, live_prefix, unflagged};
use super::diagonal::{Diagonal, hull};
use crate::accelerators::cutoff::CutOff;
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Reason};
use crate::graph::grid::Lattice;
use crate::graph::grid::shape::{GridStep, overlap};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::{Stage, Step, WHOLE};
use std::hint::black_box;
use std::ops::Range;

/// Past this many states, a sparse table does better.
const MOST_STATES: usize = 1 << 12;

pub struct Filler<'s, X, St: Stage<X>, M> {
    pub stage: &'s St,
    pub states: Interned<St::State>,
    pub backend: Backend,
    /// By state, then by move: the one state that it last led to, if there was just one.
    guesses: Vec<[Option<usize>; 3]>,
    /// The weights of the move in hand, where they serve several loops, and the place of the first.
    weights: Vec<M>,
    first_weighed: usize,
    /// Whether adding any of them needs no check.
    adds_safely: bool,
    /// The origin, as a line.
    zeros: Vec<M>,
    cut_off: Option<&'s mut CutOff>,
}

/// One state's cells, and the places that a move takes them to.
struct Strand<'d, M> {
    layer: usize,
    state: usize,
    sources: &'d [M],
    places: Range<usize>,
}

const BOTH: usize = 0;
const MOVES: [GridStep; 3] = [GridStep::Both, GridStep::X, GridStep::Y];

impl<'s, X: Copy, St: Stage<X>, M: MaybeScore<Score = St::Score>> Filler<'s, X, St, M> {
    pub fn new(
        stage: &'s St,
        start: St::State,
        cut_off: Option<&'s mut CutOff>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut states, backend) = (Interned::new(), Backend::under(meter.tuning()));
        states.number(start, meter)?;
        let guesses = vec![[(St::FOLDS == 0).then_some(0); 3]];
        Ok(Self {
            stage,
            states,
            backend,
            guesses,
            weights: Vec::new(),
            first_weighed: 0,
            adds_safely: false,
            zeros: Vec::new(),
            cut_off,
        })
    }

    const fn shares_weights<G: Lattice>() -> bool {
        St::WEIGHS_ALONE && (St::FOLDS > 0 || G::MOVES_AGREE || G::IS_LOCAL)
    }

    /// Fills the nodes of `layer` within `window`. `paired` sees them when only pairings have reached them.
    #[inline(never)]
    pub fn fill<G: Lattice<Element = X>>(
        &mut self,
        (graph, layer, window): (&G, usize, Range<usize>),
        [older, old]: [&Diagonal<M>; 2],
        new: &mut Diagonal<M>,
        paired: &mut dyn FnMut(&Diagonal<M>, &mut Meter<'_>) -> Fallible,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (has_origin, far, near) = (G::IS_LOCAL || layer == 1, older.reach(), old.reach());
        let reach =
            hull(&(far.start + 1..far.end + 1), &(near.start..near.end + usize::from(!near.is_empty())));
        let span = overlap(&graph.shape().span(layer), &window);
        new.clear(if has_origin { span } else { overlap(&span, &reach) });
        new.add_lines(self.states.len(), meter)?;
        if new.span.is_empty() {
            return meter.spend(1);
        }
        if G::STARTS_OUTSIDE && has_origin {
            new.line_mut(0, &(0..1))[0] = M::of(Score::ZERO);
            return Ok(());
        }
        self.take_move::<G, BOTH>((graph, layer), older, new, meter)?;
        if has_origin {
            let mut zeros = std::mem::take(&mut self.zeros);
            meter.pad(&mut zeros, new.span.len(), M::of(Score::ZERO))?;
            let strand =
                Strand { layer, state: 0, sources: &zeros[..new.span.len()], places: new.span.clone() };
            self.follow::<G, BOTH>(graph, strand, new, meter)?;
            self.zeros = zeros;
            paired(new, meter)?;
        }
        self.take_move::<G, 1>((graph, layer), old, new, meter)?;
        self.take_move::<G, 2>((graph, layer), old, new, meter)?;
        match &mut self.cut_off {
            Some(cut_off) if const { St::Score::NEVER_GAINS } => {
                new.trim(|score| cut_off.admits(score.value().unwrap_or(0.0)))
            }
            _ => new.trim(|_| true),
        }
        Ok(())
    }

    #[inline(always)]
    fn take_move<G: Lattice<Element = X>, const MOVE: usize>(
        &mut self,
        (graph, layer): (&G, usize),
        source: &Diagonal<M>,
        new: &mut Diagonal<M>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (landing, stride) =
            (overlap(&graph.landing(MOVES[MOVE], layer), &new.span), graph.shape().stride(MOVES[MOVE]).1);
        if const { Self::shares_weights::<G>() && (MOVE == BOTH || !G::MOVES_AGREE) } {
            let is_everywhere = MOVE == BOTH && !G::STARTS_OUTSIDE;
            self.weigh::<G, MOVE>(
                (graph, layer),
                if is_everywhere { new.span.clone() } else { landing.clone() },
                meter,
            )?;
        }
        for (state, live) in source.live.iter().enumerate() {
            let places = overlap(&(live.start + stride..live.end + stride), &landing);
            if !places.is_empty() {
                let strand = Strand {
                    layer,
                    state,
                    sources: source.line(state, &(places.start - stride..places.end - stride)),
                    places,
                };
                // Moves that spell the same element share their loop.
                if const { G::MOVES_AGREE } {
                    self.follow::<G, BOTH>(graph, strand, new, meter)
                } else {
                    self.follow::<G, MOVE>(graph, strand, new, meter)
                }?;
            }
        }
        Ok(())
    }

    fn weigh<G: Lattice<Element = X>, const MOVE: usize>(
        &mut self,
        (graph, layer): (&G, usize),
        places: Range<usize>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        (self.first_weighed, self.adds_safely) = (places.start, St::FOLDS == 0);
        if self.weights.len() < places.len() {
            meter.pad(&mut self.weights, places.len(), M::UNREACHABLE)?;
        }
        let mut done = 0;
        while done < places.len() {
            let (stage, len) = (self.stage, meter.allowance().min(places.len() - done));
            let (weights, items) =
                (&mut self.weights[done..][..len], graph.shape().items(layer, places.start + done));
            let (is_reserved, adds_safely) = self.backend.run(
                weights,
                #[inline(always)]
                move |_, weights| {
                    let (element, mut is_reserved) = (graph.line(MOVES[MOVE], items, weights.len()), false);
                    #[expect(
                        clippy::needless_range_loop,
                        reason = "an index shows that the inputs' checks hold"
                    )]
                    for along in 0..weights.len() {
                        let (element, weight) = (element(along), &mut weights[along]);
                        let is_admitted = stage.admits(element);
                        *weight = if is_admitted { M::of(stage.weigh(element)) } else { M::UNREACHABLE };
                        is_reserved |= is_admitted & !weight.is_live();
                    }
                    let is_unsafe = |weight: &M| !weight.get().is_some_and(M::adds_safely);
                    (is_reserved, St::FOLDS == 0 && !any_of(weights.iter().map(is_unsafe), size_of::<M>()))
                },
            );
            unflagged(is_reserved)?;
            self.adds_safely &= adds_safely;
            done += len;
            meter.spend(len)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn follow<G: Lattice<Element = X>, const MOVE: usize>(
        &mut self,
        graph: &G,
        Strand { layer, state, mut sources, mut places }: Strand<'_, M>,
        new: &mut Diagonal<M>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        while !places.is_empty() {
            let batch = places.start..places.end.min(places.start + meter.allowance());
            let weights = if Self::shares_weights::<G>() {
                &self.weights[batch.start - self.first_weighed..][..batch.len()]
            } else {
                &[]
            };
            let line = Line::<G, St, M, MOVE> {
                graph,
                stage: self.stage,
                items: graph.shape().items(layer, batch.start),
                sources: &sources[..batch.len()],
                weights,
                adds_safely: self.adds_safely,
            };
            let states = self.states.values();
            let is_done = self.guesses[state][MOVE].is_some_and(|to| {
                let guess = [states[state].clone(), states[to].clone()];
                self.backend.try_run(
                    new.line_mut(to, &batch),
                    #[inline(always)]
                    move |_, held| line.offer_as_guessed(guess, held),
                ) == Some(true)
            });
            if !is_done {
                let guess = line.offer_one_by_one((&mut self.states, state), (new, batch.start), meter)?;
                meter.pad(&mut self.guesses, self.states.len(), [None; 3])?;
                self.guesses[state][MOVE] = if St::FOLDS == 0 { Some(0) } else { guess };
            }
            (sources, places.start) = (&sources[batch.len()..], batch.end);
            meter.spend(batch.len())?;
        }
        Ok(())
    }
}

/// A batch of one state's cells, on their way across one move.
struct Line<'l, G, St, M, const MOVE: usize> {
    graph: &'l G,
    stage: &'l St,
    items: (usize, usize),
    sources: &'l [M],
    weights: &'l [M],
    adds_safely: bool,
}

impl<G, St, M, const MOVE: usize> Clone for Line<'_, G, St, M, MOVE> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, St, M, const MOVE: usize> Copy for Line<'_, G, St, M, MOVE> {}

impl<G: Lattice, St: Stage<G::Element>, M: MaybeScore<Score = St::Score>, const MOVE: usize>
    Line<'_, G, St, M, MOVE>
{
    const SHARES_WEIGHTS: bool = Filler::<G::Element, St, M>::shares_weights::<G>();

    #[inline(always)]
    fn step(
        &self,
        state: &St::State,
        along: usize,
        element: &impl Fn(usize) -> G::Element,
    ) -> Step<St, G::Element> {
        let known = if Self::SHARES_WEIGHTS { self.weights[along].get() } else { None };
        if Self::SHARES_WEIGHTS && St::FOLDS == 0 {
            return Ok(known.map(|weight| (state.clone(), weight)));
        }
        let element = (*element)(along);
        let is_admitted = if Self::SHARES_WEIGHTS { known.is_some() } else { self.stage.admits(element) };
        if is_admitted { self.stage.step::<WHOLE>(state, element, known) } else { Ok(None) }
    }

    /// Makes the candidates that lead from `state` to `target`, and says whether there are no others.
    #[inline(always)]
    fn offer_as_guessed(mut self, [state, target]: [St::State; 2], held: &mut [M]) -> bool {
        let (sources, mut strays) = (&self.sources[..held.len()], false);
        if Self::SHARES_WEIGHTS {
            self.weights = &self.weights[..held.len()];
        }
        if Self::SHARES_WEIGHTS && St::FOLDS == 0 && self.adds_safely {
            for (held, (source, weight)) in held.iter_mut().zip(sources.iter().zip(self.weights)) {
                *held = held.better(source.safely_plus(weight.score())).0;
            }
            return true;
        }
        // A state is never stepped where it is not live. With no state, there is nothing to hide.
        if St::FOLDS > 0 && live_prefix(sources) < sources.len() {
            return false;
        }
        let (element, (unreachable, zero)) =
            (self.graph.line(MOVES[MOVE], self.items, held.len()), black_box((M::UNREACHABLE, Score::ZERO)));
        for along in 0..held.len() {
            let source = sources[along];
            let ((candidate, failed), strayed) = match self.step(&state, along, &element) {
                Ok(Some((state, weight))) if state == target => (
                    if St::FOLDS > 0 {
                        source.live_plus(weight)
                    } else {
                        source.plus_or(unreachable, weight)
                    },
                    false,
                ),
                Ok(None) => ((unreachable, false), false),
                _ => ((unreachable, false), true),
            };
            // A candidate that failed is found again one by one, and that ends the sweep.
            let (best, clashed) = held[along].better(candidate);
            held[along] = best.unmasked(zero);
            strays |= failed | strayed | clashed;
        }
        !strays
    }

    #[inline(never)]
    fn offer_one_by_one(
        &self,
        (states, state): (&mut Interned<St::State>, usize),
        (new, first): (&mut Diagonal<M>, usize),
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<usize>> {
        let (state, places) = (states.values()[state].clone(), first..first + self.sources.len());
        let element = self.graph.line(MOVES[MOVE], self.items, self.sources.len());
        // The two targets met last, the later first.
        let mut targets = [None::<usize>; 2];
        for (along, source) in self.sources.iter().enumerate() {
            let Some(score) = source.get() else { continue };
            let Some((target, weight)) = self.step(&state, along, &element)? else { continue };
            let to = match targets.into_iter().flatten().find(|&to| states.values()[to] == target) {
                Some(to) => to,
                None => {
                    let to = states.number(target, meter)? as usize;
                    Reason::ManyStates.unless(states.len() <= MOST_STATES)?;
                    new.add_lines(states.len(), meter)?;
                    new.line_mut(to, &places);
                    targets = [Some(to), targets[0]];
                    to
                }
            };
            new.cell_mut(to, first + along).candidate(score.plus(weight)?)?;
        }
        Ok(targets[0].filter(|_| targets[1].is_none()))
    }
}
