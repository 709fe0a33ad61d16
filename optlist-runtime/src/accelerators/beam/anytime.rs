//! Widens a beam until it drops nothing that could win, or a limit is met.
//!
//! The exact tables take turns with it, so a problem that they solve quickly is proved quickly. The beams
//! do not depend on the clock, so a longer run only goes further through the same ones.

use super::sweep::{self, LARGEST_STORED, Relaxed, Setting, just_under};
use crate::accelerators::cutoff::{CutOff, rounded_up};
use crate::accelerators::lagrangian::dual::is_integral;
use crate::accelerators::ranking::EXACT;
use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::solve::pass::Pass;
use crate::solve::plan::Plan;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Budget;

/// A unit of a dense table's work is far cheaper than a beam's, so it is given this many for each.
const EXACT_SHARE: u64 = 8;
/// Where only the best will do, the exact methods go first, and get one long turn once the narrowest beams have failed.
const FIRST_TURN: u64 = 1 << 17;
const LONG_TURN: (u64, usize) = (1 << 23, 16);
/// While small changes do better than the beams, they get this many steps for each of a beam's.
const IMPROVING_SHARE: u64 = 8;
/// A stored graph may have so many entries for each layer, and more as the beam widens.
const ENTRIES_PER_LAYER: usize = 64;

/// `tables` are the exact methods. The result is no worse than the list that is `known`.
pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    tables: &impl Plan<G>,
    known: Solved<G::Element, St::Score>,
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let mut search =
        Incumbent { pass, tables, best: known, bound: f64::INFINITY, has_tables: true, long_turn: 0 };
    search.pass.meter.count_work();
    match search.prove() {
        Ok(()) => search.bound = f64::NEG_INFINITY,
        Err(fault) if fault.is_limit() || matches!(fault, Fault::Refused(_)) => {
            search.pass.meter.is_cut_short = true
        }
        Err(fault) => return Err(fault),
    }
    search.announce();
    Ok(search.best)
}

/// The same, where only the best will do.
pub fn solve_exactly<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    tables: &impl Plan<G>,
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let mut search = Incumbent {
        pass,
        tables,
        best: Solved::nothing(TableKind::Hashed),
        bound: f64::INFINITY,
        has_tables: true,
        long_turn: LONG_TURN.0,
    };
    search.pass.meter.count_work();
    if !search.try_tables(FIRST_TURN)? {
        search.prove()?;
    }
    Ok(search.best)
}

struct Incumbent<'i, 'p, 'l, G: Graph, St: Stage<G::Element>, P, const TOP: bool> {
    pass: &'i mut Pass<'p, 'l, G, St, TOP>,
    /// The exact methods.
    tables: &'i P,
    best: Solved<G::Element, St::Score>,
    /// No list has a greater value, unless it is the best.
    bound: f64,
    /// The exact tables have not yet run out of memory.
    has_tables: bool,
    long_turn: u64,
}

