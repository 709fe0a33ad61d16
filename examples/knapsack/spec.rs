//! Which items are worth the most, among the selections that fit?

use optlist::{Error, Found, Limits, Optima, optimize};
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

/// The best selection that can be found within the limits, lightest item first.
pub fn pack_in_time<'a>(
    instance: &'a Instance,
    limits: &Limits<'_>,
) -> Result<Found<(usize, &'a Item), i64>, Error> {
    // Folds start at the right. With the heaviest decided first, the light ones can fill the room that is left.
    let mut items = Vec::from_iter(instance.items.iter().enumerate());
    items.sort_by_key(|(_, item)| item.weight);
    optimize!(
        anytime(maxByMapSum(
            |(_, item)| item.value,
            #[lessIsBetter(|&weight| ((), weight))]
            constraint(<= instance.capacity, sumOf(|(_, item)| item.weight), subsequences(items))
        )),
        limits
    )
}
