//! Match the yearly layers of two lake cores, about 1,500 each, leaving at most 40 of either unmatched.
use super::{Rng, limits};
use optlist::{Edit, Error, optimize};
use std::hint::black_box;

/// The cost of the first layer of a gap, and of each later one.
const OPEN: f32 = 1.5;
const EXTEND: f32 = 0.4;

pub struct Cores {
    /// The thickness of each layer.
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    pub unmatched: usize,
}

pub fn input(rng: &mut Rng) -> Cores {
    let years: Vec<f64> = (0..1550).map(|_| 0.5 + 3.0 * rng.unit()).collect();
    let mut core = || {
        let (mut layers, mut year) = (Vec::new(), 0);
        while year < years.len() {
            layers.push((years[year] + 0.5 * (rng.unit() - 0.5)) as f32);
            year += if rng.below(70) == 0 { 2 + rng.below(4) } else { 1 };
        }
        layers
    };
    Cores { xs: core(), ys: core(), unmatched: 40 }
}

pub fn spec(Cores { xs, ys, unmatched }: &Cores) -> Result<f64, Error> {
    let step = |in_gap: bool, edit: Edit<&f32>| match edit {
        Edit::Pair(x, y) => (false, (x - y).abs()),
        _ => (true, if in_gap { EXTEND } else { OPEN }),
    };
    Ok(built!(optimize!(
        leftToRight(minByAccumSum(step, false,
            always(<= *unmatched, sumOf(|edit| usize::from(matches!(edit, Edit::Delete(_)))),
                always(<= *unmatched, sumOf(|edit| usize::from(matches!(edit, Edit::Insert(_)))),
                    alignments(xs, ys))))),
        limits()
    )?))
}

pub fn by_hand(cores: &Cores) -> f64 {
    f64::from(black_box(solve(cores)).0)
}

fn solve(Cores { xs, ys, unmatched }: &Cores) -> (f32, Vec<Edit<f32>>) {
    // A cell's trace: its best way ends in a gap; a gap from it goes on with one; its gap ends with an insertion.
    const ENDS: u8 = 1;
    const GOES_ON: u8 = 2;
    const INSERTS: u8 = 4;
    let (n, m, width) = (xs.len(), ys.len(), unmatched + 1);
    // A cell is so many pairs, deletions and insertions, which fix the place in both cores.
    let mut trace = vec![0; (n.min(m) + 1) * width * width];
    let mut paired = vec![f32::INFINITY; width * width];
    paired[0] = 0.0;
    let (mut above, mut least) = (vec![0.0; width], (f32::INFINITY, 0));
    for (pairs, trace) in trace.chunks_exact_mut(width * width).enumerate() {
        above.fill(f32::INFINITY);
        let rows = paired.chunks_exact_mut(width).zip(trace.chunks_exact_mut(width));
        for (i, (row, trace)) in (pairs..=n).zip(rows) {
            let mut beside = f32::INFINITY;
            for ((cell, above), note) in row.iter_mut().zip(&mut above).zip(trace) {
                let inserts = beside < *above;
                let gap = if inserts { beside } else { *above };
                let (ends, goes_on) = (gap < *cell, gap + EXTEND < *cell + OPEN);
                beside = if goes_on { gap + EXTEND } else { *cell + OPEN };
                (*above, *cell) = (beside, if ends { gap } else { *cell });
                *note = u8::from(ends) * ENDS + u8::from(goes_on) * GOES_ON + u8::from(inserts) * INSERTS;
            }
            if i < n {
                row.iter_mut().zip(&ys[pairs..]).for_each(|(cell, y)| *cell += (xs[i] - y).abs());
            } else if m - pairs < width && row[m - pairs] < least.0 {
                least = (row[m - pairs], pairs);
            }
        }
    }
    let (mut i, mut j, mut pairs, mut asked, mut script) = (n, m, least.1, ENDS, Vec::new());
    while i + j > 0 {
        let note = trace[(pairs * width + i - pairs) * width + j - pairs];
        if note & asked == 0 {
            (i, j, pairs, asked) = (i - 1, j - 1, pairs - 1, ENDS);
            script.push(Edit::Pair(xs[i], ys[j]));
        } else if note & INSERTS == 0 {
            (i, asked) = (i - 1, GOES_ON);
            script.push(Edit::Delete(xs[i]));
        } else {
            (j, asked) = (j - 1, GOES_ON);
            script.push(Edit::Insert(ys[j]));
        }
    }
    script.reverse();
    (least.0, script)
}
