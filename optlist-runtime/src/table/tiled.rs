//! The table for `alignments` with no state. Its loop finds scores alone, and the trace is the
//! borders of square tiles. Going back, only the tiles that best scripts cross are filled again.

use super::{Cell, Patch, Table, Winners};
use crate::element::Edit;
use crate::error::Fallible;
use crate::graph::alignments::Alignments;
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stage::stateless::Stateless;
use crate::stats::TableKind;
use std::hint::select_unpredictable;
use std::mem;

pub struct Tiled<'s, X, Y, St: Stage<Edit<X, Y>>> {
    stage: Stateless<'s, Edit<X, Y>, St>,
    row: Vec<St::Score>,
    building: Vec<St::Score>,
    side: usize,
    /// The first layer of the first band of tiles. Layer 1 has no choices, and needs no trace.
    first_layer: usize,
    /// The row above each band.
    tops: Vec<St::Score>,
    /// For each layer, the score to the left of each tile.
    lefts: Vec<St::Score>,
    open_band: Option<usize>,
    /// The open band's tiles, borders included. Each is empty until a best script enters it.
    tiles: Vec<Vec<St::Score>>,
}

impl<'s, X: Copy, Y: Copy, St: Stage<Edit<X, Y>>> Tiled<'s, X, Y, St> {
    /// A side near the root of the inputs' length keeps both the borders and the second filling small.
    pub fn new(stage: Stateless<'s, Edit<X, Y>, St>, graph: &Alignments<X, Y>) -> Self {
        let side = graph.layers().min(graph.width(1)).isqrt();
        let (row, building, tops, lefts, tiles) = Default::default();
        Self { stage, row, building, side, first_layer: 0, tops, lefts, open_band: None, tiles }
    }

    fn tiles_across(&self) -> usize {
        self.row.len().div_ceil(self.side)
    }

    /// Layers are asked about in falling order, so the tile is filled only as far as `node`.
    fn refill(
        &self,
        graph: &Alignments<X, Y>,
        node: Node,
        (band, column): (usize, usize),
        meter: &mut Meter<'_>,
    ) -> Fallible<Vec<St::Score>> {
        let (left, rows) = (column * self.side, band * self.side..=node.layer - self.first_layer);
        let ys = &graph.ys()[left..graph.ys().len().min(left + self.side)];
        let mut tile = meter.copy(&self.tops[band * self.row.len() + left..][..=ys.len()])?;
        meter.pad(&mut tile, (rows.clone().count() + 1) * (self.side + 1), Score::ZERO)?;
        meter.expect_slow_work();
        for (done, row) in rows.enumerate() {
            let (above, here) = tile[done * (self.side + 1)..].split_at_mut(self.side + 1);
            here[0] = self.lefts[row * self.tiles_across() + column];
            let (x, mut start) = (graph.x(self.first_layer + row), 0);
            while start < ys.len() {
                let end = ys.len().min(start + meter.allowance());
                advance(&self.stage, x, &ys[start..end], &above[start..], &mut here[start..])?;
                meter.spend(end - start)?;
                start = end;
            }
        }
        Ok(tile)
    }
}

/// Fills a place for each of `ys`. Both rows start one place before those.
#[inline(never)]
fn advance<X: Copy, Y: Copy, St: Stage<Edit<X, Y>>>(
    stage: &Stateless<'_, Edit<X, Y>, St>,
    x: X,
    ys: &[Y],
    above: &[St::Score],
    here: &mut [St::Score],
) -> Fallible {
    let better = |held: St::Score, offer: St::Score| select_unpredictable(offer.beats(held), offer, held);
    let (mut corner, mut left) = (above[0], here[0]);
    for ((&y, &above), score) in ys.iter().zip(&above[1..]).zip(&mut here[1..]) {
        let paired = stage.extend(corner, Some(Edit::Pair(x, y)))?;
        let deleted = stage.extend(above, Some(Edit::Delete(x)))?;
        left = better(better(paired, deleted), stage.extend(left, Some(Edit::Insert(y)))?);
        (corner, *score) = (above, left);
    }
    Ok(())
}

impl<X: Copy, Y: Copy, St: Stage<Edit<X, Y>>> Table<Alignments<X, Y>> for Tiled<'_, X, Y, St> {
    type Score = St::Score;
    type Registers = Vec<St::Score>;

    const KIND: TableKind = TableKind::Tiled;
    const PATCH: usize = 4096;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.row, registers / 2, Score::ZERO)?;
        meter.pad(&mut self.building, registers / 2, Score::ZERO)?;
        let tiles = self.tiles_across();
        meter.pad(&mut self.tiles, tiles, Vec::new())
    }

    fn fill(&mut self, graph: &Alignments<X, Y>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (layer, places) = (patch.layers.start, patch.places);
        let before = places.start.saturating_sub(1);
        let ys = &graph.ys()[before..places.end - 1];
        if layer == 1 {
            for (place, &y) in (before..).zip(ys) {
                self.row[place + 1] = self.stage.extend(self.row[place], Some(Edit::Insert(y)))?;
            }
            return Ok(places.len());
        }
        if places.start == 0 {
            if self.lefts.is_empty() {
                self.first_layer = layer;
            }
            if (layer - self.first_layer).is_multiple_of(self.side) {
                meter.extend(&mut self.tops, &self.row)?;
            }
            self.building[0] = self.stage.extend(self.row[0], Some(Edit::Delete(graph.x(layer))))?;
        }
        advance(&self.stage, graph.x(layer), ys, &self.row[before..], &mut self.building[before..])?;
        if places.end == self.row.len() {
            mem::swap(&mut self.row, &mut self.building);
            meter.reserve(&mut self.lefts, self.tiles.len())?;
            self.lefts.extend(self.row.iter().step_by(self.side));
        }
        Ok(places.len())
    }

    fn winners(&self, _: usize, _: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        Ok(Vec::from_iter(self.row.last().map(|&score| Winners { score, slots: vec![0] })))
    }

    fn ways(
        &mut self,
        graph: &Alignments<X, Y>,
        Cell { node, .. }: Cell,
        _: usize,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<Edit<X, Y>>, u32),
    ) -> Fallible {
        if node.layer == 1 || node.place == 0 {
            return graph.edges(node, |edge| {
                visit(edge, 0);
                Ok(())
            });
        }
        let (band, column) = ((node.layer - self.first_layer) / self.side, (node.place - 1) / self.side);
        if self.open_band.replace(band) != Some(band) {
            self.tiles.iter_mut().for_each(|tile| meter.free(mem::take(tile)));
        }
        if self.tiles[column].is_empty() {
            self.tiles[column] = self.refill(graph, node, (band, column), meter)?;
        }
        let (tile, corner) =
            (&self.tiles[column], Node::at(self.first_layer + band * self.side - 1, column * self.side));
        let score =
            |node: Node| tile[(node.layer - corner.layer) * (self.side + 1) + node.place - corner.place];
        graph.edges(node, |edge| {
            if self.stage.extend(score(edge.from), edge.element)?.ties(score(node)) {
                visit(edge, 0);
            }
            Ok(())
        })
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy(&self.row)
    }

    fn restore(&mut self, row: Self::Registers) {
        self.row = row;
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.row)
    }

    fn trace_bytes(&self) -> usize {
        size_of_val(&self.tops[..]) + size_of_val(&self.lefts[..])
    }

    fn forget(&mut self) {
        self.tops.clear();
        self.lefts.clear();
        self.open_band = None;
    }
}
