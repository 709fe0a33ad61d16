//! Fills a table layer by layer, and keeps its trace small.
//!
//! A trace that grows large is dropped, leaving a checkpoint of the registers where it began. Going
//! back, each dropped stretch is swept again from its checkpoint: at most twice the work in all.

use super::Want;
use crate::error::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::table::{Patch, Table};
use std::ops::Range;

/// A trace this small is kept whole, if the memory limit has room for several.
const SMALL_TRACE: usize = 60 << 20;

struct Checkpoint<R> {
    first_layer: usize,
    registers: R,
    bytes: usize,
}

pub struct Sweep<'g, G: Graph, T: Table<G>> {
    pub graph: &'g mut G,
    pub table: T,
    pub want: Want,
    checkpoints: Vec<Checkpoint<T::Registers>>,
    /// The trace covers the layers from this one on.
    pub first_layer: usize,
    /// The number of the trace's first node.
    pub first_number: usize,
    trace_allowance: usize,
}

impl<'g, G: Graph, T: Table<G>> Sweep<'g, G, T> {
    pub fn new(graph: &'g mut G, table: T, want: Want, meter: &Meter<'_>) -> Self {
        let trace_allowance = match want {
            Want::Score => 1 << 10,
            Want::OneList | Want::Lists => {
                meter.tuning().trace_bytes.unwrap_or(SMALL_TRACE.min(meter.memory_limit() / 8))
            }
        };
        Self { graph, table, want, checkpoints: Vec::new(), first_layer: 1, first_number: 0, trace_allowance }
    }

    pub fn fill_all(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let layers = self.graph.layers();
        meter.begin_sweep(layers)?;
        self.table.widen(self.graph.registers(), meter)?;
        let mut next = 1;
        while next <= layers {
            if self.want != Want::Score {
                self.save(next, meter)?;
            }
            self.table.forget();
            self.first_layer = next;
            next = fill_layers(self.graph, &mut self.table, next..layers + 1, self.trace_allowance, meter)?;
            while next <= layers && self.worth_keeping_trace(meter) {
                next =
                    fill_layers(self.graph, &mut self.table, next..layers + 1, self.trace_allowance, meter)?;
            }
        }
        // The last stretch still has its trace.
        meter.release(self.checkpoints.pop().map_or(0, |checkpoint| checkpoint.bytes));
        self.count_from_first_layer();
        meter.report();
        Ok(())
    }

    /// Balances the trace against the checkpoints, so that both grow as the root of the input.
    fn worth_keeping_trace(&mut self, meter: &Meter<'_>) -> bool {
        if self.want == Want::Score || meter.tuning().trace_bytes.is_some() {
            return false;
        }
        let saved: usize = self.checkpoints.iter().map(|checkpoint| checkpoint.bytes).sum();
        self.trace_allowance = self.trace_allowance.max(saved + 2 * self.table.register_bytes());
        self.table.trace_bytes() <= self.trace_allowance
    }

    fn save(&mut self, first_layer: usize, meter: &mut Meter<'_>) -> Fallible {
        let held = meter.held();
        let (registers, bytes) = (self.table.save(meter)?, meter.held() - held);
        meter.push(&mut self.checkpoints, Checkpoint { first_layer, registers, bytes })
    }

    fn count_from_first_layer(&mut self) {
        if self.first_layer <= self.graph.layers() {
            self.first_number = self.graph.number(Node::at(self.first_layer, 0));
        }
    }

    /// Makes the trace cover `layer`. Later layers are never needed again.
    pub fn rewind(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible {
        while layer < self.first_layer
            && let Some(checkpoint) = self.checkpoints.pop()
        {
            if checkpoint.first_layer > layer {
                meter.release(checkpoint.bytes);
                continue;
            }
            meter.release(self.table.register_bytes());
            self.table.restore(checkpoint.registers);
            self.table.forget();
            self.first_layer = checkpoint.first_layer;
            self.count_from_first_layer();
            meter.expect_slow_work();
            fill_layers(self.graph, &mut self.table, self.first_layer..layer + 1, usize::MAX, meter)?;
        }
        Ok(())
    }
}

/// Fills layers until the trace passes `allowance`, and gives the next layer.
#[inline(never)]
fn fill_layers<G: Graph, T: Table<G>>(
    graph: &mut G,
    table: &mut T,
    mut layers: Range<usize>,
    allowance: usize,
    meter: &mut Meter<'_>,
) -> Fallible<usize> {
    // A patch of many layers is still a small step of progress.
    let deepest = graph.layers() / 100 + 1;
    while !layers.is_empty() && table.trace_bytes() <= allowance {
        let layer = layers.start;
        if G::DISCOVERS {
            graph.open(layer, |register, element| table.extends(register, element), meter)?;
            table.widen(graph.registers(), meter)?;
        }
        let room = |meter: &Meter<'_>| T::PATCH.min(meter.allowance().max(G::WIDTH.unwrap_or(1)));
        let width = graph.width(layer);
        let depth = G::WIDTH.map_or(1, |width| (room(meter) / width).clamp(1, deepest.min(layers.len())));
        let (mut cells, mut start) = (0, 0);
        while start < width {
            let end = width.min(start + room(meter));
            cells += table.fill(graph, Patch { layers: layer..layer + depth, places: start..end }, meter)?;
            meter.spend((end - start) * depth)?;
            start = end;
        }
        layers.start += depth;
        meter.finish_layers(layers.start - 1, cells, cells / depth);
    }
    Ok(layers.start)
}
