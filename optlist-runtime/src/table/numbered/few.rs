//! Steps a few states one by one, in loops that make no calls; or many, where each edge has one target.

use super::habit::{FEW, Habit};
use super::runs::gather;
use crate::error::{Fallible, Fault};
use crate::graph::{Graph, Node};
use crate::stage::Stage;
use crate::stage::crossing::Crossing;
use crate::store::archive::Row;
use crate::store::maybe::{MaybeScore, merge_all};

/// Gives how many sources it took across: all, unless one leads to a state that has no number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cross<X: Copy, St: Stage<X>, M: MaybeScore<Score = St::Score>>(
    crossing: &mut Crossing<'_, X, St>,
    (states, habit): (&[St::State], &mut Habit),
    (first, sources): (usize, &[M]),
    targets: &mut [M],
) -> Fallible<usize> {
    let (states, mut done) = (&states[..targets.len()], 0);
    let own_states = &states[first..][..sources.len()];
    if let Some((target, held)) = habit.only_target().and_then(|to| states.get(to).zip(targets.get_mut(to))) {
        let mut best = *held;
        if sources.len() > FEW
            && let Some(element) = crossing.element
            && let Some(run) =
                gather::<false, _, _, _>(crossing.stage, (element, None), own_states, sources, 0)?
            && run.target == *target
        {
            best.offer(run.score)?;
            done = run.end;
        }
        while done < sources.len() {
            if let Some(score) = sources[done].get()
                && let Some((state, score)) = crossing.extend(&own_states[done], score)?
            {
                if state != *target {
                    break;
                }
                best.offer(score)?;
            }
            done += 1;
        }
        *held = best;
        habit.widen_to_only_target(first, first + sources.len());
    }
    for done in done..sources.len() {
        let (source, state) = (sources[done], &own_states[done]);
        let Some(score) = source.get() else { continue };
        let Some((state, score)) = crossing.extend(state, score)? else { continue };
        let mut to = habit.guess(first + done);
        if states.get(to) != Some(&state) {
            let Some(found) = states.iter().position(|known| *known == state) else { return Ok(done) };
            to = found;
            habit.note(first + done, to);
        }
        targets[to].offer(score)?;
    }
    Ok(sources.len())
}

/// Fills a node for each of `rows`, in the vacant cells at the end of `cells`. It stops before one that
/// meets a new state, has more edges than there are habits, or has an edge with no element unless it `may_carry`.
/// Gives how many it filled.
#[inline(never)]
pub fn fill<G: Graph, St: Stage<G::Element>, M: MaybeScore<Score = St::Score>>(
    ((graph, nodes), may_carry): ((&G, impl Iterator<Item = Node>), bool),
    stage: &St,
    states: &[St::State],
    habits: &mut [Habit],
    cells: &mut [M],
    registers: &mut [Row],
    rows: &mut [Row],
) -> Fallible<usize> {
    let (mut start, count) = (cells.len() - rows.len() * states.len(), rows.len());
    for (done, (node, row)) in nodes.zip(rows).enumerate() {
        let (earlier, later) = cells.split_at_mut(start);
        let (targets, mut habits, mut is_stuck) = (&mut later[..states.len()], habits.iter_mut(), false);
        let filled = graph.edges(
            node,
            #[inline(always)]
            |edge| {
                let (first, sources) = registers[graph.register(edge.from)].of(earlier);
                is_stuck = match (habits.next(), Crossing::new(stage, edge.element)) {
                    (None, _) => true,
                    (_, None) => false,
                    _ if edge.element.is_none() => !may_carry || merge_all(&mut targets[first..], sources),
                    (Some(habit), Some(mut crossing)) => {
                        cross(&mut crossing, (states, habit), (first, sources), targets)? < sources.len()
                    }
                };
                if is_stuck { Err(Fault::Unsuited) } else { Ok(()) }
            },
        );
        if is_stuck {
            return Ok(done);
        }
        filled?;
        *row = Row::whole(start, states.len());
        (registers[graph.register(node)], start) = (*row, start + states.len());
    }
    Ok(count)
}
