//! A course as a generator and a stage of its own, for a pass whose states are all sums.
//!
//! The totals are packed into two words, the elements are the corridor's links, and the score is the
//! worth. So a sweep visits only the corridor, and its code serves every spec.

use super::chart::{Chart, Span};
use super::course::Judge;
use super::outlook::{Forecast, Outlook};
use super::sieve::Sieve;
use crate::error::{Fallible, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::filter::Trend;
use crate::stage::score::Then;
use crate::stage::sums::{SumLimit, Sums};
use crate::stage::{Stage, Step};

pub type Words = [u64; 2];
pub type Worth = Then<(), f64, true>;

/// Where a total lies in the words, counted from the least that it can be.
#[derive(Clone, Copy)]
struct Field {
    is_second: bool,
    shift: u32,
    mask: u64,
    least: i64,
}

impl Field {
    #[inline(always)]
    fn read(self, words: Words) -> i64 {
        (if self.is_second { words[1] } else { words[0] } >> self.shift & self.mask) as i64 + self.least
    }

    #[inline(always)]
    fn add(self, [first, second]: Words, amount: i64) -> Words {
        let change = (amount as u64) << self.shift;
        if self.is_second {
            [first, second.wrapping_add(change)]
        } else {
            [first.wrapping_add(change), second]
        }
    }
}

/// What a link does to a sum that it moves, or whose forecast it narrows.
#[derive(Clone, Copy)]
struct Check {
    field: Field,
    amount: i64,
    viable: Span,
    safe: Span,
    /// The total that stands for all the safe ones.
    settled: i64,
}

pub struct Packed {
    fields: Vec<Field>,
    limits: Vec<SumLimit>,
    start: Option<Words>,
    checks: Vec<Check>,
    /// Each link's worth, and where its checks begin and end.
    links: Vec<(f64, u32, u32)>,
}

impl Packed {
    /// `None` if the totals do not fit.
    pub fn new(chart: &Chart, outlook: &Outlook, meter: &mut Meter<'_>) -> Fallible<Option<Self>> {
        let spans = chart.tallies.iter().map(|tally| tally.tails.meet(tally.reach));
        let Some(fields) = lay_out(spans) else { return Ok(None) };
        let start = fields.iter().fold([0; 2], |words, field| field.add(words, -field.least));
        let start = outlook.forecasts(0).iter().all(|forecast| forecast.viable.holds(0)).then_some(start);
        let limits = chart.tallies.iter().map(|tally| with_open_ends(tally.limit)).collect();
        let mut packed = Self { fields, limits, start, checks: Vec::new(), links: Vec::new() };
        let mut amounts = vec![0; chart.tallies.len()];
        for stop in 1..=chart.root() {
            for link in &chart.links[chart.links_into(stop)] {
                let first = packed.checks.len() as u32;
                chart.addends(link).iter().for_each(|addend| amounts[addend.sum as usize] = addend.amount);
                let forecasts = outlook.forecasts(link.from as usize).iter().zip(outlook.forecasts(stop));
                for (sum, (before, &Forecast { viable, safe, .. })) in forecasts.enumerate() {
                    let (field, amount) = (packed.fields[sum], std::mem::take(&mut amounts[sum]));
                    if amount != 0 || viable != before.viable || safe != before.safe {
                        let settled = if packed.limits[sum].low == i128::MIN { safe.high } else { safe.low };
                        meter.push(&mut packed.checks, Check { field, amount, viable, safe, settled })?;
                    }
                }
                meter.push(&mut packed.links, (link.worth, first, index(packed.checks.len())?))?;
                meter.spend(1 + amounts.len() / 4)?;
            }
        }
        Ok(Some(packed))
    }
}

fn lay_out(spans: impl Iterator<Item = Span>) -> Option<Vec<Field>> {
    let mut used = [0; 2];
    let field = |span: Span| {
        let bits = u64::BITS - span.width().leading_zeros();
        let word = used.iter().position(|used| used + bits.max(1) <= u64::BITS)?;
        used[word] += bits;
        Some(Field { is_second: word == 1, shift: used[word] - bits, mask: (1 << bits) - 1, least: span.low })
    };
    spans.map(field).collect()
}

fn with_open_ends(limit: Span) -> SumLimit {
    let low = if limit.low == Span::ALL.low { i128::MIN } else { limit.low.into() };
    let high = if limit.high == Span::ALL.high { i128::MAX } else { limit.high.into() };
    SumLimit { low, high, every_tail: false, trend: Trend::Unknown }
}

impl Stage<u32> for Packed {
    type State = Words;
    type Score = Worth;
    type Report = ();

    const FOLDS: usize = 1;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = true;
    const WEIGHS_ALONE: bool = true;

    fn start(&self) -> Option<Words> {
        self.start
    }

    #[inline(always)]
    fn admits(&self, _: u32) -> bool {
        true
    }

    #[inline(always)]
    fn weigh(&self, link: u32) -> Worth {
        Then { inner: (), sum: self.links[link as usize].0 }
    }

    #[inline(always)]
    fn step(&self, &before: &Words, link: u32, _: Option<Worth>) -> Step<Self, u32> {
        let ((sum, first, end), mut words) = (self.links[link as usize], before);
        for check in &self.checks[first as usize..end as usize] {
            let old = check.field.read(before);
            let new = old + check.amount;
            if !check.viable.holds(new) {
                return Ok(None);
            }
            words = check.field.add(words, if check.safe.holds(new) { check.settled } else { new } - old);
        }
        Ok(Some((words, Then { inner: (), sum })))
    }

    /// At the root, the viable totals are those that pass.
    fn accepts(&self, _: &Words) -> bool {
        true
    }

    fn report(&self, _: Worth) -> Option<()> {
        Some(())
    }
}

impl Sums<u32> for Packed {
    fn survey<G: Graph<Element = u32>>(&mut self, _: &G, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        limits.extend(&self.limits);
        true
    }

    fn read_sums(&self, &words: &Words, sums: &mut [i64]) -> Option<()> {
        sums.iter_mut().zip(&self.fields).for_each(|(sum, field)| *sum = field.read(words));
        Some(())
    }

    /// Safe totals are merged, so a link does not always add the same.
    fn read_addends(&self, _: u32, _: &mut [i64]) -> Option<()> {
        None
    }
}

/// A corridor with one stop to a layer.
pub struct Stops<'c> {
    chart: &'c Chart,
    register_of: Vec<u32>,
    registers: usize,
}

