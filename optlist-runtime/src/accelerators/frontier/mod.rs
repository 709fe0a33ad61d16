//! Solves a pass that is a knapsack, in two sweeps of the frontier.
//!
//! Sums commute, so the first sweep takes the switches outward from the break item, where the bound
//! is tightest, and finds the best value and the switches that any optimum uses. The second takes
//! only those, in the generator's order, and spells the lists.
//!
//! Floats are counted in fixed-point units. If that rounds them, the best list stands only if it has a safe lead.

mod completion;
mod greedy;
mod scale;
mod switches;
mod table;
mod trace;

use self::greedy::Greedy;
use self::scale::Scale;
use self::switches::{Choice, Load, Switch, Switches};
use self::table::{Frontier, LARGEST};
use super::rows::MOST_CELLS;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::chain::Chain;
use crate::graph::{Graph, Node};
use crate::input::Direction;
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::solve::solved::{Outcome, Solved};
use crate::solve::speller::best_lists;
use crate::stage::score::Score;
use crate::stage::{Stage, limit::SumLimit};
use crate::stats::TableKind;
use crate::table::few;
use crate::tuning::Accelerator;
use crate::want::Want;

/// A step of the frontier costs about this many lanes of a vector row.
const LANES_PER_STEP: u64 = 16;
/// Past this many layers, `scoreOf` prefers a short row, which stores nothing for each layer.
const MANY_LAYERS: usize = 1 << 14;
const SHORT_ROW: i128 = 1 << 12;
/// The most that sorting and bounding the switches takes. The other tables keep nothing for each layer.
const BYTES_PER_LAYER: usize = 256;
/// Proving a lead takes as long as filling a row of floats shorter than this.
const SHORT_FLOAT_ROW: u64 = 1 << 9;
/// With more layers, a safe lead is too long to hope for.
const MOST_ROUNDED_LAYERS: usize = 1 << 18;

struct Knapsack {
    /// The load of making each layer's first choice.
    first: Load,
    /// What each layer's second choice adds.
    changes: Vec<Load>,
    capacity: i64,
}

/// What the first sweep finds.
struct Best {
    greedy: Greedy,
    value: i64,
    switched: Dag<Choice>,
}

pub fn solve<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let limits =
        stage.only_limits().filter(|_| St::Score::ZERO.integer_value().is_some() || St::Score::IS_ONE_FLOAT);
    let Some(&[limit]) = limits.as_deref() else { return Err(Reason::NotAKnapsack.into()) };
    let forced = meter.tuning().forces(Accelerator::Frontier);
    let short_row = (0..SHORT_ROW).contains(&limit.high);
    if want == Want::Score && graph.layers() > MANY_LAYERS && short_row && !forced {
        return Err(Reason::ShortOfMemory.into());
    }
    if const { St::Score::IS_ONE_FLOAT } {
        return solve_floats(graph, stage, (limit, want), meter);
    }
    let others_may_fit = limit.high < MOST_CELLS as i128 || graph.layers() > meter.spare() / BYTES_PER_LAYER;
    let found = read(graph, stage, limit, Score::integer_value, meter).and_then(|knapsack| {
        let budget = knapsack.budget(forced);
        let Some(best) = knapsack.best(want, budget, meter)? else { return Ok(None) };
        knapsack.spell(best, (want, budget), &|choice| element(graph, choice).is_some(), meter).map(Some)
    });
    let (value, choices) = match found {
        Ok(Some(found)) => found,
        Ok(None) => return Ok(Solved::nothing(TableKind::Frontier)),
        Err(Fault::Memory) if want == Want::Score && others_may_fit => {
            return Err(Reason::ShortOfMemory.into());
        }
        Err(fault) => return Err(fault),
    };
    let scores = few(Some(Score::from_integer_value(value).ok_or(Fault::Overflow)?));
    let dag = choices.filter_map(|choice| element(graph, choice), meter)?;
    Ok(Solved { scores, dag, table: TableKind::Frontier })
}

