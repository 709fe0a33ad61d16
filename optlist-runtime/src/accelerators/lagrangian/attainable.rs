//! For each sum that must land in a narrow range, the exact totals from which it still can: a set of bits at each node.
//!
//! Each sum is judged alone, so a total that is attainable may yet fail with the others.

use super::stored::{Span, StoredGraph};
use crate::fault::Fallible;
use crate::meter::Meter;

/// A sum with fewer totals, or with fewer for each that passes, soon has no gaps among them.
const FEWEST_TOTALS: (u64, u64) = (64, 16);
/// The most words to shift for all the sums together.
const MOST_WORDS: u64 = 1 << 24;

pub struct Attainable(Vec<Sets>);

struct Sets {
    sum: usize,
    totals: Span,
    /// How many words each node has.
    words: usize,
    bits: Vec<u64>,
}

impl Attainable {
    /// `None` if no sum suits.
    pub fn new(stored: &StoredGraph, meter: &mut Meter<'_>) -> Fallible<Option<Self>> {
        let (mut all, mut room) = (Vec::new(), MOST_WORDS);
        for (sum, resource) in stored.resources.iter().enumerate() {
            let totals = resource.tails.meet(resource.reach);
            let (words, passing) = (totals.width() / 64 + 1, resource.limit.width().saturating_add(1));
            let is_narrow = totals.width() / FEWEST_TOTALS.1 >= passing
                && (totals.width() >= FEWEST_TOTALS.0 || meter.tuning().bound.is_some());
            let work = words.saturating_mul(stored.links.len().max(stored.nodes()) as u64);
            if is_narrow && work <= room && words * 8 * stored.nodes() as u64 <= meter.spare() as u64 / 4 {
                room -= work;
                let mut sets = Sets { sum, totals, words: words as usize, bits: Vec::new() };
                sets.fill(stored, resource.limit.meet(totals), meter)?;
                meter.push(&mut all, sets)?;
            }
        }
        Ok((!all.is_empty()).then_some(Self(all)))
    }

    /// False only if no list passes.
    pub fn is_possible(&self) -> bool {
        self.0.iter().all(|sets| sets.holds(0, 0))
    }

    #[inline]
    pub fn holds(&self, node: usize, totals: &[i64]) -> bool {
        self.0.iter().all(|sets| sets.holds(node, totals[sets.sum]))
    }
}

impl Sets {
    fn fill(&mut self, stored: &StoredGraph, passing: Span, meter: &mut Meter<'_>) -> Fallible {
        let words = self.words;
        meter.pad(&mut self.bits, words * stored.nodes(), 0)?;
        for bit in (passing.low..=passing.high).map(|total| (total - self.totals.low) as usize) {
            self.bits[stored.root() * words + bit / 64] |= 1 << (bit % 64);
        }
        for node in (1..stored.nodes()).rev() {
            let (earlier, here) = self.bits.split_at_mut(node * words);
            for link in &stored.links[stored.links_into(node)] {
                let addend = stored.addends(link).iter().find(|addend| addend.sum as usize == self.sum);
                let before = &mut earlier[link.from as usize * words..][..words];
                unite_shifted(before, &here[..words], addend.map_or(0, |addend| addend.amount));
                meter.spend(1 + words / 32)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn holds(&self, node: usize, total: i64) -> bool {
        let bit = total.wrapping_sub(self.totals.low) as usize;
        self.totals.holds(total) && self.bits[node * self.words + bit / 64] >> (bit % 64) & 1 == 1
    }
}

/// Sets each bit `b` of `target` for which `source` has bit `b + shift`.
fn unite_shifted(target: &mut [u64], source: &[u64], shift: i64) {
    let word =
        |place: i64| usize::try_from(place).ok().and_then(|place| source.get(place)).map_or(0, |&word| word);
    for (place, target) in (shift.div_euclid(64)..).zip(target) {
        *target |=
            ((u128::from(word(place + 1)) << 64 | u128::from(word(place))) >> shift.rem_euclid(64)) as u64;
    }
}
