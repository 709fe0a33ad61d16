//! Problems from users' public reports to other solvers.

use crate::contests::contest::{Contest, contest};
use crate::contests::inputs::uniform;
use std::cmp::Reverse;

type Bins = (Vec<u32>, Vec<u32>);

/// The length of a roll, and each piece's length with how many are wanted.
type Order = (u32, [(u32, u32); 4]);

const ORDER: Order = (100, [(14, 211), (31, 395), (36, 610), (45, 97)]);

pub fn contests() -> Vec<Contest> {
    let impossible = vec![
        644, 630, 631, 593, 621, 691, 651, 636, 656, 649, 671, 688, 672, 554, 597, 680, 639, 579, 688, 566,
        553, 637, 631, 564, 681, 582, 614, 558, 614, 671, 639,
    ];
    let possible = vec![
        1000, 3402, 4232, 3363, 8690, 8664, 5043, 8711, 2792, 7470, 1231, 3243, 5808, 2736, 5532, 855, 6760,
        6861, 786, 2513, 1261, 6102, 2133, 1640,
    ];
    let bins = |name, bins: Bins| {
        contest(name, bins, |bins| (fill(bins), None), ("backtracking", |bins| u32::from(fill_by_hand(bins))))
    };
    vec![
        contest("cutting stock", ORDER, |order| (cut(order), None), ("our own anytime", cut_by_anytime)),
        bins("bins that cannot be filled", (impossible, vec![8000, 5000, 5000, 1480])),
        contest(
            "bins with room to spare",
            uniform(1, 40, 100..=900),
            |loads| (pack(loads), None),
            ("first fit", |loads| u32::from(first_fit(loads))),
        ),
        bins("bins filled exactly", (possible, vec![50414, 25207, 25207])),
    ]
}

/// One if there is a way.
fn fill((loads, sizes): &Bins) -> f64 {
    let way = solve!(top(1, maxByMapSum(|_| 0,
        forEach(0..sizes.len(), |k| constraint(== sizes[k], sumOf(|(&load, bin)| if bin == k { load } else { 0 })),
            labelling(loads, 0..sizes.len())))));
    way.map_or(f64::NAN, |way| way.len() as f64)
}

/// Fills the smallest bin first, from the largest loads, and gives up on a bin that the rest cannot fill.
fn fill_by_hand((loads, sizes): &Bins) -> bool {
    fn search(loads: &[u32], used: u64, (from, room, rest): (usize, u32, u32), bins: &[u32]) -> bool {
        if room == 0 {
            let rest = (0..loads.len()).filter(|load| used >> load & 1 == 0).map(|load| loads[load]).sum();
            return match bins {
                [] => rest == 0,
                &[last] => rest == last,
                [next, later @ ..] => search(loads, used, (0, *next, rest), later),
            };
        }
        let mut rest = rest;
        (from..loads.len()).filter(|load| used >> load & 1 == 0).any(|load| {
            let may_fill = rest >= room && loads[load] <= room;
            rest -= loads[load];
            may_fill && search(loads, used | 1 << load, (load + 1, room - loads[load], rest), bins)
        })
    }
    let (mut loads, mut sizes) = (loads.clone(), sizes.clone());
    loads.sort_by_key(|&load| Reverse(load));
    sizes.sort();
    search(&loads, 0, (0, 0, 0), &sizes)
}

const SPARE_BINS: usize = 6;

fn spare_room(loads: &[u32]) -> u32 {
    loads.iter().sum::<u32>() / SPARE_BINS as u32 * 11 / 10
}

/// So many ways pass that no table holds them, and any will do.
fn pack(loads: &[u32]) -> f64 {
    let room = spare_room(loads);
    let way = solve!(top(1, maxByMapSum(|_| 0,
        forEach(0..SPARE_BINS, |k| always(<= room, sumOf(|(&load, bin)| if bin == k { load } else { 0 })),
            labelling(loads, 0..SPARE_BINS)))));
    way.map_or(f64::NAN, |way| way.len() as f64)
}

fn first_fit(loads: &[u32]) -> bool {
    let (mut rooms, mut loads) = ([spare_room(loads); SPARE_BINS], loads.to_vec());
    loads.sort_by_key(|&load| Reverse(load));
    loads.iter().all(|&load| rooms.iter_mut().find(|room| **room >= load).map(|room| *room -= load).is_some())
}

/// The ways to cut a roll that leave too little for another piece.
fn full_patterns(&(roll, pieces): &Order) -> Vec<[u32; 4]> {
    let shortest = pieces.iter().map(|piece| piece.0).min().expect("there are pieces");
    let counts = |number: u32| [0, 1, 2, 3].map(|piece| number >> (3 * piece) & 7);
    let length =
        |pattern: &[u32; 4]| pattern.iter().zip(pieces).map(|(count, piece)| count * piece.0).sum::<u32>();
    (0..1 << 12)
        .map(counts)
        .filter(|pattern| (roll + 1 - shortest..=roll).contains(&length(pattern)))
        .collect()
}

macro_rules! fewest_rolls {
    ($order:ident, $form:ident($($k:literal)?)) => {{
        let most = $order.1.iter().map(|piece| piece.1 as usize).max().expect("there are pieces");
        solve!($form($($k,)? minByMapSum(|_| 1_u32,
            forEach(0..4, |k| constraint(>= $order.1[k].1, sumOf(|pattern| pattern[k])),
                multisets(full_patterns($order), |_| most)))))
    }};
}

fn cut(order: &Order) -> f64 {
    fewest_rolls!(order, top(1)).map_or(f64::NAN, |rolls| rolls[0].0.into())
}

fn cut_by_anytime(order: &Order) -> u32 {
    let found = fewest_rolls!(order, anytime()).expect("no sum overflows");
    found.score().filter(|_| found.is_proven()).expect("it is proved")
}
