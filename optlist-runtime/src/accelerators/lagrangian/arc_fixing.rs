//! The links of a stored graph that a cut-off leaves. Nodes that add nothing to the one before are merged with it.

use super::stored::StoredGraph;
use crate::accelerators::cutoff::CutOff;
use crate::fault::Fallible;
use crate::meter::Meter;

const UNREACHED: u32 = u32::MAX;

pub struct ReducedGraph {
    /// A stored graph of its own, whose nodes are called stops. The edge of each link is a link of the whole graph.
    pub stored: StoredGraph,
    /// The whole graph's node for each stop.
    pub nodes: Vec<u32>,
    /// Whether each link of the whole graph is left.
    pub is_open: Vec<bool>,
}

impl ReducedGraph {
    /// `dual_bounds` has the dual bound of the lists through each link. A link whose dual bound is cut off is never taken.
    pub fn new(
        whole: &StoredGraph,
        dual_bounds: &[f64],
        cut_off: &mut CutOff,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut stored, mut nodes) = (whole.emptied(), vec![0]);
        let mut stops = meter.filled(whole.nodes(), 0)?;
        let mut is_open = meter.filled(dual_bounds.len(), false)?;
        for node in 1..whole.nodes() {
            let (links, mut open, mut last) = (whole.links_into(node), 0, 0);
            meter.spend(1 + links.len() / 4)?;
            for link in links.clone() {
                if cut_off.admits(dual_bounds[link]) && stops[whole.links[link].from as usize] != UNREACHED {
                    (is_open[link], open, last) = (true, open + 1, link);
                }
            }
            stops[node] = match open {
                0 if node != whole.root() => UNREACHED,
                1 if node != whole.root() && !whole.links[last].has_element() => {
                    stops[whole.links[last].from as usize]
                }
                _ => {
                    for link in links.filter(|&link| is_open[link]) {
                        stored.copy_link(whole, link, stops[whole.links[link].from as usize], meter)?;
                    }
                    stored.end_node(meter)?;
                    meter.push(&mut nodes, node as u32)?;
                    stored.root() as u32
                }
            };
        }
        meter.free(stops);
        Ok(Self { stored, nodes, is_open })
    }
}
