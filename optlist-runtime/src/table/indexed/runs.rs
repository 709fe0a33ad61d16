//! Finds how far a run of neighbouring states goes, by the step alone.

use super::relax::Move;
use crate::table::kernel::GROUP;

/// The states stepped between two branches. Fewer are unrolled before the compiler can vectorise them.
const BLOCK: usize = 64;

/// The first place from `start` whose merit has a negative `objection`, or that does not follow.
/// Objections are signs, as any processor can gather those for a group with no branch.
#[inline(always)]
pub fn run_end(
    merits: &[i64],
    mut start: usize,
    objection: impl Fn(i64) -> i64,
    follows: impl Fn(usize) -> bool,
) -> usize {
    while let Some(group) = merits[start..].first_chunk::<GROUP>()
        && group.iter().fold(0, |signs, &merit| signs | objection(merit)) >= 0
        && (0..GROUP).all(|lane| follows(start + lane))
    {
        start += GROUP;
    }
    (start..merits.len())
        .find(|&place| objection(merits[place]) < 0 || !follows(place))
        .unwrap_or(merits.len())
}

/// How many of the `most` states after `leader` move as it does. Stepping it again shows the compiler
/// what they share, and a block has no branch, so a simple step is vectorised.
#[inline(always)]
pub fn followers(leader: i64, most: usize, step: impl Fn(i64) -> Move) -> usize {
    let Ok(Some((target, weight))) = step(leader) else { return 0 };
    let follows =
        |place: usize| step(leader + 1 + place as i64) == Ok(Some((target + 1 + place as i64, weight)));
    let first_stray = |start: usize, end: usize| (start..end).find(|&place| !follows(place)).unwrap_or(end);
    let strays = |start: usize| (0..BLOCK).filter(|lane| !follows(start + lane)).count();
    // A short run ends here, before it wastes the steps of a whole block.
    let mut count = first_stray(0, most.min(16));
    while count >= 16 && count + BLOCK <= most && strays(count) == 0 {
        count += BLOCK;
    }
    first_stray(count, most)
}
