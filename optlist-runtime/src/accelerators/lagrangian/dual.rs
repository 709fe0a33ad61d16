//! What a set of multipliers says of a whole graph: a bound, and a dual bound for each link.

use super::multipliers::{Walk, penalised};
use super::stored::StoredGraph;
use crate::accelerators::work::WorkBudget;
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::weight::Number;

const RUNGS: usize = 96;

/// How the innermost sum of a score adds up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    /// The stored graph's values say nothing of it, so only the limits prune.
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

pub struct Dual {
    pub multipliers: Vec<f64>,
    pub margin: f64,
    pub bound: f64,
    pub dual_bounds: Vec<f64>,
}

impl Dual {
    pub fn seek(
        stored: &StoredGraph,
        arithmetic: Arithmetic,
        work: &mut WorkBudget,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let mut walk = Walk::new(stored, meter)?;
        work.spend(3 * walk.cost())?;
        let mut multipliers = work.lend(work.lanes / 3 * 2, |work| walk.seek(work, meter))?;
        if let Some(forcing) = meter.tuning().bound {
            let errors = forcing.multiplier_errors.iter().cycle();
            multipliers.iter_mut().zip(errors).for_each(|(multiplier, error)| *multiplier += error);
        }
        let margin = Some(margin(stored, &multipliers, arithmetic))
            .filter(|margin| margin.is_finite())
            .ok_or(Reason::LargeNumbers)?;
        let bound = walk.bound(&multipliers, meter)? + margin;
        let dual_bounds = link_bounds(stored, &multipliers, (&walk.heads, bound), meter)?;
        Ok(Self { multipliers, margin, bound, dual_bounds })
    }
}

/// More than all the rounding in a dual bound and in a score. Each is a sum of so many terms, and each
/// addition errs by at most half an epsilon of all the terms together.
fn margin(stored: &StoredGraph, multipliers: &[f64], arithmetic: Arithmetic) -> f64 {
    let charges = stored
        .resources
        .iter()
        .zip(multipliers)
        .map(|(resource, multiplier)| multiplier.abs() * resource.reach.width() as f64);
    let (size, terms) =
        (stored.magnitude + 2.0 * charges.sum::<f64>(), (stored.nodes() + multipliers.len() + 4) as f64);
    let (epsilon, largest) = match arithmetic {
        Arithmetic::Single => (f32::EPSILON.into(), f32::MAX.into()),
        _ => (0.0, f64::MAX),
    };
    let margin = terms * (4.0 * f64::EPSILON * size + epsilon * stored.magnitude) + f64::MIN_POSITIVE;
    if size < largest / 4.0 && terms * epsilon < 1.0 { margin } else { f64::INFINITY }
}

/// The lists through a link fall short of the bound by at least as much as the best penalised path
/// through it falls short of the best of all.
fn link_bounds(
    stored: &StoredGraph,
    multipliers: &[f64],
    (heads, bound): (&[f64], f64),
    meter: &mut Meter<'_>,
) -> Fallible<Vec<f64>> {
    let root = stored.nodes() - 1;
    let mut dual_bounds = meter.filled(stored.links.len(), f64::NEG_INFINITY)?;
    let mut tails = meter.filled(stored.nodes(), f64::NEG_INFINITY)?;
    if bound.is_finite() {
        tails[root] = bound - heads[root];
    }
    for node in (1..=root).rev() {
        for number in stored.links_into(node) {
            let link = &stored.links[number];
            let (tail, from) = (tails[node] + penalised(stored, link, multipliers), link.from as usize);
            (dual_bounds[number], tails[from]) =
                (heads[from] + tail, if tail > tails[from] { tail } else { tails[from] });
        }
        meter.spend(1 + stored.links_into(node).len() / 4)?;
    }
    meter.free(tails);
    Ok(dual_bounds)
}

/// The least gaps at which further links open, in order.
pub fn rungs(
    &Dual { ref dual_bounds, bound, margin, .. }: &Dual,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<f64>> {
    let (mut rungs, mut highest) = (Vec::new(), f64::INFINITY);
    for dual_bounds in dual_bounds.chunks(RUNGS) {
        rungs.extend(
            dual_bounds
                .iter()
                .map(|dual_bound| bound - dual_bound)
                .filter(|&loss| (loss < highest) & (loss > 2.0 * margin)),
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

pub fn is_integral<W: Score>() -> bool {
    Arithmetic::of::<W>() == Arithmetic::Integer
}
