//! Fills a table layer by layer, and keeps its trace small.
//!
//! A trace that grows large is dropped, leaving a checkpoint of the registers where it began. Going
//! back, each dropped stretch is swept again from its checkpoint: at most twice the work in all.

use crate::fault::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::table::traced::Traced;
use crate::table::{Few, Patch, Table};
use crate::want::Want;
use std::ops::Range;

const MANY_STRETCHES: usize = 4;

struct Checkpoint {
    first_layer: usize,
    bytes: usize,
}

pub struct Sizes {
    trace_bytes: usize,
    small_trace: usize,
    keeps_scores: bool,
}

/// A table on its graph, whatever their types, so that a [`Sweep`] is compiled once.
pub trait Fill {
    /// Gives the number of layers.
    fn begin(&mut self, want: Want, meter: &mut Meter<'_>) -> Fallible<usize>;

    fn save(&mut self, meter: &mut Meter<'_>) -> Fallible;

    /// Takes off the registers that were saved last, and goes back to them if they are `wanted`.
    fn unsave(&mut self, wanted: bool, meter: &mut Meter<'_>) -> Fallible;

    fn restart_trace(&mut self, first_layer: usize, meter: &mut Meter<'_>) -> Fallible;

    fn only_count_trace(&mut self, only_counts: bool) -> bool;

    /// Fills layers until the trace passes `allowance`, and gives the next layer.
    fn fill_layers(
        &mut self,
        layers: Range<usize>,
        allowance: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize>;

    fn sizes(&self) -> Sizes;

    fn register_bytes(&self) -> usize;
}

pub struct Sweep {
    want: Want,
    checkpoints: Few<Checkpoint>,
}

impl Sweep {
    pub fn over(table: &mut dyn Fill, want: Want, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (mut sweep, layers) = (Self { want, checkpoints: Few::new() }, table.begin(want, meter)?);
        let (mut next, mut saved, mut only_counts) = (1, 0_usize, false);
        while next <= layers {
            if want != Want::Score {
                let held = meter.held();
                table.save(meter)?;
                let bytes = meter.held() - held;
                meter.push_few(&mut sweep.checkpoints, Checkpoint { first_layer: next, bytes })?;
                saved += bytes;
            }
            // Each stretch but the last is traced again in any case.
            only_counts = sweep.checkpoints.len() > MANY_STRETCHES && table.only_count_trace(true);
            table.restart_trace(next, meter)?;
            let mut allowance = sweep.trace_allowance(table, None, meter);
            loop {
                next = table.fill_layers(next..layers + 1, allowance, meter)?;
                let sizes = table.sizes();
                allowance = sweep.trace_allowance(table, Some(saved), meter);
                // Most of a sweep is not done twice to spare the trace of its last third.
                if sweep.checkpoints.len() == 1 && next > layers / 3 * 2 {
                    allowance = allowance.saturating_add(allowance / 2);
                }
                if next > layers || sizes.trace_bytes > allowance {
                    break;
                }
            }
        }
        if only_counts {
            table.only_count_trace(false);
            table.restart_trace(next, meter)?;
        } else if let Some(checkpoint) = sweep.checkpoints.pop() {
            // The last stretch still has its trace.
            table.unsave(false, meter)?;
            meter.release(checkpoint.bytes);
        }
        meter.report();
        Ok(sweep)
    }

    /// Balances the trace against the bytes `saved` in checkpoints, so that both grow as the root of
    /// the input. Until that is given, it is the least that is ever allowed.
    fn trace_allowance(&self, table: &dyn Fill, saved: Option<usize>, meter: &Meter<'_>) -> usize {
        let (sizes, most) = (table.sizes(), |bytes: usize| bytes.min(meter.memory_limit() / 8));
        match (self.want, meter.tuning().trace_bytes, saved) {
            (Want::Score, ..) => 1 << 10,
            (Want::Top(_), ..) if sizes.keeps_scores => usize::MAX,
            (_, Some(bytes), _) => bytes,
            (_, None, None) => most(sizes.small_trace),
            (_, None, Some(saved)) => {
                most(sizes.small_trace).max(saved.saturating_add(table.register_bytes().saturating_mul(2)))
            }
        }
    }

    /// Makes the trace cover `layer`, which lies before it. Later layers are never needed again.
    pub fn rewind(&mut self, table: &mut dyn Fill, layer: usize, meter: &mut Meter<'_>) -> Fallible {
        while let Some(Checkpoint { first_layer, bytes }) = self.checkpoints.pop() {
            table.unsave(first_layer <= layer, meter)?;
            if first_layer <= layer {
                table.restart_trace(first_layer, meter)?;
                meter.expect_slow_work();
                return table.fill_layers(first_layer..layer + 1, usize::MAX, meter).map(drop);
            }
            meter.release(bytes);
        }
        Ok(())
    }
}

pub struct Filling<'g, G: Graph, T: Table<G>> {
    pub graph: &'g mut G,
    pub table: T,
    pub traced: Traced,
    saved: Vec<T::Registers>,
}

impl<'g, G: Graph, T: Table<G>> Filling<'g, G, T> {
    pub fn new(graph: &'g mut G, table: T) -> Self {
        Self { graph, table, traced: Traced::default(), saved: Vec::new() }
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.table.trace_bytes() + self.traced.bytes()
    }
}

impl<G: Graph, T: Table<G>> Fill for Filling<'_, G, T> {
    fn begin(&mut self, want: Want, meter: &mut Meter<'_>) -> Fallible<usize> {
        if want == Want::Score {
            self.table.keep_no_trace();
        }
        meter.begin_sweep(self.graph.layers())?;
        self.table.widen(self.graph.registers(), meter)?;
        self.traced.fixed_width = self.graph.fixed_width();
        self.traced.restart(1);
        Ok(self.graph.layers())
    }

    fn save(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let registers = self.table.save(meter)?;
        meter.push(&mut self.saved, registers)
    }

    fn unsave(&mut self, wanted: bool, meter: &mut Meter<'_>) -> Fallible {
        match self.saved.pop() {
            Some(registers) if wanted => self.table.restore(registers, meter),
            _ => Ok(()),
        }
    }

    fn restart_trace(&mut self, first_layer: usize, meter: &mut Meter<'_>) -> Fallible {
        self.traced.restart(first_layer);
        self.table.forget(meter)
    }

    fn only_count_trace(&mut self, only_counts: bool) -> bool {
        self.table.only_count_trace(only_counts)
    }

    fn register_bytes(&self) -> usize {
        self.table.register_bytes()
    }

    fn sizes(&self) -> Sizes {
        Sizes { trace_bytes: self.trace_bytes(), small_trace: T::SMALL_TRACE, keeps_scores: T::KEEPS_SCORES }
    }

    fn fill_layers(
        &mut self,
        mut layers: Range<usize>,
        allowance: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        // A patch of many layers is still a small step of progress.
        let deepest = (self.graph.layers() / 100).max(16);
        while !layers.is_empty() {
            let (layer, Self { graph, table, traced, .. }) = (layers.start, &mut *self);
            if G::DISCOVERS {
                graph.open(layer, |register, copies| table.extends(register, copies), meter)?;
                table.widen(graph.registers(), meter)?;
            }
            let fixed_width = G::WIDTH.or(traced.fixed_width);
            let width = fixed_width.unwrap_or_else(|| graph.width(layer));
            if fixed_width.is_none() {
                traced.add_layer(width, meter)?;
            }
            let room = |meter: &Meter<'_>| T::PATCH.min(meter.allowance().max(fixed_width.unwrap_or(1)));
            let depth = fixed_width
                .filter(|_| T::PATCH > 1)
                .map_or(1, |width| (room(meter) / width).clamp(1, deepest.min(layers.len())));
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
