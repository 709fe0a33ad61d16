//! Notices when the trace is asked about many cells of one node.

use crate::graph::Node;
use crate::meter::Meter;
use crate::sort::Buckets;

/// The node last asked about. Once that has cost more than stepping all its edges, they are all stepped.
#[derive(Default)]
pub struct Asked {
    node: Option<Node>,
    pub searched: usize,
    /// The cells that its edges come from.
    pub sources: usize,
    /// Its best ways as `(edge, slot)`, in a bucket for each slot that they lead to.
    pub ways: Option<Buckets<(u32, u32)>>,
}

impl Asked {
    /// Says whether the node is worth stepping whole.
    #[inline(always)]
    pub fn is_often(&mut self, node: Node, meter: &mut Meter<'_>) -> bool {
        if self.node.replace(node) != Some(node) {
            self.searched = 0;
            if let Some((bounds, ways)) = self.ways.take() {
                meter.free(bounds);
                meter.free(ways);
            }
        }
        self.searched > 256 + 8 * self.sources
    }
}
