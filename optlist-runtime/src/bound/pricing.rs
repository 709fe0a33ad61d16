//! What a set of prices says of a whole chart: a bound, and a hope for each link.

use super::chart::Chart;
use super::prices::{Quest, Walk, priced};
use super::share::Share;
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
            None if W::SUMS == 0 => Self::Integer,
            None => Self::Unknown,
            // No sum goes outside a float, so that is the whole score.
            Some(Number::Float) if size_of::<W>() == size_of::<f32>() => Self::Single,
            Some(Number::Float) => Self::Double,
            Some(Number::Signed | Number::Unsigned) => Self::Integer,
        }
    }
}

pub struct Pricing {
    pub prices: Vec<f64>,
    pub margin: f64,
    pub bound: f64,
    pub hopes: Vec<f64>,
}

impl Pricing {
    pub fn seek(
        chart: &Chart,
        arithmetic: Arithmetic,
        share: &mut Share,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut walk, mut quest) = (Walk::new(chart, meter)?, Quest::whole(chart));
        share.spend(3 * walk.cost(0))?;
        quest.prices =
            share.lend(share.lanes / 3 * 2, |share| walk.seek(Quest::whole(chart), share, meter))?.1;
        if let Some(forcing) = meter.tuning().bound {
            let errors = forcing.price_errors.iter().cycle();
            quest.prices.iter_mut().zip(errors).for_each(|(price, error)| *price += error);
        }
        let margin = Some(margin(chart, &quest.prices, arithmetic))
            .filter(|margin| margin.is_finite())
            .ok_or(Fault::Unsuited)?;
        let bound = walk.bound(&quest, meter)? + margin;
        let hopes = link_hopes(chart, &quest.prices, (&walk.heads, bound), meter)?;
        Ok(Self { prices: quest.prices, margin, bound, hopes })
    }
}

/// More than all the rounding in a hope and in a score. Each is a sum of so many terms, and each
/// addition errs by at most half an epsilon of all the terms together.
pub fn margin(chart: &Chart, prices: &[f64], arithmetic: Arithmetic) -> f64 {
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
pub fn rungs(
    &Pricing { ref hopes, bound, margin, .. }: &Pricing,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<f64>> {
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
