//! Counts the paths of a [`Dag`], and picks one without listing the others.

use super::dag::Dag;
use std::ops::Range;

impl<X> Dag<X> {
    /// The lists from each fork; `None` past `u128`.
    fn counts(&self) -> Vec<Option<u128>> {
        self.measure(Some(0_u128), |sum, rest| sum?.checked_add(rest.unwrap_or(Some(1))?))
    }

    pub fn count(&self) -> Option<u128> {
        self.counts()[0]
    }

    /// Goes from the head and drops each count once it is passed on: all of them together could
    /// take memory quadratic in the input.
    #[cfg(feature = "num-bigint")]
    pub fn big_count(&self) -> num_bigint::BigUint {
        use num_bigint::BigUint;
        let end = self.forks();
        let mut paths = vec![BigUint::ZERO; end + 1];
        paths[0] = BigUint::from(1_u8);
        for fork in 0..end {
            let here = std::mem::take(&mut paths[fork]);
            self.arcs(fork).for_each(|arc| paths[self.target(arc).unwrap_or(end)] += &here);
        }
        paths.swap_remove(end)
    }
}

impl<X: Copy> Dag<X> {
    /// The list that `choose` spells by picking an arc at each fork.
    pub fn follow(&self, mut choose: impl FnMut(Range<usize>) -> Option<usize>) -> Option<Vec<X>> {
        let (mut list, mut next) = (Vec::new(), Some(0));
        while let Some(fork) = next {
            let arc = choose(self.arcs(fork))?;
            list.extend_from_slice(self.run(arc));
            next = self.target(arc);
        }
        Some(list)
    }

    pub fn nth(&self, mut skip: u128) -> Option<Vec<X>> {
        let counts = self.counts();
        self.follow(|mut arcs| {
            arcs.find(|&arc| match self.target(arc).map_or(Some(1), |target| counts[target]) {
                Some(count) if count <= skip => {
                    skip -= count;
                    false
                }
                _ => true,
            })
        })
    }

    /// Weighs each arc by the logarithm of its count, which is right to float precision.
    #[cfg(feature = "rand")]
    pub fn sample_by_logs(&self, uniform: &mut dyn FnMut() -> f64) -> Option<Vec<X>> {
        let logs = self.measure(f64::NEG_INFINITY, |sum, rest| add_logs(sum, rest.unwrap_or(0.0)));
        self.follow(|arcs| {
            let mut seen = f64::NEG_INFINITY;
            arcs.fold(None, |chosen, arc| {
                let log = self.target(arc).map_or(0.0, |target| logs[target]);
                seen = add_logs(seen, log);
                if uniform() < (log - seen).exp() { Some(arc) } else { chosen }
            })
        })
    }
}

#[cfg(feature = "rand")]
pub fn add_logs(a: f64, b: f64) -> f64 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}