impl<X: Copy, W: Score, G, St, P, const TOP: bool> Incumbent<'_, '_, '_, G, St, P, TOP>
where
    G: Graph<Element = X>,
    St: Stage<X, Score = W>,
    P: Plan<G>,
{
    /// Returns once the best list is proven.
    fn prove(&mut self) -> Fallible {
        self.widen().or_else(|fault| match fault {
            // A dense table may yet fit.
            Fault::Memory | Fault::TooLarge | Fault::Refused(_) if self.try_tables(u64::MAX)? => Ok(()),
            _ => Err(fault),
        })
    }

    fn widen(&mut self) -> Fallible {
        let (layers, mut relaxed, mut room, mut width) = (self.pass.graph.layers(), None, 0, 1_usize);
        let (mut is_improving, held) = (true, self.pass.meter.held().saturating_sub(self.best.dag.bytes()));
        loop {
            let (before, least) = (self.pass.meter.work(), self.least_better(layers));
            let setting = Setting { relaxed: relaxed.as_ref(), width: Some(width), budget: Budget::ENDLESS };
            let swept = match self
                .pass
                .tidily(|pass| sweep::sweep(pass, setting, &mut CutOff::new(least, is_integral::<W>())))
            {
                // The beams go on without the multipliers, which take room and may not suit.
                Err(Fault::Refused(_) | Fault::Memory | Fault::TooLarge) if relaxed.is_some() => {
                    (relaxed, room) = (None, LARGEST_STORED);
                    self.pass.meter.settle(held + self.best.dag.bytes());
                    continue;
                }
                swept => swept?,
            };
            let work = self.pass.meter.work() - before;
            self.consider(swept.solved)?;
            let Some(shut_out) = swept.shut_out else { return Ok(()) };
            self.bound = self.bound.min(shut_out);
            self.announce();
            let steps = (width as u64).saturating_mul((layers as u64).saturating_pow(2));
            is_improving =
                self.improve(if is_improving { steps.saturating_mul(IMPROVING_SHARE) } else { steps / 2 })?;
            let long_turn = if width >= LONG_TURN.1 { std::mem::take(&mut self.long_turn) } else { 0 };
            if self.is_proven() || self.try_tables(work.saturating_mul(EXACT_SHARE).max(long_turn))? {
                return Ok(());
            }
            if relaxed.is_none() && room < LARGEST_STORED {
                room = width.saturating_mul(ENTRIES_PER_LAYER).saturating_mul(layers).min(LARGEST_STORED);
                relaxed = Relaxed::read(self.pass, room)?;
                if let Some(relaxed) = &relaxed {
                    self.bound = self.bound.min(relaxed.bound());
                    continue;
                }
            }
            width = width.saturating_mul(if width < 1 << 10 { 4 } else { 2 });
        }
    }

    /// Says whether the best list is now better.
    fn improve(&mut self, steps: u64) -> Fallible<bool> {
        let (before, mut better) = (self.best.scores.first().copied(), Solved::nothing(TableKind::Hashed));
        let outcome = self.pass.tidily(|pass| self.tables.improve((&self.best, &mut better), steps, pass));
        let is_better =
            better.scores.first().is_some_and(|score| before.is_none_or(|before| score.beats(before)));
        if is_better {
            self.consider(better)?;
            self.announce();
        }
        outcome.map(|()| is_better)
    }

    /// Says whether they finished within the work limit.
    fn try_tables(&mut self, work_limit: u64) -> Fallible<bool> {
        if !self.has_tables || self.pass.meter.tuning().bound.is_some() {
            return Ok(false);
        }
        self.pass.graph.reset();
        self.pass.meter.limit_work(Some(work_limit));
        let outcome = self.pass.tidily(|pass| self.tables.solve(pass));
        self.pass.meter.limit_work(None);
        match outcome {
            Ok(solved) => return self.consider(solved).map(|()| true),
            Err(Fault::Spent) => {}
            Err(Fault::Memory | Fault::TooLarge | Fault::Refused(_)) => self.has_tables = false,
            Err(fault) => return Err(fault),
        }
        Ok(false)
    }

    fn consider(&mut self, solved: Solved<X, W>) -> Fallible {
        let Some(&score) = solved.scores.first() else { return Ok(()) };
        let best = self.best.scores.first().copied();
        score.comparable(best.unwrap_or(score))?;
        if best.is_none_or(|best| score.beats(best)) {
            self.pass.meter.release(std::mem::replace(&mut self.best, solved).dag.bytes());
            self.pass.meter.charge(self.best.dag.bytes())?;
        }
        Ok(())
    }

    fn value(&self) -> Option<f64> {
        self.best.scores.first()?.value()
    }

    /// No better list has a lesser value.
    fn least_better(&self, layers: usize) -> f64 {
        match self.value() {
            Some(value) if is_integral::<W>() && value.abs() < EXACT / (8 + 8 * layers) as f64 => value + 1.0,
            Some(value) => just_under::<W>(value, layers),
            None => f64::NEG_INFINITY,
        }
    }

    fn is_proven(&self) -> bool {
        self.value().is_some_and(|value| self.rounded_bound() <= value && self.bound < f64::INFINITY)
    }

    fn rounded_bound(&self) -> f64 {
        match is_integral::<W>() {
            true if self.bound.abs() < EXACT => self.bound.floor(),
            true => rounded_up(self.bound),
            false => self.bound,
        }
    }

    fn announce(&mut self) {
        let ceiling = if W::NEVER_GAINS { 0.0 } else { f64::INFINITY };
        let bound = self.rounded_bound().min(ceiling).max(self.value().unwrap_or(f64::MIN));
        let is_known = W::NUMBER.is_some() && f64::MIN < bound && bound < f64::INFINITY;
        let as_score = |value: f64| if W::MAXIMISES { value } else { 0.0 - value };
        self.pass.meter.announce(self.value().map(as_score), is_known.then(|| as_score(bound)));
    }
}
