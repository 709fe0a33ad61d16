//! The shortest LZ parse of a megabyte, given the longest match at each place. Any length from 3 may be used.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// A length and a distance; a literal is (1, 0).
type Token = (u32, u32);

pub fn input(rng: &mut Rng) -> Vec<Token> {
    let n = 1 << 20;
    let words: Vec<Vec<u8>> = (0..5000)
        .map(|_| (0..rng.int(2, 10)).map(|_| b'a' + rng.below(26) as u8).chain([b' ']).collect())
        .collect();
    let text: Vec<u8> = std::iter::repeat_with(|| words[5000_f64.powf(rng.unit()) as usize - 1].clone())
        .flatten()
        .take(n)
        .collect();
    let mut seen = std::collections::HashMap::<&[u8], Vec<usize>>::new();
    let longest = |i: usize| {
        let earlier = seen.entry(&text[i..n.min(i + 3)]).or_default();
        let length =
            |j: usize| text[i..].iter().zip(&text[j..]).take(64).take_while(|(a, b)| a == b).count() as u32;
        let best = earlier
            .iter()
            .rev()
            .take(8)
            .rev()
            .map(|&j| (length(j), (i - j) as u32))
            .max_by_key(|found| found.0);
        earlier.push(i);
        best.unwrap_or((0, 0))
    };
    (0..n).map(longest).collect()
}

pub fn spec(matches: &[Token]) -> Result<f64, Error> {
    let next = |&i: &usize| {
        matches
            .get(i)
            .into_iter()
            .flat_map(|&(longest, dist)| (3..=longest).map(move |len| (len, dist)).chain([(1, 0)]))
            .map(move |token| (token, i + token.0 as usize))
    };
    Ok(built!(optimize!(minByMapSum(bits, paths(0, next, |&i| i == matches.len())), limits())?))
}

pub fn by_hand(matches: &[Token]) -> f64 {
    black_box(solve(matches)).0.into()
}

fn bits((len, dist): Token) -> u32 {
    if dist == 0 { 9 } else { 7 + 2 * len.ilog2() + dist.ilog2() }
}

fn solve(matches: &[Token]) -> (u32, Vec<Token>) {
    let n = matches.len();
    let (mut cost, mut pick) = (vec![0; n + 1], vec![(1, 0); n]);
    for (i, &(longest, dist)) in matches.iter().enumerate().rev() {
        let mut best = (cost[i + 1] + 9, (1, 0));
        for len in 3..longest + 1 {
            let c = cost[i + len as usize] + bits((len, dist));
            if c < best.0 {
                best = (c, (len, dist))
            }
        }
        (cost[i], pick[i]) = best;
    }
    let (mut tokens, mut at) = (vec![], 0);
    while at < n {
        tokens.push(pick[at]);
        at += pick[at].0 as usize;
    }
    (cost[0], tokens)
}
