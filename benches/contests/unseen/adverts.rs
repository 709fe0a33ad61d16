//! No advert, a short or a long one in each of 2,000 breaks, within 500 units of airtime. Adverts tire the viewers.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const AIRTIME: usize = 500;
const TIRED: usize = 9;

/// Each break's audience.
pub fn input(rng: &mut Rng) -> Vec<i64> {
    (0..2000).map(|_| rng.int(20_000, 900_000)).collect()
}

pub fn spec(audiences: &[i64]) -> Result<f64, Error> {
    let step = |fatigue: usize, (&audience, units): (&i64, usize)| {
        (tire(fatigue, units), audience * recall(fatigue, units))
    };
    Ok(built!(optimize!(
        leftToRight(maxByAccumSum(step, 0, always(<= AIRTIME, sumOf(|(_, units)| units), labelling(audiences, 0..3)))),
        limits()
    )?))
}

pub fn by_hand(audiences: &[i64]) -> f64 {
    black_box(solve(audiences)).0 as f64
}

fn tire(fatigue: usize, units: usize) -> usize {
    if units == 0 { fatigue.saturating_sub(1) } else { (fatigue + 3 * units).min(TIRED) }
}

fn recall(fatigue: usize, units: usize) -> i64 {
    [0, 10, 17][units] * (12 - fatigue as i64)
}

fn solve(audiences: &[i64]) -> (i64, Vec<usize>) {
    const ROW: usize = AIRTIME + 1;
    const CELLS: usize = ROW * (TIRED + 1);
    // The best from here on, by fatigue and the airtime left.
    let (mut later, mut now) = (vec![0_i64; CELLS], vec![0_i64; CELLS]);
    let mut chosen = vec![0_u8; audiences.len() * CELLS];
    for (&audience, chosen) in audiences.iter().zip(chosen.chunks_mut(CELLS)).rev() {
        for (fatigue, (row, chosen)) in now.chunks_mut(ROW).zip(chosen.chunks_mut(ROW)).enumerate() {
            row.copy_from_slice(&later[tire(fatigue, 0) * ROW..][..ROW]);
            for units in 1..3 {
                let gain = audience * recall(fatigue, units);
                let from = &later[tire(fatigue, units) * ROW..][..ROW];
                for ((best, choice), rest) in row[units..].iter_mut().zip(&mut chosen[units..]).zip(from) {
                    if rest + gain > *best {
                        (*best, *choice) = (rest + gain, units as u8);
                    }
                }
            }
        }
        std::mem::swap(&mut later, &mut now);
    }
    let (mut fatigue, mut left) = (0, AIRTIME);
    let plan = chosen.chunks(CELLS).map(|chosen| {
        let units = usize::from(chosen[fatigue * ROW + left]);
        (fatigue, left) = (tire(fatigue, units), left - units);
        units
    });
    (later[AIRTIME], plan.collect())
}