fn solve_floats<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    (limit, want): (SumLimit, Want),
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let (mut magnitude, forced) = (0.0, meter.tuning().forces(Accelerator::Frontier));
    meter.expect_slow_work();
    graph.elements(|x| {
        magnitude += if stage.admits(x) { stage.weigh(x).value().map_or(f64::NAN, f64::abs) } else { 0.0 };
        meter.spend(1)
    })?;
    let is_double = size_of::<St::Score>() == size_of::<f64>();
    let digits = if is_double { f64::MANTISSA_DIGITS } else { f32::MANTISSA_DIGITS };
    let mut scale = Scale::new(magnitude, digits).ok_or(Reason::NotFinite)?;
    let knapsack = read(graph, stage, limit, |weight| Some(scale.count(weight.value()?)), meter)?;
    let may_lead = is_double
        && graph.layers() <= MOST_ROUNDED_LAYERS
        && knapsack.capacity.unsigned_abs() >= SHORT_FLOAT_ROW;
    if !scale.is_exact && !may_lead && !forced {
        return Err(Reason::RoundingHidesTies.into());
    }
    // Rounded values need a list, to add up as floats.
    let (want, budget) = (if scale.is_exact { want } else { Want::OneList }, knapsack.budget(forced) / 8);
    let Some(best) = knapsack.best(want, budget, meter)? else {
        return Ok(Solved::nothing(TableKind::Frontier));
    };
    if !scale.is_exact && !knapsack.has_safe_lead(&best, budget, meter)? {
        return Err(Reason::RoundingHidesTies.into());
    }
    let (value, choices) =
        knapsack.spell(best, (want, budget), &|choice| element(graph, choice).is_some(), meter)?;
    let (dag, mut score) = (choices.filter_map(|choice| element(graph, choice), meter)?, St::Score::ZERO);
    if scale.is_exact {
        score = Score::from_value(scale.value(value));
    } else {
        for &x in dag.elements().iter().rev() {
            score = score.plus(stage.weigh(x))?;
            meter.spend(1)?;
        }
    }
    Ok(Solved { scores: few(Some(score)), dag, table: TableKind::Frontier })
}

#[inline]
fn element<G: Graph>(graph: &G, choice: Choice) -> Option<G::Element> {
    let (mut elements, mut count) = ([None; 2], 0);
    let listed = graph.edges(Node::at(choice as usize / 2 + 1, 0), |edge| {
        elements[count] = edge.element;
        count += 1;
        Ok(())
    });
    listed.ok().and(elements[choice as usize % 2])
}

/// Refuses unless the filter comes down to one limit on the total, and all totals are small.
fn read<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    limit: SumLimit,
    mut value_of: impl FnMut(St::Score) -> Option<i64>,
    meter: &mut Meter<'_>,
) -> Fallible<Knapsack> {
    let (mut first, mut changes) = (Load::default(), Vec::new());
    let (mut least, mut most, mut size) = (0, 0, 0_u64);
    let (mut rises, mut falls) = (false, false);
    meter.reserve(&mut changes, graph.layers())?;
    meter.expect_slow_work();
    for layer in 0..crate::fault::index(graph.layers().saturating_mul(2))? / 2 {
        let mut load = |choice: Choice| {
            let mut weight = [0];
            let value = element(graph, choice).map_or(Some(0), |x| {
                stage.admits(x).then(|| stage.read_addends(x, &mut weight))??;
                value_of(stage.weigh(x))
            });
            value.map(|value| Load { weight: weight[0], value }).ok_or(Reason::LargeNumbers)
        };
        let (one, other) = (load(layer * 2)?, load(layer * 2 + 1)?);
        let figures = [one.weight, one.value, other.weight, other.value];
        size = figures.iter().fold(size, |size, figure| size.saturating_add(figure.unsigned_abs()));
        if size >= LARGEST as u64 {
            return Err(Reason::LargeNumbers.into());
        }
        let (lighter, heavier) = (one.weight.min(other.weight), one.weight.max(other.weight));
        (least, most) = (least + lighter, most + heavier);
        (rises, falls) = (rises | (heavier > 0), falls | (lighter < 0));
        first = first + one;
        changes.push(other + -one);
        meter.spend(1)?;
    }
    // The empty list passed. So if the sum moves one way, every tail passes when the whole list does.
    if limit.every_tail && rises && falls {
        return Err(Reason::NotAKnapsack.into());
    }
    let clamp = |bound: i128| bound.clamp(i128::from(least) - 1, i128::from(most) + 1) as i64;
    if limit.low <= least.into() {
        Ok(Knapsack { first, changes, capacity: clamp(limit.high) })
    } else if limit.high >= most.into() {
        // The mirror image: reaching a target is keeping the negated sum under a limit.
        meter.each(changes.iter_mut().chain([&mut first]), |load| load.weight = -load.weight)?;
        Ok(Knapsack { first, changes, capacity: -clamp(limit.low) })
    } else {
        Err(Reason::NotAKnapsack.into())
    }
}

