//! Widens a beam until it drops nothing that could win, or a limit is met.
//!
//! The exact tables take turns with it, so a problem that they solve quickly is proved quickly. The beams
//! do not depend on the clock, so a longer run only goes further through the same ones.

use super::fused::Fused;
use super::guided::{self, LARGEST_CHART, Priced, Round, is_integral, just_under};
use super::pass::Pass;
use super::plan::Plan;
use super::solved::{Outcome, Solved};
use crate::bound::cutoff::{CutOff, rounded_up};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Patience;

/// A unit of a dense table's work is far cheaper than a beam's, so it is given this many for each.
const EXACT_SHARE: u64 = 8;
/// While small changes do better than the beams, they get this many steps for each of a beam's.
const IMPROVING_SHARE: u64 = 8;
/// A chart may have so many entries for each layer, and more as the beam widens.
const ENTRIES_PER_LAYER: usize = 64;
/// Whole numbers below this are exact as `f64`.
const EXACT: f64 = (1_u64 << 52) as f64;

/// `P` has the exact tables.
pub struct Anytime<P>(pub P);

impl<G: Graph, P: Plan<G>> Plan<G> for Anytime<P> {
    const PRUNES: bool = true;
    const STOPS_SHORT: bool = true;

    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        self.solve_from(Solved::nothing(TableKind::Hashed), pass)
    }

    fn solve_from<St: Fused<G::Element>, const TOP: bool>(
        &self,
        known: Solved<G::Element, St::Score>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        let mut search = Search { best: known, bound: f64::INFINITY, has_tables: true };
        pass.meter.count_work();
        let outcome = search.widen(&self.0, pass).or_else(|fault| match fault {
            // A dense table may yet fit.
            Fault::Memory | Fault::TooLarge | Fault::Unsuited
                if search.try_tables(&self.0, pass, u64::MAX)? =>
            {
                Ok(())
            }
            _ => Err(fault),
        });
        match outcome {
            Ok(()) => search.bound = f64::NEG_INFINITY,
            Err(fault) if fault.is_limit() || fault == Fault::Unsuited => pass.meter.is_cut_short = true,
            Err(fault) => return Err(fault),
        }
        search.announce(pass);
        Ok(search.best)
    }
}

struct Search<X, W> {
    best: Solved<X, W>,
    /// No list is worth more, unless it is the best.
    bound: f64,
    /// The exact tables have not yet run out of memory.
    has_tables: bool,
}

