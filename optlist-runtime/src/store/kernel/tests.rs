//! Each back end against the definition.

use super::{BLOCK, Backend, GROUP, Lane, Outcome, losses, relax_onward};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::fmt::Debug;

trait Tested: Lane + Debug + From<i8> {}

impl<L: Lane + Debug + From<i8>> Tested for L {}

fn lanes<L: Tested>(len: usize, rng: &mut StdRng) -> Vec<L> {
    let lane = |_| match rng.random_range(-3..=3) {
        3 => L::VACANT,
        small => L::from(small),
    };
    (0..len).map(lane).collect()
}

fn assert_relaxed<L: Tested>(lane: usize, [before, offer, after]: [L; 3], outcomes: &[Outcome]) {
    let Outcome { took, tied } = outcomes[lane / GROUP];
    let bit = |bits: u8| bits >> (lane % GROUP) & 1 == 1;
    let expected = (if offer > before { offer } else { before }, offer > before, offer == before);
    assert_eq!((after, bit(took), bit(tied)), expected, "lane {lane}");
}

fn agrees_with_the_definition<L: Tested>(backend: Backend) {
    let rng = &mut StdRng::seed_from_u64(1);
    for len in (0..=35).chain([63, 64, 65, 1001]) {
        let (before, source, weight) = (lanes::<L>(len, rng), lanes(len, rng), L::from((len % 3) as i8 - 1));
        let (mut held, mut outcomes) = (before.clone(), vec![Outcome::default(); len.div_ceil(GROUP)]);
        L::relax(backend, &mut held, &source, weight, &mut outcomes);
        (0..len).for_each(|i| assert_relaxed(i, [before[i], source[i] + weight, held[i]], &outcomes));
        for by in [1, 7, 32, 45].into_iter().filter(|&by| by <= len) {
            held.clone_from(&before);
            relax_onward(backend, &mut held, by, weight, &mut outcomes);
            (0..len - by)
                .for_each(|i| assert_relaxed(i, [before[i + by], held[i] + weight, held[i + by]], &outcomes));
        }
    }
}

fn counts_only_losses<L: Tested>(backend: Backend) {
    let (least, most) = (L::VACANT, L::LARGEST);
    for len in [0, 1, 31, 32, 33, 64, 95] {
        let lost = |held: &[L]| losses(backend, held, &vec![least; len], L::from(0));
        assert_eq!(lost(&vec![most; len]), if len < BLOCK { 0 } else { len });
        assert_eq!(losses(backend, &vec![least; len], &vec![most; len], L::from(0)), 0);
        for tie in 0..len {
            let mut held = vec![most; len];
            held[tie] = least;
            assert_eq!(lost(&held), tie / BLOCK * BLOCK, "{backend:?}, lane {tie} of {len}");
        }
    }
}

#[test]
fn every_backend_agrees_with_the_definition_at_awkward_lengths() {
    fn check<L: Tested>(backend: Backend) {
        agrees_with_the_definition::<L>(backend);
        counts_only_losses::<L>(backend);
    }
    for backend in [Backend::Portable, Backend::fastest()] {
        [check::<i32>, check::<i64>, check::<f32>, check::<f64>].iter().for_each(|check| check(backend));
    }
}
