//! Which items are worth the most, among the selections that fit?

use optlist::{Error, Limits, Optima, optimize};
use optlist_suite::knapsack::{Instance, Item};

/// Items come with their index.
pub type Packings<'a> = Optima<(usize, &'a Item), i64>;

pub fn pack<'a>(instance: &'a Instance, limits: &Limits<'_>) -> Result<Packings<'a>, Error> {
    let items = instance.items.iter().enumerate();
    optimize!(
        maxByMapSum(
            |(_, item)| item.value,
            constraint(<= instance.capacity, sumOf(|(_, item)| item.weight), subsequences(items))
        ),
        limits
    )
}
