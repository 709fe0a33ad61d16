//! Counts the lists of a forest, and picks one without listing the others.

use super::{Arc, Shape};

impl Shape {
    /// Folds the forest from its leaves up, and gives each node's value.
    pub(super) fn measure<T: Copy>(&self, zero: T, one: T, add: impl Fn(T, T, T) -> T) -> Vec<T> {
        let mut values = vec![one];
        for node in 1..=self.root() {
            let add = |sum: T, arc: &Arc| add(sum, values[arc.left as usize], values[arc.right as usize]);
            values.push(self.arcs(node).iter().fold(zero, add));
        }
        values
    }

    /// The lists of each node; `None` past `u128`.
    fn counts(&self) -> Vec<Option<u128>> {
        self.measure(Some(0), Some(1_u128), |sum, left, right| sum?.checked_add(left?.checked_mul(right?)?))
    }

    pub fn count(&self) -> Option<u128> {
        self.counts()[self.root() as usize]
    }

    /// Drops each count after its last use: all of them together could take memory quadratic in the input.
    #[cfg(feature = "num-bigint")]
    pub fn big_count(&self) -> num_bigint::BigUint {
        use num_bigint::BigUint;
        let children = |node: u32| self.arcs(node).iter().flat_map(|arc| [arc.left, arc.right]);
        let mut last_use = vec![0; self.root() as usize + 1];
        (1..=self.root()).for_each(|node| children(node).for_each(|child| last_use[child as usize] = node));
        let mut counts = vec![BigUint::from(1_u8)];
        for node in 1..=self.root() {
            let product = |arc: &Arc| &counts[arc.left as usize] * &counts[arc.right as usize];
            counts.push(self.arcs(node).iter().map(product).sum());
            for child in children(node).filter(|&child| last_use[child as usize] == node) {
                counts[child as usize] = BigUint::ZERO;
            }
        }
        counts.swap_remove(self.root() as usize)
    }

    /// An arc's lists are in order of their left parts, and then of their right parts.
    pub fn nth(&self, skip: u128) -> Option<Vec<u32>> {
        let counts = self.counts();
        counts[self.root() as usize].is_none_or(|count| skip < count).then(|| {
            self.follow(skip, |arcs, mut skip| {
                let passes = |arc: &Arc| {
                    let count = || counts[arc.left as usize]?.checked_mul(counts[arc.right as usize]?);
                    count().filter(|&count| count <= skip).map(|count| skip -= count).is_some()
                };
                let arc = arcs[arcs.iter().copied().take_while(passes).count()];
                (arc, counts[arc.right as usize].map_or([0, skip], |right| [skip / right, skip % right]))
            })
        })
    }

    /// Weighs each arc by the logarithm of its count, which is right to float precision.
    #[cfg(feature = "rand")]
    pub fn sample_by_logs(&self, uniform: &mut dyn FnMut() -> f64) -> Vec<u32> {
        use crate::optima::count::add_logs;
        let logs = self.measure(f64::NEG_INFINITY, 0.0, |sum, left, right| add_logs(sum, left + right));
        self.follow((), |arcs, ()| {
            let mut seen = f64::NEG_INFINITY;
            let chosen = arcs.iter().fold(arcs[0], |chosen, &arc| {
                let log = logs[arc.left as usize] + logs[arc.right as usize];
                seen = add_logs(seen, log);
                if uniform() < (log - seen).exp() { arc } else { chosen }
            });
            (chosen, [(); 2])
        })
    }
}
