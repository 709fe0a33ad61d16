//! The one vector operation: add a weight to a row, and keep the larger in each lane.

#[cfg(target_arch = "x86_64")]
mod avx2;

use std::ops::{Add, BitAnd, Sub};

pub const GROUP: usize = 8;
/// The lanes that are checked between two branches.
const BLOCK: usize = 32;

/// The lanes of one group that an offer took, and those it tied: a bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(2))]
pub struct Outcome {
    pub took: u8,
    pub tied: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
}

impl Backend {
    pub fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = avx2::Avx2::detect() {
            return Self::Avx2(avx2);
        }
        Self::Portable
    }

    /// Runs `work`, which should be `#[inline(always)]`, compiled for this back end.
    #[inline(always)]
    pub fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        match self {
            Self::Portable => work(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.vectorise(work),
        }
    }
}

pub trait Lane:
    Copy + Default + Ord + Add<Output = Self> + Sub<Output = Self> + BitAnd<Output = Self> + Into<i64>
{
    /// Weights are added to vacant lanes too, so this has room to drift by `LARGEST` either way. Even
    /// then, the difference of two lanes fits.
    const VACANT: Self;
    /// The most that the weights along one path may come to, ignoring signs.
    const LARGEST: i64;

    fn narrow(merit: i64) -> Self;

    /// How many lanes from the start are sure to lose in [`relax`](Self::relax), which is slower.
    #[inline]
    fn losses(backend: Backend, held: &[Self], source: &[Self], weight: Self) -> usize {
        backend.vectorise(
            #[inline(always)]
            || losses(held, source, weight),
        )
    }

    /// `held[i] = max(held[i], source[i] + weight)`, with an outcome for each group of lanes.
    fn relax(backend: Backend, held: &mut [Self], source: &[Self], weight: Self, outcomes: &mut [Outcome]);
}

macro_rules! lanes {
    ($($lane:ident by $avx2:ident),*) => {$(
        impl Lane for $lane {
            const VACANT: Self = Self::MIN / 2;
            const LARGEST: i64 = Self::MAX as i64 / 4;

            #[inline]
            fn narrow(merit: i64) -> Self {
                merit as Self
            }

            fn relax(backend: Backend, held: &mut [Self], source: &[Self], weight: Self, outcomes: &mut [Outcome]) {
                let groups = match backend {
                    Backend::Portable => 0,
                    #[cfg(target_arch = "x86_64")]
                    Backend::Avx2(avx2) => avx2.$avx2(held, source, weight, outcomes),
                };
                let done = groups * GROUP;
                portable(&mut held[done..], &source[done..], weight, &mut outcomes[groups..]);
            }
        }
    )*};
}

lanes!(i32 by relax_narrow, i64 by relax_wide);

/// Gathers the signs of differences, which takes fewer vector steps than gathering comparisons.
#[inline(always)]
fn losses<L: Lane>(held: &[L], source: &[L], weight: L) -> usize {
    let all_lose = |(held, source): (&[L; BLOCK], &[L; BLOCK])| {
        let margins = held.iter().zip(source).map(|(&held, &source)| source + weight - held);
        margins.fold(L::VACANT, BitAnd::bitand) < L::default()
    };
    let blocks =
        held.as_chunks().0.iter().zip(source.as_chunks().0).take_while(|&block| all_lose(block)).count();
    // The last lanes are checked in a block that overlaps the one before.
    let is_whole =
        blocks == held.len() / BLOCK && held.last_chunk().zip(source.last_chunk()).is_some_and(all_lose);
    if is_whole { held.len() } else { blocks * BLOCK }
}

#[inline]
fn portable<L: Lane>(held: &mut [L], source: &[L], weight: L, outcomes: &mut [Outcome]) {
    let (whole, rest) = held.as_chunks_mut::<GROUP>();
    let (source_whole, source_rest) = source.as_chunks::<GROUP>();
    for ((held, source), outcome) in whole.iter_mut().zip(source_whole).zip(&mut *outcomes) {
        *outcome = relax_group(held, source, weight);
    }
    if !rest.is_empty() {
        outcomes[whole.len()] = relax_group(rest, source_rest, weight);
    }
}

#[inline(always)]
fn relax_group<L: Lane>(held: &mut [L], source: &[L], weight: L) -> Outcome {
    let mut outcome = Outcome::default();
    for (lane, (held, &source)) in held.iter_mut().zip(source).enumerate() {
        let offer = source + weight;
        outcome.took |= u8::from(offer > *held) << lane;
        outcome.tied |= u8::from(offer == *held) << lane;
        *held = offer.max(*held);
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};
    use std::fmt::Debug;

    fn agrees_with_the_definition<L: Lane + Debug>(backend: Backend) {
        let mut rng = StdRng::seed_from_u64(1);
        let mut lane = || match rng.random_range(-3..=4) {
            4 => L::VACANT,
            3 => L::narrow(L::LARGEST),
            small => L::narrow(small),
        };
        for len in (0..=35).chain([63, 64, 65, 1001]) {
            let (before, source): (Vec<L>, Vec<L>) = (0..len).map(|_| (lane(), lane())).unzip();
            let weight = L::narrow(len as i64 % 3 - 1);
            let mut held = before.clone();
            let mut outcomes = vec![Outcome::default(); usize::div_ceil(len, GROUP)];
            L::relax(backend, &mut held, &source, weight, &mut outcomes);
            for i in 0..len {
                let (offer, Outcome { took, tied }) = (source[i] + weight, outcomes[i / GROUP]);
                let bit = |bits: u8| bits >> (i % GROUP) & 1 == 1;
                let expected = (offer.max(before[i]), offer > before[i], offer == before[i]);
                assert_eq!((held[i], bit(took), bit(tied)), expected, "{backend:?}, lane {i} of {len}");
            }
        }
    }

    fn counts_only_losses<L: Lane + Debug>(backend: Backend) {
        let (least, most) = (L::VACANT - L::narrow(L::LARGEST), L::narrow(L::LARGEST));
        for len in [0, 1, 31, 32, 33, 64, 95] {
            let losses = |held: &[L]| L::losses(backend, held, &vec![least; len], L::narrow(0));
            assert_eq!(losses(&vec![most; len]), if len < BLOCK { 0 } else { len });
            assert_eq!(L::losses(backend, &vec![least; len], &vec![most; len], L::narrow(0)), 0);
            for tie in 0..len {
                let mut held = vec![most; len];
                held[tie] = least;
                assert_eq!(losses(&held), tie / BLOCK * BLOCK, "{backend:?}, lane {tie} of {len}");
            }
        }
    }

    #[test]
    fn every_backend_agrees_with_the_definition_at_awkward_lengths() {
        for backend in [Backend::Portable, Backend::fastest()] {
            agrees_with_the_definition::<i32>(backend);
            agrees_with_the_definition::<i64>(backend);
            counts_only_losses::<i32>(backend);
            counts_only_losses::<i64>(backend);
        }
    }
}
