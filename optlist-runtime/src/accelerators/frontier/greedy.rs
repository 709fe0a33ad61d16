//! Finds the greedy list, and the core of switches that might improve on it or tie it.
//!
//! Taking items by falling value for weight stops at a break item. Its rate prices the capacity
//! (Dantzig's bound), and a switch that loses more at that price than the bound has to spare is in
//! no optimum.

use super::switches::{Choice, Load, Switch};
use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::sort;
use std::cmp::Ordering;

pub struct Greedy {
    /// The base choice of each layer.
    pub choices: Vec<Choice>,
    pub load: Load,
    /// The value of some list that fits.
    pub known_value: i64,
    /// The switches still in doubt, outward from the break item.
    pub core: Vec<Switch>,
}

#[derive(Clone, Copy)]
struct Item {
    gain: Load,
    layer: u32,
}

impl Item {
    /// By falling rate. No two items tie, so what is taken does not depend on how they are sorted.
    fn order(&self, other: &Self) -> Ordering {
        other.gain.cmp_rate(self.gain).then(self.layer.cmp(&other.layer))
    }
}

/// The rate of an item that is worth nothing.
pub const NO_VALUE: Load = Load { weight: 1, value: 0 };

impl Greedy {
    /// `first` is the load of making each layer's first choice, and `changes` are what each second
    /// choice adds. `None` if no list fits.
    pub fn new(
        first: Load,
        changes: &[Load],
        capacity: i64,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<Self>> {
        index(changes.len().saturating_mul(2))?;
        let mut greedy = Self { choices: Vec::new(), load: first, known_value: 0, core: Vec::new() };
        let mut items = greedy.start_lightest(changes, meter)?;
        if greedy.load.weight > capacity {
            return Ok(None);
        }
        keep_fitting(&mut items, capacity - greedy.load.weight, meter)?;
        let taken = split_at_break(&mut items, capacity - greedy.load.weight, meter)?;
        meter.each(&items[..taken], |item| {
            greedy.load = greedy.load + item.gain;
            greedy.choices[item.layer as usize] ^= 1;
        })?;
        greedy.known_value =
            greedy.load.value + easy_gain(&items, taken, capacity - greedy.load.weight, meter)?;
        greedy.add_core(&items, taken, capacity, meter)?;
        meter.free(items);
        Ok(Some(greedy))
    }

    /// Makes the lighter choice in each layer, and lists the heavier ones that lose no value.
    fn start_lightest(&mut self, changes: &[Load], meter: &mut Meter<'_>) -> Fallible<Vec<Item>> {
        let mut items = meter.with_capacity(changes.len())?;
        meter.reserve(&mut self.choices, changes.len())?;
        for (layer, &change) in (0..).zip(changes) {
            let second = change.weight < 0 || change.weight == 0 && change.value > 0;
            let gain = if second { -change } else { change };
            if second {
                self.load = self.load + change;
            }
            self.choices.push(layer * 2 + u32::from(second));
            if gain == Load::default() {
                meter.push(&mut self.core, Switch { base: layer * 2, change: Some(gain) })?;
            } else if gain.value >= 0 {
                items.push(Item { gain, layer });
            }
            meter.spend(1)?;
        }
        Ok(items)
    }

    fn add_core(&mut self, items: &[Item], taken: usize, capacity: i64, meter: &mut Meter<'_>) -> Fallible {
        let rate = items.get(taken).map_or(NO_VALUE, |item| item.gain);
        let spare = (self.load + -Load { weight: capacity, value: self.known_value }).surplus(rate);
        let mut in_doubt = |items: &[Item]| {
            let mut kept = Vec::new();
            for &item in items {
                if item.gain.surplus(rate).abs() <= spare {
                    meter.push(&mut kept, item)?;
                }
                meter.spend(1)?;
            }
            sort::by(&mut kept, &Item::order, meter).map(|()| kept)
        };
        let (inside, outside) = (in_doubt(&items[..taken])?, in_doubt(&items[taken..])?);
        meter.reserve(&mut self.core, inside.len() + outside.len())?;
        let switch =
            |item: &Item, change| Switch { base: self.choices[item.layer as usize], change: Some(change) };
        let mut removals = inside.iter().rev().map(|item| switch(item, -item.gain));
        meter.each(&outside, |item| {
            self.core.push(switch(item, item.gain));
            self.core.extend(removals.next());
        })?;
        meter.each(removals, |removal| self.core.push(removal))?;
        meter.free(inside);
        meter.free(outside);
        Ok(())
    }
}

fn keep_fitting(items: &mut Vec<Item>, room: i64, meter: &mut Meter<'_>) -> Fallible {
    let mut kept = 0;
    meter.each(0..items.len(), |next| {
        items[kept] = items[next];
        kept += usize::from(items[next].gain.weight <= room);
    })?;
    items.truncate(kept);
    Ok(())
}

/// Moves the items that the greedy list takes to the front, then the break item, in linear time.
fn split_at_break(items: &mut [Item], mut room: i64, meter: &mut Meter<'_>) -> Fallible<usize> {
    let (mut start, mut end) = (0, items.len());
    while start < end {
        let (middle, mut weight) = (sort::split(&mut items[start..end], &Item::order, meter)?, 0);
        meter.each(&items[start..=start + middle], |item| weight += item.gain.weight)?;
        if weight <= room {
            room -= weight;
            start += middle + 1;
        } else {
            end = start + middle;
        }
    }
    Ok(start)
}

/// The most that one more item adds, or the break item in exchange for one already taken.
fn easy_gain(items: &[Item], taken: usize, room: i64, meter: &mut Meter<'_>) -> Fallible<i64> {
    let Some(broken) = items.get(taken) else { return Ok(0) };
    let exchanges = items[..taken].iter().map(|item| broken.gain + -item.gain);
    let changes = items[taken..].iter().map(|item| item.gain).chain(exchanges);
    let mut best = 0;
    meter.each(changes, |change| best = best.max(if change.weight <= room { change.value } else { 0 }))?;
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_items_with_equal_rates_the_earliest_are_taken() {
        for len in [100, 100_000] {
            let changes = Vec::from_iter((0..len).map(|layer| Load { weight: 1, value: 1 + layer % 2 }));
            let greedy =
                Meter::unlimited(|meter| Greedy::new(Load::default(), &changes, len / 4, meter)).unwrap();
            let taken = (0..len).filter(|&layer| greedy.choices[layer as usize] % 2 == 1);
            assert!(taken.eq((1..len / 2).step_by(2)), "{len} items");
        }
    }
}
