//! Prices a chart, and has it swept under ever looser cut-offs.

use super::chart::Chart;
use super::corridor::Corridor;
use super::course::{Course, Judge};
use super::cutoff::{CutOff, Prospect, loosen};
use super::lessons::{Hindsight, learn};
use super::outlook::Outlook;
use super::prices::{Quest, Walk, priced};
use super::share::{LANES_PER_LINK, LANES_PER_STATE, Share};
use crate::error::{Fallible, Fault};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::weight::Number;

const RUNGS: usize = 96;

/// How the innermost sum of a score adds up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    /// The chart's worths say nothing of it, so only the limits prune.
    Unknown,
    Integer,
    Single,
    Double,
}

impl Arithmetic {
    pub const fn of<W: Score>() -> Self {
        match W::NUMBER {
            None => Self::Unknown,
            // No sum goes outside a float, so that is the whole score.
            Some(Number::Float) if size_of::<W>() == size_of::<f32>() => Self::Single,
            Some(Number::Float) => Self::Double,
            Some(Number::Signed | Number::Unsigned) => Self::Integer,
        }
    }
}

/// Sweeps a course, and gives the worth of the last list wanted if it found as many.
pub type Sweeper<'s> = &'s mut dyn FnMut(&mut Course<'_>, &mut Meter<'_>) -> Fallible<Option<f64>>;

/// Returns after a sweep that lost nothing. Unsuited if the share runs out first.
pub fn search(
    chart: &Chart,
    arithmetic: Arithmetic,
    mut share: Share,
    sweep: Sweeper<'_>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut walk, forcing, mut quest) =
        (Walk::new(chart, meter)?, meter.tuning().bound, Quest::whole(chart));
    quest.prices = share.lend(share.lanes / 3 * 2, |share| walk.seek(Quest::whole(chart), share, meter))?.1;
    if let Some(forcing) = forcing {
        quest
            .prices
            .iter_mut()
            .zip(forcing.price_errors.iter().cycle())
            .for_each(|(price, error)| *price += error);
    }
    let (prices, margin_at) = (&quest.prices, |prices: &[f64]| margin(chart, prices, arithmetic));
    let margin = Some(margin_at(prices)).filter(|margin| margin.is_finite()).ok_or(Fault::Unsuited)?;
    let bound = walk.bound(&quest, meter)? + margin;
    let hopes = link_hopes(chart, prices, (&walk.heads, bound), meter)?;
    let is_ranked = arithmetic != Arithmetic::Unknown && bound.is_finite();
    let rungs = rungs(&hopes, bound, margin, meter)?;
    let prospect = Prospect {
        bound: if is_ranked { bound } else { f64::NEG_INFINITY },
        floor: if chart.has_infinite_worth { f64::NEG_INFINITY } else { -chart.magnitude - margin },
        first_gap: match forcing.and_then(|forcing| forcing.first_gap) {
            _ if !is_ranked => 0.0,
            Some(gap) => gap,
            // At the best prices, about one link for each sum that binds loses nothing.
            None => rungs.iter().take(prices.len().min(8) + 4).next_back().unwrap_or(&0.0) + 2.0 * margin,
        },
        is_integral: arithmetic == Arithmetic::Integer,
        trivial_cells: if forcing.is_some() {
            1
        } else {
            64 + chart.size() * LANES_PER_LINK / LANES_PER_STATE
        },
        rungs,
    };
    let (mut lessons, mut last) = (Vec::new(), None);
    let trial = &mut |cut_off: &mut CutOff, patience: u64, meter: &mut Meter<'_>| {
        if let Some((corridor, samples, wanted, cells)) = last.take() {
            let share =
                &mut Share { lanes: if forcing.is_some() { u64::MAX } else { cells * LANES_PER_STATE * 2 } };
            learn(&mut lessons, (&corridor, &samples), (prices, wanted, bound - wanted), share, meter)?;
        }
        let corridor = Corridor::new(chart, &hopes, cut_off, meter)?;
        let outlook = Outlook::new(&corridor.chart, (prices, margin), meter)?;
        let hindsight = Hindsight::new(&lessons, &corridor, &margin_at, meter)?;
        let (closed, wanted, before) = (cut_off.dropped, cut_off.least, meter.fresh_cells);
        let judge = Judge::new(&outlook, hindsight, cut_off, corridor.chart.root(), forcing.is_some());
        let mut course = Course { whole: chart, corridor: &corridor, outlook: &outlook, patience, judge };
        let worth = sweep(&mut course, meter);
        let Judge { cut_off, samples, stranded, .. } = course.judge;
        meter.pruned = (closed, stranded + cut_off.dropped - closed);
        last = wanted.is_finite().then_some((corridor, samples, wanted, meter.fresh_cells - before));
        worth
    };
    let outcome = loosen(&prospect, (&mut share, chart.size() * LANES_PER_LINK), trial, meter);
    outcome.inspect_err(|_| meter.pruned = (0, 0))
}

