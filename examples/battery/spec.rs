//! When should a battery buy and sell? It starts empty, and moves one unit of energy an hour.

use optlist::{Error, Front, Optima, optimize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Charge = 1,
    Hold = 0,
    Discharge = -1,
}

pub type Hour<'a> = (&'a i128, Action);

/// Scored by profit, then wear.
pub type Plans<'a, Score = (i128, u32)> = Optima<Hour<'a>, Score>;

pub fn allowed(prices: &[i128], capacity: u32, switches: u32) -> Result<Plans<'_, ()>, Error> {
    let actions = [Action::Charge, Action::Hold, Action::Discharge];
    optimize!(leftToRight(always(
        |&(_, count)| count <= switches,
        count_switches,
        (Action::Hold, 0),
        always(0..=i64::from(capacity), sumOf(|(_, action)| action as i64), labelling(prices, actions))
    )))
}

pub fn most_profitable<'a>(allowed: &Plans<'a, ()>) -> Result<Plans<'a>, Error> {
    optimize!(minByMapSum(wear, maxByMapSum(profit, among(allowed))))
}

pub fn profit_against_wear<'a>(allowed: &Plans<'a, ()>) -> Result<Plans<'a, Front<(i128, u32)>>, Error> {
    optimize!(pareto(maxByMapSum(profit), minByMapSum(wear), among(allowed)))
}

fn count_switches((_, action): Hour<'_>, (last, count): (Action, u32)) -> (Action, u32) {
    (action, count + u32::from(action != last))
}

fn profit((price, action): Hour<'_>) -> i128 {
    -price * action as i128
}

fn wear((_, action): Hour<'_>) -> u32 {
    u32::from(action != Action::Hold)
}
