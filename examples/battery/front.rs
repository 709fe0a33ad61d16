//! The trade between profit and wear: all of it, or a few points where all would take long.

use super::spec::{self, Action, Battery, Hour};
use optlist::Error;

/// The most scores that the whole front may need, summed over hours and states.
const AFFORDABLE: u128 = 200_000_000;
const MOST_SOLVES: usize = 10;

/// A plan that no other beats in both profit and wear.
#[derive(Clone)]
pub struct Point<'a> {
    pub profit: i128,
    pub wear: u32,
    pub plan: Vec<Hour<'a>>,
}

impl<'a> Point<'a> {
    fn of(plan: Vec<Hour<'a>>) -> Self {
        let hours = || plan.iter().copied();
        Self { profit: hours().map(spec::profit).sum(), wear: hours().map(spec::wear).sum(), plan }
    }
}

/// The plan that earns most when a unit of profit is worth `gain`, and an hour of wear costs `toll`.
pub fn priced(prices: &[i128], battery: Battery, (gain, toll): (i128, i128)) -> Result<Point<'_>, Error> {
    let earnings = |hour: Hour<'_>| gain * spec::profit(hour) - toll * i128::from(spec::wear(hour));
    Ok(Point::of(spec::best_plans(prices, battery, earnings)?.first().unwrap_or_default()))
}

/// Each state keeps a score for each amount of wear, and a run of one action wears a capacity at most.
pub fn is_affordable(hours: usize, battery: Battery) -> bool {
    let hours = hours as u128;
    let [levels, runs] = [battery.capacity, battery.switches].map(|most| hours.min(most.into()) + 1);
    hours * 3 * levels * runs * hours.min(levels * runs) <= AFFORDABLE
}

pub fn whole(prices: &[i128], battery: Battery) -> Result<Vec<Point<'_>>, Error> {
    let front = spec::profit_against_wear(prices, battery)?.front();
    Ok(front.iter().filter_map(|(_, plans)| plans.first()).map(Point::of).collect())
}

/// Splits the widest gap again and again. With wear priced so that its two ends earn the same, the
/// best plan is a point between them, or else the first of them.
pub fn thinned<'a>(
    prices: &'a [i128],
    battery: Battery,
    richest: Point<'a>,
) -> Result<Vec<Point<'a>>, Error> {
    let idle = Point::of(prices.iter().map(|price| (price, Action::Hold)).collect());
    let dearest = prices.iter().map(|price| price.abs()).max().unwrap_or(0);
    let mut gaps = vec![(0, 1)];
    let mut points = vec![idle, richest];
    for _ in 0..MOST_SOLVES {
        gaps.sort_by_key(|&(low, high)| points[high].wear - points[low].wear);
        let Some((low, high)) = gaps.pop() else { break };
        let gain = i128::from(points[high].wear - points[low].wear);
        let toll = points[high].profit - points[low].profit;
        let greatest_sum = dearest
            .checked_mul(gain)
            .and_then(|most| most.checked_add(toll)?.checked_mul(prices.len() as i128));
        if gain < 2 || greatest_sum.is_none() {
            continue;
        }
        let point = priced(prices, battery, (gain, toll))?;
        if point.wear > points[low].wear {
            gaps.extend([(low, points.len()), (points.len(), high)]);
            points.push(point);
        }
    }
    points.sort_by_key(|point| point.wear);
    points.dedup_by_key(|point| point.wear);
    Ok(points)
}
