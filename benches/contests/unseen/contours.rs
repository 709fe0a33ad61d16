//! The normalised edit distance, the least cost for each edit, between two chain codes of about 1,000 directions.
use super::{Rng, limits};
use optlist::{Edit, Error, optimize};
use std::hint::black_box;

const GAP: i64 = 2;

pub fn input(rng: &mut Rng) -> [Vec<u8>; 2] {
    let xs: Vec<u8> = (0..1000).map(|_| rng.below(8) as u8).collect();
    let mut ys = vec![];
    for &x in &xs {
        match rng.below(10) {
            0 => {}
            1 => ys.extend([x, rng.below(8) as u8]),
            2..=4 => ys.push(rng.below(8) as u8),
            _ => ys.push(x),
        }
    }
    [xs, ys]
}

fn turn(x: u8, y: u8) -> i64 {
    x.abs_diff(y).min(8 - x.abs_diff(y)).into()
}

pub fn spec([xs, ys]: &[Vec<u8>; 2]) -> Result<f64, Error> {
    let cost = |edit: Edit<&u8>| if let Edit::Pair(&x, &y) = edit { turn(x, y) } else { GAP };
    Ok(built!(optimize!(minByRatio(cost, |_| 1, alignments(xs, ys)), limits())?))
}

/// Dinkelbach's iteration.
pub fn by_hand([xs, ys]: &[Vec<u8>; 2]) -> f64 {
    let width = ys.len() + 1;
    let mut table = vec![0; (xs.len() + 1) * width];
    let (mut cost, mut edits) = (0, 1);
    loop {
        let gap = GAP * edits - cost;
        let pair = |x, y| turn(x, y) * edits - cost;
        (0..width).for_each(|j| table[j] = j as i64 * gap);
        for (i, &x) in xs.iter().enumerate() {
            let (above, row) = table[i * width..].split_at_mut(width);
            row[0] = above[0] + gap;
            for (j, &y) in ys.iter().enumerate() {
                row[j + 1] = (above[j] + pair(x, y)).min(above[j + 1] + gap).min(row[j] + gap);
            }
        }
        let (mut script, mut sum, mut i, mut j) = (vec![], 0, xs.len(), ys.len());
        while i + j > 0 {
            let at = i * width + j;
            script.push((i, j));
            (i, j, sum) = if i > 0 && j > 0 && table[at] == table[at - width - 1] + pair(xs[i - 1], ys[j - 1])
            {
                (i - 1, j - 1, sum + turn(xs[i - 1], ys[j - 1]))
            } else if i > 0 && table[at] == table[at - width] + gap {
                (i - 1, j, sum + GAP)
            } else {
                (i, j - 1, sum + GAP)
            };
        }
        (cost, edits) = (sum, black_box(script).len() as i64);
        if table[table.len() - 1] == 0 {
            return cost as f64 / edits as f64;
        }
    }
}
