//! The kernel in AVX2, for whole groups of lanes. Relaxing gives how many groups it did.

#![allow(unsafe_code)]

use super::{GROUP, Outcome};
use std::arch::x86_64::*;

macro_rules! kernels {
    ($($method:ident: $lane:ty = $kernel:ident),*) => {$(
        pub fn $method(self, held: &mut [$lane], source: &[$lane], weight: $lane, outcomes: &mut [Outcome]) -> usize {
            // SAFETY: `self` exists only where AVX2 was detected.
            unsafe { $kernel(held.as_chunks_mut().0, source.as_chunks().0, weight, outcomes) };
            held.len() / GROUP
        }
    )*};
}

/// Proof that the processor has AVX2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    #[inline(always)]
    pub fn vectorise<C, T>(self, cells: &mut [C], work: impl FnOnce(&mut [C]) -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn run<C, T>(cells: &mut [C], work: impl FnOnce(&mut [C]) -> T) -> T {
            work(cells)
        }
        // SAFETY: `self` exists only where AVX2 was detected.
        unsafe { run(cells, work) }
    }

    kernels!(relax_narrow: i32 = narrow, relax_wide: i64 = wide, relax_single: f32 = single, relax_double: f64 = double);
}

#[target_feature(enable = "avx2")]
fn narrow(held: &mut [[i32; GROUP]], source: &[[i32; GROUP]], weight: i32, outcomes: &mut [Outcome]) {
    let weight = _mm256_set1_epi32(weight);
    let relax = |held: &mut [i32; GROUP], source: &[i32; GROUP]| {
        let (old, offer) = (load(held), _mm256_add_epi32(load(source), weight));
        store(held, _mm256_max_epi32(offer, old));
        _mm256_packs_epi32(_mm256_cmpgt_epi32(offer, old), _mm256_cmpeq_epi32(offer, old))
    };
    // Moving bits out of a vector is the slow step, so two groups share one move.
    let bits = |first: __m256i, second: __m256i| {
        let in_order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
        let bytes = _mm256_permutevar8x32_epi32(_mm256_packs_epi16(first, second), in_order);
        let [took, tied, next_took, next_tied] = _mm256_movemask_epi8(bytes).to_le_bytes();
        [Outcome { took, tied }, Outcome { took: next_took, tied: next_tied }]
    };
    let ((held, odd), (source, odd_source)) = (held.as_chunks_mut::<2>(), source.as_chunks::<2>());
    for ((held, source), outcomes) in held.iter_mut().zip(source).zip(outcomes.as_chunks_mut().0) {
        *outcomes = bits(relax(&mut held[0], &source[0]), relax(&mut held[1], &source[1]));
    }
    if let ([odd], [odd_source]) = (odd, odd_source) {
        outcomes[held.len() * 2] = bits(relax(odd, odd_source), _mm256_setzero_si256())[0];
    }
}

#[target_feature(enable = "avx2")]
fn wide(held: &mut [[i64; GROUP]], source: &[[i64; GROUP]], weight: i64, outcomes: &mut [Outcome]) {
    let weight = _mm256_set1_epi64x(weight);
    let bits = |mask: __m256i| _mm256_movemask_pd(_mm256_castsi256_pd(mask)) as u8;
    for ((held, source), outcome) in held.iter_mut().zip(source).zip(outcomes) {
        let (held, source) = (held.as_chunks_mut::<4>().0, source.as_chunks::<4>().0);
        let olds = [load(&held[0]), load(&held[1])];
        let offers = [_mm256_add_epi64(load(&source[0]), weight), _mm256_add_epi64(load(&source[1]), weight)];
        let losses = [_mm256_cmpgt_epi64(olds[0], offers[0]), _mm256_cmpgt_epi64(olds[1], offers[1])];
        // Offers mostly lose, and in long stretches.
        if bits(_mm256_and_si256(losses[0], losses[1])) == 0b1111 {
            *outcome = Outcome::default();
            continue;
        }
        let both = |low: __m256i, high: __m256i| bits(low) | bits(high) << 4;
        let tied = both(_mm256_cmpeq_epi64(offers[0], olds[0]), _mm256_cmpeq_epi64(offers[1], olds[1]));
        *outcome = Outcome { took: !(both(losses[0], losses[1]) | tied), tied };
        for half in 0..2 {
            store(&mut held[half], _mm256_blendv_epi8(offers[half], olds[half], losses[half]));
        }
    }
}

#[target_feature(enable = "avx2")]
fn single(held: &mut [[f32; GROUP]], source: &[[f32; GROUP]], weight: f32, outcomes: &mut [Outcome]) {
    let weight = _mm256_set1_ps(weight);
    for ((held, source), outcome) in held.iter_mut().zip(source).zip(outcomes) {
        let (old, offer) =
            (_mm256_castsi256_ps(load(held)), _mm256_add_ps(_mm256_castsi256_ps(load(source)), weight));
        let (took, tied) = (_mm256_cmp_ps::<_CMP_GT_OQ>(offer, old), _mm256_cmp_ps::<_CMP_EQ_OQ>(offer, old));
        *outcome = Outcome { took: _mm256_movemask_ps(took) as u8, tied: _mm256_movemask_ps(tied) as u8 };
        store(held, _mm256_castps_si256(_mm256_max_ps(offer, old)));
    }
}

#[target_feature(enable = "avx2")]
fn double(held: &mut [[f64; GROUP]], source: &[[f64; GROUP]], weight: f64, outcomes: &mut [Outcome]) {
    let weight = _mm256_set1_pd(weight);
    let relax = |held: &mut [f64; 4], source: &[f64; 4]| {
        let (old, offer) =
            (_mm256_castsi256_pd(load(held)), _mm256_add_pd(_mm256_castsi256_pd(load(source)), weight));
        store(held, _mm256_castpd_si256(_mm256_max_pd(offer, old)));
        let (took, tied) = (_mm256_cmp_pd::<_CMP_GT_OQ>(offer, old), _mm256_cmp_pd::<_CMP_EQ_OQ>(offer, old));
        [_mm256_movemask_pd(took) as u8, _mm256_movemask_pd(tied) as u8]
    };
    for ((held, source), outcome) in held.iter_mut().zip(source).zip(outcomes) {
        let (held, source) = (held.as_chunks_mut::<4>().0, source.as_chunks::<4>().0);
        let (low, high) = (relax(&mut held[0], &source[0]), relax(&mut held[1], &source[1]));
        *outcome = Outcome { took: low[0] | high[0] << 4, tied: low[1] | high[1] << 4 };
    }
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
