//! The cells of a row: plain numbers to maximise, or any score at all.

use crate::accelerators::simd::{Backend, GROUP, Outcome};
use crate::fault::{Fallible, Reason};
use crate::slots::cold;
use crate::stage::bottleneck::Peak;
use crate::stage::score::{Score, Then};

/// A number to maximise, as a score.
pub type Plain<N> = Then<(), N, true>;

/// No method here fails or branches on its data, so that loops of them are vectorised.
pub trait Lane: Copy {
    type Score: Score;

    /// Weights are added to these too, so an integer has room to drift by [`LARGEST`](Self::LARGEST).
    const UNREACHABLE: Self;
    /// Sums are right while their [`size`](Self::size)s together stay under this.
    const LARGEST: f64;
    /// Whether a whole group costs about as much as one lane.
    const IS_VECTOR: bool = true;

    fn of(score: Self::Score) -> Self;

    /// `None` if some sum on the way failed.
    fn score(self) -> Option<Self::Score>;

    fn size(score: Self::Score) -> f64;

    fn is_live(self) -> bool;

    fn plus(self, weight: Self) -> Self;

    fn beats(self, other: Self) -> bool;

    fn ties(self, other: Self) -> bool;

    #[inline(always)]
    fn or_better(self, other: Self) -> Self {
        std::hint::select_unpredictable(other.beats(self), other, self)
    }

    /// `held[i] = max(held[i], source[i] + weight)`.
    #[inline(always)]
    fn relax(_: Backend, held: &mut [Self; GROUP], source: &[Self; GROUP], weight: Self) -> Outcome {
        relax_few(held, source, weight)
    }
}

/// No live lane of a row is larger, and no unreachable one has drifted further.
#[derive(Clone, Copy)]
pub struct Magnitude(f64);

impl Magnitude {
    pub const ZERO: Self = Self(0.0);

    /// Grows to cover an edge from a row of the `source`'s magnitude, and gives its weight as a lane. Refuses a weight
    /// that is too large for that, unless it is infinitely bad and its edge may be left out.
    #[inline(always)]
    pub fn admit<L: Lane>(&mut self, source: Self, weight: L::Score) -> Fallible<Option<L>> {
        let size = source.0 + L::size(weight);
        if size < L::LARGEST {
            self.0 = if size > self.0 { size } else { self.0 };
            return Ok(Some(L::of(weight)));
        }
        cold();
        match weight.value() {
            Some(f64::NEG_INFINITY) => Ok(None),
            Some(value) if !value.is_finite() => Err(Reason::NotFinite.into()),
            _ => Err(Reason::LargeNumbers.into()),
        }
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    /// After so many turns of a loop.
    pub fn looped<L: Lane>(self, weight: L::Score, turns: i64) -> Self {
        Self(self.0 + if L::size(weight).is_finite() { L::size(weight) * turns as f64 } else { 0.0 })
    }

    #[inline(always)]
    pub fn is_large<L: Lane>(self) -> bool {
        self.0 > L::LARGEST / 2.0
    }

    /// Undoes the drift of the unreachable lanes. Refuses if the live ones have grown too large.
    #[cold]
    pub fn after_normalising<L: Lane>(lanes: &mut [L]) -> Fallible<Self> {
        let mut largest = 0.0_f64;
        for lane in lanes {
            match lane.score().filter(|_| lane.is_live()) {
                Some(score) => largest = largest.max(L::size(score)),
                None => *lane = L::UNREACHABLE,
            }
        }
        Reason::LargeNumbers.unless(largest < L::LARGEST / 4.0).map(|()| Self(largest))
    }
}

/// The same as [`Lane::relax`], for at most a group.
#[inline(always)]
pub fn relax_few<L: Lane>(held: &mut [L], source: &[L], weight: L) -> Outcome {
    let mut outcome = Outcome::default();
    for (lane, (held, source)) in held.iter_mut().zip(source).enumerate().take(GROUP) {
        let candidate = source.plus(weight);
        outcome.took |= u8::from(candidate.beats(*held)) << lane;
        outcome.tied |= u8::from(candidate.ties(*held)) << lane;
        *held = held.or_better(candidate);
    }
    outcome
}

macro_rules! lanes {
    ($($lane:ty: $number:ty, $unreachable:expr, $largest:expr, $kernel:ident;)*) => {$(
        impl Lane for $lane {
            type Score = Plain<$number>;

            const UNREACHABLE: Self = $unreachable;
            const LARGEST: f64 = $largest as f64;

            #[inline(always)]
            fn of(score: Self::Score) -> Self {
                score.sum as Self
            }

            #[inline(always)]
            fn score(self) -> Option<Self::Score> {
                Some(Then { inner: (), sum: self.into() })
            }

            #[inline(always)]
            fn size(score: Self::Score) -> f64 {
                (score.sum as f64).abs()
            }

            #[inline(always)]
            fn is_live(self) -> bool {
                self >= -$largest
            }

            #[inline(always)]
            fn plus(self, weight: Self) -> Self {
                self + weight
            }

            #[inline(always)]
            fn beats(self, other: Self) -> bool {
                self > other
            }

            #[inline(always)]
            fn ties(self, other: Self) -> bool {
                self == other
            }

            #[inline(always)]
            fn relax(backend: Backend, held: &mut [Self; GROUP], source: &[Self; GROUP], weight: Self) -> Outcome {
                match backend {
                    Backend::Portable => relax_few(held, source, weight),
                    #[cfg(target_arch = "x86_64")]
                    Backend::Avx2(avx2) => avx2.$kernel(held, source, weight),
                }
            }
        }
    )*};
}

lanes! {
    i32: i64, i32::MIN / 2, (i32::MAX / 5), relax_i32;
    i64: i64, i64::MIN / 2, (i64::MAX / 5), relax_i64;
    f32: f32, f32::NEG_INFINITY, (f32::MAX / 4.0), relax_f32;
    f64: f64, f64::NEG_INFINITY, (f64::MAX / 4.0), relax_f64;
}

/// A bottleneck to maximise, as a score.
pub type Least = Then<(), Peak<f64, true>, false>;

/// The least weight so far. Each weight is finite, so it is infinite only for the empty list and for none.
#[derive(Clone, Copy)]
pub struct Narrowest(f64);

impl Lane for Narrowest {
    type Score = Least;