impl<'c> Stops<'c> {
    /// Going from the root, a stop holds a register from its last use back to itself.
    pub fn new(chart: &'c Chart, meter: &mut Meter<'_>) -> Fallible<Self> {
        const UNUSED: u32 = u32::MAX;
        const SCRAP: u32 = 1;
        let (mut register_of, mut free, mut registers) = (Vec::new(), Vec::new(), 3);
        meter.pad(&mut register_of, chart.root() + 1, UNUSED)?;
        (register_of[0], register_of[chart.root()]) = (0, 2);
        for stop in (1..=chart.root()).rev() {
            match register_of[stop] {
                UNUSED => register_of[stop] = SCRAP,
                register => meter.push(&mut free, register)?,
            }
            meter.each(&chart.links[chart.links_into(stop)], |link| {
                let register = &mut register_of[link.from as usize];
                if *register == UNUSED {
                    *register = free.pop().unwrap_or(registers);
                    registers = registers.max(*register + 1);
                }
            })?;
        }
        Ok(Self { chart, register_of, registers: registers as usize })
    }
}

impl Graph for Stops<'_> {
    type Element = u32;

    fn layers(&self) -> usize {
        self.chart.root()
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        self.register_of[node.layer] as usize
    }

    fn registers(&self) -> usize {
        self.registers
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<u32>) -> Fallible) -> Fallible {
        self.chart.links_into(node.layer).try_for_each(|link| {
            visit(Edge::extend(link as u32, Node::at(self.chart.links[link].from as usize, 0)))
        })
    }
}

/// The sieve for a sweep of [`Stops`]. The stage has already seen to the limits.
pub struct Unpacking<'u, 'j> {
    packed: &'u Packed,
    judge: &'u mut Judge<'j>,
    totals: Vec<i64>,
}

impl<'u, 'j> Unpacking<'u, 'j> {
    pub fn new(packed: &'u Packed, judge: &'u mut Judge<'j>) -> Self {
        Self { packed, judge, totals: vec![0; packed.fields.len()] }
    }
}

impl Sieve<Words, Worth> for Unpacking<'_, '_> {
    fn enter(&mut self, node: Node) -> bool {
        self.judge.enter(node.layer);
        true
    }

    fn takes(&mut self, _: usize) -> bool {
        true
    }

    fn keeps(&mut self, words: &Words, worth: Worth) -> bool {
        self.packed.read_sums(words, &mut self.totals);
        self.judge.is_hopeful(worth.sum, &self.totals)
    }
}
