//! For each of 10,000 lines of a nonogram, the number of solutions and the cells that may be blank or filled.
use super::{Rng, limits};
use optlist::{Error, optimize};

pub struct Line {
    pub clues: Vec<usize>,
    known: [Option<bool>; 30],
}

pub fn input(rng: &mut Rng) -> Vec<Line> {
    let mut line = || {
        let cells: [bool; 30] = std::array::from_fn(|_| rng.unit() < 0.55);
        let clues = cells.split(|cell| !cell).map(<[_]>::len).filter(|&n| n > 0).collect();
        Line { clues, known: cells.map(|cell| (rng.unit() < 0.15).then_some(cell)) }
    };
    (0..10_000).map(|_| line()).collect()
}

impl Line {
    /// The state is how many clues are done, and how much of the next.
    #[inline]
    pub fn read(&self, (_, fill): (usize, bool), state: Option<(usize, usize)>) -> Option<(usize, usize)> {
        match (state?, fill) {
            ((j, run), true) => (run < *self.clues.get(j)?).then_some((j, run + 1)),
            ((j, 0), false) => Some((j, 0)),
            ((j, run), false) => (run == self.clues[j]).then_some((j + 1, 0)),
        }
    }

    /// Cell 30 is a blank that closes the last run.
    #[inline]
    pub fn allows(&self, (i, fill): (usize, bool)) -> bool {
        if i == 30 { !fill } else { self.known[i] != Some(!fill) }
    }
}

pub fn spec(lines: &[Line]) -> Result<f64, Error> {
    let solve = |line: &Line| {
        let all = optimize!(leftToRight(constraint(== Some((line.clues.len(), 0)), |cell, state| line.read(cell, state), Some((0, 0)),
            every(|cell| line.allows(cell), labelling(0..31, [false, true])))), limits())?;
        Ok(all.count().expect("it fits") as f64 + (all.elements().len() - 1) as f64)
    };
    lines.iter().map(solve).sum()
}

pub fn by_hand(lines: &[Line]) -> f64 {
    lines
        .iter()
        .map(solve)
        .map(|(count, may)| count as f64 + f64::from(may[0].count_ones() + may[1].count_ones()))
        .sum()
}

/// The number of solutions, and masks of the cells that may be blank and that may be filled.
fn solve(line: &Line) -> (u64, [u32; 2]) {
    let (n, k) = (30, line.clues.len());
    let mask = |value| (0..n).fold(0u32, |m, i| m | u32::from(line.known[i] == Some(value)) << i);
    let (blank, filled) = (mask(false), mask(true));
    let run = |i: usize, j: usize| ((1u32 << line.clues[j]) - 1) << i;
    let fits = |i: usize, j: usize| {
        j < k && i + line.clues[j] <= n && blank & run(i, j) == 0 && filled >> (i + line.clues[j]) & 1 == 0
    };
    let mut ways = [[0u64; 16]; 32];
    (ways[n][k], ways[n + 1][k]) = (1, 1);
    for i in (0..n).rev() {
        for j in 0..=k {
            ways[i][j] = if filled >> i & 1 == 0 { ways[i + 1][j] } else { 0 }
                + if fits(i, j) { ways[i + line.clues[j] + 1][j + 1] } else { 0 };
        }
    }
    let (mut reached, mut may) = ([0u32; 32], [0; 2]);
    reached[0] = 1;
    for i in 0..n {
        let here = reached[i];
        for j in (0..=k).filter(|j| here >> j & 1 == 1) {
            if filled >> i & 1 == 0 && ways[i + 1][j] > 0 {
                reached[i + 1] |= 1 << j;
                may[0] |= 1 << i;
            }
            if fits(i, j) && ways[i + line.clues[j] + 1][j + 1] > 0 {
                reached[i + line.clues[j] + 1] |= 2 << j;
                may = [may[0] | 1 << (i + line.clues[j]), may[1] | run(i, j)];
            }
        }
    }
    (ways[0][0], may.map(|m| m & ((1 << n) - 1)))
}
