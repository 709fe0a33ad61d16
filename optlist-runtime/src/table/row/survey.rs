//! Follows the range of each sum through a graph, to learn how large a row must be.

use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::filter::Trend;
use crate::stage::score::Score;
use crate::stage::sums::SumLimit;
use crate::store::flat::{Flat, Moves, OWN_NODE};

/// The least and greatest of a sum over some paths. One that saturates makes its axis too long, unless
/// a limit cuts it anyway.
#[derive(Clone, Copy, Default)]
struct Reach(i64, i64);

impl Reach {
    #[inline]
    fn join(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    #[inline]
    fn plus(self, addend: i64) -> Self {
        Self(self.0.saturating_add(addend), self.1.saturating_add(addend))
    }
}

pub struct Survey {
    /// For each sum, the totals that may yet pass.
    pub ranges: Vec<(i128, i128)>,
    /// The most that the weights along one path come to, ignoring signs. Infinite if that is not known.
    pub largest_weight: f64,
    pub nodes: u64,
}

impl Survey {
    pub fn new<X: Copy, W: Score>(
        graph: &Flat<'_, X, W>,
        limits: &[SumLimit],
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (held, sums) = (meter.held(), limits.len());
        let (mut registers, mut sizes, mut moves) = (Vec::new(), Vec::new(), Moves::new(sums));
        meter.pad(&mut registers, graph.registers().saturating_mul(sums), Reach::default())?;
        meter.pad(&mut sizes, graph.registers(), 0.0)?;
        let (mut totals, mut steps) = (vec![Reach::default(); sums], vec![Reach::default(); sums]);
        let (mut here, mut largest_weight, mut repeated_weight, mut nodes) =
            (totals.clone(), 0.0_f64, 0.0_f64, 0);
        meter.expect_slow_work();
        for node in graph.nodes() {
            graph.0.read_moves(node, &mut moves, meter)?;
            here.fill(Reach::default());
            let mut size = 0.0_f64;
            for (edge, addends) in moves.iter() {
                let weight =
                    edge.weight.worth().map_or(f64::INFINITY, |worth| worth.abs().min(f64::INFINITY));
                if edge.register == OWN_NODE {
                    repeated_weight = repeated_weight.max(weight);
                } else {
                    size = size.max(sizes[edge.register as usize] + weight);
                }
                for (sum, &addend) in addends.iter().enumerate() {
                    here[sum] = here[sum].join(match edge.register {
                        OWN_NODE => Reach(0, if addend > 0 { i64::MAX } else { 0 }),
                        register => registers[register as usize * sums + sum].plus(addend),
                    });
                    totals[sum] = totals[sum].join(here[sum]);
                    steps[sum] = steps[sum].join(Reach(addend, addend));
                }
            }
            registers[graph.register(node) * sums..][..sums].copy_from_slice(&here);
            (sizes[graph.register(node)], largest_weight, nodes) =
                (size, largest_weight.max(size), nodes + 1);
        }
        meter.release(meter.held() - held);
        let range = |((limit, total), step): ((&SumLimit, Reach), Reach)| {
            let (low, high) = SumLimit { trend: Trend::of(step.1 > 0, step.0 < 0), ..*limit }.tails();
            (low.max(total.0.into()), high.min(total.1.into()))
        };
        let ranges: Vec<(i128, i128)> = limits.iter().zip(totals).zip(steps).map(range).collect();
        // Each repeat raises a sum that never falls.
        let repeats: i128 = ranges.iter().map(|range| range.1).sum();
        Ok(Self { ranges, largest_weight: largest_weight + repeated_weight * repeats.max(1) as f64, nodes })
    }
}
