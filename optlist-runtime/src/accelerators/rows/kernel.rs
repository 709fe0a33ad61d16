//! Relaxes a run of lanes from the run beside it: `held[i] = max(held[i], source[i] + weight)`.

use super::lane::{Lane, relax_few};
use crate::accelerators::simd::{Backend, GROUP, Outcome};

/// The groups that [`losses`] checks between two branches.
const BLOCK: usize = 4;

/// Writes an outcome for each group, and says whether any lane was taken or tied.
#[inline(always)]
pub fn relax_noting<L: Lane>(
    backend: Backend,
    (held, sources): (&mut [[L; GROUP]], &[[L; GROUP]]),
    weight: L,
    outcomes: &mut [Outcome],
) -> bool {
    let mut any = 0;
    for ((held, sources), outcome) in held.iter_mut().zip(sources).zip(outcomes) {
        *outcome = L::relax(backend, held, sources, weight);
        any |= u16::from_le_bytes([outcome.took, outcome.tied]);
    }
    any != 0
}

/// How many groups from the start are sure to lose. In a long row most do, and this is quicker to find.
#[inline(always)]
pub fn losses<L: Lane>(held: &[[L; GROUP]], sources: &[[L; GROUP]], weight: L) -> usize {
    let mut lost = 0;
    for (held, sources) in held.as_chunks::<BLOCK>().0.iter().zip(sources.as_chunks::<BLOCK>().0) {
        let lanes = held.as_flattened().iter().zip(sources.as_flattened());
        if !lanes.fold(true, |all, (held, source)| all & held.beats(source.plus(weight))) {
            break;
        }
        lost += BLOCK;
    }
    lost
}

/// Relaxes the lanes from `distance` on, each from the one that far before it, which may itself have
/// just changed.
#[inline(always)]
pub fn relax_onward<L: Lane>(
    backend: Backend,
    lanes: &mut [L],
    distance: usize,
    weight: L,
    outcomes: &mut [Outcome],
) {
    let (len, mut done) = (lanes.len() - distance, 0);
    while distance >= BLOCK * GROUP && done + GROUP <= len {
        let (before, held) = lanes[done..].split_at_mut(distance);
        let (held, sources) = (held.as_chunks_mut().0, before.as_chunks().0);
        relax_noting(backend, (held, sources), weight, &mut outcomes[done / GROUP..]);
        done += held.len().min(sources.len()) * GROUP;
    }
    for (start, outcome) in (done..len).step_by(GROUP).zip(&mut outcomes[done / GROUP..]) {
        let mut all = Outcome::default();
        for lane in 0..GROUP.min(len - start) {
            let source = [lanes[start + lane]];
            let Outcome { took, tied } =
                relax_few(&mut lanes[start + lane + distance..][..1], &source, weight);
            (all.took, all.tied) = (all.took | took << lane, all.tied | tied << lane);
        }
        *outcome = all;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuning::Tuning;
    use rand::{RngExt, SeedableRng, rngs::StdRng};
    use std::fmt::Debug;

    trait Tested: Lane + Debug + PartialOrd + From<i8> {}

    impl<L: Lane + Debug + PartialOrd + From<i8>> Tested for L {}

    fn lanes<L: Tested>(len: usize, rng: &mut StdRng) -> Vec<L> {
        (0..len)
            .map(|_| rng.random_range(-3..=3))
            .map(|small| if small == 3 { L::UNREACHABLE } else { L::from(small) })
            .collect()
    }

    fn assert_relaxed<L: Tested>(lane: usize, [before, candidate, after]: [L; 3], outcomes: &[Outcome]) {
        let Outcome { took, tied } = outcomes[lane / GROUP];
        let bit = |bits: u8| bits >> (lane % GROUP) & 1 == 1;
        let expected =
            (if candidate > before { candidate } else { before }, candidate > before, candidate == before);
        assert_eq!((after, bit(took), bit(tied)), expected, "lane {lane}");
    }

    fn check<L: Tested>(backend: Backend) {
        let rng = &mut StdRng::seed_from_u64(1);
        for len in (1..=35).chain([63, 64, 65, 1001]) {
            let (before, source, weight) =
                (lanes::<L>(len, rng), lanes(len, rng), L::from((len % 3) as i8 - 1));
            let (mut held, mut outcomes) = (before.clone(), vec![Outcome::default(); len.div_ceil(GROUP)]);
            let any =
                relax_noting(backend, (held.as_chunks_mut().0, source.as_chunks().0), weight, &mut outcomes);
            (0..len / GROUP * GROUP)
                .for_each(|i| assert_relaxed(i, [before[i], source[i].plus(weight), held[i]], &outcomes));
            assert_eq!(any, outcomes.iter().any(|&outcome| outcome != Outcome::default()));
            for by in [1, 7, 32, 45].into_iter().filter(|&by| by <= len) {
                held.clone_from(&before);
                relax_onward(backend, &mut held, by, weight, &mut outcomes);
                (0..len - by).for_each(|i| {
                    assert_relaxed(i, [before[i + by], held[i].plus(weight), held[i + by]], &outcomes)
                });
            }
            let (mut best, worst) = (vec![L::from(9); len], vec![L::from(0); len]);
            best[len / 2] = L::from(0);
            assert_eq!(
                losses(best.as_chunks().0, worst.as_chunks().0, L::from(0)),
                len / 2 / GROUP / BLOCK * BLOCK
            );
        }
    }

    #[test]
    fn every_backend_agrees_with_the_definition_at_awkward_lengths() {
        for backend in [Backend::Portable, Backend::under(&Tuning::AUTOMATIC)] {
            [check::<i32>, check::<i64>, check::<f32>, check::<f64>].iter().for_each(|check| check(backend));
        }
    }
}
