//! A round as a generator and a stage of its own, for a pass whose states are all sums.
//!
//! The totals are packed into two words, the elements are the reduced graph's links, and the score is the
//! value. So a sweep visits only the reduced graph, and its code serves every spec.

use super::completion::{Completion, Forecast};
use super::round::Judge;
use super::stored::{Span, StoredGraph};
use crate::fault::{Fallible, index};
use crate::graph::Node;
use crate::graph::links::Links;
use crate::graph::network::Network;
use crate::meter::Meter;
use crate::stage::score::Then;
use crate::stage::{Part, Stage, Step};
use crate::table::pruner::Pruner;

pub type Words = [u64; 2];
pub type Value = Then<(), f64, true>;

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

    start: Option<Words>,
    checks: Vec<Check>,
    /// Each link's value, and where its checks begin and end.
    links: Vec<(f64, u32, u32)>,
}

impl Packed {
    /// `None` if the totals do not fit.
    pub fn new(
        stored: &StoredGraph,
        completion: &Completion,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<Self>> {
        let spans = stored.resources.iter().map(|resource| resource.tails.meet(resource.reach));
        let Some(fields) = lay_out(spans) else { return Ok(None) };
        let start = fields.iter().fold([0; 2], |words, field| field.add(words, -field.least));
        let start = completion.forecasts(0).iter().all(|forecast| forecast.viable.holds(0)).then_some(start);

        let mut packed = Self { fields, start, checks: Vec::new(), links: Vec::new() };
        let mut amounts = vec![0; stored.resources.len()];
        for stop in 1..=stored.root() {
            for link in &stored.links[stored.links_into(stop)] {
                let first = packed.checks.len() as u32;
                stored.addends(link).iter().for_each(|addend| amounts[addend.sum as usize] = addend.amount);
                let forecasts =
                    completion.forecasts(link.from as usize).iter().zip(completion.forecasts(stop));
                for (sum, (before, &Forecast { viable, safe, .. })) in forecasts.enumerate() {
                    let (field, amount) = (packed.fields[sum], std::mem::take(&mut amounts[sum]));
                    if amount != 0 || viable != before.viable || safe != before.safe {
                        let settled = if stored.resources[sum].limit.low == Span::ALL.low {
                            safe.high
                        } else {
                            safe.low
                        };
                        meter.push(&mut packed.checks, Check { field, amount, viable, safe, settled })?;
                    }
                }
                meter.push(&mut packed.links, (link.value, first, index(packed.checks.len())?))?;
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

/// At the root, the viable totals are those that pass, so it accepts every state.
impl Stage<u32> for Packed {
    type State = Words;
    type Score = Value;
    type Report = ();

    const FOLDS: usize = 1;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = true;

    fn start(&self) -> Option<Words> {
        self.start
    }

    #[inline(always)]
    fn weigh(&self, link: u32) -> Value {
        Then { inner: (), sum: self.links[link as usize].0 }
    }

    #[inline(always)]
    fn step<const PART: Part>(&self, &before: &Words, link: u32, _: Option<Value>) -> Step<Self, u32> {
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

    fn report(&self, _: Value) -> Option<()> {
        Some(())
    }

    fn read_totals(&self, &words: &Words, sums: &mut [i64]) -> Option<()> {
        sums.iter_mut().zip(&self.fields).for_each(|(sum, field)| *sum = field.read(words));
        Some(())
    }
}

/// The stored graph as a generator, whose elements are its links.
pub fn as_network(stored: &StoredGraph, meter: &mut Meter<'_>) -> Fallible<Network<u32, false>> {
    let mut links = Links::with_room(stored.root(), stored.links.len(), meter)?;
    for node in 1..=stored.root() {
        links.add_whole(stored.links_into(node).map(|link| (stored.links[link].from, link as u32)), meter)?;
    }
    let mut numbers = meter.with_capacity(stored.links.len())?;
    numbers.extend(0..stored.links.len() as u32);
    Network::new(links, numbers, meter)
}

/// The pruner for a sweep of that network. The stage has already seen to the limits.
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

impl Pruner<Words, Value> for Unpacking<'_, '_> {
    fn enter(&mut self, node: Node) -> bool {
        self.judge.enter(node.layer);
        true
    }

    fn keeps(&mut self, words: &Words, value: Value) -> bool {
        self.packed.read_totals(words, &mut self.totals);
        self.judge.is_promising(value.sum, &self.totals)
    }
}
