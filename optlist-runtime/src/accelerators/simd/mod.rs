//! Runs a loop with the best vector instructions that the processor has.

#[cfg(target_arch = "x86_64")]
mod avx2;

use crate::tuning::Tuning;

/// The lanes that one step of a kernel takes.
pub const GROUP: usize = 8;

/// The lanes of one group that a candidate took, and those it tied: a bit each.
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
    pub fn under(tuning: &Tuning) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = avx2::Avx2::detect().filter(|_| !tuning.portable) {
            return Self::Avx2(avx2);
        }
        Self::Portable
    }

    /// Runs `work`, which should be `#[inline(always)]`, compiled for this back end. What it writes comes as
    /// an argument, so that the compiler knows that it aliases nothing that is read. Its loops should be plain
    /// `for` loops: an iterator's method that is not inlined loses the back end.
    #[inline(always)]
    pub fn run<C: ?Sized, T>(self, written: &mut C, work: impl FnOnce(Self, &mut C) -> T) -> T {
        match self {
            Self::Portable => apart(written, work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.vectorise(written, work),
        }
    }

    /// The same, but compiled only for this architecture's best back end. `None` on any other.
    #[inline(always)]
    pub fn try_run<C: ?Sized, T>(self, written: &mut C, work: impl FnOnce(Self, &mut C) -> T) -> Option<T> {
        match self {
            Self::Portable if const { cfg!(target_arch = "x86_64") } => None,
            Self::Portable => Some(apart(written, work)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => Some(avx2.vectorise(written, work)),
        }
    }
}

#[inline(never)]
fn apart<C: ?Sized, T>(written: &mut C, work: impl FnOnce(Backend, &mut C) -> T) -> T {
    work(Backend::Portable, written)
}