impl<X: Copy, W: Score> Search<X, W> {
    /// Returns once the best list is proven.
    fn widen<G: Graph<Element = X>, St: Fused<X, Score = W>, const TOP: bool>(
        &mut self,
        tables: &impl Plan<G>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Fallible {
        let (layers, mut priced, mut room, mut width) = (pass.graph.layers(), None, 0, 1_usize);
        let (mut is_improving, held) = (true, pass.meter.held().saturating_sub(self.best.dag.bytes()));
        loop {
            let (before, least) = (pass.meter.work(), self.least_better(layers));
            let round = Round { priced: priced.as_ref(), width: Some(width), patience: Patience::ENDLESS };
            let swept = match pass
                .tidily(|pass| guided::sweep(pass, round, &mut CutOff::new(least, is_integral::<W>())))
            {
                // The beams go on without the prices, which take room and may not suit.
                Err(Fault::Unsuited | Fault::Memory | Fault::TooLarge) if priced.is_some() => {
                    (priced, room) = (None, LARGEST_CHART);
                    pass.meter.settle(held + self.best.dag.bytes());
                    continue;
                }
                swept => swept?,
            };
            let work = pass.meter.work() - before;
            self.consider(swept.solved, pass)?;
            let Some(shut_out) = swept.shut_out else { return Ok(()) };
            self.bound = self.bound.min(shut_out);
            self.announce(pass);
            let steps = (width as u64).saturating_mul((layers as u64).saturating_pow(2));
            is_improving = self.improve(
                tables,
                pass,
                if is_improving { steps.saturating_mul(IMPROVING_SHARE) } else { steps / 2 },
            )?;
            if self.is_proven() || self.try_tables(tables, pass, work.saturating_mul(EXACT_SHARE))? {
                return Ok(());
            }
            if priced.is_none() && room < LARGEST_CHART {
                room = width.saturating_mul(ENTRIES_PER_LAYER).saturating_mul(layers).min(LARGEST_CHART);
                priced = Priced::read(pass, room)?;
                if let Some(priced) = &priced {
                    self.bound = self.bound.min(priced.bound());
                    continue;
                }
            }
            width = width.saturating_mul(if width < 1 << 10 { 4 } else { 2 });
        }
    }

    /// Says whether the best list is now better.
    fn improve<G: Graph<Element = X>, St: Fused<X, Score = W>, const TOP: bool>(
        &mut self,
        plan: &impl Plan<G>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
        steps: u64,
    ) -> Fallible<bool> {
        let (before, mut better) = (self.best.scores.first().copied(), Solved::nothing(TableKind::Hashed));
        let outcome = pass.tidily(|pass| plan.improve((&self.best, &mut better), steps, pass));
        let is_better =
            better.scores.first().is_some_and(|score| before.is_none_or(|before| score.beats(before)));
        if is_better {
            self.consider(better, pass)?;
            self.announce(pass);
        }
        outcome.map(|()| is_better)
    }

    /// Says whether they finished within the ration.
    fn try_tables<G: Graph<Element = X>, St: Fused<X, Score = W>, const TOP: bool>(
        &mut self,
        tables: &impl Plan<G>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
        ration: u64,
    ) -> Fallible<bool> {
        if !self.has_tables || pass.meter.tuning().bound.is_some() {
            return Ok(false);
        }
        pass.graph.reset();
        pass.meter.ration(Some(ration));
        let outcome = pass.tidily(|pass| tables.solve(pass));
        pass.meter.ration(None);
        match outcome {
            Ok(solved) => return self.consider(solved, pass).map(|()| true),
            Err(Fault::Spent) => {}
            Err(Fault::Memory | Fault::TooLarge | Fault::Unsuited) => self.has_tables = false,
            Err(fault) => return Err(fault),
        }
        Ok(false)
    }

    fn consider<G: Graph<Element = X>, St: Fused<X, Score = W>, const TOP: bool>(
        &mut self,
        solved: Solved<X, W>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Fallible {
        let Some(&score) = solved.scores.first() else { return Ok(()) };
        let best = self.best.scores.first().copied();
        score.comparable(best.unwrap_or(score))?;
        if best.is_none_or(|best| score.beats(best)) {
            pass.meter.release(std::mem::replace(&mut self.best, solved).dag.bytes());
            pass.meter.charge(self.best.dag.bytes())?;
        }
        Ok(())
    }

    fn worth(&self) -> Option<f64> {
        self.best.scores.first()?.worth()
    }

    /// No better list is worth less.
    fn least_better(&self, layers: usize) -> f64 {
        match self.worth() {
            Some(worth) if is_integral::<W>() && worth.abs() < EXACT / (8 + 8 * layers) as f64 => worth + 1.0,
            Some(worth) => just_under::<W>(worth, layers),
            None => f64::NEG_INFINITY,
        }
    }

    fn is_proven(&self) -> bool {
        self.worth().is_some_and(|worth| self.rounded_bound() <= worth && self.bound < f64::INFINITY)
    }

    fn rounded_bound(&self) -> f64 {
        match is_integral::<W>() {
            true if self.bound.abs() < EXACT => self.bound.floor(),
            true => rounded_up(self.bound),
            false => self.bound,
        }
    }

    fn announce<G: Graph<Element = X>, St: Fused<X, Score = W>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) {
        let ceiling = if W::NEVER_GAINS { 0.0 } else { f64::INFINITY };
        let bound = self.rounded_bound().min(ceiling).max(self.worth().unwrap_or(f64::MIN));
        let is_known = W::NUMBER.is_some() && f64::MIN < bound && bound < f64::INFINITY;
        let as_score = |worth: f64| if W::MAXIMISES { worth } else { 0.0 - worth };
        pass.meter.announce(self.worth().map(as_score), is_known.then(|| as_score(bound)));
    }
}
