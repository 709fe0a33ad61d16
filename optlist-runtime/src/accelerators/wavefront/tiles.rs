//! A grid's trace: the two diagonals before each strip of layers, and the tiles filled again from them.
//!
//! A tile is the cone under some places of a strip's last layer, so it needs nothing from beside it.

use super::cell::MaybeScore;
use super::diagonal::Diagonal;
use super::fill::Filler;
use crate::fault::Fallible;
use crate::graph::grid::Lattice;
use crate::graph::grid::shape::Shape;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::want::Want;
use std::ops::Range;

struct Strip<M> {
    layers: Range<usize>,
    before: [Diagonal<M>; 2],
    /// By falling column.
    tiles: Vec<Tile<M>>,
}

struct Tile<M> {
    column: usize,
    diagonals: Vec<Diagonal<M>>,
}

pub struct Tiles<M> {
    /// The layers in a strip, and the places in a column.
    side: usize,
    /// Whether cells may be asked about in any order.
    roams: bool,
    is_wanted: bool,
    strips: Vec<Strip<M>>,
    pub bytes: usize,
    spare: Vec<Diagonal<M>>,
}

impl<M: MaybeScore> Tiles<M> {
    /// A side near the root of the grid's keeps both the strips' borders and the second filling small.
    pub fn new(shape: &Shape, want: Want) -> Self {
        let side = (2 * shape.widest().isqrt()).max(shape.layers.isqrt() / 2).max(2);
        let (roams, is_wanted) = (matches!(want, Want::Top(_)), want != Want::Score);
        Self { side, roams, is_wanted, strips: Vec::new(), bytes: 0, spare: Vec::new() }
    }

    /// Called before each layer is first filled.
    #[inline]
    pub fn pass(&mut self, layer: usize, [older, old]: &[Diagonal<M>; 2], meter: &mut Meter<'_>) -> Fallible {
        match self.strips.last_mut() {
            _ if !self.is_wanted => {}
            Some(strip) if strip.layers.len() < self.side => strip.layers.end += 1,
            _ => {
                let before = [older.copy(meter)?, old.copy(meter)?];
                self.bytes += before[0].bytes() + before[1].bytes() + size_of::<Strip<M>>();
                meter
                    .push(&mut self.strips, Strip { layers: layer..layer + 1, before, tiles: Vec::new() })?;
            }
        }
        Ok(())
    }

    pub fn clear(&mut self, meter: &mut Meter<'_>) {
        self.keep_strips(0, meter);
        self.bytes = 0;
    }

    fn keep_strips(&mut self, count: usize, meter: &mut Meter<'_>) {
        for mut strip in self.strips.drain(count..) {
            meter.release(strip.before[0].bytes() + strip.before[1].bytes());
            for mut tile in strip.tiles.drain(..) {
                self.spare.append(&mut tile.diagonals);
                meter.free(tile.diagonals);
            }
            meter.free(strip.tiles);
        }
    }

    /// A diagonal that holds the scores at `across` in `layer`, for a node of the layer `asked`.
    pub fn around<G: Lattice, St: Stage<G::Element, Score = M::Score>>(
        &mut self,
        (layer, across): (usize, usize),
        asked: usize,
        (graph, filler): (&G, &mut Filler<'_, G::Element, St, M>),
        meter: &mut Meter<'_>,
    ) -> Fallible<&Diagonal<M>> {
        let (side, number) = (self.side, (asked - self.strips[0].layers.start) / self.side);
        if !self.roams && number + 1 < self.strips.len() {
            self.keep_strips(number + 1, meter);
        }
        let Strip { layers, before, tiles } = &mut self.strips[number];
        if layer < layers.start {
            return Ok(&before[layer + 2 - layers.start]);
        }
        let window = |column: usize, layer: usize| {
            (column * side).saturating_sub(layers.end - 1 - layer)..(column + 1) * side
        };
        let next = tiles.partition_point(|tile| tile.column >= across / side);
        if let Some(tile) =
            next.checked_sub(1).filter(|&tile| window(tiles[tile].column, layer).contains(&across))
        {
            return Ok(&tiles[tile].diagonals[layer - layers.start]);
        }
        let (column, mut diagonals) = (across / side, meter.with_capacity(layers.len())?);
        meter.expect_slow_work();
        for layer in layers.clone() {
            let mut new = self.spare.pop().unwrap_or_default();
            let sources = [0, 1].map(|turn| {
                before.get(diagonals.len() + turn).unwrap_or_else(|| &diagonals[diagonals.len() + turn - 2])
            });
            filler.fill(
                (graph, layer, window(column, layer)),
                sources,
                &mut new,
                &mut |_, _| Ok(()),
                meter,
            )?;
            diagonals.push(new);
        }
        meter.reserve(tiles, 1)?;
        tiles.insert(next, Tile { column, diagonals });
        Ok(&tiles[next].diagonals[layer - layers.start])
    }
}
