//! Seeded inputs, and the public files under `OPTLIST_DATA`.

use optlist_suite::knapsack::Item;
use rand::distr::uniform::SampleUniform;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::ops::RangeInclusive;
use std::path::PathBuf;

pub fn uniform<T: SampleUniform + PartialOrd + Clone>(
    seed: u64,
    len: usize,
    range: RangeInclusive<T>,
) -> Vec<T> {
    let mut rng = StdRng::seed_from_u64(seed);
    (0..len).map(|_| rng.random_range(range.clone())).collect()
}

pub fn items(len: usize) -> Vec<Item> {
    let pairs = uniform(1, len, -1000..=10_000).into_iter().zip(uniform(2, len, 10..=50));
    pairs.map(|(value, weight)| Item { value, weight }).collect()
}

pub fn data_folder() -> Option<PathBuf> {
    std::env::var_os("OPTLIST_DATA").map(PathBuf::from)
}

pub fn genomes(folder: &std::path::Path) -> [Vec<u8>; 2] {
    ["dna/MT-human.fa", "dna/MT-orang.fa"].map(|name| {
        let mut records = optlist_suite::fasta::read(folder.join(name)).expect("a FASTA file");
        records.swap_remove(0).bases
    })
}
