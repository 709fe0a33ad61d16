//! The one vector operation, in AVX2: add a weight to a group of lanes, and keep the larger in each.

#![allow(unsafe_code)]

use super::{Backend, GROUP, Outcome};
use std::arch::x86_64::*;

/// Proof that the processor has AVX2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx2(());

macro_rules! kernels {
    ($($kernel:ident: $lane:ty),*) => {$(
        #[inline(always)]
        pub fn $kernel(self, held: &mut [$lane; GROUP], source: &[$lane; GROUP], weight: $lane) -> Outcome {
            // SAFETY: `self` exists only where AVX2 was detected.
            unsafe { $kernel(held, source, weight) }
        }
    )*};
}

impl Avx2 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    #[inline(always)]
    pub fn vectorise<C: ?Sized, T>(self, written: &mut C, work: impl FnOnce(Backend, &mut C) -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn run<C: ?Sized, T>(written: &mut C, work: impl FnOnce(Backend, &mut C) -> T) -> T {
            work(Backend::Avx2(Avx2(())), written)
        }
        // SAFETY: `self` exists only where AVX2 was detected.
        unsafe { run(written, work) }
    }

    kernels!(relax_i32: i32, relax_i64: i64, relax_f32: f32, relax_f64: f64);
}

#[inline]
#[target_feature(enable = "avx2")]
fn relax_i32(held: &mut [i32; GROUP], source: &[i32; GROUP], weight: i32) -> Outcome {
    let (old, new) = (load(held), _mm256_add_epi32(load(source), _mm256_set1_epi32(weight)));
    let bits = |mask: __m256i| _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u8;
    store(held, _mm256_max_epi32(new, old));
    Outcome { took: bits(_mm256_cmpgt_epi32(new, old)), tied: bits(_mm256_cmpeq_epi32(new, old)) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn relax_i64(held: &mut [i64; GROUP], source: &[i64; GROUP], weight: i64) -> Outcome {
    let bits = |mask: __m256i| _mm256_movemask_pd(_mm256_castsi256_pd(mask)) as u8;
    let relax = |held: &mut [i64; 4], source: &[i64; 4]| {
        let (old, new) = (load(held), _mm256_add_epi64(load(source), _mm256_set1_epi64x(weight)));
        let takes = _mm256_cmpgt_epi64(new, old);
        // The compiler would make a blend into a masked store, which is slow.
        store(held, _mm256_add_epi64(old, _mm256_and_si256(takes, _mm256_sub_epi64(new, old))));
        Outcome { took: bits(takes), tied: bits(_mm256_cmpeq_epi64(new, old)) }
    };
    let (held, source) = (held.as_chunks_mut::<4>().0, source.as_chunks::<4>().0);
    join(relax(&mut held[0], &source[0]), relax(&mut held[1], &source[1]))
}

#[inline]
#[target_feature(enable = "avx2")]
fn relax_f32(held: &mut [f32; GROUP], source: &[f32; GROUP], weight: f32) -> Outcome {
    let old = _mm256_castsi256_ps(load(held));
    let new = _mm256_add_ps(_mm256_castsi256_ps(load(source)), _mm256_set1_ps(weight));
    store(held, _mm256_castps_si256(_mm256_max_ps(new, old)));
    let (took, tied) = (_mm256_cmp_ps::<_CMP_GT_OQ>(new, old), _mm256_cmp_ps::<_CMP_EQ_OQ>(new, old));
    Outcome { took: _mm256_movemask_ps(took) as u8, tied: _mm256_movemask_ps(tied) as u8 }
}

#[inline]
#[target_feature(enable = "avx2")]
fn relax_f64(held: &mut [f64; GROUP], source: &[f64; GROUP], weight: f64) -> Outcome {
    let relax = |held: &mut [f64; 4], source: &[f64; 4]| {
        let old = _mm256_castsi256_pd(load(held));
        let new = _mm256_add_pd(_mm256_castsi256_pd(load(source)), _mm256_set1_pd(weight));
        store(held, _mm256_castpd_si256(_mm256_max_pd(new, old)));
        let (took, tied) = (_mm256_cmp_pd::<_CMP_GT_OQ>(new, old), _mm256_cmp_pd::<_CMP_EQ_OQ>(new, old));
        Outcome { took: _mm256_movemask_pd(took) as u8, tied: _mm256_movemask_pd(tied) as u8 }
    };
    let (held, source) = (held.as_chunks_mut::<4>().0, source.as_chunks::<4>().0);
    join(relax(&mut held[0], &source[0]), relax(&mut held[1], &source[1]))
}

#[inline(always)]
fn join(low: Outcome, high: Outcome) -> Outcome {
    Outcome { took: low.took | high.took << 4, tied: low.tied | high.tied << 4 }
}

/// Arrays of exactly 32 bytes, in which every bit pattern is a value.
trait Vector {}

impl Vector for [i32; 8] {}
impl Vector for [i64; 4] {}
impl Vector for [f32; 8] {}
impl Vector for [f64; 4] {}

#[inline]
#[target_feature(enable = "avx2")]
fn load(lanes: &impl Vector) -> __m256i {
    // SAFETY: a `Vector` is 32 readable bytes, and this load needs no alignment.
    unsafe { _mm256_loadu_si256(std::ptr::from_ref(lanes).cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(lanes: &mut impl Vector, value: __m256i) {
    // SAFETY: a `Vector` is 32 writable bytes that take any bits, and this store needs no alignment.
    unsafe { _mm256_storeu_si256(std::ptr::from_mut(lanes).cast(), value) }
}
