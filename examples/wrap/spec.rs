//! Where should a paragraph break, so that its lines are as even as can be?

use optlist::{Block, Error, Optima, optimize};

pub type Line<'a> = Block<'a, &'a str>;

pub fn wrap<'a>(words: &'a [&'a str], width: usize) -> Result<Optima<Line<'a>, u128>, Error> {
    let starts = starts(words);
    // A page wider than the text changes nothing, and its gaps squared could overflow.
    let width = width.min(starts[words.len()]);
    let columns = |line: Line<'_>| starts[line.range().end] - starts[line.range().start] - 1;
    let fits = |line: Line<'_>| columns(line) <= width || line.len() == 1;
    let gap_squared = |line: Line<'_>| {
        let is_last = line.range().end == words.len();
        if is_last { 0 } else { (width.saturating_sub(columns(line)) as u128).pow(2) }
    };

    // The square is convex, so two lines that overlap are never more ragged than two that nest.
    optimize!(
        #[monge]
        minByMapSum(
            gap_squared,
            #[longerFailsToo]
            every(fits, partitions(words))
        )
    )
}

/// The column at which each word, and then one more, would start on an endless line.
fn starts(words: &[&str]) -> Vec<usize> {
    let mut starts = vec![0];
    for (index, word) in words.iter().enumerate() {
        starts.push(starts[index] + word.chars().count() + 1);
    }
    starts
}
