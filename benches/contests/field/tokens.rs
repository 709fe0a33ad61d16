//! A unigram tokenizer on 50,000 short words: the best pieces of each.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// Each piece's log-probability.
pub type Vocab = std::collections::HashMap<Vec<u8>, f64>;
pub const LONGEST: usize = 8;

pub fn input(rng: &mut Rng) -> (Vocab, Vec<Vec<u8>>) {
    let mut vocab: Vocab = (b'a'..=b'z').map(|c| (vec![c], -6.0 - rng.unit())).collect();
    let mut pieces = vec![];
    while vocab.len() < 30_000 {
        let piece: Vec<u8> = (0..rng.int(2, 8)).map(|_| b'a' + (rng.unit().powi(2) * 26.0) as u8).collect();
        vocab.insert(piece.clone(), -7.0 - 6.0 * rng.unit());
        pieces.push(piece);
    }
    let mut word =
        || (0..rng.int(1, 3)).flat_map(|_| pieces[rng.below(pieces.len())].clone()).take(12).collect();
    (vocab, (0..50_000).map(|_| word()).collect())
}

pub fn spec((vocab, words): &(Vocab, Vec<Vec<u8>>)) -> Result<f64, Error> {
    let best = |word: &Vec<u8>| {
        Ok(built!(optimize!(
            maxByMapSum(
                |piece| vocab[&*piece],
                every(|piece| vocab.contains_key(&*piece), partitions(word, ..=LONGEST))
            ),
            limits()
        )?))
    };
    words.iter().map(best).sum()
}

pub fn by_hand((vocab, words): &(Vocab, Vec<Vec<u8>>)) -> f64 {
    words.iter().map(|word| black_box(solve(word, vocab)).0).sum()
}

fn solve(word: &[u8], vocab: &Vocab) -> (f64, Vec<usize>) {
    let mut best = vec![(f64::NEG_INFINITY, 0); word.len() + 1];
    best[0].0 = 0.0;
    for end in 1..=word.len() {
        for start in end.saturating_sub(LONGEST)..end {
            if let Some(logp) = vocab.get(&word[start..end])
                && best[start].0 + logp > best[end].0
            {
                best[end] = (best[start].0 + logp, start);
            }
        }
    }
    let (mut ends, mut at) = (vec![], word.len());
    while at > 0 {
        ends.push(at);
        at = best[at].1;
    }
    ends.reverse();
    (best[word.len()].0, ends)
}
