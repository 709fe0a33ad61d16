//! The edit distance of each of 20,000 pairs of short words.
use super::{Rng, limits};
use optlist::{Edit, Error, optimize};

pub fn input(rng: &mut Rng) -> Vec<Vec<u8>> {
    (0..=20_000).map(|_| (0..rng.int(4, 12)).map(|_| b'a' + rng.below(6) as u8).collect()).collect()
}

pub fn spec(words: &[Vec<u8>]) -> Result<f64, Error> {
    let changes = |edit: Edit<&u8>| u32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
    let distance =
        |pair: &[Vec<u8>]| optimize!(scoreOf(minByMapSum(changes, alignments(&pair[0], &pair[1]))), limits());
    words.windows(2).map(|pair| Ok(f64::from(distance(pair)?.expect("there is a script")))).sum()
}

pub fn by_hand(words: &[Vec<u8>]) -> f64 {
    let distance = |xs: &[u8], ys: &[u8]| {
        let mut row: Vec<u32> = (0..=ys.len() as u32).collect();
        for x in xs {
            let mut diagonal = row[0];
            row[0] += 1;
            for (j, y) in ys.iter().enumerate() {
                (diagonal, row[j + 1]) =
                    (row[j + 1], (diagonal + u32::from(x != y)).min(row[j].min(row[j + 1]) + 1));
            }
        }
        row[ys.len()]
    };
    words.windows(2).map(|pair| f64::from(distance(&pair[0], &pair[1]))).sum()
}
