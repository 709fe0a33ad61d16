//! Prices a chart, and has it swept under ever looser cut-offs.

use super::chart::Chart;
use super::corridor::Corridor;
use super::cutoff::{CutOff, Prospect, loosen};
use super::gate::Course;
use super::outlook::Outlook;
use super::prices::{Walk, priced};
use super::share::{LANES_PER_LINK, LANES_PER_STATE, Share};
use crate::error::{Fallible, Fault};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::weight::Number;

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
    let (mut walk, forcing) = (Walk::new(chart, meter)?, meter.tuning().bound);
    let mut prices = walk.seek_prices(&mut share, meter)?;
    if let Some(forcing) = forcing {
        prices.iter_mut().zip(forcing.price_errors.iter().cycle()).for_each(|(price, error)| *price += error);
    }
    let margin = margin(chart, &prices, arithmetic)?;
    let bound = walk.bound(&prices, meter)? + margin;
    let hopes = link_hopes(chart, &prices, (&walk.heads, bound), meter)?;
    let is_ranked = arithmetic != Arithmetic::Unknown && bound.is_finite();
    let prospect = Prospect {
        bound: if is_ranked { bound } else { f64::NEG_INFINITY },
        floor: if chart.has_infinite_worth { f64::NEG_INFINITY } else { -chart.magnitude - margin },
        first_gap: match forcing.and_then(|forcing| forcing.first_gap) {
            _ if !is_ranked => 0.0,
            Some(gap) => gap,
            None => first_gap(&hopes, bound, prices.len(), margin),
        },
        is_integral: arithmetic == Arithmetic::Integer,
        trivial_cells: if forcing.is_some() {
            1
        } else {
            64 + chart.size() * LANES_PER_LINK / LANES_PER_STATE
        },
    };
    let trial = &mut |cut_off: &mut CutOff, patience: u64, meter: &mut Meter<'_>| {
        let corridor = Corridor::new(chart, &hopes, cut_off, meter)?;
        let outlook = Outlook::new((chart, &corridor), (&prices, margin), meter)?;
        let closed = cut_off.dropped;
        let mut course = Course { chart, corridor, outlook, cut_off, patience, stranded: 0 };
        let worth = sweep(&mut course, meter)?;
        meter.pruned = (closed, course.stranded + course.cut_off.dropped - closed);
        Ok(worth)
    };
    let outcome = loosen(&prospect, (&mut share, chart.size() * LANES_PER_LINK), trial, meter);
    outcome.inspect_err(|_| meter.pruned = (0, 0))
}

/// More than all the rounding in a hope and in a score. Each is a sum of so many terms, and each
/// addition errs by at most half an epsilon of all the terms together.
fn margin(chart: &Chart, prices: &[f64], arithmetic: Arithmetic) -> Fallible<f64> {
    let charges =
        chart.tallies.iter().zip(prices).map(|(tally, price)| price.abs() * tally.reach.width() as f64);
    let (size, terms) =
        (chart.magnitude + 2.0 * charges.sum::<f64>(), (chart.nodes() + prices.len() + 4) as f64);
    let (epsilon, largest) = match arithmetic {
        Arithmetic::Single => (f32::EPSILON.into(), f32::MAX.into()),
        _ => (0.0, f64::MAX),
    };
    let margin = terms * (4.0 * f64::EPSILON * size + epsilon * chart.magnitude) + f64::MIN_POSITIVE;
    if size < largest / 4.0 && terms * epsilon < 1.0 { Ok(margin) } else { Err(Fault::Unsuited) }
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

/// At the best prices about one link for each sum loses nothing. This opens a few more.
fn first_gap(hopes: &[f64], bound: f64, sums: usize, margin: f64) -> f64 {
    let (mut least, wanted) = (Vec::<f64>::new(), sums.min(60) + 4);
    for loss in hopes.iter().map(|hope| bound - hope).filter(|&loss| loss > 2.0 * margin && loss.is_finite())
    {
        if least.len() < wanted || loss < least[wanted - 1] {
            least.insert(least.partition_point(|&less| less < loss), loss);
            least.truncate(wanted);
        }
    }
    least.get(least.len().saturating_sub(1) * 2 / 3).map_or(0.0, |gap| gap / 2.0) + 2.0 * margin
}
