//! Further prices, each sought for one state that a sweep kept.
//!
//! The best prices for the whole problem are poor ones for a list that has strayed from its best path.
//! Every set of prices gives a true hope, so the next sweep takes the least of several.

use super::chart::{Chart, Tally};
use super::corridor::Corridor;
use super::prices::{Quest, Walk, priced, refund};
use super::share::Share;
use crate::error::Fallible;
use crate::meter::Meter;

/// How many lessons each stop heeds.
const HEEDED: usize = 32;
const MOST_SAMPLES: usize = 256;
const MOST_LESSONS: usize = 1024;
const MOST_NUMBERS: usize = 1 << 22;

struct Sample {
    stop: usize,
    worth: f64,
    totals: Vec<i64>,
}

/// States at even intervals among all that a sweep kept, so that crowded stops have the most.
pub struct Samples {
    taken: Vec<Sample>,
    /// A power of two.
    stride: u64,
    seen: u64,
}

impl Samples {
    pub fn new(is_forced: bool) -> Self {
        Self { taken: Vec::new(), stride: if is_forced { 4 } else { 32 }, seen: 0 }
    }

    #[inline(always)]
    pub fn offer(&mut self, stop: usize, worth: f64, totals: &[i64]) {
        self.seen += 1;
        if self.seen & (self.stride - 1) == 0 {
            self.take(Sample { stop, worth, totals: totals.to_vec() });
        }
    }

    #[cold]
    fn take(&mut self, sample: Sample) {
        self.taken.push(sample);
        if self.taken.len() == MOST_SAMPLES {
            self.taken = self.taken.drain(..).skip(1).step_by(2).collect();
            self.stride *= 2;
        }
    }
}

pub struct Lesson {
    /// Where in the whole chart it was learnt.
    node: u32,
    pub prices: Vec<f64>,
}

/// Adds the prices that would have dropped some samples, in the order of their nodes. `wanted` is the
/// worth that the sweep asked for, and `gap` how far that lay under the bound.
pub fn learn(
    lessons: &mut Vec<Lesson>,
    (corridor, samples): (&Corridor, &Samples),
    (prices, wanted, gap): (&[f64], f64, f64),
    share: &mut Share,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (chart, count) = (&corridor.chart, samples.taken.len().next_power_of_two());
    let mut walk = Walk::new(chart, meter)?;
    // In this order the samples stay spread out, however soon the share ends.
    let spread = (0..count).map(|turn| turn.reverse_bits().rotate_left(count.ilog2()));
    for sample in spread.filter_map(|turn| samples.taken.get(turn)) {
        if lessons.len() == MOST_LESSONS || share.lanes < 8 * walk.cost(sample.stop) {
            break;
        }
        let room = |(tally, total): (&Tally, &i64)| tally.limit.meet(tally.reach).plus(-total);
        let quest = Quest {
            start: sample.stop,
            limits: chart.tallies.iter().zip(&sample.totals).map(room).collect(),
            prices: prices.to_vec(),
            step: 0.25,
            precision: gap / 16.0,
            enough: wanted - sample.worth - gap,
            most_walks: 12 + 6 * prices.len() as u64,
        };
        let (bound, prices) = walk.seek(quest, share, meter)?;
        if sample.worth + bound < wanted {
            let node = corridor.nodes[sample.stop];
            meter.charge(size_of::<Lesson>() + size_of_val(&prices[..]))?;
            lessons.insert(lessons.partition_point(|lesson| lesson.node <= node), Lesson { node, prices });
        }
    }
    Ok(())
}

/// The lessons, worked out for one corridor. Each stop heeds those that were learnt nearest to it.
pub struct Hindsight {
    /// For each sum that any lesson prices, its price in each.
    prices: Vec<(usize, Vec<f64>)>,
    /// For each stop, its first lesson, and the best still to come by each from totals of zero.
    stops: Vec<(usize, [f64; HEEDED])>,
}

impl Hindsight {
    /// `margin` gives the margin for rounding under some prices.
    pub fn new(
        lessons: &[Lesson],
        Corridor { chart, nodes, .. }: &Corridor,
        margin: &dyn Fn(&[f64]) -> f64,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut prices, mut stops, mut to_come) = (Vec::new(), Vec::new(), Vec::new());
        if lessons.is_empty() || nodes.len() * HEEDED > MOST_NUMBERS {
            return Ok(Self { prices, stops });
        }
        for &node in nodes {
            let nearest = lessons.partition_point(|lesson| lesson.node < node);
            let first = nearest.saturating_sub(HEEDED / 2).min(lessons.len().saturating_sub(HEEDED));
            meter.push(&mut stops, (first, [f64::INFINITY; HEEDED]))?;
        }
        meter.pad(&mut to_come, nodes.len(), 0.0)?;
        for (number, lesson) in lessons.iter().enumerate() {
            let heeding = stops.partition_point(|stop| stop.0 + HEEDED <= number)
                ..stops.partition_point(|stop| stop.0 <= number);
            to_come.fill(f64::NEG_INFINITY);
            to_come[chart.root()] = margin(&lesson.prices) + refunds(chart, &lesson.prices);
            if !to_come[chart.root()].is_finite() {
                continue;
            }
            for stop in (heeding.start + 1..nodes.len()).rev() {
                for link in &chart.links[chart.links_into(stop)] {
                    let (tail, from) =
                        (to_come[stop] + priced(chart, link, &lesson.prices), link.from as usize);
                    to_come[from] = if tail > to_come[from] { tail } else { to_come[from] };
                }
            }
            heeding.for_each(|stop| {
                let (first, hopes) = &mut stops[stop];
                hopes[number - *first] = to_come[stop];
            });
            meter.spend(chart.links.len() / 4)?;
        }
        for sum in
            (0..chart.tallies.len()).filter(|&sum| lessons.iter().any(|lesson| lesson.prices[sum] != 0.0))
        {
            let mut row: Vec<f64> = Vec::new();
            meter.pad(&mut row, lessons.len().max(HEEDED), 0.0)?;
            row.iter_mut().zip(lessons).for_each(|(price, lesson)| *price = lesson.prices[sum]);
            prices.push((sum, row));
        }
        Ok(Self { prices, stops })
    }

    /// The least that any heeded lesson leaves to come.
    #[inline]
    pub fn to_come(&self, stop: usize, totals: &[i64]) -> f64 {
        let Some(&(first, mut hopes)) = self.stops.get(stop) else { return f64::INFINITY };
        for (sum, prices) in self.prices.iter().filter(|(sum, _)| totals[*sum] != 0) {
            let total = totals[*sum] as f64;
            hopes
                .iter_mut()
                .zip(&prices[first..first + HEEDED])
                .for_each(|(hope, price)| *hope -= price * total);
        }
        let lesser = |one: f64, other: f64| if other < one { other } else { one };
        let fours = hopes.as_chunks::<4>().0.iter();
        let least = fours.fold([f64::INFINITY; 4], |least, four| {
            std::array::from_fn(|lane| lesser(least[lane], four[lane]))
        });
        lesser(lesser(least[0], least[1]), lesser(least[2], least[3]))
    }
}

/// A sum has a price only on a side where it has a limit.
fn refunds(chart: &Chart, prices: &[f64]) -> f64 {
    let limits = chart.tallies.iter().map(|tally| tally.limit);
    limits.zip(prices).map(|(limit, &price)| refund(price, limit)).sum()
}
