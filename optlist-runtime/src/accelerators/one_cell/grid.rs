//! The textbook table for a small grid with no state: row by row, with nothing to set up.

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
    let mut table = Textbook { graph, stage, columns, cells: Vec::new() };
    meter.begin_sweep(rows)?;
    meter.pad(&mut table.cells, rows * columns, None)?;
    for row in 0..rows {
        table.fill(row)?;
        meter.finish_layers(row + 1, columns, columns);
        meter.spend(3 * columns)?;
    }
    meter.report();
    let best = table.cells[rows * columns - 1];
    let dag = match best {
        Some(_) if want != Want::Score => table.trace((rows - 1, columns - 1), want, meter)?,
        _ => Dag::empty(),
    };
    Ok(Solved { scores: few(best), dag, table: TableKind::OneCell })
}

struct Textbook<'t, G, St, W> {
    graph: &'t G,
    stage: &'t St,
    columns: usize,
    cells: Vec<Option<W>>,
}

impl<G: Lattice, St: Stage<G::Element>> Textbook<'_, G, St, St::Score> {
    #[inline(always)]
    fn element(&self, step: GridStep, place: Place) -> G::Element {
        self.graph.element(step, self.graph.shape().items_after(place))
    }

    /// The score that a move brings to a place.
    #[inline(always)]
    fn extend(&self, source: Option<St::Score>, step: GridStep, place: Place) -> Fallible<Option<St::Score>> {
        let element = self.element(step, place);
        match source {
            Some(score) if self.stage.admits(element) => score.plus(self.stage.weigh(element)).map(Some),
            _ => Ok(None),
        }
    }

    #[inline(never)]
    fn fill(&mut self, row: usize) -> Fallible {
        let mut cells = std::mem::take(&mut self.cells);
        let (earlier, own) = cells.split_at_mut(row * self.columns);
        let own = &mut own[..self.columns];
        if row == 0 {
            own[0] = if G::STARTS_OUTSIDE {
                Some(Score::ZERO)
            } else {
                self.extend(Some(Score::ZERO), GridStep::Both, (0, 0))?
            };
            for column in 1..own.len() {
                own[column] = self.extend(own[column - 1], GridStep::Y, (0, column))?;
            }
        } else {
            let above = &earlier[(row - 1) * own.len()..][..own.len()];
            let mut left = self.extend(above[0], GridStep::X, (row, 0))?;
            own[0] = left;
            for column in 1..own.len() {
                let known = |score: Option<St::Score>| {
                    if St::FILTERS { score } else { Some(score.unwrap_or(Score::ZERO)) }
                };
                let both = self.extend(known(above[column - 1]), GridStep::Both, (row, column))?;
                let from_above =
                    better(both, self.extend(known(above[column]), GridStep::X, (row, column))?)?;
                left = better(from_above, self.extend(known(left), GridStep::Y, (row, column))?)?;
                own[column] = left;
            }
        }
        self.cells = cells;
        Ok(())
    }

    fn trace(&self, corner: Place, want: Want, meter: &mut Meter<'_>) -> Fallible<Dag<G::Element>> {
        let score = |(row, column): Place| self.cells[row * self.columns + column];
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
                if self
                    .extend(score(source), step, place)?
                    .zip(score(place))
                    .is_some_and(|(own, best)| own.ties(best))
                {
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
fn better<W: Score>(one: Option<W>, other: Option<W>) -> Fallible<Option<W>> {
    let Some((one, other)) = one.zip(other) else { return Ok(one.or(other)) };
    one.comparable(other).map(|()| Some(select_unpredictable(other.beats(one), other, one)))
}
