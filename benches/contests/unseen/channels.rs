//! One of 8 channels for each of 100,000 relays in a tree, at least 2 from its parent's, with the least noise.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const CHANNELS: usize = 8;

pub struct Network {
    /// A parent comes before its children.
    parents: Vec<Option<usize>>,
    noise: Vec<[u32; CHANNELS]>,
}

pub fn input(rng: &mut Rng) -> Network {
    let parents: Vec<_> = (0..100_000).map(|relay| (relay > 0).then(|| rng.below(relay))).collect();
    let noise = parents.iter().map(|_| [(); CHANNELS].map(|()| rng.below(1000) as u32)).collect();
    Network { parents, noise }
}

pub fn spec(Network { parents, noise }: &Network) -> Result<f64, Error> {
    Ok(built!(optimize!(
        minByMapSum(
            |v| noise[v.index][v.label],
            every(
                |v| v.parent_label.is_none_or(|above| above.abs_diff(v.label) >= 2),
                treeLabelling(parents.iter().copied(), 0..CHANNELS)
            )
        ),
        limits()
    )?))
}

pub fn by_hand(Network { parents, noise }: &Network) -> f64 {
    let apart =
        |above: Option<usize>| (0..CHANNELS).filter(move |&c| above.is_none_or(|a| a.abs_diff(c) >= 2));
    let mut cost = noise.clone();
    for (relay, &parent) in parents.iter().enumerate().rev() {
        let Some(parent) = parent else { continue };
        let own = cost[relay];
        for (above, sum) in cost[parent].iter_mut().enumerate() {
            *sum += apart(Some(above)).map(|c| own[c]).min().unwrap();
        }
    }
    let mut chosen: Vec<usize> = Vec::with_capacity(parents.len());
    for (own, parent) in cost.iter().zip(parents) {
        chosen.push(apart(parent.map(|parent| chosen[parent])).min_by_key(|&c| own[c]).unwrap());
    }
    cost[0][black_box(chosen)[0]].into()
}
