//! The forest of `bracketings`: a node for each run of the slice, and an arc for each place to split it.

use super::forest::{Arc, Forest};
use crate::element::Block;
use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::optima::packed::EMPTY;

/// An element of `bracketings`: two neighbouring blocks that become one.
///
/// It compares and hashes as its blocks do, by their items. [`Block::range`] says where they lie.
///
/// ```
/// let best = optlist::optimize!(minByMapSum(|join| join.left.len(), bracketings(b"abc")))?;
/// let last: optlist::Join<'_, u8> = best.first().unwrap()[1];
/// assert_eq!((last.left.range(), last.right.range()), (0..1, 1..3));
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Join<'a, T> {
    /// The earlier block.
    pub left: Block<'a, T>,
    /// The block that starts where `left` ends.
    pub right: Block<'a, T>,
}

impl<T> Clone for Join<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Join<'_, T> {}

/// Runs are numbered by their ends, and then by their lengths. The lists come out mirrored.
pub struct Bracketings<'a, T> {
    items: &'a [T],
    root: u32,
    /// The open run.
    start: usize,
    end: usize,
}

/// The number of runs that end before `end`.
#[inline]
fn before(end: usize) -> usize {
    end * (end - 1) / 2
}

impl<'a, T> Bracketings<'a, T> {
    /// No items have no bracketing.
    pub fn new(items: &'a [T]) -> Fallible<Option<Self>> {
        let root = index(items.len().saturating_mul(items.len().saturating_add(1)) / 2)?;
        Ok((!items.is_empty()).then_some(Self { items, root, start: 0, end: 1 }))
    }
}

impl<'a, T> Forest for Bracketings<'a, T> {
    type Element = Join<'a, T>;

    fn root(&self) -> Option<u32> {
        Some(self.root)
    }

    #[inline]
    fn open(
        &mut self,
        node: u32,
        _: &impl Fn(Self::Element) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        self.end = ((2.0 * f64::from(node)).sqrt() + 0.5) as usize;
        self.start = self.end - (node as usize - before(self.end));
        meter.spend(self.end - self.start).map(|()| node <= self.root)
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<Self::Element>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        let (start, run) = (self.start, &self.items[self.start..self.end]);
        if run.len() == 1 {
            return visit(Arc::new(None, EMPTY, EMPTY), meter);
        }
        let (mut left_node, whole) = (before(start + 1) + 1, before(self.end) + run.len());
        for cut in 1..run.len() {
            let (left, right) = run.split_at(cut);
            let join = Join { left: Block::at(left, start), right: Block::at(right, start + cut) };
            visit(Arc::new(Some(join), (whole - cut) as u32, left_node as u32), meter)?;
            left_node += start + cut + 1;
        }
        Ok(())
    }
}
