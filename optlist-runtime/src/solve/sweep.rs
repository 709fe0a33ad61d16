//! Fills a table layer by layer, and keeps its trace small.
//!
//! A trace that grows large is dropped, leaving a checkpoint of the registers where it began. Going
//! back, each dropped stretch is swept again from its checkpoint: at most twice the work in all.

use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::store::traced::Traced;
use crate::table::{Patch, Table};
use crate::want::Want;
use std::ops::Range;

/// A trace this small is kept whole, if the memory limit has room for several.
const SMALL_TRACE: usize = 60 << 20;
/// Fresh memory is slow to get, so a table that is quick to fill again keeps no more than this.
const WARM_TRACE: usize = 15 << 20;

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
    pub traced: Traced,
}

impl<'g, G: Graph, T: Table<G>> Sweep<'g, G, T> {
    pub fn filled(graph: &'g mut G, table: T, want: Want, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut sweep = Self { graph, table, want, checkpoints: Vec::new(), traced: Traced::default() };
        let layers = sweep.graph.layers();
        if want == Want::Score {
            sweep.table.keep_no_trace();
        }
        meter.begin_sweep(layers)?;
        sweep.table.widen(sweep.graph.registers(), meter)?;
        let (mut next, mut saved) = (1, 0_usize);
        sweep.traced.restart(next);
        while next <= layers {
            if want != Want::Score {
                let held = meter.held();
                let (registers, bytes) = (sweep.table.save(meter)?, meter.held() - held);
                meter.push(&mut sweep.checkpoints, Checkpoint { first_layer: next, registers, bytes })?;
                saved += bytes;
            }
            sweep.restart(next, meter)?;
            let mut allowance = sweep.trace_allowance(None, meter);
            loop {
                next = sweep.fill_layers(next..layers + 1, allowance, meter)?;
                allowance = sweep.trace_allowance(Some(saved), meter);
                // A stretch that is nearer the end than its start saves a second sweep by going on.
                if layers + 1 - next < next - sweep.traced.first_layer
                    && want != Want::Score
                    && sweep.table.refills_cheaply()
                    && meter.tuning().trace_bytes.is_none()
                {
                    allowance = allowance.saturating_mul(2);
                }
                if next > layers || sweep.trace_bytes() > allowance {
                    break;
                }
            }
        }
        // The last stretch still has its trace.
        meter.release(sweep.checkpoints.pop().map_or(0, |checkpoint| checkpoint.bytes));
        meter.report();
        Ok(sweep)
    }

    /// Balances the trace against the bytes `saved` in checkpoints, so that both grow as the root of
    /// the input. Until that is given, it is the least that is ever allowed.
    fn trace_allowance(&self, saved: Option<usize>, meter: &Meter<'_>) -> usize {
        let most = |bytes: usize| bytes.min(meter.memory_limit() / 8);
        match (self.want, meter.tuning().trace_bytes, saved) {
            (Want::Score, ..) => 1 << 10,
            (Want::Top(_), ..) if T::KEEPS_SCORES => usize::MAX,
            (_, Some(bytes), _) => bytes,
            (_, None, None) => most(WARM_TRACE),
            (_, None, Some(saved)) => {
                most(if self.table.refills_cheaply() { WARM_TRACE } else { SMALL_TRACE })
                    .max(saved.saturating_add(self.table.register_bytes().saturating_mul(2)))
            }
        }
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.table.trace_bytes() + self.traced.bytes()
    }

    fn restart(&mut self, first_layer: usize, meter: &mut Meter<'_>) -> Fallible {
        self.traced.restart(first_layer);
        self.table.forget(meter)
    }

    /// Makes the trace cover `layer`. Later layers are never needed again.
    pub fn rewind(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible {
        while layer < self.traced.first_layer
            && let Some(checkpoint) = self.checkpoints.pop()
        {
            if checkpoint.first_layer > layer {
                meter.release(checkpoint.bytes);
                continue;
            }
            self.table.restore(checkpoint.registers, meter)?;
            self.restart(checkpoint.first_layer, meter)?;
            meter.expect_slow_work();
            self.fill_layers(checkpoint.first_layer..layer + 1, usize::MAX, meter)?;
        }
        Ok(())
    }

    /// Fills layers until the trace passes `allowance`, and gives the next layer.
    #[inline(never)]
    fn fill_layers(
        &mut self,
        mut layers: Range<usize>,
        allowance: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        // A patch of many layers is still a small step of progress.
        let deepest = self.graph.layers() / 100 + 1;
        while !layers.is_empty() {
            let (layer, Self { graph, table, traced, .. }) = (layers.start, &mut *self);
            if G::DISCOVERS {
                graph.open(layer, |register, copies| table.extends(register, copies), meter)?;
                table.widen(graph.registers(), meter)?;
            }
            let width = graph.width(layer);
            if G::WIDTH.is_none() {
                traced.add_layer(width, meter)?;
            }
            let room = |meter: &Meter<'_>| T::PATCH.min(meter.allowance().max(G::WIDTH.unwrap_or(1)));
            let depth = G::WIDTH.map_or(1, |width| (room(meter) / width).clamp(1, deepest.min(layers.len())));
            let (mut cells, mut start) = (0, 0);
            loop {
                let end = if T::TAKES_LAYERS { width } else { width.min(start + room(meter)) };
                if start < end || T::TAKES_LAYERS {
                    cells += table.fill(
                        graph,
                        Patch { layers: layer..layer + depth, places: start..end },
                        meter,
                    )?;
                }
                meter.spend(if T::TAKES_LAYERS { 1 } else { (end - start) * depth })?;
                start = end;
                if end == width {
                    break;
                }
            }
            layers.start += depth;
            meter.finish_layers(layers.start - 1, cells, cells / depth);
            if self.trace_bytes() > allowance {
                break;
            }
        }
        Ok(layers.start)
    }
}
