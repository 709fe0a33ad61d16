//! The fewest open stacks, by a table of all the subsets of the products.

#[path = "../../../../tests/data/open_stacks/spec.rs"]
#[expect(dead_code, reason = "the tests also search under `anytime`")]
mod spec;

pub use spec::Orders;

pub fn by_hand(orders: &Orders) -> u32 {
    let all = (1_usize << orders.products) - 1;
    let buyers =
        |product: usize| orders.customers.iter().fold(0_u64, |set, order| set << 1 | order >> product & 1);
    let buyers = Vec::from_iter((0..orders.products).map(buyers));
    let (mut started, mut fewest) = (vec![0; all + 1], vec![0; all + 1]);
    (1..=all)
        .for_each(|made| started[made] = started[made & (made - 1)] | buyers[made.trailing_zeros() as usize]);
    for made in 1..=all {
        let (mut rest, mut best, waiting) = (made, u32::MAX, started[all ^ made]);
        while rest != 0 {
            let last = rest.trailing_zeros() as usize;
            best = best.min(u32::max(
                fewest[made ^ 1 << last],
                (started[made] & (waiting | buyers[last])).count_ones(),
            ));
            rest &= rest - 1;
        }
        fewest[made] = best;
    }
    fewest[all]
}
