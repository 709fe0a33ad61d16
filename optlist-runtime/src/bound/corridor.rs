//! The links of a chart that a cut-off leaves. Nodes that add nothing to the one before are merged with it.

use super::chart::Chart;
use super::cutoff::CutOff;
use crate::error::Fallible;
use crate::meter::Meter;

const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Passage {
    pub from: u32,
    pub link: u32,
}

/// Its nodes are called stops. Stop 0 is the origin, and the last stop is the root.
pub struct Corridor {
    pub passages: Vec<Passage>,
    /// Stop `s` has `passages[bounds[s]..bounds[s + 1]]`.
    bounds: Vec<u32>,
    /// The chart's node for each stop.
    pub nodes: Vec<u32>,
    /// Whether each link of the chart is left.
    pub is_open: Vec<bool>,
}

impl Corridor {
    /// `hopes` has the hope of the lists through each link. A link whose hope is cut off is never taken.
    pub fn new(chart: &Chart, hopes: &[f64], cut_off: &mut CutOff, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (mut passages, mut bounds, mut nodes) = (Vec::new(), vec![0, 0], vec![0]);
        let (mut stops, mut is_open) = (Vec::new(), Vec::new());
        meter.pad(&mut stops, chart.nodes(), 0)?;
        meter.pad(&mut is_open, hopes.len(), false)?;
        for node in 1..chart.nodes() {
            let first = passages.len();
            meter.spend(1 + chart.links_into(node).len() / 4)?;
            for link in chart.links_into(node) {
                let from = stops[chart.links[link].from as usize];
                if from != UNREACHED && cut_off.admits(hopes[link]) {
                    is_open[link] = true;
                    meter.push(&mut passages, Passage { from, link: link as u32 })?;
                }
            }
            let is_root = node + 1 == chart.nodes();
            stops[node] = match passages[first..] {
                [] if !is_root => UNREACHED,
                [only] if !is_root && !chart.links[only.link as usize].has_element => {
                    passages.pop();
                    only.from
                }
                _ => {
                    meter.push(&mut bounds, passages.len() as u32)?;
                    meter.push(&mut nodes, node as u32)?;
                    nodes.len() as u32 - 1
                }
            };
        }
        meter.free(stops);
        Ok(Self { passages, bounds, nodes, is_open })
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The numbers of the passages into a stop.
    #[inline]
    pub fn entrances(&self, stop: usize) -> std::ops::Range<usize> {
        self.bounds[stop] as usize..self.bounds[stop + 1] as usize
    }
}
