//! How many copies of each item of `multisets` the limits on the sums leave room for.

use crate::fault::Fallible;
use crate::graph::Graph;
use crate::graph::multisets::Copies;
use crate::solve::pass::Pass;
use crate::stage::Stage;
use crate::stage::limit::SumLimit;

/// With more copies of an item than this, they are better found as lists reach them.
const MOST_COPIES: usize = 1 << 24;

/// The limits on the sums leave room for only so many copies of an element. `loops` allows one edge from a
/// node to itself in their place.
pub fn open_all<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    limits: &[SumLimit],
    loops: bool,
) -> Fallible {
    if const { !G::REPEATS } {
        return Ok(());
    }
    let (stage, mut totals, mut addends) = (pass.stage, Reachable::new(limits), vec![0; limits.len()]);
    let copies = |element: G::Element, most: usize| match stage.admits(element) {
        false => Some(Copies::UpTo(0)),
        true => stage.read_addends(element, &mut addends).and_then(|()| totals.add(&addends, most, loops)),
    };
    pass.graph.open_all(copies, pass.meter)
}

/// The least and the greatest total of each sum, over the items so far.
struct Reachable<'l> {
    limits: &'l [SumLimit],
    totals: Vec<(i128, i128)>,
}

impl<'l> Reachable<'l> {
    fn new(limits: &'l [SumLimit]) -> Self {
        Self { limits, totals: vec![(0, 0); limits.len()] }
    }

    /// Takes up to `most` copies of the next item. `None` if too many may pass.
    fn add(&mut self, addends: &[i64], most: usize, may_loop: bool) -> Option<Copies> {
        let (mut room, mut loop_room) = (i128::MAX, i128::MAX);
        for ((limit, &(least, greatest)), &addend) in self.limits.iter().zip(&self.totals).zip(addends) {
            let (low, high) = limit.tails();
            let own = match i128::from(addend) {
                addend @ 1.. if high < i128::MAX => high.saturating_sub(least) / addend,
                addend @ ..=-1 if low > i128::MIN => greatest.saturating_sub(low) / -addend,
                _ => continue,
            };
            room = room.min(own);
            loop_room = if !limit.trend.may_fall { loop_room.min(own) } else { loop_room };
        }
        let copies = room.min(most as i128);
        for ((limit, (least, greatest)), &addend) in self.limits.iter().zip(&mut self.totals).zip(addends) {
            let ((low, high), change) = (limit.tails(), copies * i128::from(addend));
            *least = least.saturating_add(change.min(0)).max(low);
            *greatest = greatest.saturating_add(change.max(0)).min(high);
        }
        if may_loop && (2..=most as i128).contains(&loop_room) && addends.iter().all(|&addend| addend >= 0) {
            return Some(Copies::Any);
        }
        (copies <= MOST_COPIES as i128).then_some(Copies::UpTo(copies as u32))
    }
}
