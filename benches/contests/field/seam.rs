//! The vertical seam of least energy in an image of 1,000 by 800. The handwritten loop is vectorised.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const W: usize = 1000;

pub fn input(rng: &mut Rng) -> Vec<Vec<u32>> {
    (0..800).map(|_| (0..W).map(|_| rng.below(256) as u32).collect()).collect()
}

pub fn spec(energy: &[Vec<u32>]) -> Result<f64, Error> {
    let next = |&(y, x): &(usize, usize)| {
        let span = if y == 0 {
            0..W
        } else if y == energy.len() {
            0..0
        } else {
            x.saturating_sub(1)..W.min(x + 2)
        };
        span.map(move |x| ((y, x), (y + 1, x)))
    };
    Ok(built!(optimize!(
        minByMapSum(|(y, x)| energy[y][x], paths((0, 0), next, |at| at.0 == energy.len())),
        limits()
    )?))
}

pub fn by_trellis(energy: &[Vec<u32>]) -> Result<f64, Error> {
    Ok(built!(optimize!(
        leftToRight(minByMapSum(
            |(row, x)| row[x],
            trellis(
                energy,
                None::<usize>,
                |last, row| last
                    .map_or(0..W, |x| x.saturating_sub(1)..W.min(x + 2))
                    .map(move |x| ((row, x), Some(x))),
                |_| true
            )
        )),
        limits()
    )?))
}

pub fn by_hand(energy: &[Vec<u32>]) -> f64 {
    black_box(solve(energy)).0.into()
}

fn solve(energy: &[Vec<u32>]) -> (u32, Vec<usize>) {
    let mut cost = energy.concat();
    for y in 1..energy.len() {
        let (above, row) = cost[(y - 1) * W..(y + 1) * W].split_at_mut(W);
        row[0] += above[0].min(above[1]);
        row[W - 1] += above[W - 2].min(above[W - 1]);
        row[1..].iter_mut().zip(above.windows(3)).for_each(|(c, a)| *c += a[0].min(a[1]).min(a[2]));
    }
    let (mut seam, mut span) = (vec![0; energy.len()], 0..W);
    for y in (0..energy.len()).rev() {
        seam[y] = span.min_by_key(|&x| cost[y * W + x]).unwrap();
        span = seam[y].saturating_sub(1)..W.min(seam[y] + 2);
    }
    (cost[(energy.len() - 1) * W + seam[energy.len() - 1]], seam)
}
