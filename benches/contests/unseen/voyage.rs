//! A ship's speed on each of 300 legs, for the least fuel by a deadline. A change of speed burns fuel too.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const SPEEDS: usize = 8;
const START: usize = 3;

pub struct Leg {
    pub fuel: [i32; SPEEDS],
    pub minutes: [usize; SPEEDS],
}

pub struct Voyage {
    pub legs: Vec<Leg>,
    pub deadline: usize,
}

pub fn input(rng: &mut Rng) -> Voyage {
    let mut current = 0.0;
    let legs: Vec<Leg> = (0..300)
        .map(|_| {
            current = 0.9 * current + 1.5 * (rng.unit() - 0.5);
            let (miles, sea) = (5.0 + 10.0 * rng.unit(), 1.0 + 0.4 * rng.unit());
            let knots = |speed: usize| 10.0 + 1.5 * speed as f64;
            let hours = |speed| miles / (knots(speed) + current);
            Leg {
                fuel: std::array::from_fn(|speed| (0.4 * sea * knots(speed).powi(3) * hours(speed)) as i32),
                minutes: std::array::from_fn(|speed| (60.0 * hours(speed)).round() as usize),
            }
        })
        .collect();
    Voyage { deadline: legs.iter().map(|leg| leg.minutes[START]).sum(), legs }
}

pub fn spec(voyage: &Voyage) -> Result<f64, Error> {
    let burn = |last: usize, (leg, speed): (&Leg, usize)| (speed, leg.fuel[speed] + change(last, speed));
    Ok(built!(optimize!(
        leftToRight(minByAccumSum(burn, START,
            always(<= voyage.deadline, sumOf(|(leg, speed)| leg.minutes[speed]),
                labelling(&voyage.legs, 0..SPEEDS)))),
        limits()
    )?))
}

pub fn by_hand(voyage: &Voyage) -> f64 {
    black_box(solve(voyage)).0.into()
}

fn change(from: usize, to: usize) -> i32 {
    15 * from.abs_diff(to).pow(2) as i32
}

fn solve(Voyage { legs, deadline }: &Voyage) -> (i32, Vec<usize>) {
    const NONE: i32 = i32::MAX / 2;
    // A row holds the least fuel by minutes lost against full speed.
    let lost = |leg: &Leg, speed: usize| leg.minutes[speed] - leg.minutes[SPEEDS - 1];
    let slack = deadline - legs.iter().map(|leg| leg.minutes[SPEEDS - 1]).sum::<usize>();
    let mut layers: Vec<[Vec<i32>; SPEEDS]> =
        vec![std::array::from_fn(|speed| vec![if speed == START { 0 } else { NONE }])];
    for (i, leg) in legs.iter().enumerate() {
        let width = (layers[i][0].len() + lost(leg, 0)).min(slack + 1);
        let next = std::array::from_fn(|speed| {
            let mut row = vec![NONE; width];
            for (last, before) in layers[i].iter().enumerate() {
                let fuel = leg.fuel[speed] + change(last, speed);
                for (new, old) in row.iter_mut().skip(lost(leg, speed)).zip(before) {
                    *new = (*new).min(old + fuel);
                }
            }
            row
        });
        layers.push(next);
    }
    let (best, mut speed, mut late) = (0..SPEEDS)
        .flat_map(|speed| {
            layers[legs.len()][speed].iter().zip(0..).map(move |(&fuel, late)| (fuel, speed, late))
        })
        .min()
        .expect("there is a plan");
    let mut speeds = vec![0; legs.len()];
    for (i, leg) in legs.iter().enumerate().rev() {
        speeds[i] = speed;
        late -= lost(leg, speed);
        speed = (0..SPEEDS).min_by_key(|&last| layers[i][last][late] + change(last, speed)).unwrap_or(START);
    }
    (best, speeds)
}
