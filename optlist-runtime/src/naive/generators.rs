//! Lists every candidate of each generator.

use super::candidates::{Candidate, Candidates, Folds};
use super::walks::junctions;
use crate::advice::Task;
use crate::element::{Block, Edit, Element, Mark};
use crate::fault::Fallible;
use crate::graph::builder::{Builder, Set, record};
use crate::graph::recipes::Recipe;
use crate::input::{Lengths, collect};
use crate::limits::Limits;
use crate::meter::Meter;
use crate::optima::Optima;
use crate::run::refused::or_refused;
use crate::stage::State;

#[must_use]
pub struct Start<'l>(Folds, Meter<'l>);

pub fn start<'l>(folds: Folds, limits: &Limits<'l>) -> Start<'l> {
    let mut meter = Meter::new(limits);
    meter.situation.begin(Task::BruteForce);
    let is_forward = (folds == Folds::LeftToRight) != limits.tuning().turns_round;
    Start(if is_forward { Folds::LeftToRight } else { Folds::RightToLeft }, meter)
}

/// A generator that has listed its candidates.
#[must_use]
pub struct All<'l, X>(Candidates<'l, X, ()>);

or_refused!(All<'l, X>);

impl<'l, X: Copy> All<'l, X> {
    pub fn candidates(self) -> Candidates<'l, X, ()> {
        self.0
    }
}

pub(super) struct Listing<'m, 'l, X> {
    all: Vec<Candidate<X, ()>>,
    pub(super) meter: &'m mut Meter<'l>,
}

impl<X: Copy> Listing<'_, '_, X> {
    pub(super) fn add(&mut self, list: &[X]) -> Fallible {
        self.meter.charge(size_of_val(list) + 64)?;
        self.meter.spend(1 + list.len())?;
        self.meter.push(&mut self.all, Candidate { list: list.to_vec(), report: (), places: Vec::new() })
    }

    /// Adds each list spelt by moves from `start` to where `moves` gives `None`.
    fn search<S>(&mut self, start: S, moves: impl Fn(&S) -> Option<Vec<(Option<X>, S)>>) -> Fallible {
        let (mut list, mut pending) = (Vec::new(), vec![(0, None, start)]);
        while let Some((len, element, state)) = pending.pop() {
            list.truncate(len);
            list.extend(element);
            let Some(moves) = moves(&state) else {
                self.add(&list)?;
                continue;
            };
            self.meter.spend(1 + moves.len())?;
            for (element, state) in moves.into_iter().rev() {
                self.meter.push(&mut pending, (list.len(), element, state))?;
            }
        }
        Ok(())
    }

    /// One of `options(i)` for each `i` below `len`.
    fn product(&mut self, len: usize, options: impl Fn(usize) -> Vec<Option<X>>) -> Fallible {
        self.search(0, |&i| (i < len).then(|| options(i).into_iter().map(|x| (x, i + 1)).collect()))
    }
}

