//! A heat pump's setting for each quarter hour of four days, for the least bill under a limit on discomfort.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// Temperatures are in tenths of a degree.
const COLDEST: i32 = 160;
const WARMEST: i32 = 230;
const START: i32 = 200;
const SETTINGS: i32 = 4;
const MOST_DISCOMFORT: usize = 600;

#[derive(Clone, Copy)]
pub struct Slot {
    pub price: i32,
    pub outside: i32,
    pub wanted: i32,
}

pub fn input(rng: &mut Rng) -> Vec<Slot> {
    let slot = |i: i32| {
        let hour = i / 4 % 24;
        Slot {
            price: rng.int(80, 140) as i32 + if matches!(hour, 7..=9 | 16..=20) { 180 } else { 0 },
            outside: 80 - 7 * (hour - 14).abs() + rng.int(-10, 10) as i32,
            wanted: if matches!(hour, 6..=8 | 16..=22) { 210 } else { 175 },
        }
    };
    (0..4 * 96).map(slot).collect()
}

pub fn spec(slots: &[Slot]) -> Result<f64, Error> {
    // An element is the setting, its cost and the discomfort.
    let next = |&inside: &i32, &slot: &Slot| {
        (0..SETTINGS).filter_map(move |setting| {
            let to = warmed(inside, slot, setting)?;
            Some(((setting, bill(slot, setting), discomfort(to, slot)), to))
        })
    };
    Ok(built!(optimize!(
        leftToRight(minByMapSum(|step| step.1,
            always(<= MOST_DISCOMFORT, sumOf(|step| step.2),
                trellis(slots, START, next, |&inside| inside >= START)))),
        limits()
    )?))
}

pub fn by_hand(slots: &[Slot]) -> f64 {
    black_box(solve(slots)).0.into()
}

fn warmed(inside: i32, slot: Slot, setting: i32) -> Option<i32> {
    Some(inside + 3 * setting - (inside - slot.outside + 20) / 40)
        .filter(|to| (COLDEST..=WARMEST).contains(to))
}

fn bill(slot: Slot, setting: i32) -> i32 {
    slot.price * setting * (setting + 5)
}

fn discomfort(inside: i32, slot: Slot) -> usize {
    (slot.wanted - inside).max(0) as usize
}

fn solve(slots: &[Slot]) -> (i32, Vec<i32>) {
    const NONE: i32 = i32::MAX / 2;
    const WIDTH: usize = MOST_DISCOMFORT + 1;
    let at = |inside: i32| (inside - COLDEST) as usize * WIDTH;
    // The least bill from here on, by temperature and by the discomfort still allowed.
    let mut rest = vec![NONE; at(WARMEST + 1)];
    rest[at(START)..].fill(0);
    let mut here = rest.clone();
    let mut picks = vec![0_u8; slots.len() * rest.len()];
    for (&slot, picks) in slots.iter().zip(picks.chunks_mut(rest.len())).rev() {
        here.fill(NONE);
        for inside in COLDEST..=WARMEST {
            for setting in 0..SETTINGS {
                let Some(to) = warmed(inside, slot, setting) else { continue };
                let (cost, row) = (bill(slot, setting), at(inside) + discomfort(to, slot)..at(inside + 1));
                for ((new, pick), old) in
                    here[row.clone()].iter_mut().zip(&mut picks[row]).zip(&rest[at(to)..])
                {
                    let better = old + cost < *new;
                    *pick = if better { setting as u8 } else { *pick };
                    *new = if better { old + cost } else { *new };
                }
            }
        }
        std::mem::swap(&mut here, &mut rest);
    }
    let (mut inside, mut allowed, mut settings) = (START, MOST_DISCOMFORT, vec![]);
    for (&slot, picks) in slots.iter().zip(picks.chunks(rest.len())) {
        let setting = picks[at(inside) + allowed].into();
        inside = warmed(inside, slot, setting).expect("there is a plan");
        allowed -= discomfort(inside, slot);
        settings.push(setting);
    }
    (rest[at(START) + MOST_DISCOMFORT], settings)
}
