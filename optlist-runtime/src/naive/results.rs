//! Turns the candidates that are left into the types that `optimize!` gives.

use super::candidates::{Candidate, Candidates};
use super::objectives::dominates;
use crate::error::Error;
use crate::fault::Fallible;
use crate::found::Found;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;
use crate::optima::{Front, Optima};
use crate::sort;
use crate::stats::TableKind;
use std::cmp::Ordering;

fn written_out<X: Copy, R>(all: &[Candidate<X, R>], meter: &mut Meter<'_>) -> Fallible<Dag<X>> {
    DagBuilder::build((), meter, |(), builder, meter| {
        all.iter().try_for_each(|candidate| builder.arc(candidate.list.iter().copied(), None, meter))
    })
}

fn by_places<X, R>(one: &Candidate<X, R>, other: &Candidate<X, R>) -> Ordering {
    one.places.cmp(&other.places)
}

impl<'l, X: Copy, R: Copy> Candidates<'l, X, R> {
    pub(super) fn finish<T>(
        mut self,
        work: impl FnOnce(Vec<Candidate<X, R>>, &mut Meter<'l>) -> Fallible<T>,
    ) -> Result<T, Error> {
        self.all
            .and_then(|all| work(all, &mut self.meter))
            .inspect(|_| self.meter.finish(TableKind::BruteForce))
            .map_err(|fault| self.meter.explain(fault))
    }

    pub fn optima<S>(self, score: impl Fn(R) -> S) -> Result<Optima<X, S>, Error> {
        self.finish(|all, meter| {
            let score = all.first().map(|candidate| score(candidate.report));
            Ok(Optima::new(written_out(&all, meter)?, score, meter.stats(TableKind::BruteForce)))
        })
    }

    pub fn score<S>(self, score: impl Fn(R) -> S) -> Result<Option<S>, Error> {
        self.finish(|all, _| Ok(all.first().map(|candidate| score(candidate.report))))
    }

    pub fn top<S>(self, k: usize, score: impl Fn(R) -> S) -> Result<Vec<(S, Vec<X>)>, Error> {
        self.finish(|mut all, meter| {
            sort::unbroken(&mut all, by_places, meter)?;
            let mut ranking = Vec::new();
            for candidate in all.into_iter().take(k) {
                meter.push(&mut ranking, (score(candidate.report), candidate.list))?;
            }
            Ok(ranking)
        })
    }

    pub fn found<S>(self, score: impl Fn(R) -> S) -> Result<Found<X, S>, Error> {
        match self.top(1, score) {
            Err(error) if error.is_limit() => Ok(Found::cut_short(None, None)),
            best => Ok(Found::proven(best?.pop())),
        }
    }

    pub fn front<S: PartialOrd>(self, scores: impl Fn(R) -> S) -> Result<Optima<X, Front<S>>, Error> {
        self.finish(|mut all, meter| {
            let by_scores =
                |a: &Candidate<X, R>, b: &Candidate<X, R>| scores(a.report).partial_cmp(&scores(b.report));
            let order: &dyn Fn(&_, &_) -> Ordering = &|a, b| by_scores(a, b).unwrap_or(Ordering::Equal);
            sort::unbroken(&mut all, order, meter)?;
            let mut groups = Vec::new();
            all.chunk_by(|a, b| a.places == b.places).try_for_each(|group| meter.push(&mut groups, group))?;
            let mut points = Vec::new();
            for group in &groups {
                meter.spend(groups.len())?;
                if !groups.iter().any(|rival| dominates(&rival[0].places, &group[0].places)) {
                    let lists = written_out(group, meter)?;
                    meter.push(&mut points, (scores(group[0].report), lists))?;
                }
            }
            Optima::from_points(points, TableKind::BruteForce, meter)
        })
    }

    pub fn front_score<S: PartialOrd + Clone>(
        self,
        scores: impl Fn(R) -> S,
    ) -> Result<Option<Front<S>>, Error> {
        Ok(self.front(scores)?.score())
    }
}