/// More than all the rounding in a hope and in a score. Each is a sum of so many terms, and each
/// addition errs by at most half an epsilon of all the terms together.
fn margin(chart: &Chart, prices: &[f64], arithmetic: Arithmetic) -> f64 {
    let charges =
        chart.tallies.iter().zip(prices).map(|(tally, price)| price.abs() * tally.reach.width() as f64);
    let (size, terms) =
        (chart.magnitude + 2.0 * charges.sum::<f64>(), (chart.nodes() + prices.len() + 4) as f64);
    let (epsilon, largest) = match arithmetic {
        Arithmetic::Single => (f32::EPSILON.into(), f32::MAX.into()),
        _ => (0.0, f64::MAX),
    };
    let margin = terms * (4.0 * f64::EPSILON * size + epsilon * chart.magnitude) + f64::MIN_POSITIVE;
    if size < largest / 4.0 && terms * epsilon < 1.0 { margin } else { f64::INFINITY }
}

/// The lists through a link fall short of the bound by at least as much as the best priced path
/// through it falls short of the best of all.
fn link_hopes(
    chart: &Chart,
    prices: &[f64],
    (heads, bound): (&[f64], f64),
    meter: &mut Meter<'_>,
) -> Fallible<Vec<f64>> {
    let (mut hopes, mut tails, root) = (Vec::new(), Vec::new(), chart.nodes() - 1);
    meter.pad(&mut hopes, chart.links.len(), f64::NEG_INFINITY)?;
    meter.pad(&mut tails, chart.nodes(), f64::NEG_INFINITY)?;
    if bound.is_finite() {
        tails[root] = bound - heads[root];
    }
    for node in (1..=root).rev() {
        for number in chart.links_into(node) {
            let link = &chart.links[number];
            let (tail, from) = (tails[node] + priced(chart, link, prices), link.from as usize);
            (hopes[number], tails[from]) =
                (heads[from] + tail, if tail > tails[from] { tail } else { tails[from] });
        }
        meter.spend(1 + chart.links_into(node).len() / 4)?;
    }
    meter.free(tails);
    Ok(hopes)
}

/// The least gaps at which further links open, in order.
fn rungs(hopes: &[f64], bound: f64, margin: f64, meter: &mut Meter<'_>) -> Fallible<Vec<f64>> {
    let (mut rungs, mut highest) = (Vec::new(), f64::INFINITY);
    for hopes in hopes.chunks(RUNGS) {
        rungs.extend(
            hopes.iter().map(|hope| bound - hope).filter(|&loss| (loss < highest) & (loss > 2.0 * margin)),
        );
        if rungs.len() >= 2 * RUNGS {
            highest = *rungs.select_nth_unstable_by(RUNGS, f64::total_cmp).1;
            rungs.truncate(RUNGS);
        }
        meter.spend(RUNGS / 8)?;
    }
    rungs.sort_unstable_by(f64::total_cmp);
    Ok(rungs)
}
