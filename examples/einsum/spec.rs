//! In which order should tensors be contracted, two at a time?

use optlist::{Error, optimize};

/// Sets of tensors and sets of indices are bit masks.
pub struct Network {
    /// The indices that are left once each set of tensors has become one.
    indices: Vec<u64>,
    sizes: Vec<u128>,
}

/// One contraction, of the tensors in `left` with those in `right`.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub left: usize,
    pub right: usize,
    pub flops: u128,
    /// The entries of its result.
    pub size: u128,
}

/// No sum of such steps overflows, and no machine could take one.
pub const MOST_FLOPS: u128 = 10_u128.pow(36);

/// The steps of the cheapest order, each before those that make its left side and then its right side.
/// With `is_thrifty`, the largest intermediate comes first, and flops only break ties.
pub fn cheapest(network: &Network, is_thrifty: bool) -> Result<Option<Vec<Step>>, Error> {
    // The lowest tensor stays on the left, and a lone tensor needs no step.
    let splits = |&set: &usize| {
        let rest = set & (set - 1);
        let rights = std::iter::successors(Some(rest), move |right| {
            Some((right - 1) & rest).filter(|&right| right != 0)
        });
        rights.map(move |right| {
            let parts = [set ^ right, right].into_iter().filter(|part| !part.is_power_of_two());
            (network.step(set ^ right, right), parts)
        })
    };
    let (all, is_possible) = (network.all(), |step: Step| step.flops <= MOST_FLOPS);
    if all == 1 {
        return Ok(Some(Vec::new()));
    }
    Ok(if is_thrifty {
        optimize!(minByMapSum(
            |step| step.flops,
            minByMapMax(|step| step.size, every(is_possible, derivations(all, splits)))
        ))?
        .first()
    } else {
        optimize!(top(1, minByMapSum(|step| step.flops, every(is_possible, derivations(all, splits)))))?
            .pop()
            .map(|best| best.1)
    })
}

impl Network {
    pub fn new(inputs: &[u64], output: u64, sizes: Vec<u128>) -> Self {
        let mut unions = vec![0];
        inputs.iter().for_each(|input| unions.extend(unions.clone().iter().map(|union| union | input)));
        let all = unions.len() - 1;
        let kept = |set: usize| {
            if set.is_power_of_two() { unions[set] } else { unions[set] & (unions[all ^ set] | output) }
        };
        Self { indices: (0..=all).map(kept).collect(), sizes }
    }

    pub fn all(&self) -> usize {
        self.indices.len() - 1
    }

    pub fn indices(&self, tensors: usize) -> u64 {
        self.indices[tensors]
    }

    /// As in opt_einsum, flops are the product of the indices' sizes, doubled if one is summed away.
    pub fn step(&self, left: usize, right: usize) -> Step {
        let kept = self.indices[left | right];
        let (size, summed) = (self.entries(kept), (self.indices[left] | self.indices[right]) & !kept);
        let flops =
            if summed == 0 { size } else { size.saturating_mul(self.entries(summed)).saturating_mul(2) };
        Step { left, right, flops, size }
    }

    fn entries(&self, mut indices: u64) -> u128 {
        let mut entries = 1_u128;
        while indices != 0 {
            entries = entries.saturating_mul(self.sizes[indices.trailing_zeros() as usize]);
            indices &= indices - 1;
        }
        entries
    }
}
