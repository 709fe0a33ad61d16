//! For each of 50,000 short words, a tokenisation drawn by its probability. The result is the pieces in a word.
use super::super::Rng;
use super::super::tokens::{LONGEST, Vocab};
use optlist::{Block, Error, optimize};
use rand::SeedableRng;
use std::hint::black_box;

pub use super::super::tokens::input;

/// Two runs of draws agree only to about a percent.
fn per_word(pieces: usize, words: &[Vec<u8>]) -> f64 {
    (pieces as f64 / words.len() as f64 * 10.0).round() / 10.0
}

pub fn spec((vocab, words): &(Vocab, Vec<Vec<u8>>)) -> Result<f64, Error> {
    let (chance, rng) = (
        |piece: Block<'_, u8>| vocab.get(&*piece).map_or(0.0, |log| log.exp()),
        &mut rand::rngs::StdRng::seed_from_u64(2),
    );
    let pieces = words
        .iter()
        .map(|word| Ok(optimize!(samples(1, rng, weighted(chance, partitions(word, ..=LONGEST))))?[0].len()));
    Ok(per_word(pieces.sum::<Result<_, Error>>()?, words))
}

pub fn by_hand((vocab, words): &(Vocab, Vec<Vec<u8>>)) -> f64 {
    let rng = &mut Rng(2);
    per_word(words.iter().map(|word| black_box(draw(word, vocab, rng)).len()).sum(), words)
}

/// Forward filtering, backward sampling.
fn draw(word: &[u8], vocab: &Vocab, rng: &mut Rng) -> Vec<usize> {
    let mut mass = vec![0.0; word.len() + 1];
    let mut arcs = vec![[0.0; LONGEST]; word.len() + 1];
    mass[0] = 1.0;
    for end in 1..=word.len() {
        for start in end.saturating_sub(LONGEST)..end {
            if let Some(logp) = vocab.get(&word[start..end]) {
                arcs[end][end - start - 1] = mass[start] * logp.exp();
                mass[end] += arcs[end][end - start - 1];
            }
        }
    }
    let (mut ends, mut at) = (vec![], word.len());
    while at > 0 {
        ends.push(at);
        let mut u = rng.unit() * mass[at];
        at -= 1 + arcs[at]
            .iter()
            .position(|p| {
                u -= p;
                u < 0.0
            })
            .unwrap_or(0);
    }
    ends.reverse();
    ends
}