impl Knapsack {
    fn budget(&self, forced: bool) -> u64 {
        match self.capacity.unsigned_abs() + 1 {
            row if forced || row > MOST_CELLS as u64 => u64::MAX,
            row => (row / LANES_PER_STEP + 8) * self.changes.len() as u64 + 1024,
        }
    }

    /// `None` if no list fits.
    fn best(&self, want: Want, budget: u64, meter: &mut Meter<'_>) -> Fallible<Option<Best>> {
        let Some(greedy) = Greedy::new(self.first, &self.changes, self.capacity, meter)? else {
            return Ok(None);
        };
        let options = Switches { switches: &greedy.core, spell_base: false };
        let (value, switched) =
            self.sweep(options, (greedy.load, greedy.known_value), (want, budget), meter)?;
        Ok(Some(Best { greedy, value, switched }))
    }

    /// The best value and the choices that reach it.
    fn spell(
        &self,
        Best { greedy, value, switched }: Best,
        effort: (Want, u64),
        has_element: &dyn Fn(Choice) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<(i64, Dag<Choice>)> {
        if effort.0 == Want::Score {
            return Ok((value, switched));
        }
        let switches = self.in_order(&greedy.choices, switched, has_element, meter)?;
        self.sweep(Switches { switches: &switches, spell_base: true }, (greedy.load, value), effort, meter)
    }

    fn sweep(
        &self,
        options: Switches<'_>,
        (base, value): (Load, i64),
        (want, budget): (Want, u64),
        meter: &mut Meter<'_>,
    ) -> Fallible<(i64, Dag<Choice>)> {
        let (held, goal) = (meter.held(), Load { weight: self.capacity, value });
        let table = Frontier::new(options.switches, (base, goal), budget, meter)?;
        let solved =
            best_lists(&mut Chain { options, direction: Direction::LeftToRight }, table, want, meter)?;
        meter.settle(held + solved.dag.bytes());
        Ok((solved.scores[0], solved.dag))
    }

    /// One list leads safely if it is still best when each choice that it did not make gains the lead.
    fn has_safe_lead(&self, best: &Best, budget: u64, meter: &mut Meter<'_>) -> Fallible<bool> {
        let (held, lead) = (meter.held(), Scale::safe_lead(self.changes.len()));
        let mut choices = meter.copy(&best.greedy.choices)?;
        meter.each(best.switched.elements(), |&choice| choices[choice as usize / 2] = choice)?;
        let mut rival = Self { changes: meter.copy(&self.changes)?, ..*self };
        meter.each(rival.changes.iter_mut().zip(choices), |(change, choice)| {
            rival.first.value += if choice % 2 == 1 { lead } else { 0 };
            change.value += if choice % 2 == 1 { -lead } else { lead };
        })?;
        let value = rival.best(Want::Score, budget, meter)?.map(|rival| rival.value);
        meter.settle(held);
        Ok(value == Some(best.value))
    }

    /// The layers that some optimum switches or takes an element from.
    fn in_order(
        &self,
        base_choices: &[Choice],
        switched: Dag<Choice>,
        has_element: &dyn Fn(Choice) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Vec<Switch>> {
        let (mut is_switched, mut switches) = (meter.filled(base_choices.len(), false)?, Vec::new());
        meter.each(switched.elements(), |&choice| is_switched[choice as usize / 2] = true)?;
        meter.release(switched.bytes());
        drop(switched);
        for ((&base, &change), is_switched) in base_choices.iter().zip(&self.changes).zip(is_switched) {
            if is_switched || has_element(base) {
                let change = is_switched.then_some(if base % 2 == 0 { change } else { -change });
                meter.push(&mut switches, Switch { base, change })?;
            }
            meter.spend(1)?;
        }
        Ok(switches)
    }
}
