//! The largest runs that the docs promise, in one process, as its allocator sees it.

use optlist::{Edit, optimize};
use peak_alloc::PeakAlloc;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::path::Path;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const CAPACITY: i64 = 100;

fn best_value(items: &[(i64, i64)]) -> i64 {
    let mut best = [0; CAPACITY as usize + 1];
    for &(value, weight) in items {
        for room in (weight..=CAPACITY).rev() {
            best[room as usize] = best[room as usize].max(best[(room - weight) as usize] + value);
        }
    }
    best[CAPACITY as usize]
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn a_million_items_and_two_genomes_fit_in_200_mib() {
    let mut rng = StdRng::seed_from_u64(1);
    let items: Vec<(i64, i64)> =
        (0..1_000_000).map(|_| (rng.random_range(-1000..=10_000), rng.random_range(10..=50))).collect();
    let add_weight = |item: &(i64, i64), total: i64| item.1 + total;
    let packings = [
        optimize!(maxByMapSum(|item| item.0, always(<= CAPACITY, sumOf(|item| item.1), subsequences(&items)))).unwrap(),
        optimize!(maxByMapSum(|item| item.0, always(<= CAPACITY, add_weight, 0, subsequences(&items)))).unwrap(),
    ];
    for packing in &packings {
        let (value, weight) =
            packing.first().unwrap().iter().fold((0, 0), |sum, item| (sum.0 + item.0, sum.1 + item.1));
        assert!(value == best_value(&items) && weight <= CAPACITY, "value {value}, weight {weight}");
    }

    let folder = std::env::var_os("OPTLIST_DATA").unwrap();
    let [human, orangutan] = ["dna/MT-human.fa", "dna/MT-orang.fa"]
        .map(|name| optlist_suite::fasta::read(Path::new(&folder).join(name)).unwrap().swap_remove(0).bases);
    let cost = |edit| u32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
    let scripts = optimize!(minByMapSum(cost, alignments(&human, &orangutan))).unwrap();
    assert_eq!(scripts.first().unwrap().into_iter().map(cost).sum::<u32>(), 3315);

    println!("peak: {} MiB", HEAP.peak_usage() >> 20);
    assert!(HEAP.peak_usage() < 200 << 20);
}
