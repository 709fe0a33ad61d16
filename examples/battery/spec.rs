//! When should a battery buy and sell? It starts empty, and moves one unit of energy an hour.

use optlist::{Error, Front, Optima, optimize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Charge = 1,
    Hold = 0,
    Discharge = -1,
}

const ACTIONS: [Action; 3] = [Action::Charge, Action::Hold, Action::Discharge];

pub type Hour<'a> = (&'a i128, Action);

/// Scored by earnings, then wear.
pub type Plans<'a, Score = (i128, u32)> = Optima<Hour<'a>, Score>;

#[derive(Clone, Copy)]
pub struct Battery {
    pub capacity: u32,
    pub switches: u32,
}

/// The plans that earn most, and of those the ones with least wear.
pub fn best_plans<'a>(
    prices: &'a [i128],
    battery: Battery,
    earnings: impl Fn(Hour<'a>) -> i128,
) -> Result<Plans<'a>, Error> {
    optimize!(leftToRight(minByMapSum(
        wear,
        maxByMapSum(
            earnings,
            always(
                |&(_, count)| count <= battery.switches,
                count_switches,
                (Action::Hold, 0),
                always(
                    0..=i64::from(battery.capacity),
                    sumOf(|(_, action)| action as i64),
                    labelling(prices, ACTIONS)
                )
            )
        )
    )))
}

pub fn profit_against_wear(
    prices: &[i128],
    battery: Battery,
) -> Result<Plans<'_, Front<(i128, u32)>>, Error> {
    optimize!(leftToRight(pareto(
        maxByMapSum(profit),
        minByMapSum(wear),
        always(
            |&(_, count)| count <= battery.switches,
            count_switches,
            (Action::Hold, 0),
            always(
                0..=i64::from(battery.capacity),
                sumOf(|(_, action)| action as i64),
                labelling(prices, ACTIONS)
            )
        )
    )))
}

fn count_switches((_, action): Hour<'_>, (last, count): (Action, u32)) -> (Action, u32) {
    (action, count + u32::from(action != last))
}

pub fn profit((price, action): Hour<'_>) -> i128 {
    -price * action as i128
}

pub fn wear((_, action): Hour<'_>) -> u32 {
    u32::from(action != Action::Hold)
}
