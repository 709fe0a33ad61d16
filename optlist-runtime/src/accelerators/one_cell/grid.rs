//! The textbook table for a small grid with no state: row by row, with nothing to set up.

use super::merge::{Register, weight};
use crate::fault::{Fallible, Reason};
use crate::graph::grid::Lattice;
use crate::graph::grid::shape::GridStep;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::few;
use crate::want::Want;
use std::hint::select_unpredictable;

/// A cell's row and column: the steps that it has come along `xs` and along `ys`.
type Place = (usize, usize);

/// The grid must have no band, and its walks must run from corner to corner.
pub fn solve<G: Lattice, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let (rows, columns) = graph.shape().sides().ok_or(Reason::SmallInput)?;
    let (table, mut cells) = (Textbook { graph, stage, columns }, Vec::new());
    meter.begin_sweep(rows)?;
    meter.pad(&mut cells, rows * columns, Register::DEAD)?;
    for row in 0..rows {
        let (earlier, own) = cells.split_at_mut(row * columns);
        table.fill(row, &earlier[earlier.len().saturating_sub(columns)..], &mut own[..columns])?;
        meter.finish_layers(row + 1, columns, columns);
        meter.spend(3 * columns)?;
    }
    meter.report();
    let best = cells.last().filter(|corner| corner.is_live).map(|corner| corner.score);
    let dag = match best {
        Some(_) if want != Want::Score => table.trace((rows - 1, columns - 1), (&cells, want), meter)?,
        _ => Dag::empty(),
    };
    Ok(Solved { scores: few(best), dag, table: TableKind::OneCell })
}

struct Textbook<'t, G, St> {
    graph: &'t G,
    stage: &'t St,
    columns: usize,
}

impl<G: Lattice, St: Stage<G::Element>> Textbook<'_, G, St> {
    #[inline(always)]
    fn element(&self, step: GridStep, place: Place) -> G::Element {
        self.graph.element(step, self.graph.shape().items_after(place))
    }

    /// The score that a move brings to the place of these items.
    #[inline(always)]
    fn extend(
        &self,
        source: Register<St::Score>,
        step: GridStep,
        items: (usize, usize),
    ) -> Fallible<Register<St::Score>> {
        let Some(weight) = weight(self.stage, source, Some(self.graph.element(step, items))) else {
            return Ok(Register::DEAD);
        };
        Ok(Register { score: source.score.plus(weight)?, is_live: true })
    }

    /// The row `above` the first is empty. A function of its own, so that its slices are known not to alias.
    #[inline(never)]
    fn fill(&self, row: usize, above: &[Register<St::Score>], own: &mut [Register<St::Score>]) -> Fallible {
        let [(x, mut y), (_, next)] = [0, 1].map(|column| self.graph.shape().items_after((row, column)));
        let (along, empty) = (next.wrapping_sub(y), Register { score: Score::ZERO, is_live: true });
        let mut left = match above.first() {
            Some(&source) => self.extend(source, GridStep::X, (x, y))?,
            None if G::STARTS_OUTSIDE => empty,
            None => self.extend(empty, GridStep::Both, (x, y))?,
        };
        own[0] = left;
        if above.is_empty() {
            for cell in &mut own[1..] {
                y = y.wrapping_add(along);
                left = self.extend(left, GridStep::Y, (x, y))?;
                *cell = left;
            }
        }
        for (cell, sources) in own[1..].iter_mut().zip(above.windows(2)) {
            y = y.wrapping_add(along);
            let both = self.extend(sources[0], GridStep::Both, (x, y))?;
            let from_above = better(both, self.extend(sources[1], GridStep::X, (x, y))?)?;
            left = better(from_above, self.extend(left, GridStep::Y, (x, y))?)?;
            *cell = left;
        }
        Ok(())
    }

    fn trace(
        &self,
        corner: Place,
        (cells, want): (&[Register<St::Score>], Want),
        meter: &mut Meter<'_>,
    ) -> Fallible<Dag<G::Element>> {
        let score = |(row, column): Place| cells[row * self.columns + column];
        DagBuilder::build(corner, meter, |place, builder, meter| {
            if place == (0, 0) {
                return builder.arc(
                    (!G::STARTS_OUTSIDE).then(|| self.element(GridStep::Both, place)),
                    None,
                    meter,
                );
            }
            for (step, down, right) in [(GridStep::Both, 1, 1), (GridStep::X, 1, 0), (GridStep::Y, 0, 1)] {
                let Some(source) = place.0.checked_sub(down).zip(place.1.checked_sub(right)) else {
                    continue;
                };
                let own = self.extend(score(source), step, self.graph.shape().items_after(place))?;
                if own.is_live && own.score.ties(score(place).score) {
                    builder.arc([self.element(step, place)], Some(source), meter)?;
                    if want == Want::OneList {
                        break;
                    }
                }
            }
            Ok(())
        })
    }
}

#[inline(always)]
fn better<W: Score>(one: Register<W>, other: Register<W>) -> Fallible<Register<W>> {
    if !(one.is_live && other.is_live) {
        return Ok(if one.is_live { one } else { other });
    }
    one.score.comparable(other.score)?;
    Ok(Register {
        score: select_unpredictable(other.score.beats(one.score), other.score, one.score),
        is_live: true,
    })
}
