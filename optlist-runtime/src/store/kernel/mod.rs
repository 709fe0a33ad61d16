//! The one vector operation: add a weight to a row, and keep the larger in each lane.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(test)]
mod tests;

use crate::stage::score::Score;
use crate::tuning::Tuning;
use std::ops::Add;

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

    pub fn under(tuning: Tuning) -> Self {
        if tuning.portable { Self::Portable } else { Self::fastest() }
    }

    /// Runs `work`, which should be `#[inline(always)]`, compiled for this back end. The cells that it
    /// writes come as an argument, so that the compiler knows that they alias nothing that it reads.
    #[inline(always)]
    pub fn write<C, T>(self, cells: &mut [C], work: impl FnOnce(&mut [C]) -> T) -> T {
        match self {
            Self::Portable => apart(cells, work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.vectorise(cells, work),
        }
    }

    /// The same, but compiled only for this architecture's best back end. `None` on any other.
    #[inline(always)]
    pub fn try_write<C, T>(self, cells: &mut [C], work: impl FnOnce(&mut [C]) -> T) -> Option<T> {
        match self {
            Self::Portable if const { cfg!(target_arch = "x86_64") } => None,
            Self::Portable => Some(apart(cells, work)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => Some(avx2.vectorise(cells, work)),
        }
    }

    #[inline(always)]
    pub fn read<T>(self, work: impl FnOnce() -> T) -> T {
        self.write::<(), T>(
            &mut [],
            #[inline(always)]
            |_| work(),
        )
    }
}

#[inline(never)]
fn apart<C, T>(cells: &mut [C], work: impl FnOnce(&mut [C]) -> T) -> T {
    work(cells)
}

/// A number to maximise, of a type that the kernel takes.
pub trait Lane: Copy + Default + PartialOrd + Add<Output = Self> {
    /// Weights are added to vacant lanes too, so an integer has room to drift by `LARGEST` either way.
    /// Even then, the difference of two lanes fits.
    const VACANT: Self;
    /// The most that the weights along one path may come to, ignoring signs.
    const LARGEST: Self;

    /// The score must be within `LARGEST`.
    fn of(score: impl Score) -> Self;

    /// `None` if the score's type cannot hold it.
    fn score<W: Score>(self) -> Option<W>;

    fn is_live(self) -> bool;

    /// Whether `source + weight` is less than `held` in every lane.
    fn all_lose(held: &[Self; BLOCK], source: &[Self; BLOCK], weight: Self) -> bool;

    /// `held[i] = max(held[i], source[i] + weight)`, with an outcome for each group of lanes.
    fn relax(backend: Backend, held: &mut [Self], source: &[Self], weight: Self, outcomes: &mut [Outcome]);
}

macro_rules! relax_by {
    ($avx2:ident) => {
        fn relax(
            backend: Backend,
            held: &mut [Self],
            source: &[Self],
            weight: Self,
            outcomes: &mut [Outcome],
        ) {
            let groups = match backend {
                Backend::Portable => 0,
                #[cfg(target_arch = "x86_64")]
                Backend::Avx2(avx2) => avx2.$avx2(held, source, weight, outcomes),
            };
            let done = groups * GROUP;
            portable(&mut held[done..], &source[done..], weight, &mut outcomes[groups..]);
        }
    };
}

macro_rules! integer_lanes {
    ($($lane:ident by $avx2:ident),*) => {$(
        impl Lane for $lane {
            const VACANT: Self = Self::MIN / 2;
            const LARGEST: Self = Self::MAX / 4;

            #[inline]
            fn of(score: impl Score) -> Self {
                score.merit().unwrap_or(0) as Self
            }

            fn score<W: Score>(self) -> Option<W> {
                W::from_merit(self.into())
            }

            #[inline]
            fn is_live(self) -> bool {
                self >= -Self::LARGEST
            }

            /// Gathers the signs of differences, which takes fewer vector steps than gathering comparisons.
            #[inline(always)]
            fn all_lose(held: &[Self; BLOCK], source: &[Self; BLOCK], weight: Self) -> bool {
                held.iter().zip(source).fold(-1, |signs, (&held, &source)| signs & (source + weight - held)) < 0
            }

            relax_by!($avx2);
        }
    )*};
}

macro_rules! float_lanes {
    ($($lane:ident by $avx2:ident),*) => {$(
        impl Lane for $lane {
            const VACANT: Self = Self::NEG_INFINITY;
            const LARGEST: Self = Self::MAX / 4.0;

            #[inline]
            fn of(score: impl Score) -> Self {
                score.worth().unwrap_or(0.0) as Self
            }

            fn score<W: Score>(self) -> Option<W> {
                Some(W::from_worth(self.into()))
            }

            #[inline]
            fn is_live(self) -> bool {
                self > Self::VACANT
            }

            #[inline(always)]
            fn all_lose(held: &[Self; BLOCK], source: &[Self; BLOCK], weight: Self) -> bool {
                held.iter().zip(source).fold(true, |all, (&held, &source)| all & (source + weight < held))
            }

            relax_by!($avx2);
        }
    )*};
}

integer_lanes!(i32 by relax_narrow, i64 by relax_wide);
float_lanes!(f32 by relax_single, f64 by relax_double);

/// How many lanes from the start are sure to lose in [`Lane::relax`], which is slower.
#[inline]
pub fn losses<L: Lane>(backend: Backend, held: &[L], source: &[L], weight: L) -> usize {
    backend.read(
        #[inline(always)]
        || {
            let blocks = held.as_chunks().0.iter().zip(source.as_chunks().0);
            let mut lost = 0;
            for (held, source) in blocks {
                if !L::all_lose(held, source, weight) {
                    return lost;
                }
                lost += BLOCK;
            }
            // The last lanes are checked in a block that overlaps the one before.
            match (held.last_chunk(), source.last_chunk()) {
                (Some(last), Some(source)) if L::all_lose(last, source, weight) => held.len(),
                _ => lost,
            }
        },
    )
}

/// Relaxes the lanes from `distance` on, each from the one that far before it, which may itself have
/// just changed.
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
            L::relax(backend, &mut held[..count], &before[..count], weight, &mut outcomes[start / GROUP..]);
        }
        return;
    }
    for (start, outcome) in (0..len).step_by(GROUP).zip(outcomes) {
        *outcome = Outcome::default();
        for lane in 0..GROUP.min(len - start) {
            let offer = lanes[start + lane] + weight;
            outcome.note(lane, &mut lanes[start + lane + distance], offer);
        }
    }
}

impl Outcome {
    #[inline(always)]
    fn note<L: Lane>(&mut self, lane: usize, held: &mut L, offer: L) {
        self.took |= u8::from(offer > *held) << lane;
        self.tied |= u8::from(offer == *held) << lane;
        *held = std::hint::select_unpredictable(offer > *held, offer, *held);
    }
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
        outcome.note(lane, held, source + weight);
    }
    outcome
}
