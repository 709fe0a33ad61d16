//! The textbook table for a small grid with no state: row by row, with nothing to set up.

use super::merge::{Register, weight};
use crate::fault::Fallible;
use crate::graph::grid::Lattice;
use crate::graph::grid::shape::{ByRows, GridStep, Place};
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

/// The grid's walks must run from corner to corner.
pub fn solve<G: Lattice, St: Stage<G::Element>>(
    (graph, shape): (&G, ByRows),
    stage: &St,
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let table = Textbook { graph, stage, shape };
    meter.begin_sweep(shape.corner.0 + 1)?;
    let mut cells = meter.filled(shape.area(), Register::DEAD)?;
    table.fill(&mut cells, meter)?;
    meter.report();
    let best = table.cell(shape.corner, &cells).filter(|cell| cell.is_live).map(|cell| cell.score);
    let dag = match best {
        Some(_) if want != Want::Score => table.trace((&cells, want), meter)?,
        _ => Dag::empty(),
    };
    Ok(Solved { scores: few(best), dag, table: TableKind::OneCell })
}

struct Textbook<'t, G, St> {
    graph: &'t G,
    stage: &'t St,
    shape: ByRows,
}

impl<G: Lattice, St: Stage<G::Element>> Textbook<'_, G, St> {
    /// `None` outside the band.
    #[inline(always)]
    fn cell(&self, (row, column): Place, cells: &[Register<St::Score>]) -> Option<Register<St::Score>> {
        let columns = self.shape.columns(row);
        columns.contains(&column).then(|| cells[row * self.shape.width() + column - columns.start])
    }

    #[inline(always)]
    fn element(&self, step: GridStep, place: Place) -> G::Element {
        self.graph.element(step, self.shape.items(place))
    }

    /// Offers the place of these items what a move brings. It works in place, as a small `Register` in a `Result`
    /// would be packed into a word and unpacked again at each move.
    #[inline(always)]
    fn relax(
        &self,
        held: &mut Register<St::Score>,
        source: Register<St::Score>,
        (step, items): (GridStep, (usize, usize)),
    ) -> Fallible {
        let Some(weight) = weight(self.stage, source, Some(self.graph.element(step, items))) else {
            return Ok(());
        };
        let mut score = source.score.plus(weight)?;
        if held.is_live {
            held.score.comparable(score)?;
            score = select_unpredictable(score.beats(held.score), score, held.score);
        }
        *held = Register { score, is_live: true };
        Ok(())
    }

    /// A function of its own, so that the cells are known to alias nothing.
    #[inline(never)]
    fn fill(&self, cells: &mut [Register<St::Score>], meter: &mut Meter<'_>) -> Fallible {
        let mut above: &[Register<St::Score>] = &[];
        for (row, own) in cells.chunks_exact_mut(self.shape.width()).enumerate() {
            let columns = self.shape.columns(row);
            let own = &mut own[..columns.end - columns.start];
            self.fill_row((row, columns.start), above, own)?;
            meter.finish_layers(row + 1, own.len(), own.len());
            meter.spend(3 * own.len())?;
            above = own;
        }
        Ok(())
    }

    /// The row `above` the first is empty.
    #[inline(always)]
    fn fill_row(
        &self,
        (row, start): Place,
        above: &[Register<St::Score>],
        own: &mut [Register<St::Score>],
    ) -> Fallible {
        let ((x, mut y), along) = (self.shape.items((row, start)), self.shape.forward as usize);
        let (empty, mut left) = (Register { score: Score::ZERO, is_live: true }, Register::DEAD);
        // Once a band has left the first column, each row starts one further on.
        let (before, above) = above.split_at(usize::from(start > 0));
        if row == 0 && G::STARTS_OUTSIDE {
            left = empty;
        } else if row == 0 {
            self.relax(&mut left, empty, (GridStep::Both, (x, y)))?;
        } else if let Some(&source) = before.first() {
            self.relax(&mut left, source, (GridStep::Both, (x, y)))?;
        }
        if let Some(&source) = above.first() {
            self.relax(&mut left, source, (GridStep::X, (x, y)))?;
        }
        own[0] = left;
        let (under, beyond) = own[1..].split_at_mut(above.len().saturating_sub(1));
        for (cell, sources) in under.iter_mut().zip(above.windows(2)) {
            let mut best = Register::DEAD;
            y = y.wrapping_add(along);
            self.relax(&mut best, sources[0], (GridStep::Both, (x, y)))?;
            self.relax(&mut best, sources[1], (GridStep::X, (x, y)))?;
            self.relax(&mut best, left, (GridStep::Y, (x, y)))?;
            (*cell, left) = (best, best);
        }
        // These are the rest of the first row, or the one cell by which a band has moved on.
        for cell in beyond {
            let mut best = Register::DEAD;
            y = y.wrapping_add(along);
            if let Some(&source) = above.last() {
                self.relax(&mut best, source, (GridStep::Both, (x, y)))?;
            }
            self.relax(&mut best, left, (GridStep::Y, (x, y)))?;
            (*cell, left) = (best, best);
        }
        Ok(())
    }

    fn trace(
        &self,
        (cells, want): (&[Register<St::Score>], Want),
        meter: &mut Meter<'_>,
    ) -> Fallible<Dag<G::Element>> {
        DagBuilder::build(self.shape.corner, meter, |place, builder, meter| {
            if place == (0, 0) {
                return builder.arc(
                    (!G::STARTS_OUTSIDE).then(|| self.element(GridStep::Both, place)),
                    None,
                    meter,
                );
            }
            let best = self.cell(place, cells).unwrap_or(Register::DEAD).score;
            for (step, down, right) in [(GridStep::Both, 1, 1), (GridStep::X, 1, 0), (GridStep::Y, 0, 1)] {
                let Some(source) = place.0.checked_sub(down).zip(place.1.checked_sub(right)) else {
                    continue;
                };
                let Some(cell) = self.cell(source, cells) else { continue };
                let mut own = Register::DEAD;
                self.relax(&mut own, cell, (step, self.shape.items(place)))?;
                if own.is_live && own.score.ties(best) {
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
