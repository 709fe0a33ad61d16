//! One of four treatments for each of 400 sections of a road, within a budget and a number of closures.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// The treatments are nothing, a seal, an overlay and this one, which closes the road.
const REBUILD: usize = 3;
/// The harm of a joint between two treatments.
const JOINT: u64 = 150;

pub struct Section {
    pub price: [usize; 4],
    pub harm: [u64; 4],
}

pub struct Road {
    pub sections: Vec<Section>,
    pub budget: usize,
    pub closures: usize,
}

pub fn input(rng: &mut Rng) -> Road {
    let mut wear = 0.5;
    let section = |_| {
        wear = 0.7 * wear + 0.3 * rng.unit();
        let area = 2 + rng.below(3);
        Section {
            price: [0, area / 2, 2 * area, 3 * area + rng.below(3)],
            harm: [1.0, 0.8, 0.4, 0.05].map(|left| (4000.0 * wear * wear * (left + 0.1 * rng.unit())) as u64),
        }
    };
    Road { sections: (0..400).map(section).collect(), budget: 1000, closures: 12 }
}

pub fn spec(Road { sections, budget, closures }: &Road) -> Result<f64, Error> {
    let step = |last: usize, (section, treatment): (&Section, usize)| {
        (treatment, section.harm[treatment] + if treatment == last { 0 } else { JOINT })
    };
    Ok(built!(optimize!(
        leftToRight(minByAccumSum(step, 0,
            always(<= *budget, sumOf(|(section, treatment)| section.price[treatment]),
                always(<= *closures, sumOf(|(_, treatment)| usize::from(treatment == REBUILD)),
                    labelling(sections, 0..4))))),
        limits()
    )?))
}

pub fn by_hand(road: &Road) -> f64 {
    f64::from(black_box(solve(road)).0)
}

fn solve(Road { sections, budget, closures }: &Road) -> (i32, Vec<usize>) {
    const NEVER: i32 = i32::MAX / 2;
    let width = budget + 1;
    let cells = (closures + 1) * width;
    // The least harm for each last treatment, within so many closures and so much money. It fits 32 bits.
    let mut harm = [0, NEVER, NEVER, NEVER].map(|harm| vec![harm; cells]);
    let (mut next, mut jointed) = (vec![0; cells], vec![0; cells]);
    // Before each section: a bit for each treatment that is best begun anew, and above them the best treatment.
    let mut trace = vec![0_u8; sections.len() * cells];
    for (section, trace) in sections.iter().zip(trace.chunks_exact_mut(cells)) {
        let [a, b, c, d] = harm.each_ref().map(|row| &row[..cells]);
        for (at, (jointed, trace)) in jointed[..cells].iter_mut().zip(&mut trace[..cells]).enumerate() {
            let (low, high) = (a[at].min(b[at]), c[at].min(d[at]));
            let best = if high < low { 2 + i32::from(d[at] < c[at]) } else { i32::from(b[at] < a[at]) };
            *jointed = low.min(high) + JOINT as i32;
            let anew = |harm: i32| i32::from(*jointed < harm);
            *trace = (best << 4 | anew(d[at]) << 3 | anew(c[at]) << 2 | anew(b[at]) << 1 | anew(a[at])) as u8;
        }
        for (treatment, harm) in harm.iter_mut().enumerate() {
            let (price, added) = (section.price[treatment].min(width), section.harm[treatment] as i32);
            let (closed, open) = next.split_at_mut(usize::from(treatment == REBUILD) * width);
            closed.fill(NEVER);
            let before = harm.chunks_exact(width).zip(jointed.chunks_exact(width));
            for (row, (same, jointed)) in open.chunks_exact_mut(width).zip(before) {
                row[..price].fill(NEVER);
                for (cell, (same, jointed)) in row[price..].iter_mut().zip(same.iter().zip(jointed)) {
                    *cell = same.min(jointed) + added;
                }
            }
            std::mem::swap(harm, &mut next);
        }
    }
    let mut at = cells - 1;
    let (least, mut treatment) = (0..4).map(|treatment| (harm[treatment][at], treatment)).min().unwrap();
    let mut plan = vec![0; sections.len()];
    for (i, section) in sections.iter().enumerate().rev() {
        plan[i] = treatment;
        at -= section.price[treatment] + usize::from(treatment == REBUILD) * width;
        let note = trace[i * cells + at];
        if note >> treatment & 1 == 1 {
            treatment = usize::from(note >> 4);
        }
    }
    (least, plan)
}