    const UNREACHABLE: Self = Self(f64::NEG_INFINITY);
    const LARGEST: f64 = f64::INFINITY;

    #[inline(always)]
    fn of(score: Least) -> Self {
        Self(score.sum.weight())
    }

    fn score(self) -> Option<Least> {
        Some(Then { inner: (), sum: Peak::at(self.0) })
    }

    #[inline(always)]
    fn size(_: Least) -> f64 {
        0.0
    }

    #[inline(always)]
    fn is_live(self) -> bool {
        self.0 > f64::NEG_INFINITY
    }

    #[inline(always)]
    fn plus(self, weight: Self) -> Self {
        Self(if weight.0 < self.0 { weight.0 } else { self.0 })
    }

    #[inline(always)]
    fn beats(self, other: Self) -> bool {
        self.0 > other.0
    }

    #[inline(always)]
    fn ties(self, other: Self) -> bool {
        self.0 == other.0
    }

    #[inline(always)]
    fn relax(backend: Backend, held: &mut [Self; GROUP], source: &[Self; GROUP], weight: Self) -> Outcome {
        let mut widths = held.map(|lane| lane.0);
        let outcome = f64::relax(backend, &mut widths, &source.map(|lane| lane.plus(weight).0), 0.0);
        *held = widths.map(Self);
        outcome
    }
}

/// Any score. A sum that overflows or does not compare beats all others, so it is noticed if its list passes.
#[derive(Clone, Copy)]
pub enum Checked<W> {
    Unreachable,
    Live(W),
    Failed,
}

impl<W: Score> Lane for Checked<W> {
    type Score = W;

    const UNREACHABLE: Self = Self::Unreachable;
    const LARGEST: f64 = f64::INFINITY;
    const IS_VECTOR: bool = false;

    fn of(score: W) -> Self {
        Self::Live(score)
    }

    fn score(self) -> Option<W> {
        if let Self::Live(score) = self { Some(score) } else { None }
    }

    fn size(_: W) -> f64 {
        0.0
    }

    fn is_live(self) -> bool {
        !matches!(self, Self::Unreachable)
    }

    fn plus(self, weight: Self) -> Self {
        match (self, weight) {
            (Self::Live(score), Self::Live(weight)) => score.plus(weight).map_or(Self::Failed, Self::Live),
            _ => self,
        }
    }

    fn beats(self, other: Self) -> bool {
        match (self, other) {
            (Self::Live(score), Self::Live(other)) => score.beats(other),
            _ => matches!((self, other), (Self::Failed, _) | (Self::Live(_), Self::Unreachable)),
        }
    }

    fn ties(self, other: Self) -> bool {
        matches!((self, other), (Self::Live(score), Self::Live(other)) if score.ties(other))
    }

    fn or_better(self, other: Self) -> Self {
        match (self, other) {
            (Self::Live(score), Self::Live(rival)) if score.comparable(rival).is_err() => Self::Failed,
            _ if other.beats(self) => other,
            _ => self,
        }
    }
}
