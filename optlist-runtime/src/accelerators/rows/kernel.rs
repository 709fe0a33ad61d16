//! Relaxes a run of lanes from the run beside it: `held[i] = max(held[i], source[i] + weight)`.

use super::lane::{Lane, relax_few};
use crate::accelerators::simd::{Backend, GROUP, Outcome};

/// The lanes that [`losses`] checks between two branches.
const BLOCK: usize = 32;

#[inline(always)]
pub fn relax<L: Lane>(backend: Backend, held: &mut [L], source: &[L], weight: L) {
    let ((groups, rest), (source_groups, source_rest)) = (held.as_chunks_mut(), source.as_chunks());
    for (held, source) in groups.iter_mut().zip(source_groups) {
        L::relax(backend, held, source, weight);
    }
    relax_few(rest, source_rest, weight);
}

/// The same, with an outcome for each group of lanes. Says whether any lane was taken or tied.
#[inline(always)]
pub fn relax_noting<L: Lane>(
    backend: Backend,
    held: &mut [L],
    source: &[L],
    weight: L,
    outcomes: &mut [Outcome],
) -> bool {
    let (Some(&last), Some(last_source)) = (held.last_chunk::<GROUP>(), source.last_chunk()) else {
        outcomes[0] = relax_few(held, source, weight);
        return outcomes[0] != Outcome::default();
    };
    // The odd lanes are worked as a whole group that overlaps the one before.
    let (mut last, odd) = (last, held.len() % GROUP);
    let Outcome { took, tied } = L::relax(backend, &mut last, last_source, weight);
    let mut any = took | tied;
    for ((held, source), outcome) in
        held.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0).zip(&mut *outcomes)
    {
        *outcome = L::relax(backend, held, source, weight);
        any |= outcome.took | outcome.tied;
    }
    if odd > 0 {
        let (groups, first) = (held.len() / GROUP, held.len() - GROUP);
        outcomes[groups] = Outcome { took: took >> (GROUP - odd), tied: tied >> (GROUP - odd) };
        held[first..].copy_from_slice(&last);
    }
    any != 0
}

/// How many lanes from the start are sure to lose. In a long row most do, and this is quicker to find.
#[inline(always)]
pub fn losses<L: Lane>(held: &[L], source: &[L], weight: L) -> usize {
    let all_lose = |(held, source): &(&[L; BLOCK], &[L; BLOCK])| {
        held.iter().zip(*source).fold(true, |all, (held, source)| all & held.beats(source.plus(weight)))
    };
    let mut lost = 0;
    for block in held.as_chunks().0.iter().zip(source.as_chunks().0) {
        if !all_lose(&block) {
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
    let len = lanes.len() - distance;
    if distance >= BLOCK {
        let piece = distance / GROUP * GROUP;
        for start in (0..len).step_by(piece) {
            let (before, held) = lanes[start..].split_at_mut(distance);
            let count = piece.min(held.len());
            relax_noting(
                backend,
                &mut held[..count],
                &before[..count],
                weight,
                &mut outcomes[start / GROUP..],
            );
        }
        return;
    }
    for (start, outcome) in (0..len).step_by(GROUP).zip(outcomes) {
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
            let (mut held, mut plain, mut outcomes) =
                (before.clone(), before.clone(), vec![Outcome::default(); len.div_ceil(GROUP)]);
            let any = relax_noting(backend, &mut held, &source, weight, &mut outcomes);
            (0..len).for_each(|i| assert_relaxed(i, [before[i], source[i].plus(weight), held[i]], &outcomes));
            relax(backend, &mut plain, &source, weight);
            assert_eq!((&plain, any), (&held, outcomes.iter().any(|&outcome| outcome != Outcome::default())));
            for by in [1, 7, 32, 45].into_iter().filter(|&by| by <= len) {
                held.clone_from(&before);
                relax_onward(backend, &mut held, by, weight, &mut outcomes);
                (0..len - by).for_each(|i| {
                    assert_relaxed(i, [before[i + by], held[i].plus(weight), held[i + by]], &outcomes)
                });
            }
            let (mut best, worst) = (vec![L::from(9); len], vec![L::from(0); len]);
            best[len / 2] = L::from(0);
            assert_eq!(losses(&best, &worst, L::from(0)), len / 2 / BLOCK * BLOCK);
        }
    }

    #[test]
    fn every_backend_agrees_with_the_definition_at_awkward_lengths() {
        for backend in [Backend::Portable, Backend::under(&Tuning::AUTOMATIC)] {
            [check::<i32>, check::<i64>, check::<f32>, check::<f64>].iter().for_each(|check| check(backend));
        }
    }
}
