//! The most base pairs that do not cross, in the 954 bases of the human mitochondrion's 12S RNA.

use super::super::contest::{Answer, answer};
use super::super::field::limits;
use optlist::optimize;
use std::hint::black_box;
use std::path::Path;

pub fn input(folder: &Path) -> Vec<u8> {
    let records = optlist_suite::fasta::read(folder.join("rna/real.fa")).expect("a FASTA file");
    records.into_iter().find(|record| record.name.starts_with("human_mt_12S")).expect("the 12S RNA").bases
}

fn pairs(one: u8, other: u8) -> bool {
    matches!(&[one, other], b"AU" | b"UA" | b"CG" | b"GC" | b"GU" | b"UG")
}

pub fn spec(bases: &[u8]) -> Answer {
    // A run's first base stands alone, or pairs with a later one.
    let folds = |&(i, j): &(usize, usize)| {
        let alone = (None, [(i + 1, j); 2].into_iter().take(usize::from(i < j)));
        let partners = (i + 4..j).filter(move |&k| pairs(bases[i], bases[k]));
        partners.map(move |k| (Some((i, k)), [(i + 1, k), (k + 1, j)].into_iter().take(2))).chain([alone])
    };
    answer(optimize!(
        maxByMapSum(|pair| u32::from(pair.is_some()), derivations((0, bases.len()), folds)),
        limits()
    ))
}

pub fn by_hand(bases: &[u8]) -> f64 {
    black_box(nussinov(bases)).0.into()
}

fn nussinov(bases: &[u8]) -> (u32, Vec<(usize, usize)>) {
    let (n, width) = (bases.len(), bases.len() + 1);
    let mut best = vec![0_u32; width * width];
    let paired = |best: &[u32], i: usize, k: usize, j: usize| {
        1 + best[(i + 1) * width + k] + best[(k + 1) * width + j]
    };
    let partners = |i: usize, j: usize| (i + 4..j).filter(move |&k| pairs(bases[i], bases[k]));
    for i in (0..n).rev() {
        let all: Vec<usize> = partners(i, n).collect();
        for j in i + 1..=n {
            let with = all.iter().take_while(|&&k| k < j).map(|&k| paired(&best, i, k, j));
            best[i * width + j] = with.fold(best[(i + 1) * width + j], u32::max);
        }
    }
    let (mut todo, mut found) = (vec![(0, n)], vec![]);
    while let Some((i, j)) = todo.pop() {
        match partners(i, j).find(|&k| paired(&best, i, k, j) == best[i * width + j]) {
            Some(k) => {
                found.push((i, k));
                todo.extend([(k + 1, j), (i + 1, k)]);
            }
            None => todo.extend((i < j).then_some((i + 1, j))),
        }
    }
    (best[n], found)
}
