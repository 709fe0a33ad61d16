//! The sum of squares of any stretch about its mean, in constant time.
//!
//! Plain prefix sums cancel to noise when values are large beside their spread. So every sum here is
//! of distances from a value inside the stretch: the one at the index with the most trailing zeros.

use std::ops::Range;

pub struct Squares {
    /// At level k the pivots are the odd multiples of 2^k. An index holds the sums from it to its pivot.
    levels: Vec<Vec<Sums>>,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    plain: f64,
    squared: f64,
}

impl Squares {
    pub fn new(series: &[f64]) -> Self {
        let reaches = (0..).map(|level| 1 << level).take_while(|&reach| reach < series.len());
        Self { levels: reaches.map(|reach| sums_to_pivots(series, reach)).collect() }
    }

    pub fn about_mean(&self, stretch: Range<usize>) -> f64 {
        let (first, last) = (stretch.start, stretch.end - 1);
        let Some(level) = (first ^ last).checked_ilog2() else { return 0.0 };
        let [before, after] = [first, last].map(|index| self.levels[level as usize][index]);
        before.squared + after.squared - (before.plain + after.plain).powi(2) / stretch.len() as f64
    }
}

fn sums_to_pivots(series: &[f64], reach: usize) -> Vec<Sums> {
    let mut sums = vec![Sums::default(); series.len()];
    for pivot in (reach..series.len()).step_by(2 * reach) {
        let mut extend = |index: usize, nearer: usize| {
            let (distance, Sums { plain, squared }) = (series[index] - series[pivot], sums[nearer]);
            sums[index] = Sums { plain: plain + distance, squared: squared + distance * distance };
        };
        (pivot - reach..pivot).rev().for_each(|index| extend(index, index + 1));
        (pivot + 1..series.len().min(pivot + reach)).for_each(|index| extend(index, index - 1));
    }
    sums
}
