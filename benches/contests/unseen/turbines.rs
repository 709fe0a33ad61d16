//! Wind turbines on some of 400 sites on a ridge, within a budget. Each is in the wake of the one before.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

#[derive(Clone, Copy)]
pub struct Site {
    metres: u32,
    energy: f64,
    cost: usize,
}

/// The sites, from upwind, and the budget.
type Ridge = (Vec<Site>, usize);

pub fn input(rng: &mut Rng) -> Ridge {
    let mut metres = 0;
    let site = |_| {
        metres += rng.int(40, 120) as u32;
        Site { metres, energy: 8.0 + 6.0 * rng.unit(), cost: rng.int(12, 30) as usize }
    };
    ((0..400).map(site).collect(), 800)
}

/// A wake slows the wind less as it widens, and power is the cube of the speed.
fn energy(upwind: Option<u32>, site: &Site) -> f64 {
    let slowed = upwind.map_or(0.0, |at| 0.6 / (1.0 + 0.002 * f64::from(site.metres - at)).powi(2));
    site.energy * (1.0 - slowed).powi(3)
}

pub fn spec((sites, budget): &Ridge) -> Result<f64, Error> {
    let step = |upwind: Option<u32>, site: &Site| (Some(site.metres), energy(upwind, site));
    Ok(built!(optimize!(
        leftToRight(maxByAccumSum(step, None,
            always(<= *budget, sumOf(|site| site.cost), subsequences(sites)))),
        limits()
    )?))
}

pub fn by_hand((sites, budget): &Ridge) -> f64 {
    black_box(solve(sites, *budget)).0
}

fn solve(sites: &[Site], budget: usize) -> (f64, Vec<usize>) {
    let width = budget + 1;
    // Row `i` has the most energy for each budget, with the last turbine on site `i - 1`. Row 0 has none.
    let mut most = vec![f64::NEG_INFINITY; (sites.len() + 1) * width];
    most[..width].fill(0.0);
    let gain = |from: usize, site: &Site| energy(from.checked_sub(1).map(|i| sites[i].metres), site);
    for (i, site) in sites.iter().enumerate().filter(|(_, site)| site.cost <= budget) {
        let (done, rest) = most.split_at_mut((i + 1) * width);
        for (from, before) in done.chunks_exact(width).enumerate() {
            let gain = gain(from, site);
            for (cell, &old) in rest[site.cost..width].iter_mut().zip(before) {
                *cell = if old + gain > *cell { old + gain } else { *cell };
            }
        }
    }
    let at = |row: usize, money: usize| most[row * width + money];
    let last = (0..=sites.len()).max_by(|&a, &b| at(a, budget).total_cmp(&at(b, budget))).unwrap();
    let (mut row, mut money, mut chosen) = (last, budget, Vec::new());
    while row > 0 {
        let (site, reached) = (&sites[row - 1], at(row, money));
        chosen.push(row - 1);
        money -= site.cost;
        row = (0..row).rfind(|&from| at(from, money) + gain(from, site) == reached).unwrap();
    }
    chosen.reverse();
    (at(last, budget), chosen)
}
