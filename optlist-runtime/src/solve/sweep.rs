//! Fills a table layer by layer, and keeps its trace small.
//!
//! A trace that grows large is dropped, leaving a checkpoint of the registers where it began. Going
//! back, each dropped stretch is swept again from its checkpoint: at most twice the work in all.

use super::Want;
use crate::error::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::table::Table;

/// A trace this small is kept whole, if the memory limit has room for several.
const SMALL_TRACE: usize = 30 << 20;

struct Checkpoint<R> {
    first_layer: usize,
    registers: R,
    bytes: usize,
}

pub struct Sweep<'g, G: Graph, T: Table<G>> {
    pub graph: &'g mut G,
    pub table: T,
    want: Want,
    checkpoints: Vec<Checkpoint<T::Registers>>,
    /// The trace covers the layers from this one on.
    pub first_layer: usize,
    first_number: usize,
    trace_allowance: usize,
}

impl<'g, G: Graph, T: Table<G>> Sweep<'g, G, T> {
    pub fn new(graph: &'g mut G, table: T, want: Want, meter: &Meter<'_>) -> Self {
        let trace_allowance = match want {
            Want::Score => 1 << 10,
            Want::Lists => meter.tuning().trace_bytes.unwrap_or(SMALL_TRACE.min(meter.memory_limit() / 8)),
        };
        Self { graph, table, want, checkpoints: Vec::new(), first_layer: 1, first_number: 0, trace_allowance }
    }

    pub fn fill_all(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let layers = self.graph.layers();
        meter.begin_sweep(layers)?;
        self.table.widen(self.graph.registers(), meter)?;
        let mut next = 1;
        while next <= layers {
            if self.want == Want::Lists {
                self.save(next, meter)?;
            }
            self.table.forget();
            self.first_layer = next;
            next = self.fill(next, layers, self.trace_allowance, meter)?;
            while next <= layers && self.worth_keeping_trace(meter) {
                next = self.fill(next, layers, self.trace_allowance, meter)?;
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
        let bytes = self.table.register_bytes();
        meter.charge(bytes)?;
        let registers = self.table.registers().clone();
        meter.push(&mut self.checkpoints, Checkpoint { first_layer, registers, bytes })
    }

    /// Fills layers until the trace passes `allowance`, and gives the next layer.
    #[inline(never)]
    fn fill(
        &mut self,
        first: usize,
        last: usize,
        allowance: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let (graph, table) = (&mut *self.graph, &mut self.table);
        for layer in first..last + 1 {
            if G::DISCOVERS {
                graph.open(layer, |register, element| table.extends(register, element), meter)?;
                table.widen(graph.registers(), meter)?;
            }
            let mut cells = 0;
            for place in 0..graph.width(layer) {
                cells += table.fill(graph, Node::at(layer, place), meter)?;
                meter.spend(1)?;
            }
            meter.finish_layer(layer, cells);
            if table.trace_bytes() > allowance {
                return Ok(layer + 1);
            }
        }
        Ok(last + 1)
    }

    fn count_from_first_layer(&mut self) {
        if self.first_layer <= self.graph.layers() {
            self.first_number = self.graph.number(Node::at(self.first_layer, 0));
        }
    }

    /// Where the node is in the trace, which must cover it.
    #[inline(always)]
    pub fn traced(&self, node: Node) -> usize {
        self.graph.number(node) - self.first_number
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
            *self.table.registers() = checkpoint.registers;
            self.table.forget();
            self.first_layer = checkpoint.first_layer;
            self.count_from_first_layer();
            meter.expect_slow_work();
            self.fill(self.first_layer, layer, usize::MAX, meter)?;
        }
        Ok(())
    }
}
