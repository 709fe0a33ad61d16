//! The discrete Fréchet distance between two GPS tracks of 1,500 points, with a coupling that reaches it.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

type Point = (f64, f64);

pub fn input(rng: &mut Rng) -> [Vec<Point>; 2] {
    [(); 2].map(|()| {
        let mut along = 0.0;
        (0..1500)
            .map(|_| {
                along += 20.0 * rng.unit();
                (along + 15.0 * rng.unit(), 400.0 * f64::sin(along / 700.0) + 15.0 * rng.unit())
            })
            .collect()
    })
}

fn squared(p: &Point, q: &Point) -> f64 {
    (p.0 - q.0).powi(2) + (p.1 - q.1).powi(2)
}

pub fn spec([xs, ys]: &[Vec<Point>; 2]) -> Result<f64, Error> {
    Ok(built!(optimize!(minByMapMax(|(p, q)| squared(p, q), warpings(xs, ys)), limits())?).sqrt())
}

pub fn by_hand([xs, ys]: &[Vec<Point>; 2]) -> f64 {
    let width = ys.len() + 1;
    let mut leash = vec![f64::INFINITY; (xs.len() + 1) * width];
    leash[0] = 0.0;
    for (i, p) in xs.iter().enumerate() {
        let (above, row) = leash[i * width..].split_at_mut(width);
        for (j, q) in ys.iter().enumerate() {
            row[j + 1] = above[j].min(above[j + 1]).min(row[j]).max(squared(p, q));
        }
    }
    let (mut coupling, mut at) = (vec![], leash.len() - 1);
    while at > 0 {
        coupling.push((at / width - 1, at % width - 1));
        at = [at - width, at - 1]
            .into_iter()
            .fold(at - width - 1, |a, b| if leash[b] < leash[a] { b } else { a });
    }
    black_box(coupling);
    leash[leash.len() - 1].sqrt()
}
