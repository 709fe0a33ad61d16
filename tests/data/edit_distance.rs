//! Edit distance through `alignments`, on two genomes and against the strsim crate.

use crate::folder;
use optlist::{Edit, optimize};
use optlist_suite::fasta;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

fn cost(edit: Edit<&u8>) -> u32 {
    u32::from(!matches!(edit, Edit::Pair(x, y) if x == y))
}

/// The distance, once its script is seen to cost that much and to turn `from` into `to`.
fn replayed_distance(from: &[u8], to: &[u8]) -> usize {
    let best = optimize!(minByMapSum(cost, alignments(from, to))).unwrap();
    let (mut consumed, mut produced, mut spent) = (Vec::new(), Vec::new(), 0);
    for edit in best.first().unwrap() {
        if let Edit::Pair(&x, _) | Edit::Delete(&x) = edit {
            consumed.push(x);
        }
        if let Edit::Pair(_, &y) | Edit::Insert(&y) = edit {
            produced.push(y);
        }
        spent += cost(edit);
    }
    assert!(consumed == from && produced == to, "the script does not turn one into the other");
    assert_eq!(best.score(), Some(spent));
    spent as usize
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_two_genomes_are_3315_edits_apart() {
    let [human, orangutan] =
        ["dna/MT-human.fa", "dna/MT-orang.fa"].map(|name| fasta::read(folder::path(name)).unwrap().remove(0));
    assert_eq!(replayed_distance(&human.bases, &orangutan.bases), 3315);
}

#[test]
fn random_pairs_agree_with_strsim() {
    let mut rng = StdRng::seed_from_u64(1);
    for last_letter in ['a', 'b', 'd', 'z'].repeat(100) {
        let mut word = || (0..rng.random_range(0..40)).map(|_| rng.random_range('a'..=last_letter)).collect();
        let (from, to): (String, String) = (word(), word());
        let distance = replayed_distance(from.as_bytes(), to.as_bytes());
        assert_eq!(distance, strsim::levenshtein(&from, &to), "{from:?} to {to:?}");
    }
}
