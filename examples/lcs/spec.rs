//! What is the longest subsequence of `x` that is also one of `y`?

use optlist::{Error, Optima, optimize};
use std::collections::HashMap;

/// Of several equally long, this keeps the last in dictionary order.
pub fn longest_common(x: &str, y: &str) -> Result<Optima<char, usize>, Error> {
    let y: Vec<char> = y.chars().collect();
    let step = previous_match(&y);
    optimize!(maxByLexico(maxByMapSum(|_| 1, always(>= 0, step, y.len() as isize, subsequences(x.chars())))))
}

/// Moves from a position in `y` to the nearest earlier one that holds the letter, or to -1.
fn previous_match(y: &[char]) -> impl Fn(char, isize) -> isize {
    let mut positions: HashMap<char, Vec<isize>> = HashMap::new();
    for (position, &letter) in (0..).zip(y) {
        positions.entry(letter).or_default().push(position);
    }
    move |letter, from| {
        let matches = positions.get(&letter).map_or(&[][..], Vec::as_slice);
        matches[..matches.partition_point(|&position| position < from)].last().copied().unwrap_or(-1)
    }
}
