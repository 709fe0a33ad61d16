//! Where does an exon end and an intron begin? The hidden Markov model is the toy one of Eddy,
//! "What is a hidden Markov model?", Nature Biotechnology 22(10), 2004.

use optlist::{Error, Marginals, optimize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Region {
    Exon,
    Splice,
    Intron,
}

/// Each position with its hidden region.
pub type Path = Vec<(usize, Region)>;

/// The `k` likeliest paths with their log-probabilities. Bases are indices into "ACGT".
pub fn likeliest(k: usize, bases: &[usize]) -> Result<Vec<(f64, Path)>, Error> {
    let step =
        |previous: Option<Region>, here: (usize, Region)| (Some(here.1), chance(previous, here, bases).ln());
    optimize!(leftToRight(top(k, maxByAccumSum(step, None, labelling(0..bases.len(), REGIONS)))))
}

/// The chance of each region at each position, over all the paths.
pub fn posteriors(bases: &[usize]) -> Result<Marginals<(usize, Region)>, Error> {
    let step =
        |previous: Option<Region>, here: (usize, Region)| (Some(here.1), chance(previous, here, bases));
    optimize!(leftToRight(marginals(weighted(step, None, labelling(0..bases.len(), REGIONS)))))
}

fn chance(previous: Option<Region>, (position, region): (usize, Region), bases: &[usize]) -> f64 {
    let enter = previous.map_or(START, |previous| TRANSITION[previous as usize])[region as usize];
    let emit = EMISSION[region as usize][bases[position]];
    let end = if position + 1 == bases.len() { END[region as usize] } else { 1.0 };
    enter * emit * end
}

const REGIONS: [Region; 3] = [Region::Exon, Region::Splice, Region::Intron];

// The logarithm of each 0 is minus infinity, which is a weight like any other.
const START: [f64; 3] = [1.0, 0.0, 0.0];
const TRANSITION: [[f64; 3]; 3] = [[0.9, 0.1, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.9]];
const END: [f64; 3] = [0.0, 0.0, 0.1];
const EMISSION: [[f64; 4]; 3] = [[0.25, 0.25, 0.25, 0.25], [0.05, 0.0, 0.95, 0.0], [0.4, 0.1, 0.1, 0.4]];
