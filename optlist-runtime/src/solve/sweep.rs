//! Fills a table layer by layer, and keeps its trace small.
//!
//! A trace that grows large is dropped, leaving a checkpoint of the registers where it began. Going
//! back, each dropped stretch is swept again from its checkpoint: at most twice the work in all.
//!
//! Of a grid, only the band that some list can reach is filled.

use crate::fault::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::table::traced::Traced;
use crate::table::{Few, Patch, Table};
use crate::want::Want;
use std::ops::Range;

const SMALL_PATCH: usize = 64;

struct Checkpoint {
    first_layer: usize,
    band: Range<usize>,
    bytes: usize,
}

/// How a table takes its graph. Most are its constants, as [`Table`] describes them.
#[derive(Clone, Copy)]
pub struct Manner {
    layers: usize,
    fixed_width: Option<usize>,
    is_grid: bool,
    discovers: bool,
    patch: usize,
    takes_layers: bool,
    small_trace: usize,
    keeps_scores: bool,
}

/// A table on its graph, whatever their types, so that a [`Sweep`] is compiled once.
pub trait Fill {
    fn manner(&self) -> Manner;

    fn traced(&mut self) -> &mut Traced;

    /// Makes ready for a layer, and gives its width. Layer 0 comes first.
    fn open(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible<usize>;

    fn fill(&mut self, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize>;

    /// Whether a grid's three registers at this place hold no list.
    fn is_dead(&self, place: usize) -> bool;

    fn save(&mut self, meter: &mut Meter<'_>) -> Fallible;

    /// Takes off the registers that were saved last, and goes back to them if they are `wanted`.
    fn unsave(&mut self, wanted: bool, meter: &mut Meter<'_>) -> Fallible;

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible;

    fn trace_bytes(&self) -> usize;

    fn register_bytes(&self) -> usize;
}

pub struct Sweep {
    want: Want,
    manner: Manner,
    /// In a grid, all places outside it are dead.
    band: Range<usize>,
    checkpoints: Few<Checkpoint>,
}

impl Sweep {
    pub fn over(table: &mut dyn Fill, want: Want, meter: &mut Meter<'_>) -> Fallible<Self> {
        let manner @ Manner { layers, fixed_width, .. } = table.manner();
        let mut sweep = Self { want, manner, band: 0..0, checkpoints: Few::new() };
        meter.begin_sweep(layers)?;
        *table.traced() = Traced::new(fixed_width);
        table.open(0, meter)?;
        let (mut next, mut saved) = (1, 0_usize);
        while next <= layers {
            if want != Want::Score && !sweep.is_one_patch(meter) {
                let held = meter.held();
                table.save(meter)?;
                let bytes = meter.held() - held;
                let checkpoint = Checkpoint { first_layer: next, band: sweep.band.clone(), bytes };
                meter.push_few(&mut sweep.checkpoints, checkpoint)?;
                saved += bytes;
            }
            restart_trace(table, next, meter)?;
            let mut allowance = sweep.trace_allowance(table, None, meter);
            loop {
                next = sweep.fill_layers(table, next..layers + 1, allowance, meter)?;
                allowance = sweep.trace_allowance(table, Some(saved), meter);
                // Most of a sweep is not done twice to spare the trace of its last third.
                if sweep.checkpoints.len() == 1 && next > layers / 3 * 2 {
                    allowance = allowance.saturating_add(allowance / 2);
                }
                if next > layers || table.trace_bytes() > allowance {
                    break;
                }
            }
        }
        if let Some(checkpoint) = sweep.checkpoints.pop() {
            // The last stretch still has its trace.
            table.unsave(false, meter)?;
            meter.release(checkpoint.bytes);
        }
        meter.report();
        Ok(sweep)
    }

    /// So short a trace is never dropped, so it needs no checkpoint.
    fn is_one_patch(&self, meter: &Meter<'_>) -> bool {
        let Manner { layers, fixed_width, patch, .. } = self.manner;
        meter.tuning().trace_bytes.is_none()
            && fixed_width.is_some_and(|width| layers.saturating_mul(width) < patch.min(SMALL_PATCH))
    }

    /// Balances the trace against the bytes `saved` in checkpoints, so that both grow as the root of
    /// the input. Until that is given, it is the least that is ever allowed.
    fn trace_allowance(&self, table: &dyn Fill, saved: Option<usize>, meter: &Meter<'_>) -> usize {
        let (manner, most) = (self.manner, |bytes: usize| bytes.min(meter.memory_limit() / 8));
        match (self.want, meter.tuning().trace_bytes, saved) {
            (Want::Score, ..) => 1 << 10,
            (Want::Top(_), ..) if manner.keeps_scores => usize::MAX,
            _ if self.is_one_patch(meter) => usize::MAX,
            (_, Some(bytes), _) => bytes,
            (_, None, None) => most(manner.small_trace),
            (_, None, Some(saved)) => {
                most(manner.small_trace).max(saved.saturating_add(table.register_bytes().saturating_mul(2)))
            }
        }
    }

    /// Fills layers until the trace passes `allowance`, and gives the next layer.
    fn fill_layers(
        &mut self,
        table: &mut dyn Fill,
        mut layers: Range<usize>,
        allowance: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let Manner { fixed_width, is_grid, discovers, patch, takes_layers, .. } = self.manner;
        // A patch of many layers is still a small step of progress.
        let deepest = (self.manner.layers / 100).max(16);
        let room = |meter: &Meter<'_>| patch.min(meter.allowance().max(fixed_width.unwrap_or(1)));
        while !layers.is_empty() {
            let (layer, known) = (layers.start, fixed_width.filter(|_| !discovers));
            let width = known.map_or_else(|| table.open(layer, meter), Ok)?;
            let places = if is_grid { self.reach(table, width) } else { 0..width };
            if fixed_width.is_none() {
                table.traced().add_layer(&places, meter)?;
            }
            let depth = known
                .filter(|_| patch > 1)
                .map_or(1, |width| (room(meter) / width).clamp(1, deepest.min(layers.len())));
            let (mut cells, mut start) = (0, places.start);
            loop {
                let end = if takes_layers { places.end } else { places.end.min(start + room(meter)) };
                if start < end || takes_layers {
                    cells += table.fill(Patch { layers: layer..layer + depth, places: start..end }, meter)?;
                }
                meter.spend(if takes_layers { 1 } else { (end - start) * depth })?;
                start = end;
                if end == places.end {
                    break;
                }
            }
            layers.start += depth;
            meter.finish_layers(layers.start - 1, cells, if depth > 1 { cells / depth } else { cells });
            if table.trace_bytes() > allowance {
                break;
            }
        }
        Ok(layers.start)
    }

    /// The places that lists can reach in a grid's next layer.
    fn reach(&mut self, table: &dyn Fill, width: usize) -> Range<usize> {
        let start = self.band.clone().find(|&place| !table.is_dead(place)).unwrap_or(self.band.end);
        let end = (start..self.band.end).rfind(|&place| !table.is_dead(place)).map_or(start, |last| last + 1);
        self.band = start.saturating_sub(1)..end + usize::from(end < width);
        self.band.start.min(width)..self.band.end.min(width)
    }

    /// Makes the trace cover `layer`, which lies before it. Later layers are never needed again.
    pub fn rewind(&mut self, table: &mut dyn Fill, layer: usize, meter: &mut Meter<'_>) -> Fallible {
        while let Some(Checkpoint { first_layer, band, bytes }) = self.checkpoints.pop() {
            table.unsave(first_layer <= layer, meter)?;
            if first_layer <= layer {
                self.band = band;
                restart_trace(table, first_layer, meter)?;
                meter.expect_slow_work();
                return self.fill_layers(table, first_layer..layer + 1, usize::MAX, meter).map(drop);
            }
            meter.release(bytes);
        }
        Ok(())
    }
}

fn restart_trace(table: &mut dyn Fill, first_layer: usize, meter: &mut Meter<'_>) -> Fallible {
    table.traced().restart(first_layer);
    table.forget(meter)
}

pub struct Filling<'g, G: Graph, T: Table<G>> {
    pub graph: &'g mut G,
    pub table: T,
    pub traced: Traced,
    saved: Vec<T::Registers>,
}

impl<'g, G: Graph, T: Table<G>> Filling<'g, G, T> {
    pub fn new(graph: &'g mut G, table: T) -> Self {
        Self { graph, table, traced: Traced::new(None), saved: Vec::new() }
    }
}

impl<G: Graph, T: Table<G>> Fill for Filling<'_, G, T> {
    fn manner(&self) -> Manner {
        Manner {
            layers: self.graph.layers(),
            fixed_width: self.graph.fixed_width(),
            is_grid: self.graph.is_grid(),
            discovers: G::DISCOVERS,
            patch: T::PATCH,
            takes_layers: T::TAKES_LAYERS,
            small_trace: T::SMALL_TRACE,
            keeps_scores: T::KEEPS_SCORES,
        }
    }

    fn traced(&mut self) -> &mut Traced {
        &mut self.traced
    }

    fn open(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { graph, table, .. } = self;
        if const { G::DISCOVERS } && layer > 0 {
            graph.open(layer, |register, copies| table.extends(register, copies), meter)?;
        }
        if G::DISCOVERS || layer == 0 {
            table.widen(graph.registers(), meter)?;
        }
        Ok(if layer == 0 { 1 } else { graph.width(layer) })
    }

    fn fill(&mut self, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        self.table.fill(self.graph, patch, meter)
    }

    fn is_dead(&self, place: usize) -> bool {
        // Only a grid is asked, but this spares other graphs the code.
        self.graph.is_grid()
            && (1..=3).all(|layer| self.table.is_dead(self.graph.register(Node::at(layer, place))))
    }

    #[cold]
    fn save(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let registers = self.table.save(meter)?;
        meter.push(&mut self.saved, registers)
    }

    #[cold]
    fn unsave(&mut self, wanted: bool, meter: &mut Meter<'_>) -> Fallible {
        match self.saved.pop() {
            Some(registers) if wanted => self.table.restore(registers, meter),
            _ => Ok(()),
        }
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.table.forget(meter)
    }

    fn trace_bytes(&self) -> usize {
        self.table.trace_bytes() + self.traced.bytes()
    }

    #[cold]
    fn register_bytes(&self) -> usize {
        self.table.register_bytes()
    }
}