impl<'l> Start<'l> {
    pub(super) fn list<X>(self, fill: impl FnOnce(&mut Listing<'_, 'l, X>) -> Fallible) -> All<'l, X> {
        let Self(folds, mut meter) = self;
        let mut listing = Listing { all: Vec::new(), meter: &mut meter };
        let all = fill(&mut listing).map(|()| listing.all);
        All(Candidates { all, blocks: Vec::new(), folds, meter })
    }

    fn over<T, X>(
        self,
        items: impl IntoIterator<Item = T>,
        fill: impl FnOnce(&[T], &mut Listing<'_, 'l, X>) -> Fallible,
    ) -> All<'l, X> {
        self.list(|listing| fill(&collect(items, listing.meter)?, listing))
    }

    pub fn inits<X: Copy>(self, xs: impl Iterator<Item = X>) -> All<'l, X> {
        self.over(xs, |xs, listing| (0..=xs.len()).try_for_each(|end| listing.add(&xs[..end])))
    }

    pub fn tails<X: Copy>(self, xs: impl Iterator<Item = X>) -> All<'l, X> {
        self.over(xs, |xs, listing| (0..=xs.len()).try_for_each(|start| listing.add(&xs[start..])))
    }

    pub fn segs<X: Copy>(self, xs: impl Iterator<Item = X>) -> All<'l, X> {
        self.over(xs, |xs, listing| {
            listing.add(&[])?;
            (1..=xs.len()).try_for_each(|len| xs.windows(len).try_for_each(|run| listing.add(run)))
        })
    }

    pub fn subsequences<X: Copy>(self, xs: impl Iterator<Item = X>) -> All<'l, X> {
        self.over(xs, |xs, listing| listing.product(xs.len(), |i| vec![None, Some(xs[i])]))
    }

    pub fn marking<X: Copy>(self, xs: impl Iterator<Item = X>) -> All<'l, Mark<X>> {
        self.over(xs, |xs, listing| {
            listing.product(xs.len(), |i| vec![Some(Mark::Left(xs[i])), Some(Mark::Right(xs[i]))])
        })
    }

    pub fn labelling<X: Copy, L: Copy>(
        self,
        xs: impl Iterator<Item = X>,
        labels: impl Iterator<Item = L>,
    ) -> All<'l, (X, L)> {
        self.over(xs, |xs, listing| {
            let labels = collect(labels, listing.meter)?;
            listing.product(xs.len(), |i| labels.iter().map(|&label| Some((xs[i], label))).collect())
        })
    }

    pub fn choices<X, Groups>(self, groups: Groups) -> All<'l, X>
    where
        Groups: IntoIterator<Item: IntoIterator<Item = X>>,
        <Groups::Item as IntoIterator>::Item: Element,
    {
        self.list(|listing| {
            let groups = collect(groups, listing.meter)?.into_iter();
            let groups = groups.map(|group| collect(group.into_iter().map(Some), listing.meter));
            let groups = groups.collect::<Fallible<Vec<_>>>()?;
            listing.product(groups.len(), |i| groups[i].clone())
        })
    }

    pub fn permutations<X: Copy>(self, xs: impl Iterator<Item = X>) -> All<'l, X> {
        self.over(xs, |xs, listing| {
            // 21! lists are more than any memory holds.
            if xs.len() > 20 {
                return Err(crate::fault::Fault::TooLarge);
            }
            listing.search((1_u32 << xs.len()) - 1, |&unused| {
                let next = (0..xs.len()).filter(|i| unused >> i & 1 == 1);
                (unused != 0).then(|| next.map(|i| (Some(xs[i]), unused ^ (1 << i))).collect())
            })
        })
    }

    pub fn partitions<T>(self, items: &[T], lengths: impl Lengths) -> All<'l, Block<'_, T>> {
        self.list(|listing| {
            listing.search(0, |&start| {
                let ends = (start + 1..=items.len()).filter(|end| lengths.contains(&(end - start)));
                let blocks = ends.map(|end| (Some(Block::new(items, start..end)), end));
                (start < items.len()).then(|| blocks.collect())
            })
        })
    }

    pub fn multisets<X: Copy>(self, xs: impl Iterator<Item = X>, most: impl Fn(X) -> usize) -> All<'l, X> {
        self.over(xs, |xs, listing| {
            listing.search((0, 0), |&(i, copies)| {
                let x = *xs.get(i)?;
                let another = (copies < most(x)).then(|| (Some(x), (i, copies + 1)));
                Some([(None, (i + 1, 0))].into_iter().chain(another).collect())
            })
        })
    }

    pub fn alignments<X: Copy, Y: Copy>(
        self,
        xs: impl Iterator<Item = X>,
        ys: impl Iterator<Item = Y>,
        band: usize,
    ) -> All<'l, Edit<X, Y>> {
        self.over(xs, |xs, listing| {
            let ys = collect(ys, listing.meter)?;
            listing.search((0, 0), |&(i, j)| {
                let moves = edits(xs, &ys, (i, j)).filter(|&(_, (i, j))| i.abs_diff(j) <= band);
                (i < xs.len() || j < ys.len()).then(|| moves.map(|(edit, to)| (Some(edit), to)).collect())
            })
        })
    }

    pub fn local_alignments<X: Copy, Y: Copy>(
        self,
        xs: impl Iterator<Item = X>,
        ys: impl Iterator<Item = Y>,
    ) -> All<'l, Edit<X, Y>> {
        self.over(xs, |xs, listing| {
            let ys = collect(ys, listing.meter)?;
            listing.add(&[])?;
            let mut starts = (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j)));
            starts.try_for_each(|start| {
                // `None` is a script that has ended.
                listing.search(Some(start), |&place| {
                    let (place, mut moves) = (place?, Vec::new());
                    for (edit, to) in edits(xs, &ys, place) {
                        let is_pair = matches!(edit, Edit::Pair(..));
                        moves.extend((is_pair || place != start).then_some((Some(edit), Some(to))));
                        moves.extend(is_pair.then_some((Some(edit), None)));
                    }
                    Some(moves)
                })
            })
        })
    }

    pub fn warpings<X: Copy, Y: Copy>(
        self,
        xs: impl Iterator<Item = X>,
        ys: impl Iterator<Item = Y>,
        band: usize,
    ) -> All<'l, (X, Y)> {
        self.over(xs, |xs, listing| {
            let ys = collect(ys, listing.meter)?;
            // The place is the number of items used, and the pair is the last of each.
            listing.search((0_usize, 0_usize), |&(i, j)| {
                let places = [(i + 1, j + 1), (i + 1, j), (i, j + 1)]
                    .into_iter()
                    .filter(|&(i, j)| i.abs_diff(j) <= band);
                let pair = |(i, j): (usize, usize)| {
                    Some((Some((*xs.get(i.checked_sub(1)?)?, *ys.get(j.checked_sub(1)?)?)), (i, j)))
                };
                (i < xs.len() || j < ys.len()).then(|| places.filter_map(pair).collect())
            })
        })
    }

    pub fn paths<X: Element, N: State, Moves: IntoIterator<Item = (X, N)>>(
        self,
        start: N,
        next: impl Fn(&N) -> Moves,
        is_end: impl Fn(&N) -> bool,
    ) -> All<'l, X> {
        self.list(|listing| {
            let junctions = junctions(start, next, is_end, listing.meter)?;
            // `None` is a walk that has ended.
            listing.search(Some(0), |&node| {
                let junction = &junctions[node?];
                let onward = junction.moves.iter().map(|&(element, to)| (Some(element), Some(to)));
                Some(junction.is_end.then_some((None, None)).into_iter().chain(onward).collect())
            })
        })
    }

    pub fn trellis<T: Copy, X: Element, N: State, Moves: IntoIterator<Item = (X, N)>>(
        mut self,
        xs: impl IntoIterator<Item = T>,
        start: N,
        next: impl Fn(&N, T) -> Moves,
        is_end: impl Fn(&N) -> bool,
    ) -> All<'l, X> {
        self.0 = Folds::LeftToRight;
        self.over(xs, |xs, listing| {
            listing.search((0, start), |(step, node)| match xs.get(*step) {
                Some(&x) => Some(
                    next(node, x).into_iter().map(|(element, to)| (Some(element), (step + 1, to))).collect(),
                ),
                None => (!is_end(node)).then(Vec::new),
            })
        })
    }

    pub fn generate<X: Element>(self, build: impl FnOnce(&Builder<X>) -> Set) -> All<'l, X> {
        self.list(|listing| {
            let (recipes, elements, root) = record(build, listing.meter)?;
            listing.search(root, |&set| match recipes[set as usize] {
                Recipe::Empty => Some(Vec::new()),
                Recipe::Nil => None,
                Recipe::Extend(element, rest) => Some(vec![(Some(elements[element as usize]), rest)]),
                Recipe::Union(left, right) => Some(vec![(None, left), (None, right)]),
            })
        })
    }

    pub fn among<X: Element, S>(self, optima: &Optima<X, S>) -> All<'l, X> {
        self.list(|listing| optima.iter().try_for_each(|list| listing.add(&list)))
    }
}

/// The edits that go on from `i` items of one input and `j` of the other, with where they lead.
fn edits<X: Copy, Y: Copy>(
    xs: &[X],
    ys: &[Y],
    (i, j): (usize, usize),
) -> impl Iterator<Item = (Edit<X, Y>, (usize, usize))> {
    let (x, y) = (xs.get(i).copied(), ys.get(j).copied());
    let pair = x.zip(y).map(|(x, y)| (Edit::Pair(x, y), (i + 1, j + 1)));
    [pair, x.map(|x| (Edit::Delete(x), (i + 1, j))), y.map(|y| (Edit::Insert(y), (i, j + 1)))]
        .into_iter()
        .flatten()
}
