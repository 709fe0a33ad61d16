//! The cheapest hour, day and three-day tickets for each of 20,000 travellers' 10 to 40 trips.
use super::{Rng, limits};
use optlist::{Block, Error, optimize};
use std::hint::black_box;

/// Minutes of validity, and price.
const TICKETS: [(u32, u64); 3] = [(60, 280), (1440, 750), (4320, 1700)];

/// The minute of each trip, in order.
pub fn input(rng: &mut Rng) -> Vec<Vec<u32>> {
    let traveller = |_| {
        let mut minute = 0;
        let trips = 0..rng.int(10, 40);
        let trip = |_| {
            let longest = [90, 600, 2400][rng.below(3)];
            minute += rng.int(10, longest) as u32;
            minute
        };
        trips.map(trip).collect()
    };
    (0..20_000).map(traveller).collect()
}

pub fn spec(travellers: &[Vec<u32>]) -> Result<f64, Error> {
    let span = |trips: Block<u32>| trips[trips.len() - 1] - trips[0];
    let price = |trips: Block<u32>| TICKETS.iter().find(|ticket| span(trips) < ticket.0).unwrap().1;
    let mut takings = 0.0;
    for trips in travellers {
        takings += built!(optimize!(
            minByMapSum(
                price,
                #[longerFailsToo]
                every(|trips| span(trips) < TICKETS[2].0, partitions(trips))
            ),
            limits()
        )?);
    }
    Ok(takings)
}

pub fn by_hand(travellers: &[Vec<u32>]) -> f64 {
    travellers.iter().map(|trips| black_box(solve(trips)).0 as f64).sum()
}

fn solve(trips: &[u32]) -> (u64, Vec<usize>) {
    // The least price of the first so many trips, and the first trip on the last ticket.
    let mut best = vec![(0, 0); trips.len() + 1];
    let mut firsts = [0; 3];
    for (i, &minute) in trips.iter().enumerate() {
        let mut least = (u64::MAX, 0);
        for (first, (valid, price)) in firsts.iter_mut().zip(TICKETS) {
            while minute - trips[*first] >= valid {
                *first += 1;
            }
            if best[*first].0 + price < least.0 {
                least = (best[*first].0 + price, *first);
            }
        }
        best[i + 1] = least;
    }
    let (mut end, mut bought) = (trips.len(), Vec::new());
    while end > 0 {
        end = best[end].1;
        bought.push(end);
    }
    bought.reverse();
    (best[trips.len()].0, bought)
}
