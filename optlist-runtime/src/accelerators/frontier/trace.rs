//! The frontier's trace: a byte for each step of each merge.

use crate::fault::Fallible;
use crate::meter::Meter;

/// The step used the next load without the switch.
pub const USED_BASE: u8 = 1;
/// The step used the next load with the switch.
pub const USED_SWITCH: u8 = 2;
/// The step kept a load, and the one without the switch gave it.
pub const KEPT_BASE: u8 = 4;
pub const KEPT_SWITCH: u8 = 8;

pub const STEPS: usize = 32;

/// Some steps, and how far the merge had come before them.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub bases: u32,
    pub switches: u32,
    pub kept: u32,
    pub steps: [u8; STEPS],
}

#[derive(Default)]
pub struct Trace {
    pub stretches: Vec<Stretch>,
    node_starts: Vec<usize>,
}

impl Trace {
    pub fn begin_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.node_starts, self.stretches.len())
    }

    /// The slots that gave `slot`, without the switch and with it. A node with no merge changed nothing.
    pub fn sources(&self, traced: usize, slot: u32) -> [Option<u32>; 2] {
        let end = self.node_starts.get(traced + 1).map_or(self.stretches.len(), |&end| end);
        let stretches = &self.stretches[self.node_starts[traced]..end];
        let before = &stretches[..stretches.partition_point(|stretch| stretch.kept <= slot)];
        let Some(&Stretch { mut bases, mut switches, mut kept, steps }) = before.last() else {
            return [Some(slot), None];
        };
        for step in steps {
            kept += u32::from(step >= KEPT_BASE);
            if kept > slot {
                return [
                    (step & KEPT_BASE != 0).then_some(bases),
                    (step & KEPT_SWITCH != 0).then_some(switches),
                ];
            }
            bases += u32::from(step & USED_BASE != 0);
            switches += u32::from(step & USED_SWITCH != 0);
        }
        unreachable!("every slot was kept by some step")
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.stretches[..]) + size_of_val(&self.node_starts[..])
    }

    pub fn clear(&mut self) {
        self.stretches.clear();
        self.node_starts.clear();
    }
}
